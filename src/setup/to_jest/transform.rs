//! What Vite compiles and resolves unasked, and Jest only when its config says how.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::draft::{Draft, VitestSuite};
use super::es_modules::EsModules;
use super::options::add_mapping;
use crate::needs::support::{IMPORT_META, IMPORT_META_TEXT};
use crate::paths;
use crate::project::config::tsconfig;
use crate::project::escape;
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::source::encoding;
use crate::text::lists;

const ASSETS: &str = "css less sass scss styl pcss apng avif bmp gif ico jpg jpeg png svg webp mp3 mp4 ogg wav webm woff \
    woff2 eot otf ttf pdf";

pub fn add(old: &VitestSuite, config: &mut Js, draft: &mut Draft) {
    let packages = EsModules::of(old);
    let mut transforms = Vec::new();
    // Babel's decorators need three more plugins to do what TypeScript's do.
    if old.outcome.has(&Trait::Decorators) {
        draft.packages.extend(["ts-jest", "typescript"]);
        let mut options = Js::object([("module", "commonjs"), ("moduleResolution", "node10")]);
        ["isolatedModules", "esModuleInterop"].into_iter().for_each(|key| options.set(key, true));
        options.set("verbatimModuleSyntax", false);
        let options = Js::object([("diagnostics", Js::from(false)), ("tsconfig", options)]);
        transforms.push((r"\.[cm]?tsx?$".to_string(), Js::list(["ts-jest".into(), options])));
    }
    let is_asked = old.needs.keys().any(|need| need.is_file(IMPORT_META));
    let is_read_by_project = is_asked || reads_import_meta(old);
    let reads_import_meta = is_read_by_project || !packages.names.is_empty();
    if old.outcome.has(&Trait::Decorators) && is_read_by_project {
        let message = "The project's decorators need ts-jest, which cannot compile its `import.meta`".into();
        let help = "Add a transformer for it to ts-jest's `astTransformers`.";
        draft.unsupported(&old.suite.settings.place, message, help);
    }
    let babel = Js::list(["babel-jest".into(), babel_options(old, reads_import_meta, draft)]);
    transforms.push((r"\.[cm]?[jt]sx?$".into(), babel));
    let assets = old.outcome.specifiers().filter(|it| lists(ASSETS, extension_of(it)) || serves_query(it));
    let assets = Vec::from_iter(assets.map(extension_of).collect::<BTreeSet<_>>()).join("|");
    if !assets.is_empty() {
        let file = draft.add_file(old, "jest.assets.cjs", include_str!("../../../support/jest/jest.assets.cjs"));
        transforms.push((format!(r"\.({assets})$"), file.into()));
    }
    config.set("transform", Js::object(transforms.iter().map(|(pattern, entry)| (pattern.as_str(), entry.clone()))));
    let has_package_assets = old.outcome.specifiers().any(|it| !it.starts_with('.') && lists(ASSETS, extension_of(it)));
    if !packages.names.is_empty() || has_package_assets {
        let names: Vec<String> = packages.names.iter().map(|name| escape(name)).collect();
        let by_name = (!names.is_empty()).then(|| format!("(?!(.*/node_modules/)?({})/)", names.join("|")));
        let by_extension = has_package_assets.then(|| format!(r"(?!.*\.({assets})$)"));
        let exceptions: String = by_name.into_iter().chain(by_extension).collect();
        config.push("transformIgnorePatterns", format!("/node_modules/{exceptions}"));
    }
    add_resolution(old, packages.has_import_only, config, draft);
}

fn reads_import_meta(old: &VitestSuite) -> bool {
    let others = old.outcome.loaded.par_iter().filter(|file| old.outcome.moved.binary_search(file).is_err());
    others.filter(|file| paths::is_script(file)).any(|file| encoding::text_of(file).contains("import.meta"))
}

/// Vitest read no Babel config, so Jest reads none either, and the project's build is left alone.
fn babel_options(old: &VitestSuite, reads_import_meta: bool, draft: &mut Draft) -> Js {
    let compiler = &old.suite.compiler_options;
    let mut presets = vec![("@babel/preset-env", Js::object([("targets", Js::object([("node", "current")]))]))];
    if old.outcome.loads_typescript() {
        let defines_fields = tsconfig::defines_fields(compiler, "esnext");
        let has_bare_fields = old.outcome.traits.iter().any(|it| matches!(it, Trait::BareField { .. }));
        let options = Js::object([("allowDeclareFields", defines_fields || !has_bare_fields)]);
        presets.push(("@babel/preset-typescript", options));
    }
    if old.outcome.loads_extension(&["jsx", "tsx"]) || old.outcome.has(&Trait::JsxInJs) {
        let mut options = Js::object([("runtime", "automatic")]);
        compiler.text_of("jsxImportSource").into_iter().for_each(|module| options.set("importSource", module));
        presets.push(("@babel/preset-react", options));
    }
    presets.extend(old.outcome.has(&Trait::Flow).then(|| ("@babel/preset-flow", Js::empty())));
    draft.packages.extend(presets.iter().map(|(name, _)| *name).chain(["babel-jest", "@babel/core"]));
    let mut options = Js::object([("babelrc", false), ("configFile", false)]);
    options.set("sourceType", "unambiguous");
    options.set("presets", Js::list(presets.into_iter().map(|(name, options)| Js::list([name.into(), options]))));
    if reads_import_meta {
        draft.add_file(old, IMPORT_META, IMPORT_META_TEXT);
        options.push("plugins", Js::code(format!("require.resolve('./{IMPORT_META}')")));
    }
    options
}

fn extension_of(specifier: &str) -> &str {
    specifier.split('?').next().and_then(|path| path.rsplit_once('.')).map_or("", |(_, extension)| extension)
}

/// Whether the Jest config can serve an import with a query, such as `./a.txt?raw`.
pub fn serves_query(specifier: &str) -> bool {
    let (extension, query) = (extension_of(specifier), specifier.rsplit('?').next().unwrap_or_default());
    match query {
        "raw" => !lists(ASSETS, extension) && !paths::SCRIPT_EXTENSIONS.contains(&extension) && extension != "json",
        _ => query == "url" && lists(ASSETS, extension),
    }
}

fn add_resolution(old: &VitestSuite, has_import_only: bool, config: &mut Js, draft: &mut Draft) {
    if old.outcome.specifiers().any(serves_query) {
        add_mapping(config, r"^(.*)\?(raw|url)$", "$1".into());
    }
    let has_typescript = old.outcome.loads_typescript();
    let may_be_typescript = |it: &&str| has_typescript && ["js", "jsx", "mjs", "cjs"].contains(&extension_of(it));
    let renamed: Vec<&str> = old.outcome.specifiers().filter(may_be_typescript).collect();
    let is_aliased = |specifier: &&str| specifier.starts_with('#') || old.suite.alias_of(specifier).is_some();
    let has_module_endings = !renamed.is_empty() && old.outcome.loads_extension(&["mts", "cts"]);
    if has_import_only || renamed.iter().any(is_aliased) || has_module_endings {
        let file = draft.add_file(old, "jest.resolver.cjs", include_str!("../../../support/jest/jest.resolver.cjs"));
        config.set("resolver", file);
    } else if renamed.iter().any(|it| it.starts_with('.') && extension_of(it).starts_with("js")) {
        add_mapping(config, r"^(\.{1,2}/.*)\.(jsx?)$", Js::list(["$1.$2", "$1"]));
    }
}
