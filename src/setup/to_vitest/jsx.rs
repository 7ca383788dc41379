//! JSX, compiled with the runtime that Jest's compilers used.

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use super::vite::{has_oxc, imports_oxc, options_of_vite, transformer_of_vite};
use crate::project::Compiler;
use crate::project::config::Setting;
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::setup::style::CodeStyle;

enum Jsx {
    Automatic { from: Option<String> },
    Classic { pragma: Option<String>, fragment: Option<String> },
}

impl Jsx {
    fn options(&self, has_oxc: bool) -> Js {
        let mut options = Js::empty();
        let mut set = |of_oxc: &str, of_esbuild: &str, value: Option<&str>| {
            value.into_iter().for_each(|value| options.set(if has_oxc { of_oxc } else { of_esbuild }, value));
        };
        match self {
            Self::Automatic { from } => {
                set("jsx.runtime", "jsx", Some("automatic"));
                set("jsx.importSource", "jsxImportSource", from.as_deref());
            }
            Self::Classic { pragma, fragment } => {
                set("jsx.runtime", "jsx", Some(if has_oxc { "classic" } else { "transform" }));
                set("jsx.pragma", "jsxFactory", pragma.as_deref());
                set("jsx.pragmaFrag", "jsxFragment", fragment.as_deref());
                // Only React keeps `__self` and `__source` out of an element's props.
                if has_oxc && pragma.is_some() {
                    options.set("jsx.development", false);
                }
            }
        }
        options
    }
}

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    if super::platforms::has_vue_jsx(old) {
        return;
    }
    let jsx = choose(old);
    if old.outcome.has(&Trait::JsxInJs) || (old.outcome.has(&Trait::Flow) && old.declares("react")) {
        add_for_js(old, jsx.as_ref(), config, draft);
    }
    // A mapping can lead to such a file in a package.
    let is_mapped = old.suite.aliases.iter().flat_map(|alias| &alias.targets).any(|target| target.ends_with("sx"));
    if let Some(jsx) = jsx.filter(|_| is_mapped || old.outcome.loads_extension(&["jsx", "tsx"])) {
        config.set(if has_oxc(old) { "oxc" } else { "esbuild" }, jsx.options(has_oxc(old)));
    }
}

/// `None` where Vite would compile JSX the same way unasked.
fn choose(old: &JestSuite) -> Option<Jsx> {
    let (typescript, babel) = (&old.suite.compiler_options, &old.suite.babel);
    let entry = ["react-jsx", "react", "react/babel"].iter().find_map(|name| babel.entry(name));
    let of_next = || babel.entry("next/babel")?.plugin_options()?.get("preset-react");
    let react = entry.and_then(Setting::plugin_options).or_else(of_next);
    let option = |of_babel: &str, of_typescript: &str| {
        // Babel reads no tsconfig.json.
        let of_typescript = typescript.text_of(of_typescript).filter(|_| old.suite.ts_compiler != Compiler::Babel);
        react.and_then(|options| options.text_of(of_babel)).or(of_typescript).map(String::from)
    };
    let (pragma, from) = (option("pragma", "jsxFactory"), option("importSource", "jsxImportSource"));
    let is_classic_in_babel = babel.entry("preset-react").is_some()
        && react
            .and_then(|options| options.text_of("runtime"))
            .map_or(old.version_of("@babel/core").is_none_or(|(major, _)| major < 8), |runtime| runtime == "classic");
    // Files that were written for the classic runtime run under the automatic one too, but not the other way round.
    let is_automatic_in_typescript = old.suite.ts_compiler != Compiler::Babel
        && old.outcome.loads_extension(&["tsx"])
        && typescript.text_of("jsx").is_some_and(|mode| mode.starts_with("react-jsx"));
    let lacks_runtime = old.version_of("react").is_some_and(|version| version < (16, 14));
    if lacks_runtime || (!is_automatic_in_typescript && (pragma.is_some() || is_classic_in_babel)) {
        return Some(Jsx::Classic { pragma, fragment: option("pragmaFrag", "jsxFragmentFactory") });
    }
    // esbuild takes the classic runtime for every file that no tsconfig.json speaks for.
    let agrees = has_oxc(old)
        && match options_of_vite(old).as_ref().and_then(|options| options.text_of("jsx")) {
            None => true,
            Some("react") => old.suite.ts_compiler == Compiler::TsJest && typescript.text_of("jsx") == Some("react"),
            Some(mode) => mode.starts_with("react-jsx"),
        };
    let names_factory = options_of_vite(old).is_some_and(|options| options.get("jsxFactory").is_some());
    (from.is_some() || !agrees || names_factory && old.suite.ts_compiler == Compiler::Babel)
        .then_some(Jsx::Automatic { from })
}

fn add_for_js(old: &JestSuite, jsx: Option<&Jsx>, config: &mut Js, draft: &mut Draft) {
    let (function, key) = transformer_of_vite(old);
    let automatic = Jsx::Automatic { from: None };
    let stated = jsx.or((!imports_oxc(old)).then_some(&automatic));
    let mut options = stated.map_or_else(Js::empty, |jsx| jsx.options(imports_oxc(old)));
    options.set(key, "jsx");
    draft.head.import(format!("import {{ {function} }} from 'vite';"));
    let call = format!("return {function}(code, id, {});", options.print(&CodeStyle::default(), "    ", 40));
    let passes_over =
        if old.outcome.loads_extension(&["mjs", "cjs"]) { r"!/\.[cm]?js$/.test(id)" } else { "!id.endsWith('.js')" };
    let plugin = Plugin::transform("jsxInJs", "Vite reads JSX only in .jsx and .tsx files.", passes_over, &call);
    let compiles_packages = old.settings.texts_of("transformIgnorePatterns").iter().any(|it| it.contains("(?!"));
    if compiles_packages { plugin.in_packages_too() } else { plugin }.add(config, draft);
}
