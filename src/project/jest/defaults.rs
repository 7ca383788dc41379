//! What Jest, and the presets that many projects use, set unasked.

use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::embedded::table;

/// No option of Jest: under it a config names the framework that wraps it.
pub const FRAMEWORK_KEY: &str = "(framework)";
pub const NEXT: &str = "next/jest";
pub const REACT_SCRIPTS: &str = "react-scripts";
pub const TSDX: &str = "tsdx";
pub const DTS: &str = "dts-cli";
pub const KCD_SCRIPTS: &str = "kcd-scripts";
pub const NX: &str = "@nx/jest/preset";

pub fn of_jest(version: u32) -> Value {
    let (script, extensions) = match version {
        30.. => ("?([mc])[jt]s?(x)", "js mjs cjs jsx ts mts cts tsx json node"),
        28.. => ("[jt]s?(x)", "js mjs cjs jsx ts tsx json node"),
        _ => ("[jt]s?(x)", "js jsx ts tsx json node"),
    };
    json!({
        "testMatch": [format!("**/__tests__/**/*.{script}"), format!("**/?(*.)+(spec|test).{script}")],
        "testPathIgnorePatterns": ["/node_modules/"],
        "coveragePathIgnorePatterns": ["/node_modules/"],
        "transformIgnorePatterns": ["/node_modules/"],
        "modulePathIgnorePatterns": [],
        "moduleDirectories": ["node_modules"],
        "moduleFileExtensions": extensions.split(' ').collect::<Vec<_>>(),
        "moduleNameMapper": {},
        "coverageReporters": ["json", "text", "lcov", "clover"],
        "setupFiles": [],
        "setupFilesAfterEnv": [],
        "testEnvironment": if version < 27 { "jsdom" } else { "node" },
    })
}

/// The presets that are known here, so that they need not be installed.
pub fn preset(name: &str) -> Option<Value> {
    static PRESETS: LazyLock<Value> = table!("rules/frameworks/jest-presets.yml");
    let listed = match name {
        DTS => TSDX,
        _ if !name.starts_with("ts-jest/") => name,
        _ if name.contains("js-with-ts") => "ts-jest/js-with-ts",
        _ if name.contains("js-with-babel") => "ts-jest/js-with-babel",
        _ => "ts-jest",
    };
    PRESETS.get(listed).cloned()
}
