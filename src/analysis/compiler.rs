//! What a project's compiler does to a file, where that decides whether a mock is broken.

use crate::engine::Context;
use crate::paths;
use crate::project::config::setting::{Setting, UNKNOWN_KEYS};
use crate::project::pattern::Pattern;
use crate::project::suite::Compiler;
use crate::runners::Runner;
use crate::source::encoding;

const BABEL_CONFIGS: [&str; 9] = [
    "babel.config.js",
    "babel.config.cjs",
    "babel.config.mjs",
    "babel.config.json",
    ".babelrc",
    ".babelrc.js",
    ".babelrc.cjs",
    ".babelrc.json",
    "babel.config.ts",
];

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

/// The text of every Babel config above the file, and of the options that the runner passes.
fn babel_config(cx: &Context) -> String {
    let folders = cx.source.path.ancestors().skip(1);
    let files = folders.flat_map(|folder| BABEL_CONFIGS.map(|name| folder.join(name))).filter(|file| file.is_file());
    let texts = files.map(|file| encoding::text_of(&file));
    let inline = [&cx.file.manifest["babel"]]
        .into_iter()
        .chain(["transform", "preset"].iter().filter_map(|key| cx.file.suite.options.get(*key)));
    texts.chain(inline.map(|value| value.to_string())).collect()
}

/// Whether arrows may be compiled to functions, and `const` to `var`.
pub fn may_target_es5(cx: &Context) -> bool {
    match cx.compiler() {
        Compiler::Babel => {
            let config = babel_config(cx);
            let has = |words: &[&str]| words.iter().any(|word| config.contains(word));
            has(&["react-native", "-expo", "arrow-functions"])
                || has(&["preset-env", "/env"]) && !has(&["node:", "\"node\"", "'node'"])
        }
        Compiler::TsJest => cx
            .file
            .suite
            .compiler_options
            .text_of("target")
            .is_some_and(|it| it.eq_ignore_ascii_case("es5") || it.eq_ignore_ascii_case("es3")),
        _ => false,
    }
}

/// Whether an import may load its module only when a name of it is first read.
pub fn may_import_lazily(cx: &Context) -> bool {
    cx.compiler() == Compiler::Babel
        && ["inline-requires", "inlineRequires", "lazy"].iter().any(|word| babel_config(cx).contains(word))
}

/// Whether Jest runs the file as an ES module, without compiling its imports away.
pub fn is_native_esm(cx: &Context) -> bool {
    let suite = cx.file.suite;
    let extension = format!(".{}", paths::extension(&cx.source.path));
    let is_module = extension == ".mjs"
        || extension == ".js" && cx.file.manifest["type"] == "module"
        || suite.settings.texts_of("extensionsToTreatAsEsm").contains(&extension.as_str());
    suite.runner == Runner::Jest && suite.native_esm && is_module
}
