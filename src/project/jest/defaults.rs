//! What Jest, and the presets that many projects use, set unasked.

use serde_json::{Value, json};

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
    let (typescript, any_script) = (r"^.+\.m?tsx?$", r"^.+\.m?[tj]sx?$");
    Some(match name {
        NEXT => json!({
            "transform": { any_script: "@swc/jest" },
            "testPathIgnorePatterns": ["/node_modules/", r"/\.next/"],
            "moduleNameMapper": {
                r"^.+\.module\.(css|sass|scss)$": "identity-obj-proxy",
                r"^.+\.(png|jpg|jpeg|gif|webp|avif|ico|bmp)$": "next/dist/build/jest/__mocks__/fileMock.js",
                r"^.+\.(svg)$": "next/dist/build/jest/__mocks__/fileMock.js",
                "^server-only$": "next/dist/build/jest/__mocks__/empty.js",
            },
        }),
        REACT_SCRIPTS => json!({
            "testMatch": ["<rootDir>/src/**/__tests__/**/*.{js,jsx,ts,tsx}", "<rootDir>/src/**/*.{spec,test}.{js,jsx,ts,tsx}"],
            "roots": ["<rootDir>/src"],
            "testEnvironment": "jsdom",
            "transform": { r"^.+\.[cm]?[jt]sx?$": ["babel-jest", { "presets": ["react-app"], "babelrc": false, "configFile": false }] },
            "moduleNameMapper": { r"^.+\.module\.(css|sass|scss)$": "identity-obj-proxy" },
        }),
        TSDX | DTS => json!({
            "testMatch": ["<rootDir>/**/*.{spec,test}.{ts,tsx,js,jsx}"],
            "transform": { typescript: "ts-jest", r"^.+\.jsx?$": "babel-jest" },
        }),
        KCD_SCRIPTS => json!({
            "roots": ["<rootDir>/src"],
            "testMatch": ["**/__tests__/**/*.{js,jsx,ts,tsx}"],
            "testPathIgnorePatterns": ["/node_modules/", "/fixtures/", "/__tests__/helpers/", "/__tests__/utils/", "__mocks__"],
            "moduleDirectories": ["node_modules", "src", "shared", "tests"],
        }),
        NX => json!({
            "testMatch": ["**/?(*.)+(spec|test).[jt]s?(x)"],
            "testEnvironment": "jsdom",
            "transform": { any_script: "ts-jest" },
            "moduleNameMapper": { r"^.+\.module\.(css|sass|scss|less)$": "identity-obj-proxy" },
        }),
        _ if name != "ts-jest" && !name.starts_with("ts-jest/") => return None,
        _ if name.contains("js-with-ts") => json!({ "transform": { any_script: "ts-jest" } }),
        _ if name.contains("js-with-babel") => {
            json!({ "transform": { typescript: "ts-jest", r"^.+\.m?jsx?$": "babel-jest" } })
        }
        _ => json!({ "transform": { typescript: "ts-jest" } }),
    })
}
