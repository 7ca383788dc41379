//! What the project's own files need of Node: to be run by it, or to have what it gives a module.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use crate::embedded::snippet;
use crate::paths;
use crate::project::{Pattern, escape};
use crate::setup::js::{Js, quoted};
use crate::setup::style::CodeStyle;
use crate::source::{Source, encoding};

const EXTERNAL: &str = "test.server.deps.external";
/// So many files tell whether the project writes semicolons.
const SAMPLE: usize = 20;

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    add_builds(old, config);
    add_module_fields(&old.outcome.gaps.module_fields, config, draft);
    let folders: Vec<Js> = old.outcome.gaps.fixture_folders.iter().map(|it| old.location(&paths::text(it))).collect();
    match folders.as_slice() {
        [] => {}
        [only] => config.set("test.env.NODE_PATH", only.clone()),
        _ => {
            draft.head.import("import { delimiter } from 'node:path';");
            let list = Js::List(folders).on_one_line(&CodeStyle::default());
            config.set("test.env.NODE_PATH", Js::code(format!("{list}.join(delimiter)")));
        }
    }
    if measures_coverage(old) && old.outcome.gaps.required_files.iter().take(SAMPLE).any(|it| omits_semicolons(it)) {
        read_coverage_from_disk(old, config, draft);
    }
}

/// Vite would run the entry of a built package once more, and take its `module.exports` for its default export.
fn add_builds(old: &JestSuite, config: &mut Js) {
    let root = old.layout.packages_of(old.home).last().map_or(old.home, |package| &package.folder);
    let inside = old.outcome.gaps.built_folders.iter().filter(|folder| folder.starts_with(root));
    let folders: Vec<String> = inside.map(|folder| escape(&paths::between(root, folder))).collect();
    if !folders.is_empty() {
        config.push(EXTERNAL, Js::regex(&format!("/({})/", folders.join("|"))));
    }
    let gaps = &old.outcome.gaps;
    let is_apart =
        |file: &&PathBuf| file.starts_with(root) && !gaps.built_folders.iter().any(|it| file.starts_with(it));
    for file in gaps.marked_files.iter().filter(is_apart) {
        config.push(EXTERNAL, Js::regex(&format!("/{}$", escape(&paths::between(root, file)))));
    }
}

fn add_module_fields(fields: &BTreeSet<String>, config: &mut Js, draft: &mut Draft) {
    let value = |field: &String| match field.as_str() {
        "paths" => "paths: require(`node:module`)._nodeModulePaths(__dirname)".into(),
        "path" => "path: __dirname".into(),
        "parent" => "parent: {}".into(),
        "require" => "require".into(),
        _ => format!("{field}: __filename"),
    };
    if fields.is_empty() {
        return;
    }
    let names = Vec::from_iter(fields.iter().map(String::as_str)).join("|");
    let values = Vec::from_iter(fields.iter().map(value)).join(", ");
    let passes_over = format!("!/\\.[cm]?[jt]sx?$/.test(id) || !/\\bmodule\\.({names})\\b/.test(code)");
    let body = format!(
        "const fields = 'Object.assign(module, {{ {values} }});';\n    \
         return {{ code: code.replace(/^(#!.*\\n)?/, `$1${{fields}}`), map: null }};"
    );
    Plugin::transform("moduleFields", "Vitest's `module` has nothing but `exports`.", &passes_over, &body)
        .add(config, draft);
}

fn measures_coverage(old: &JestSuite) -> bool {
    let is_described = |key: &&str| [old.settings, &old.config.settings].iter().any(|it| it.get(key).is_some());
    let mut scripts = old.layout.packages_of(old.home).take(1).flat_map(|package| package.scripts());
    ["collectCoverage", "collectCoverageFrom", "coverageThreshold"].iter().any(is_described)
        || scripts.any(|(_, line)| line.contains("--coverage"))
}

fn omits_semicolons(file: &Path) -> bool {
    Source::parse(file, encoding::text_of(file)).is_ok_and(|source| source.style().semicolon.is_empty())
}

/// V8 gives offsets into the file on disk. Vitest reads them against Vite's copy, or else, if that fails, the file.
fn read_coverage_from_disk(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let Some(files) = pattern_of_required(old) else { return };
    let code = |name: &str| snippet!("required-files.txt").replace("{name}", name).replace("{files}", &quoted(&files));
    let name = draft.head.declare("requiredFiles", code);
    let hook = format!(
        "transform(code, id) {{\n    if ({name}.test(id)) throw new Error(`${{id}} is for Node to load`);\n  }}"
    );
    config.push("plugins", Js::code(format!("{{\n  name: 'coverage-from-disk',\n  {hook},\n}}")));
    config.push(EXTERNAL, Js::code(name));
}

/// Their top folders, without the tests and whatever else Vite loads there.
fn pattern_of_required(old: &JestSuite) -> Option<String> {
    const MAX_EXCEPTIONS: usize = 8;
    let required = &old.outcome.gaps.required_files;
    let relative = |file: &PathBuf| file.starts_with(old.home).then(|| paths::between(old.home, file));
    let others = old.outcome.loaded.iter().chain(&old.suite.tests).filter(|file| !required.contains(*file));
    let others: BTreeSet<String> = others.filter_map(relative).collect();
    let top = |file: String| escape(file.split_once('/').map_or(file.trim_end_matches(".js"), |(top, _)| top));
    let plain = |tops: &str, exceptions: &str| format!("(?!.*__{exceptions})({tops})(/[^.]+)?\\.c?js$");
    let (mut tops, mut exceptions) = (Vec::new(), Vec::new());
    for top in required.iter().filter_map(relative).map(top).collect::<BTreeSet<_>>() {
        let matcher = Pattern::new(&format!("^{}", plain(&top, "")))?;
        let taken: Vec<_> = others.iter().filter(|file| matcher.is_match(file)).collect();
        let holds_tests = ["test", "tests", "spec"].contains(&top.as_str()) || top.contains("__");
        if taken.len() <= MAX_EXCEPTIONS && !holds_tests {
            exceptions.extend(taken.into_iter().map(|file| format!("|{}", escape(file))));
            tops.push(top);
        }
    }
    (!tops.is_empty()).then(|| plain(&tops.join("|"), &exceptions.concat()))
}
