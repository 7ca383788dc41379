//! Keeps the parts of the project's Babel config that tests depend on.

use std::path::{Path, PathBuf};

use regex::Regex;

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use super::tools::{TOOLS, has_part};
use crate::paths;
use crate::project::Compiler;
use crate::project::config::babel::Babel;
use crate::project::config::{Data, Setting};
use crate::project::jest::defaults::NEXT;
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::setup::style::CodeStyle;
use crate::source::encoding;

const CLASS_FIELDS: &str = "@babel/plugin-transform-class-properties";

/// Runs Babel with only those of the project's plugins that change what the code means.
pub fn add(old: &JestSuite, babel: &Babel, config: &mut Js, draft: &mut Draft) {
    let switches = [("babelrc", false), ("configFile", false), ("sourceMaps", true)].map(|(key, on)| (key, on.into()));
    let mut options = Js::object([("filename", Js::code("id"))].into_iter().chain(switches));
    let is_among = |entry: &Setting, parts| entry.plugin_name().is_some_and(|name| has_part(name, parts));
    for entry in babel.plugins.iter().filter(|entry| !is_among(entry, &TOOLS.needless_babel_plugins)) {
        let name = entry.plugin_name().unwrap_or_default();
        let message =
            || format!("Under Vitest the tests run without the Babel plugin `{}`", paths::name(Path::new(name)));
        if name.contains("rewire") {
            if old.mentions(&["__Rewire", "__set__", "__get__", "__GetDependency__"]) {
                draft.unsupported(&entry.place, message(), "Export what the tests reach for, or mock its module.");
            }
        } else if entry.first_unknown().is_some() || has_function(entry) {
            draft.unsupported(&entry.place, message(), "Its options are computed: run it from a Vite plugin.");
        } else {
            options.push("plugins", located(old, entry));
        }
    }
    for (name, syntax) in &TOOLS.babel_proposals {
        let is_used = |pattern: Regex| old.outcome.loaded.iter().any(|file| pattern.is_match(&encoding::text_of(file)));
        if let Some(entry) = babel.entry(name).filter(|_| Regex::new(syntax).is_ok_and(is_used)) {
            options.push("plugins", entry);
        }
    }
    let is_kept = |entry: &&Setting| is_among(entry, &TOOLS.kept_babel_presets);
    babel.presets.iter().filter(is_kept).for_each(|entry| options.push("presets", entry));
    let is_next = old.is_made_by(NEXT) || babel.entry("next/babel").is_some();
    if is_next && old.mentions(&["<style jsx", "<style global jsx"]) {
        options.push("plugins", "styled-jsx/babel");
    }
    let is_macro =
        |specifier: &str| ["/macro", ".macro"].iter().any(|end| specifier.trim_end_matches(".js").ends_with(end));
    if old.outcome.specifiers().any(is_macro) {
        options.push("plugins", "macros");
    }
    let has_typescript = old.outcome.loads_typescript();
    let reads_typescript = old.suite.ts_compiler != Compiler::TsJest
        || old.options.of_ts_jest("babelConfig").is_some_and(|it| it.as_bool() != Some(false));
    let takes_typescript =
        options.get("plugins").or(options.get("presets")).is_some() && has_typescript && reads_typescript;
    add_decorators(old, babel, &mut options, draft);
    if old.outcome.has(&Trait::Flow) {
        match babel.entry("flow-strip-types") {
            Some(plugin) if !old.declares("@babel/preset-flow") => options.push("plugins", plugin),
            _ => {
                options.push("presets", "@babel/preset-flow");
                draft.packages.insert("@babel/preset-flow");
            }
        }
    }
    if ["plugins", "presets", "overrides"].iter().all(|key| options.get(key).is_none()) {
        return;
    }
    let more = if has_typescript && old.outcome.has(&Trait::Decorators) { ", 'decorators-legacy'" } else { "" };
    let syntax = match takes_typescript {
        true => format!("id.endsWith('.ts') ? ['typescript'{more}] : ['typescript', 'jsx'{more}]"),
        false => "['jsx']".into(),
    };
    options.set("parserOpts.plugins", Js::code(syntax));
    draft.packages.insert("@babel/core");
    draft.head.import("import { transformAsync } from '@babel/core';");
    let call = format!("return transformAsync(code, {});", options.print_open(&CodeStyle::default(), "    "));
    let passes_over = if takes_typescript { r"!/\.[jt]sx?$/.test(id)" } else { r"!/\.jsx?$/.test(id)" };
    Plugin::transform("babel", "What Babel did for Jest, and Vite does not do.", passes_over, &call).add(config, draft);
}

/// Vite compiles decorators only in TypeScript.
fn add_decorators(old: &JestSuite, babel: &Babel, options: &mut Js, draft: &mut Draft) {
    let Some(decorators) = babel.entry("decorators").filter(|_| old.outcome.has(&Trait::Decorators)) else { return };
    let has_decorator =
        |file: &&PathBuf| encoding::text_of(file).lines().any(|line| line.trim_start().starts_with('@'));
    let mut scripts = old.outcome.loaded.iter().filter(|file| paths::is_script(file) && !paths::is_typescript(file));
    if old.outcome.loads_typescript() && scripts.find(has_decorator).is_none() {
        return;
    }
    // Legacy decorators of fields work only where Babel compiles the fields too.
    let fields = babel.entry("class-properties");
    if fields.is_none() {
        draft.add_package(old, CLASS_FIELDS);
    }
    let plugins = [decorators.into(), fields.map_or(CLASS_FIELDS.into(), Js::from)];
    if old.outcome.loads_typescript() {
        options.push("overrides", Js::object([("test", Js::regex(r"\.jsx?$")), ("plugins", Js::list(plugins))]));
    } else {
        plugins.into_iter().for_each(|plugin| options.push("plugins", plugin));
    }
}

fn has_function(setting: &Setting) -> bool {
    match &setting.data {
        Data::Function => true,
        Data::List(items) => items.iter().any(has_function),
        _ => setting.entries().any(|(_, value)| has_function(value)),
    }
}

/// The entry as the new config writes it, with the path of a plugin of the project's own made portable.
fn located(old: &JestSuite, entry: &Setting) -> Js {
    let name = old.location(entry.plugin_name().unwrap_or_default());
    entry.plugin_options().map_or(name.clone(), |options| Js::List(vec![name, options.into()]))
}
