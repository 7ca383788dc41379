//! What Jest's transformers compiled and Vite, left alone, does not.

use super::draft::{Draft, Source};
use crate::needs::Need;
use crate::project::config::babel::Babel;
use crate::project::config::jest;
use crate::project::config::setting::Setting;
use crate::project::pattern::Pattern;
use crate::project::spelling;
use crate::project::suite::Compiler;
use crate::setup::Trait;
use crate::setup::code::Js;
use crate::setup::style::CodeStyle;
use crate::source::encoding;

/// Transformers that stand in for styles and images, which Vite loads itself.
const ASSET_STUBS: [&str; 5] = [
    "jest-transform-stub",
    "jest-transform-css",
    "jest-css-modules-transform",
    "jest-file-loader",
    "jest-scss-transform",
];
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

pub fn add(source: &Source, config: &mut Js, draft: &mut Draft) {
    let has_oxc = source.version_of("vite").map_or(source.layout.target_version >= 4, |(major, _)| major >= 8);
    let babel = &source.suite.babel;
    add_babel(source, babel, config, draft);
    let jsx = jsx_options(source, babel);
    if source.has(&Trait::JsxInJs) || (source.has(&Trait::Flow) && source.declares("react")) {
        add_jsx_in_js(jsx.as_ref(), has_oxc, config, draft);
    }
    let has_jsx_files = source.outcome.loaded.iter().any(|file| spelling::extension(file).ends_with("sx"));
    if let Some(jsx) = jsx.filter(|_| has_jsx_files) {
        config.set(if has_oxc { "oxc" } else { "esbuild" }, jsx.options(has_oxc));
    }
    if source.has(&Trait::Decorators) {
        add_decorators(source, babel, has_oxc, config, draft);
    }
    for (pattern, entry) in source.settings.get("transform").into_iter().flat_map(Setting::entries) {
        add_transformer(source, pattern, entry, config, draft);
    }
    let is_postcss = |name: &String| name.starts_with("postcss.config.") || name.starts_with(".postcssrc");
    if spelling::names_in(source.home).iter().any(is_postcss) {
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
fn jsx_options(source: &Source, babel: &Babel) -> Option<Jsx> {
    let typescript = &source.suite.compiler_options;
    let react = babel.entry("react-jsx").or(babel.entry("react")).and_then(Setting::plugin_options);
    let option = |of_babel: &str, of_typescript: &str| {
        react.and_then(|options| options.text_of(of_babel)).or(typescript.text_of(of_typescript)).map(String::from)
    };
    let (pragma, from) = (option("pragma", "jsxFactory"), option("importSource", "jsxImportSource"));
    if pragma.is_some() || source.version_of("react").is_some_and(|version| version < (16, 14)) {
        return Some(Jsx::Classic { pragma });
    }
    // Vite goes by the nearest tsconfig.json, which need not be what Jest went by.
    let nearest = crate::project::config::tsconfig::nearest(source.home, &source.layout.boundary());
    let nearest = nearest.map(|file| crate::project::config::tsconfig::compiler_options(&file));
    let agrees = match nearest.as_ref().and_then(|options| options.text_of("jsx")) {
        None => source.version_of("vite").is_none_or(|(major, _)| major >= 8),
        Some("react") => source.suite.ts_compiler == Compiler::TsJest && typescript.text_of("jsx") == Some("react"),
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
    add_plugin("jsxInJs", "Vite reads JSX only in .jsx and .tsx files.", "!id.endsWith('.js')", &call, config, draft);
}

fn add_plugin(name: &str, why: &str, passes_over: &str, body: &str, config: &mut Js, draft: &mut Draft) {
    let title: String = name
        .chars()
        .flat_map(|letter| letter.is_uppercase().then_some('-').into_iter().chain(letter.to_lowercase()))
        .collect();
    let plugin = |name: &str| {
        format!(
            "// {why}\nconst {name} = {{\n  name: '{title}',\n  enforce: 'pre',\n  transform(code, id) {{\n    \
             if ({passes_over} || id.includes('/node_modules/')) return;\n    {body}\n  }},\n}};"
        )
    };
    // Projects of one config may need the same plugin with other options.
    let is_free = |name: &String| {
        draft.head.blocks.iter().all(|block| *block == plugin(name) || !block.contains(&format!("const {name} =")))
    };
    let name = [name.to_string()]
        .into_iter()
        .chain((2..).map(|count: u32| format!("{name}{count}")))
        .find(is_free)
        .unwrap_or_default();
    draft.head.add(plugin(&name));
    config.push("plugins", Js::code(name));
}

/// Runs Babel with only those of the project's plugins that change what the code means.
fn add_babel(source: &Source, babel: &Babel, config: &mut Js, draft: &mut Draft) {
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
    if source.specifiers().any(|specifier| specifier.ends_with("/macro") || specifier.ends_with(".macro")) {
        options.push("plugins", "macros");
    }
    let has_typescript = source.outcome.loaded.iter().any(|file| spelling::extension(file).contains("ts"));
    let takes_typescript =
        options.get("plugins").is_some() && has_typescript && source.suite.ts_compiler == Compiler::Babel;
    if let Some(decorators) = babel.entry("decorators").filter(|_| source.has(&Trait::Decorators) && !has_typescript) {
        options.push("plugins", decorators);
        babel.entry("class-properties").into_iter().for_each(|entry| options.push("plugins", entry));
    }
    if source.has(&Trait::Flow) {
        match babel.entry("flow-strip-types") {
            Some(plugin) if !source.declares("@babel/preset-flow") => options.push("plugins", plugin),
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
    add_plugin("babel", "What Babel did for Jest, and Vite does not do.", passes_over, &call, config, draft);
}

fn add_decorators(source: &Source, babel: &Babel, has_oxc: bool, config: &mut Js, draft: &mut Draft) {
    let typescript = &source.suite.compiler_options;
    let of_babel = babel.entry("decorators").and_then(Setting::plugin_options);
    let is_legacy = typescript.is_on("experimentalDecorators")
        || of_babel.is_some_and(|options| options.is_on("legacy") || options.text_of("version") == Some("legacy"));
    let has_metadata = typescript.is_on("emitDecoratorMetadata") || babel.entry("typescript-metadata").is_some();
    if !source.outcome.loaded.iter().any(|file| spelling::extension(file).contains("ts")) {
        return;
    }
    match (is_legacy, has_oxc) {
        (true, true) => {
            config.set("oxc.decorator.legacy", true);
            if has_metadata {
                config.set("oxc.decorator.emitDecoratorMetadata", true);
            }
            if assigns_fields(source) && decorates_fields_in_tests(source) {
                config.set("oxc.typescript.removeClassFieldsWithoutInitializer", true);
                config.set("oxc.assumptions.setPublicClassFields", true);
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
            add_plugin(
                "decorators",
                "Vite leaves standard decorators to Node, which lacks them.",
                passes_over,
                call,
                config,
                draft,
            );
        }
    }
}

/// Whether a class field goes through the setter that a decorator puts on the prototype.
fn assigns_fields(source: &Source) -> bool {
    let typescript = &source.suite.compiler_options;
    let target = typescript.text_of("target").unwrap_or("es5").to_lowercase();
    let is_modern = target == "esnext" || target.strip_prefix("es20").is_some_and(|year| year >= "22");
    !typescript.get("useDefineForClassFields").and_then(Setting::as_bool).unwrap_or(is_modern)
}

/// Vite takes tsconfig.json's options only for the files that it includes, which tests often are not.
fn decorates_fields_in_tests(source: &Source) -> bool {
    let field = regex::Regex::new(r"(?m)^\s+@\w+(\(.*\))?\s+(\w+ )*\w+[!?]?\s*[:=;]");
    let mut tests = source.outcome.moved.iter().filter_map(|test| encoding::read(test).ok());
    field.is_ok_and(|field| tests.any(|test| field.is_match(&test.text)))
}

fn add_transformer(source: &Source, pattern: &str, entry: &Setting, config: &mut Js, draft: &mut Draft) {
    let Some(name) = entry.plugin_name().filter(|name| jest::compiler_named(name).is_none()) else { return };
    let package = spelling::package_name(jest::specifier(name));
    let matcher = Pattern::new(pattern);
    let matches = |path: &str| matcher.as_ref().is_some_and(|matcher| matcher.is_match(path));
    let mut inputs = source.outcome.loaded.iter().map(|file| spelling::text(file)).chain(
        source
            .specifiers()
            .filter(|specifier| specifier.rsplit('/').next().is_some_and(|name| name.contains('.')))
            .map(String::from),
    );
    let own_text =
        jest::own_file(name, &source.options.root).and_then(|file| encoding::read(&file).ok()).map(|file| file.text);
    let is_wrapper = own_text.is_some_and(|text| {
        text.contains("createTransformer(")
            && ["babel-jest", "ts-jest", "@swc/jest"].iter().any(|name| text.contains(name))
    });
    let is_asset = |path: &str| {
        ["css", "scss", "sass", "less", "png", "jpg", "jpeg", "gif", "svg", "webp", "woff", "woff2"]
            .contains(&path.rsplit('.').next().unwrap_or_default())
    };
    match package {
        _ if ASSET_STUBS.contains(&package) => draft.need(Need::RemovePackage { name: package.into() }),
        "@vue/vue3-jest" => {
            draft.packages.insert("@vitejs/plugin-vue");
            draft.head.import("import vue from '@vitejs/plugin-vue';");
            config.push("plugins", Js::code("vue()"));
            draft.need(Need::RemovePackage { name: package.into() });
        }
        "jest-raw-loader" | "jest-text-transformer" | "@glen/jest-raw-loader" => {
            let passes_over = format!("!{}.test(id)", Js::regex(pattern).on_one_line(&CodeStyle::default()));
            let body = "return { code: `export default ${JSON.stringify(code)};`, map: null };";
            add_plugin(
                "filesAsText",
                "An import of one of these files gives its text.",
                &passes_over,
                body,
                config,
                draft,
            );
            draft.need(Need::RemovePackage { name: package.into() });
        }
        _ if is_wrapper || inputs.by_ref().filter(|path| matches(path)).all(|path| is_asset(&path)) => draft.dropped(
            &entry.place,
            format!("Vite takes the place of the Jest transformer `{name}`"),
            "If tests depend on something that only it did, do that in a Vite plugin's `transform`.",
        ),
        _ => draft.unsupported(
            &entry.place,
            format!("Vitest cannot use the Jest transformer `{name}`"),
            "Add a Vite plugin to the Vitest config whose `transform` does the same.",
        ),
    }
}
