//! Vue CLI's presets.

use serde_json::{Value, json};

use super::around::Around;

pub const CLI_PLUGIN: &str = "@vue/cli-plugin-unit-jest";

/// The real ones load only where Vue's transformer is installed.
pub fn preset(name: &str, around: Around) -> Option<Value> {
    let flavour = name.strip_prefix(CLI_PLUGIN)?;
    let transformer = if around.major("vue") == Some(2) { "@vue/vue2-jest" } else { "@vue/vue3-jest" };
    let stubbed = r".+\.(css|styl|less|sass|scss|jpg|jpeg|png|svg|gif|eot|otf|webp|ttf|woff|woff2|mp4|webm|wav|mp3|m4a|aac|oga|avif)$";
    let mut preset = json!({
        "testEnvironment": "jsdom",
        "moduleFileExtensions": ["js", "jsx", "json", "vue"],
        "transform": { r"^.+\.vue$": transformer, stubbed: "jest-transform-stub", r"^.+\.jsx?$": "babel-jest" },
        "moduleNameMapper": { "^@/(.*)$": "<rootDir>/src/$1" },
        "snapshotSerializers": ["jest-serializer-vue"],
        "testMatch": ["**/tests/unit/**/*.spec.[jt]s?(x)", "**/__tests__/*.[jt]s?(x)"],
    });
    if flavour.contains("typescript") {
        preset["moduleFileExtensions"] = json!(["js", "jsx", "json", "vue", "ts", "tsx"]);
        preset["transform"][r"^.+\.tsx?$"] = json!(["ts-jest", { "babelConfig": flavour.contains("and-babel") }]);
    }
    Some(preset)
}
