//! What fake timers replace.

/// All that Jest's legacy timers fake.
pub const TIMERS: [&str; 6] =
    ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate", "clearImmediate"];
pub const CLOCKS: [&str; 3] = ["Date", "performance", "hrtime"];
pub const FRAMES: [&str; 2] = ["requestAnimationFrame", "cancelAnimationFrame"];

/// What Jest's fake timers replace unless they are told not to.
pub const FAKEABLE: &str = "Date hrtime nextTick performance queueMicrotask requestAnimationFrame \
    cancelAnimationFrame requestIdleCallback cancelIdleCallback setImmediate clearImmediate setInterval \
    clearInterval setTimeout clearTimeout";
/// Those of them that Vitest leaves alone.
pub const TICKS: [&str; 2] = ["nextTick", "queueMicrotask"];
