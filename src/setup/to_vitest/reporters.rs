//! Reporters.

use super::draft::{Draft, JestSuite};
use crate::paths;
use crate::project::config::jest;
use crate::project::config::setting::Setting;
use crate::setup::js::Js;

/// Vitest's reporter for one of Jest's; an empty name for one that is part of the default.
pub fn named(name: &str) -> Option<&'static str> {
    Some(match jest::specifier(name) {
        "default" => "default",
        "jest-junit" => "junit",
        "github-actions" | "jest-github-actions-reporter" => "github-actions",
        "jest-silent-reporter" | "jest-dot-reporter" => "dot",
        "summary" => "",
        _ => return None,
    })
}

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let verbose = if old.layout.target_version >= 4 { "tree" } else { "verbose" };
    let default = if old.settings.is_on("verbose") { verbose } else { "default" };
    let mut reporters = Vec::new();
    for entry in old.settings.items_of("reporters") {
        let Some(name) = entry.plugin_name() else { continue };
        match named(name) {
            Some("") => {}
            Some("default") => reporters.push(default.into()),
            Some("junit") => reporters.push(junit(old, entry.plugin_options())),
            Some(name) => reporters.push(name.into()),
            None => draft.dropped(
                &entry.place,
                format!("Vitest cannot use the Jest reporter `{name}`"),
                "Add one with the same purpose to `test.reporters`: https://vitest.dev/guide/reporters",
            ),
        }
    }
    if reporters.is_empty() {
        reporters.push(default.into());
    }
    if reporters != ["default".into()] {
        config.set("test.reporters", Js::List(reporters));
    }
}

fn junit(old: &JestSuite, options: Option<&Setting>) -> Js {
    let package = old.layout.packages_of(old.home).next();
    let option = |key: &str| {
        options.and_then(|options| options.text_of(key)).or_else(|| package?.manifest["jest-junit"][key].as_str())
    };
    let path = |text: &str| paths::join(old.home, jest::with_root(text, &old.options.root));
    let in_folder =
        || path(option("outputDirectory").unwrap_or_default()).join(option("outputName").unwrap_or("junit.xml"));
    let file = option("outputFile").map_or_else(in_folder, path);
    Js::List(vec!["junit".into(), Js::object([("outputFile", paths::between(old.home, &file))])])
}
