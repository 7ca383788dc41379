//! What a project's compiler does to a file, where that decides whether a mock is broken.

use crate::engine::Context;
use crate::frameworks::Behaviour;
use crate::paths;
use crate::project::config::{Setting, UNKNOWN_KEYS};
use crate::project::{Compiler, Pattern};

/// What compiles the file. Where the config does not tell, it is taken for ts-jest, under which most code is healthy.
pub fn likely_compiler(cx: &Context) -> Compiler {
    let settings = &cx.file.suite.settings;
    let is_unread = |key: &str| settings.get(key).is_some_and(|it| it.first_unknown().is_some());
    let is_foreign = |(pattern, entry): (&str, &Setting)| {
        let applies = Pattern::new(pattern).is_some_and(|it| it.is_match(&paths::text(&cx.source.path)));
        applies && entry.plugin_name().is_none_or(|name| !name.to_lowercase().contains("babel"))
    };
    let is_guess = [UNKNOWN_KEYS, "preset", "transform"].into_iter().any(is_unread)
        || settings.get("transform").is_some_and(|it| it.entries().any(is_foreign));
    if cx.compiler() == Compiler::Babel && is_guess { Compiler::TsJest } else { cx.compiler() }
}

/// Whether arrows may be compiled to functions, and `const` to `var`.
pub fn may_target_es5(cx: &Context) -> bool {
    match cx.compiler() {
        Compiler::Babel => {
            let is_for_node = |entry: &Setting| {
                let targets = entry.plugin_options().and_then(|options| options.get("targets"));
                targets.is_some_and(|it| it.get("node").is_some() || it.as_text().is_some_and(|it| it.contains("node")))
            };
            babel_entries(cx).any(|(name, entry)| {
                ["react-native", "-expo", "arrow-functions"].iter().any(|word| name.contains(word))
                    || (name.contains("preset-env") || name.ends_with("/env")) && !is_for_node(entry)
            })
        }
        Compiler::TsJest => {
            let target = cx.file.suite.compiler_options.text_of("target");
            target.is_some_and(|it| it.eq_ignore_ascii_case("es5") || it.eq_ignore_ascii_case("es3"))
        }
        _ => false,
    }
}

/// Whether an import may load its module only when a name of it is first read.
pub fn may_import_lazily(cx: &Context) -> bool {
    let is_lazy = |(name, entry): (&str, &Setting)| {
        let options = entry.plugin_options().into_iter().flat_map(Setting::entries);
        let mut turned_on = options.filter(|(_, value)| value.as_bool() != Some(false));
        name.contains("inline-requires") || turned_on.any(|(key, _)| key.starts_with("lazy") || key == "inlineRequires")
    };
    cx.compiler() == Compiler::Babel && babel_entries(cx).any(is_lazy)
}

/// Babel's presets and plugins, each with its name.
fn babel_entries<'a>(cx: &Context<'a>) -> impl Iterator<Item = (&'a str, &'a Setting)> + use<'a> {
    let babel = &cx.file.suite.babel;
    babel.presets.iter().chain(&babel.plugins).filter_map(|entry| Some((entry.plugin_name()?, entry)))
}

/// Whether Jest runs the file as an ES module, without compiling its imports away.
pub fn is_native_esm(cx: &Context) -> bool {
    let suite = cx.file.suite;
    let extension = format!(".{}", paths::extension(&cx.source.path));
    let is_module = extension == ".mjs"
        || extension == ".js" && cx.file.manifest["type"] == "module"
        || suite.settings.texts_of("extensionsToTreatAsEsm").contains(&extension.as_str());
    suite.has(Behaviour::CompilesToCommonjs) && suite.native_esm && is_module
}
