//! The entries of `transform` that are not among the compilers whose work Vite does itself.

use std::collections::BTreeSet;

use super::draft::{Draft, JestSuite, Script};
use super::plugin::Plugin;
use crate::needs::Need;
use crate::paths;
use crate::project::config::setting::Setting;
use crate::project::config::{defaults, jest};
use crate::project::pattern::Pattern;
use crate::project::specifier;
use crate::setup::js::Js;
use crate::source::encoding;
use crate::text::lists;

/// Vitest stands in for these itself.
const STYLES: &str = "css scss sass less styl pcss";
const ASSETS: &str = "png jpg jpeg gif svg webp avif ico bmp woff woff2 ttf otf eot mp3 mp4 wav webm pdf";
const WRAPPED: [&str; 3] = ["babel-jest", "ts-jest", "@swc/jest"];

pub fn add(old: &JestSuite, setup: &mut Script, config: &mut Js, draft: &mut Draft) {
    let mut inputs = inputs(old);
    let is_react_app = old.settings.text_of(defaults::FRAMEWORK_KEY) == Some(defaults::REACT_SCRIPTS);
    let mut names_files = is_react_app;
    for (pattern, entry) in old.settings.get("transform").into_iter().flat_map(Setting::entries) {
        // The first pattern that matches a file takes it.
        let matcher = Pattern::new(pattern);
        let own: Vec<_> =
            inputs.extract_if(.., |path| matcher.as_ref().is_some_and(|matcher| matcher.is_match(path))).collect();
        if let Some(name) = entry.plugin_name().filter(|name| jest::compiler_named(name).is_none()) {
            let own = extensions(&own);
            names_files |= replace(old, name, entry, &own, config, draft);
        }
    }
    let assets: Vec<_> = extensions(&inputs).into_iter().filter(|extension| lists(ASSETS, extension)).collect();
    if is_react_app && !assets.is_empty() {
        add_file_names(&assets, true, config, draft);
    }
    if names_files {
        name_required_files(old, setup);
    }
}

/// No Vite plugin reaches `require()`.
fn name_required_files(old: &JestSuite, setup: &mut Script) {
    let Ok(required) = regex::Regex::new(&format!(r#"require\(\s*[`'"][^\n]*?\.({})[`'"]"#, ASSETS.replace(' ', "|")))
    else {
        return;
    };
    let texts =
        old.outcome.loaded.iter().filter(|file| paths::is_script(file)).filter_map(|file| encoding::read(file).ok());
    let found = |text: &str| required.captures_iter(text).map(|found| format!("'.{}'", &found[1])).collect::<Vec<_>>();
    let extensions = Vec::from_iter(texts.flat_map(|file| found(&file.text)).collect::<BTreeSet<_>>());
    if !extensions.is_empty() {
        setup.import("import { basename } from 'node:path';");
        setup.add(format!(
            "// A require() of one of these files gives its name.\nfor (const extension of [{}]) {{\n  \
             require.extensions[extension] = (module, file) => {{\n    module.exports = basename(file);\n  }};\n}}",
            extensions.join(", ")
        ));
    }
}

/// The files that the tests load, and the imports of other kinds of file that no alias takes.
fn inputs(old: &JestSuite) -> Vec<String> {
    let is_file = |specifier: &&str| {
        specifier.contains('/')
            && ["vue", "svelte", "graphql", "gql", "yaml", "yml", "md", "html", "sql", "txt"]
                .into_iter()
                .chain(ASSETS.split(' '))
                .any(|extension| specifier.ends_with(&format!(".{extension}")))
    };
    let keeps_extension = |specifier: &&str| {
        let alias = old.suite.alias_of(specifier);
        alias.is_none_or(|alias| alias.targets.iter().any(|target| target.contains('$')))
    };
    let imported = old.outcome.specifiers().filter(is_file).filter(keeps_extension).map(String::from);
    old.outcome.loaded.iter().map(|file| paths::text(file)).chain(imported).collect()
}

fn extensions(paths: &[String]) -> Vec<&str> {
    let all = paths.iter().map(|path| paths::extension(std::path::Path::new(path)));
    Vec::from_iter(all.filter(|extension| !lists(STYLES, extension) && *extension != "json").collect::<BTreeSet<_>>())
}

/// Returns whether the transformer gives a file's name for the file.
fn replace(
    old: &JestSuite,
    name: &str,
    entry: &Setting,
    extensions: &[&str],
    config: &mut Js,
    draft: &mut Draft,
) -> bool {
    let package = specifier::package_name(jest::specifier(name));
    let file = old.layout.modules.find(&old.options.root, &jest::with_root(name, &old.options.root));
    // A package's main file is a product of its own, and only the small files of a preset can be seen through.
    let file = file.filter(|file| !paths::is_installed(file) || package != name);
    let text = file.and_then(|file| encoding::read(&file).ok()).unwrap_or_default().text;
    let name = jest::specifier(name);
    let is_wrapper = text.contains("createTransformer(") && WRAPPED.iter().any(|name| text.contains(name));
    let has_only_assets = extensions.iter().all(|extension| lists(ASSETS, extension));
    match package {
        _ if extensions.is_empty() && text.is_empty() => {}
        _ if extensions.is_empty() || is_wrapper => draft.dropped(
            &entry.place,
            format!("Vite takes the place of the Jest transformer `{name}`"),
            "If tests depend on something that only it did, do that in a Vite plugin's `transform`.",
        ),
        _ if has_only_assets && text.contains("basename(") => {
            add_file_names(extensions, text.contains("ReactComponent"), config, draft)
        }
        "jest-transform-stub" => {
            let body = "return `export default '';`;";
            Plugin::load("stubbedFiles", "An import of one of these files gives an empty string.", extensions, body)
                .add(config, draft);
        }
        "jest-raw-loader" | "jest-text-transformer" | "@glen/jest-raw-loader" => {
            draft.head.import("import { readFileSync } from 'node:fs';");
            let body = "return `export default ${JSON.stringify(readFileSync(id, 'utf8'))};`;";
            Plugin::load("filesAsText", "An import of one of these files gives its text.", extensions, body)
                .add(config, draft);
        }
        "@vue/vue3-jest" => {
            draft.packages.insert("@vitejs/plugin-vue");
            draft.head.import("import vue from '@vitejs/plugin-vue';");
            config.push("plugins", Js::code("vue()"));
        }
        _ => {
            let help = "Add a Vite plugin to the Vitest config whose `transform` does the same.";
            draft.unsupported(&entry.place, format!("Vitest cannot use the Jest transformer `{name}`"), help);
            return false;
        }
    }
    if package.contains("jest") && text.is_empty() {
        draft.need(Need::RemovePackage { name: package.into() });
    }
    has_only_assets && text.contains("basename(")
}

/// As Create React App has it, and the transformer that Jest's manual suggests.
fn add_file_names(extensions: &[&str], as_component: bool, config: &mut Js, draft: &mut Draft) {
    let code = match as_component && extensions.contains(&"svg") {
        true => {
            "import { createElement, forwardRef } from 'react';\n      export default ${name};\n      export const ReactComponent = \
            forwardRef((props, ref) => createElement('svg', { ...props, ref }, ${name}));"
        }
        false => "export default ${name};",
    };
    draft.head.import("import { basename } from 'node:path';");
    let body = format!("const name = JSON.stringify(basename(id));\n    return `{code}`;");
    Plugin::load("fileNames", "An import of one of these files gives its name.", extensions, &body).add(config, draft);
}
