//! The entries of `transform` that are not among the compilers whose work Vite does itself.

use std::collections::BTreeSet;
use std::path::Path;

use super::draft::{Draft, JestSuite, Script};
use super::platforms;
use super::plugin::Plugin;
use super::setup_files::entry_of;
use crate::embedded::snippet;
use crate::needs::Need;
use crate::paths;
use crate::project::config::Setting;
use crate::project::config::evaluate::result_of;
use crate::project::jest::defaults;
use crate::project::{Pattern, jest, specifier};
use crate::setup::Trait;
use crate::setup::js::{Js, quoted};
use crate::setup::style::CodeStyle;
use crate::source::encoding;
use crate::text::lists;

/// Vitest stands in for these itself.
const STYLES: &str = "css scss sass less styl pcss";
/// What an import names where its file is not found, or lies in a package.
const OTHER_FILES: &str = "png jpg jpeg gif svg webp avif ico bmp woff woff2 ttf otf eot mp3 mp4 wav webm pdf vue svelte \
    graphql gql yaml yml md mdx html sql txt hbs ejs pug njk csv xml toml glsl";

/// Vitest takes the whole of `module.exports` for the default export.
const AS_ES_MODULE: &str = r"\nif (exports.__esModule) __vite_ssr_exports__.default = exports.default.default;";

/// What an import of a file gives.
enum Outcome {
    Name,
    /// The name, and for an SVG file a component too, as Create React App has it.
    NameAndComponent,
    Text,
    Nothing,
    /// What the transformer makes of it. This holds the arguments of `jestTransform` around the file.
    Transformed(String, String),
}

/// Files of one kind that the tests load.
struct Inputs {
    has_scripts: bool,
    /// Those of the other files.
    extensions: BTreeSet<String>,
    /// The extensions of those that are loaded with `require()`, which no Vite plugin reaches.
    required: BTreeSet<String>,
}

pub fn add(old: &JestSuite, setup: &mut Script, config: &mut Js, draft: &mut Draft) {
    let (mut files, mut stand_ins) = (files(old), Vec::new());
    let mut take = |pattern: &str| {
        let matcher = Pattern::new(pattern);
        inputs(old, files.extract_if(.., |path| matcher.as_ref().is_some_and(|it| it.is_match(path))).collect())
    };
    if let Some(pattern) = old.options.of_ts_jest("stringifyContentPathRegex").and_then(Setting::as_text) {
        stand_ins.push((Outcome::Text, take(pattern)));
    }
    // The first pattern that matches a file takes it.
    for (pattern, entry) in old.settings.get("transform").into_iter().flat_map(Setting::entries) {
        let inputs = take(pattern);
        if let Some(name) = entry.plugin_name().filter(|name| jest::compiler_named(name).is_none()) {
            stand_ins.extend(replacement(old, name, entry, &inputs, draft).map(|outcome| (outcome, inputs)));
        }
    }
    if old.is_made_by(defaults::REACT_SCRIPTS) {
        stand_ins.push((Outcome::NameAndComponent, take("")));
    }
    for (outcome, inputs) in stand_ins.iter().filter(|(_, inputs)| !inputs.extensions.is_empty()) {
        add_plugin(old, outcome, &inputs.extensions, config, draft);
        serve_require(old, outcome, &inputs.required, setup);
    }
}

/// The files that the tests load, and the imports of other kinds of file that no alias takes.
fn files(old: &JestSuite) -> Vec<String> {
    let is_file =
        |specifier: &&str| specifier.contains('/') && lists(OTHER_FILES, paths::extension(Path::new(specifier)));
    let keeps_extension = |specifier: &&str| {
        let alias = old.suite.alias_of(specifier);
        alias.is_none_or(|alias| alias.targets.iter().any(|target| target.contains('$')))
    };
    let imported = old.outcome.specifiers().filter(is_file).filter(keeps_extension).map(String::from);
    old.outcome.loaded.iter().map(|file| paths::text(file)).chain(imported).collect()
}

fn inputs(old: &JestSuite, files: Vec<String>) -> Inputs {
    let all = files.iter().map(|path| paths::extension(Path::new(path)));
    let mut extensions: BTreeSet<_> =
        all.filter(|it| !lists(STYLES, it) && !["json", "node", ""].contains(it)).map(String::from).collect();
    let is_required = |extension: &&String| {
        let ending = format!(".{extension}");
        let by_name = |found: &Trait| matches!(found, Trait::Requires(name) if name.ends_with(&ending));
        old.outcome.traits.iter().any(by_name)
    };
    let has_scripts = extensions.extract_if(.., |it| paths::SCRIPT_EXTENSIONS.contains(&it.as_str())).count() > 0;
    Inputs { has_scripts, required: extensions.iter().filter(is_required).cloned().collect(), extensions }
}

/// What takes the transformer's place for the files that are no scripts.
fn replacement(old: &JestSuite, name: &str, entry: &Setting, inputs: &Inputs, draft: &mut Draft) -> Option<Outcome> {
    let package = specifier::package_name(jest::specifier(name));
    let file = old.layout.modules.find(&old.options.root, &jest::with_root(name, &old.options.root));
    if inputs.has_scripts {
        report_compiler(old, jest::specifier(name), file.as_deref(), entry, draft);
    }
    let outcome = match package {
        _ if inputs.extensions.is_empty() || lists(platforms::TRANSFORMERS, package) => None,
        "jest-transform-stub" => Some(Outcome::Nothing),
        _ if old.layout.libraries.is(package, "gives-text") => Some(Outcome::Text),
        _ if file.as_ref().is_some_and(|file| inputs.extensions.iter().all(|it| gives_name(old, file, it))) => {
            Some(Outcome::Name)
        }
        _ => {
            let options =
                entry.plugin_options().map(|it| format!(", {}", Js::from(it).on_one_line(&CodeStyle::default())));
            draft.need(Need::KeepPackage { name: package.into() });
            return Some(Outcome::Transformed(quoted(&entry_of(old, name)), options.unwrap_or_default()));
        }
    };
    if package.contains("jest") && package == jest::specifier(name) {
        draft.need(Need::RemovePackage { name: package.into() });
    }
    outcome
}

/// A transformer of scripts cannot be run as it is: Vitest mocks only what ES modules import.
fn report_compiler(old: &JestSuite, name: &str, file: Option<&Path>, entry: &Setting, draft: &mut Draft) {
    let text = file.map(encoding::text_of).unwrap_or_default();
    // One that loads a compiler, and edits no code itself, is just another compiler.
    let wraps =
        old.layout.libraries.marked("compiles").any(|compiler| crate::setup::dependencies::loads(&text, compiler));
    let edits = text.contains(".replace") && !file.is_some_and(paths::is_installed);
    if wraps && (!edits || text.contains("import.meta") || text.contains(r"import\.meta")) {
        let help = "If tests depend on something that only it did, do that in a Vite plugin's `transform`.";
        draft.dropped(&entry.place, format!("Vite takes the place of the Jest transformer `{name}`"), help);
    } else {
        let help = "Add a Vite plugin to the Vitest config whose `transform` does the same.";
        draft.unsupported(&entry.place, format!("Vitest cannot use the Jest transformer `{name}`"), help);
    }
}

/// Whether the transformer exports the file's name and nothing else.
fn gives_name(old: &JestSuite, transformer: &Path, extension: &str) -> bool {
    output_of(old, transformer, extension).is_some_and(|code| code == format!("module.exports=\"sample.{extension}\""))
}

/// What the transformer makes of a file called `sample`, with double quotes and without spaces and semicolons.
pub fn output_of(old: &JestSuite, transformer: &Path, extension: &str) -> Option<String> {
    let arguments = ["text".into(), format!("/folder/sample.{extension}").into(), serde_json::json!({})];
    let result = result_of(transformer, &old.layout.boundary(), "process", &arguments)?;
    Some(result.as_text().or(result.text_of("code"))?.replace([' ', '\n', ';'], "").replace('\'', "\""))
}

fn add_plugin(old: &JestSuite, outcome: &Outcome, extensions: &BTreeSet<String>, config: &mut Js, draft: &mut Draft) {
    let extensions: Vec<_> = extensions.iter().map(String::as_str).collect();
    let value = outcome.value(old, "id", &mut draft.head);
    let (name, why, body) = match outcome {
        Outcome::NameAndComponent if extensions.contains(&"svg") => {
            let code = "import { createElement, forwardRef } from 'react';\n      export default ${name};\n      export const \
                ReactComponent = forwardRef((props, ref) => createElement('svg', { ...props, ref }, ${name}));";
            let body = format!("const name = JSON.stringify({value});\n    return `{code}`;");
            ("fileNames", "An import of one of these files gives its name.", body)
        }
        Outcome::Name | Outcome::NameAndComponent => {
            ("fileNames", "An import of one of these files gives its name.", export_default(&value))
        }
        Outcome::Text => ("filesAsText", "An import of one of these files gives its text.", export_default(&value)),
        Outcome::Nothing => (
            "stubbedFiles",
            "An import of one of these files gives an empty string.",
            "return `export default '';`;".into(),
        ),
        Outcome::Transformed(..) => {
            let body = format!(
                "const code = {value};\n    return code.includes('__esModule') ? `${{code}}{AS_ES_MODULE}` : code;"
            );
            ("transformedFiles", "These files still go through Jest's transformer.", body)
        }
    };
    Plugin::load(name, why, &extensions, &body).add(config, draft);
}

fn serve_require(old: &JestSuite, outcome: &Outcome, extensions: &BTreeSet<String>, setup: &mut Script) {
    if extensions.is_empty() {
        return;
    }
    let value = outcome.value(old, "file", setup);
    let statement = match outcome {
        Outcome::Transformed(..) => format!("module._compile({value}, file)"),
        _ => format!("module.exports = {value}"),
    };
    setup.served_extensions.extend(extensions.iter().cloned());
    let endings: Vec<_> = extensions.iter().map(|extension| quoted(&format!(".{extension}"))).collect();
    let code = snippet!("required-stand-ins.txt").replace("{extensions}", &endings.join(", "));
    setup.add(code.replace("{statement}", &statement));
}

fn export_default(value: &str) -> String {
    format!("return `export default ${{JSON.stringify({value})}};`;")
}

impl Outcome {
    /// An expression over the variable `file`. What it needs is added to `script`.
    fn value(&self, old: &JestSuite, file: &str, script: &mut Script) -> String {
        match self {
            Self::Name | Self::NameAndComponent => {
                script.import("import { basename } from 'node:path';");
                format!("basename({file})")
            }
            Self::Text => {
                script.import("import { readFileSync } from 'node:fs';");
                format!("readFileSync({file}, 'utf8')")
            }
            Self::Nothing => "''".into(),
            Self::Transformed(name, options) => {
                script.import("import { readFileSync } from 'node:fs';");
                script.import("import { createRequire } from 'node:module';");
                let root = match old.options.root == old.home {
                    true => "import.meta.dirname".into(),
                    false => old.location(&paths::text(&old.options.root)).on_one_line(&CodeStyle::default()),
                };
                script.add(snippet!("jest-transform.txt").replace("{root}", &root));
                format!("jestTransform({name}, {file}{options})")
            }
        }
    }
}
