//! What Babel, ts-jest and swc compiled and Vite, left alone, does not.

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use crate::paths;
use crate::project::config::babel::Babel;
use crate::project::config::setting::Setting;
use crate::project::config::tsconfig;
use crate::project::suite::Compiler;
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::setup::style::CodeStyle;

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let has_oxc = old.version_of("vite").map_or(old.layout.target_version >= 4, |(major, _)| major >= 8);
    let babel = &old.suite.babel;
    super::babel::add(old, babel, config, draft);
    let jsx = jsx_options(old, babel);
    if old.outcome.has(&Trait::JsxInJs) || (old.outcome.has(&Trait::Flow) && old.declares("react")) {
        add_jsx_in_js(jsx.as_ref(), has_oxc, config, draft);
    }
    let has_jsx_files = old.outcome.loads_extension(&["jsx", "tsx"]);
    if let Some(jsx) = jsx.filter(|_| has_jsx_files) {
        config.set(if has_oxc { "oxc" } else { "esbuild" }, jsx.options(has_oxc));
    }
    if old.outcome.has(&Trait::Decorators) {
        add_decorators(old, babel, has_oxc, config, draft);
    }
    if has_oxc && loses_field_semantics(old) {
        config.set("oxc.typescript.removeClassFieldsWithoutInitializer", true);
        config.set("oxc.assumptions.setPublicClassFields", true);
    }
    let is_postcss = |name: &String| name.starts_with("postcss.config.") || name.starts_with(".postcssrc");
    if paths::names_in(old.home).iter().any(is_postcss) {
        // Vite would load the app's PostCSS config as it starts, and not every bundler's suits it.
        config.set("css.postcss", Js::empty());
    }
}

enum Jsx {
    Automatic { from: Option<String> },
    Classic { pragma: Option<String> },
}

impl Jsx {
    fn options(&self, has_oxc: bool) -> Js {
        let (mode, extra) = match (self, has_oxc) {
            (Self::Automatic { from }, true) => (("jsx.runtime", "automatic"), ("jsx.importSource", from)),
            (Self::Automatic { from }, false) => (("jsx", "automatic"), ("jsxImportSource", from)),
            (Self::Classic { pragma }, true) => (("jsx.runtime", "classic"), ("jsx.pragma", pragma)),
            (Self::Classic { pragma }, false) => (("jsx", "transform"), ("jsxFactory", pragma)),
        };
        let mut options = Js::empty();
        options.set(mode.0, mode.1);
        extra.1.iter().for_each(|value| options.set(extra.0, value.as_str()));
        options
    }
}

/// `None` where Vite would compile JSX the same way unasked.
fn jsx_options(old: &JestSuite, babel: &Babel) -> Option<Jsx> {
    let typescript = &old.suite.compiler_options;
    let react = babel.entry("react-jsx").or(babel.entry("react")).and_then(Setting::plugin_options);
    let option = |of_babel: &str, of_typescript: &str| {
        react.and_then(|options| options.text_of(of_babel)).or(typescript.text_of(of_typescript)).map(String::from)
    };
    let (pragma, from) = (option("pragma", "jsxFactory"), option("importSource", "jsxImportSource"));
    let is_classic_in_babel = babel.entry("preset-react").is_some()
        && react
            .and_then(|options| options.text_of("runtime"))
            .map_or(old.version_of("@babel/core").is_none_or(|(major, _)| major < 8), |runtime| runtime == "classic");
    if pragma.is_some() || is_classic_in_babel || old.version_of("react").is_some_and(|version| version < (16, 14)) {
        return Some(Jsx::Classic { pragma });
    }
    let nearest = options_of_vite(old);
    let agrees = match nearest.as_ref().and_then(|options| options.text_of("jsx")) {
        None => old.version_of("vite").is_none_or(|(major, _)| major >= 8),
        Some("react") => old.suite.ts_compiler == Compiler::TsJest && typescript.text_of("jsx") == Some("react"),
        Some(mode) => mode.starts_with("react-jsx"),
    };
    (from.is_some() || !agrees).then_some(Jsx::Automatic { from })
}

fn add_jsx_in_js(jsx: Option<&Jsx>, has_oxc: bool, config: &mut Js, draft: &mut Draft) {
    let (function, key) = if has_oxc { ("transformWithOxc", "lang") } else { ("transformWithEsbuild", "loader") };
    let mut options = jsx.map_or_else(Js::empty, |jsx| jsx.options(has_oxc));
    options.set(key, "jsx");
    draft.head.import(format!("import {{ {function} }} from 'vite';"));
    let call = format!("return {function}(code, id, {});", options.print(&CodeStyle::default(), "    ", 40));
    Plugin::transform("jsxInJs", "Vite reads JSX only in .jsx and .tsx files.", "!id.endsWith('.js')", &call)
        .add(config, draft);
}

fn add_decorators(old: &JestSuite, babel: &Babel, has_oxc: bool, config: &mut Js, draft: &mut Draft) {
    let typescript = &old.suite.compiler_options;
    let of_babel = babel.entry("decorators").and_then(Setting::plugin_options);
    let is_legacy = typescript.is_on("experimentalDecorators")
        || of_babel.is_some_and(|options| options.is_on("legacy") || options.text_of("version") == Some("legacy"));
    let has_metadata = typescript.is_on("emitDecoratorMetadata") || babel.entry("typescript-metadata").is_some();
    if !old.outcome.loads_typescript() {
        return;
    }
    match (is_legacy, has_oxc) {
        (true, true) => {
            config.set("oxc.decorator.legacy", true);
            if has_metadata {
                config.set("oxc.decorator.emitDecoratorMetadata", true);
            }
        }
        (true, false) if has_metadata => draft.unsupported(
            typescript.at("emitDecoratorMetadata"),
            "The project's Vite is older than 8, and cannot emit decorator metadata".into(),
            "Update Vite, or add `unplugin-swc` to the plugins of the Vitest config.",
        ),
        (true, false) => config.set("esbuild.tsconfigRaw.compilerOptions.experimentalDecorators", true),
        (false, false) => config.set("esbuild.target", "es2022"),
        (false, true) => {
            draft.packages.insert("typescript");
            draft.head.import("import ts from 'typescript';");
            let call = "const { outputText, sourceMapText } = ts.transpileModule(code, {\n      fileName: id,\n      \
                compilerOptions: { target: 'es2022', module: 'esnext', jsx: 'preserve', sourceMap: true },\n    });\n    \
                return { code: outputText, map: sourceMapText };";
            let passes_over = r"!/\.tsx?$/.test(id) || !/(^|\s)@\w/.test(code)";
            let why = "Vite leaves standard decorators to Node, which lacks them.";
            Plugin::transform("decorators", why, passes_over, call).add(config, draft);
        }
    }
}

/// Vite goes by the nearest tsconfig.json, which need not be what Jest went by.
fn options_of_vite(old: &JestSuite) -> Option<Setting> {
    tsconfig::nearest(old.home, &old.layout.boundary()).map(|file| tsconfig::compiler_options(&file))
}

/// Whether `name: string;` in a class was only a type under Jest, and would set the field to `undefined` now.
fn loses_field_semantics(old: &JestSuite) -> bool {
    let defines = |options: &Setting| tsconfig::defines_fields(options, "es5");
    let was_type = match old.suite.ts_compiler {
        Compiler::Babel => {
            let options = old.suite.babel.entry("preset-typescript").and_then(Setting::plugin_options);
            !options.is_some_and(|options| options.is_on("allowDeclareFields"))
                && old.version_of("@babel/core").is_none_or(|(major, _)| major < 8)
        }
        _ => !defines(&old.suite.compiler_options),
    };
    // Vite takes tsconfig.json's options only for the files that it includes, which tests often are not.
    let is_in_test = old.outcome.has(&Trait::BareField { in_test: true }) && old.outcome.has(&Trait::Decorators);
    let is_elsewhere =
        old.outcome.has(&Trait::BareField { in_test: false }) || old.outcome.has(&Trait::BareField { in_test: true });
    was_type
        && (is_in_test
            || (is_elsewhere
                && options_of_vite(old).is_none_or(|options| options.get("target").is_none() || defines(&options))))
}
