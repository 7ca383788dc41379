//! Test environments, under the names that each runner has for them.

pub struct Environment {
    /// Vitest's name for it.
    pub name: &'static str,
    /// As Jest's `testEnvironment` has it.
    pub jest_name: &'static str,
    pub vitest_package: Option<&'static str>,
    pub jest_package: Option<&'static str>,
    /// Other environments of Jest's that it can stand in for.
    variants: &'static [&'static str],
}

pub const ALL: [Environment; 4] = [
    Environment {
        name: "node",
        jest_name: "node",
        vitest_package: None,
        jest_package: None,
        variants: &["node-single-context"],
    },
    Environment {
        name: "jsdom",
        jest_name: "jsdom",
        vitest_package: Some("jsdom"),
        jest_package: Some("jest-environment-jsdom"),
        variants: &["jsdom-global", "jsdom-fourteen", "jsdom-fifteen", "jsdom-sixteen", "jest-fixed-jsdom"],
    },
    Environment {
        name: "happy-dom",
        jest_name: "@happy-dom/jest-environment",
        vitest_package: Some("happy-dom"),
        jest_package: Some("@happy-dom/jest-environment"),
        variants: &[],
    },
    Environment {
        name: "edge-runtime",
        jest_name: "@edge-runtime/jest-environment",
        vitest_package: Some("@edge-runtime/vm"),
        jest_package: Some("@edge-runtime/jest-environment"),
        variants: &[],
    },
];

/// The one that either runner calls so.
pub fn named(name: &str) -> Option<&'static Environment> {
    let name = name.strip_prefix("jest-environment-").unwrap_or(name);
    ALL.iter().find(|it| it.name == name || it.jest_name == name || it.variants.contains(&name))
}

/// One that is not known keeps its name.
pub fn jest_name(name: &str) -> &str {
    named(name).map_or(name, |environment| environment.jest_name)
}

/// Node has these, and the window of Jest's jsdom does not. Vitest takes none of them away.
pub const HIDDEN_BY_JSDOM: &str = "BroadcastChannel CompressionStream DecompressionStream MessageChannel MessagePort \
    ReadableStream Request Response TextDecoder TextDecoderStream TextEncoder TextEncoderStream TransformStream \
    WritableStream fetch setImmediate structuredClone";
/// Under Jest, these are jsdom's or a realm's own copies, or were missing until some release.
pub const REPLACED_BY_JSDOM: &str = "AbortController AbortSignal ArrayBuffer Blob Buffer Crypto CryptoKey File \
    FormData Headers SubtleCrypto URL URLSearchParams Uint8Array Uint32Array clearImmediate crypto";

/// Whether assigning to this member of the window does nothing under this major version of Jest.
pub fn is_read_only_in_jsdom(name: &str, jest: u32) -> bool {
    const ALWAYS: [&str; 9] = [
        "window",
        "top",
        "document",
        "location",
        "history",
        "navigator",
        "localStorage",
        "sessionStorage",
        "customElements",
    ];
    ALWAYS.contains(&name) || name == "crypto" && jest >= 29
}

/// Whether deleting it does nothing either.
pub fn is_permanent_in_jsdom(name: &str, jest: u32) -> bool {
    jest >= 30 && ["window", "top", "document", "location"].contains(&name)
}
