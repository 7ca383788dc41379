//! The support files and set-up code that rules ask for, and that the set-up may also add by itself.

use super::Need;

pub const COMMONJS_SUPPORT: &str = "vitest.commonjs.mjs";
pub const COMMONJS_TYPES: &str = "vitest.commonjs.d.mts";
/// The Babel plugin that gives Jest an `import.meta`.
pub const IMPORT_META: &str = "jest.import-meta.cjs";
pub const IMPORT_META_TEXT: &str = include_str!("../../support/jest/jest.import-meta.cjs");

pub const IMPORT_VI: &str = "import { vi } from 'vitest';";
pub const GLOBAL_JEST: &str = "// Some packages call the global `jest` themselves. As under Jest, a reset empties their mocks, and `new` works on them.
globalThis.jest = {
  ...vi,
  fn(implementation) {
    const mock = vi.fn();
    const { mockImplementation } = mock;
    mock.mockImplementation = (make) => mockImplementation(make && function (...args) { return make.apply(this, args); });
    return mock.mockImplementation(implementation);
  },
};";
pub const JEST_WORKER_ID: &str = "// The project's code reads the worker's number under Jest's name.\n\
    process.env.JEST_WORKER_ID = process.env.VITEST_POOL_ID;";

/// The set-up file that extends mocks and mappings to `require()`.
pub fn commonjs() -> Need {
    let text = include_str!("../../support/vitest.commonjs.mjs").into();
    Need::SupportFile { name: COMMONJS_SUPPORT.into(), text, setup: true }
}

pub fn commonjs_types() -> Need {
    Need::file(COMMONJS_TYPES, include_str!("../../support/vitest.commonjs.d.mts"))
}

/// What a rule's `support` key can ask for.
pub fn named(name: &str) -> Option<Need> {
    match name {
        "commonjs" => Some(commonjs()),
        "global-jest" => Some(Need::setup_code(&[IMPORT_VI], GLOBAL_JEST)),
        "stubs" => Some(Need::file("jest.stubs.cjs", include_str!("../../support/jest/jest.stubs.cjs"))),
        _ => None,
    }
}
