//! The support files and set-up code that rules ask for, and that the set-up may also add by itself.

use super::Need;
use crate::embedded::snippet;

pub const COMMONJS_SUPPORT: &str = "vitest.commonjs.mjs";
pub const COMMONJS_TYPES: &str = "vitest.commonjs.d.mts";
/// The Babel plugin that gives Jest an `import.meta`.
pub const IMPORT_META: &str = "jest.import-meta.cjs";
pub const IMPORT_META_TEXT: &str = include_str!("../../support/jest/jest.import-meta.cjs");

pub const IMPORT_VI: &str = "import { vi } from 'vitest';";
pub const GLOBAL_JEST: &str = snippet!("global-jest.js");
pub const JEST_WORKER_ID: &str = snippet!("jest-worker-id.js");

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
