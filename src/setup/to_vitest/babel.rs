//! Keeps the parts of the project's Babel config that tests depend on.

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use crate::project::config::babel::Babel;
use crate::project::config::jest;
use crate::project::config::setting::Setting;
use crate::project::suite::Compiler;
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::setup::style::CodeStyle;

/// Parts of the names of Babel plugins that only lower syntax or tune a build.
const NEEDLESS_PLUGINS: [&str; 20] = [
    "@babel/",
    "syntax-",
    "transform-class",
    "transform-es",
    "transform-object",
    "transform-runtime",
    "transform-async",
    "dynamic-import",
    "import-meta",
    "resolver",
    "istanbul",
    "lodash",
    "prop-types",
    "refresh",
    "hot-loader",
    "add-module-exports",
    "macros",
    "typescript-metadata",
    "parameter-decorator",
    "extension",
];

/// Runs Babel with only those of the project's plugins that change what the code means.
pub fn add(old: &JestSuite, babel: &Babel, config: &mut Js, draft: &mut Draft) {
    let mut options = Js::object([
        ("filename", Js::code("id")),
        ("babelrc", false.into()),
        ("configFile", false.into()),
        ("sourceMaps", true.into()),
    ]);
    let is_needless = |entry: &&Setting| {
        entry.plugin_name().is_some_and(|name| NEEDLESS_PLUGINS.iter().any(|part| name.contains(part)))
    };
    for entry in babel.plugins.iter().filter(|entry| !is_needless(entry)) {
        let name = entry.plugin_name().unwrap_or_default();
        if entry.first_unknown().is_some() || name.contains("rewire") || std::path::Path::new(name).is_absolute() {
            let message = format!(
                "Under Vitest the tests run without the Babel plugin `{}`",
                jest::specifier(name).rsplit('/').next().unwrap_or(name)
            );
            draft.dropped(&entry.place, message, "If they need it, run it from a Vite plugin.");
        } else {
            options.push("plugins", entry);
        }
    }
    if old.outcome.specifiers().any(|specifier| specifier.ends_with("/macro") || specifier.ends_with(".macro")) {
        options.push("plugins", "macros");
    }
    let has_typescript = old.outcome.loads_typescript();
    let takes_typescript =
        options.get("plugins").is_some() && has_typescript && old.suite.ts_compiler == Compiler::Babel;
    if let Some(decorators) =
        babel.entry("decorators").filter(|_| old.outcome.has(&Trait::Decorators) && !has_typescript)
    {
        options.push("plugins", decorators);
        babel.entry("class-properties").into_iter().for_each(|entry| options.push("plugins", entry));
    }
    if old.outcome.has(&Trait::Flow) {
        match babel.entry("flow-strip-types") {
            Some(plugin) if !old.declares("@babel/preset-flow") => options.push("plugins", plugin),
            _ => {
                options.push("presets", "@babel/preset-flow");
                draft.packages.insert("@babel/preset-flow");
            }
        }
    }
    if options.get("plugins").is_none() && options.get("presets").is_none() {
        return;
    }
    let syntax =
        if takes_typescript { "id.endsWith('.ts') ? ['typescript'] : ['typescript', 'jsx']" } else { "['jsx']" };
    options.set("parserOpts.plugins", Js::code(syntax));
    draft.packages.insert("@babel/core");
    draft.head.import("import { transformAsync } from '@babel/core';");
    let call = format!("return transformAsync(code, {});", options.print_open(&CodeStyle::default(), "    "));
    let passes_over = if takes_typescript { r"!/\.[jt]sx?$/.test(id)" } else { r"!/\.jsx?$/.test(id)" };
    Plugin::transform("babel", "What Babel did for Jest, and Vite does not do.", passes_over, &call).add(config, draft);
}
