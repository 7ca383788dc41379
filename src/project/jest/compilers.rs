//! What compiles the files of a Jest suite, and with which options.

use std::path::{Path, PathBuf};

use super::Options;
use super::defaults::{FRAMEWORK_KEY, NEXT};
use super::merging::merge;
use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::babel::Babel;
use crate::project::config::evaluate::settings_in;
use crate::project::config::{Config, Data, Setting, babel, tsconfig};
use crate::project::pattern::Pattern;
use crate::project::suite::{Alias, Compiler, Suite};
use crate::project::{jest, specifier};

pub fn compiler_named(transformer: &str) -> Option<Compiler> {
    match specifier::package_name(jest::specifier(transformer)) {
        "babel-jest" => Some(Compiler::Babel),
        "ts-jest" | "jest-preset-angular" => Some(Compiler::TsJest),
        "@swc/jest"
        | "@swc-node/jest"
        | "esbuild-jest"
        | "jest-esbuild"
        | "@sucrase/jest-plugin"
        | "es-jest"
        | "next" => Some(Compiler::Swc),
        _ => None,
    }
}

pub(super) fn describe(suite: &mut Suite, options: &Options, boundary: &Path) {
    (suite.js_compiler, suite.ts_compiler) = (options.compiler("js"), options.compiler("ts"));
    let babel_after_typescript = options.of_ts_jest("babelConfig").filter(|it| it.as_bool() != Some(false));
    if [suite.js_compiler, suite.ts_compiler].contains(&Compiler::Babel) || babel_after_typescript.is_some() {
        let mut transformers = ["js", "ts", "tsx"].into_iter().filter(|it| options.compiler(it) == Compiler::Babel);
        let own = transformers.find_map(|extension| options.babel_options(options.transformer(extension)?, boundary));
        let given = [own.as_ref(), babel_after_typescript, options.settings.get(babel::OPTIONS_KEY)];
        suite.babel = Babel::read(&suite.home, boundary, &Vec::from_iter(given.into_iter().flatten()));
        let (aliases, folders) = suite.babel.module_resolver(&suite.home);
        let alias =
            |(source, target): (String, _)| Some(Alias { pattern: Pattern::new(&source)?, targets: vec![target] });
        suite.aliases.extend(aliases.into_iter().filter_map(alias));
        suite.module_folders.extend(folders.into_iter().map(PathBuf::from));
    }
    suite.compiler_options = options.compiler_options(boundary);
    let module = suite.compiler_options.text_of("module").unwrap_or_default().to_lowercase();
    let interop = suite.compiler_options.get("esModuleInterop").and_then(Setting::as_bool);
    suite.es_module_interop = suite.ts_compiler != Compiler::TsJest
        || suite.native_esm
        || interop.unwrap_or(module.starts_with("node") || module == "preserve");
}

impl Options<'_> {
    /// The entry of `transform` that takes files with this extension.
    pub fn transformer(&self, extension: &str) -> Option<&Setting> {
        let sample = format!("{}/src/a.{extension}", paths::text(&self.root));
        let mut transforms = self.settings.get("transform")?.entries();
        transforms
            .find(|(source, _)| Pattern::new(source).is_some_and(|pattern| pattern.is_match(&sample)))
            .map(|entry| entry.1)
    }

    /// One of ts-jest's options, from either of the places where they can stand.
    pub fn of_ts_jest(&self, key: &str) -> Option<&Setting> {
        let own = self.transformer("ts").or(self.transformer("tsx")).and_then(Setting::plugin_options);
        [own, self.settings.find("globals.ts-jest")].into_iter().flatten().find_map(|options| options.get(key))
    }

    /// swc's options, where it is the compiler.
    pub fn of_swc(&self) -> Option<Setting> {
        let is_swc = |entry: &&Setting| entry.plugin_name().is_some_and(|name| name.contains("@swc/jest"));
        let entry = ["ts", "tsx", "js"].into_iter().filter_map(|extension| self.transformer(extension)).find(is_swc)?;
        let own = entry.plugin_options().filter(|own| own.get("jsc").is_some());
        own.cloned().or_else(|| settings_in(&self.root.join(".swcrc"), &self.root))
    }

    /// The file that TypeScript's options were taken from.
    pub fn tsconfig(&self, boundary: &Path) -> Option<PathBuf> {
        let choice = self.of_ts_jest("tsconfig").or(self.of_ts_jest("tsConfig"));
        let named = choice.and_then(Setting::as_text).map(|file| self.path(file)).filter(|file| file.is_file());
        named.or_else(|| tsconfig::nearest(&self.root, boundary))
    }

    fn compiler(&self, extension: &str) -> Compiler {
        match self.transformer(extension) {
            // Most transformers that a project writes itself wrap Babel's.
            Some(entry) => entry.plugin_name().and_then(compiler_named).unwrap_or(Compiler::Babel),
            None if self.settings.get("transform").is_some() => Compiler::None,
            None => Compiler::Babel,
        }
    }

    /// Those beside the transformer's name, or those that its file passes to `createTransformer`.
    fn babel_options(&self, transformer: &Setting, boundary: &Path) -> Option<Setting> {
        transformer.plugin_options().cloned().or_else(|| {
            let name = transformer.plugin_name().filter(|name| compiler_named(name).is_none())?;
            let file = specifier::resolve_module(&self.root, &jest::with_root(name, &self.root))?;
            settings_in(&file, boundary)?.remove(babel::OPTIONS_KEY)
        })
    }

    fn compiler_options(&self, boundary: &Path) -> Setting {
        let of_file = self.tsconfig(boundary).map(|file| tsconfig::compiler_options(&file));
        let mut options = of_file.unwrap_or_else(|| Setting::empty_map(&self.settings.place));
        let inline = self.of_ts_jest("tsconfig").or(self.of_ts_jest("tsConfig"));
        inline.into_iter().flat_map(Setting::entries).for_each(|(key, value)| options.set(key, value.clone()));
        if self.settings.text_of(FRAMEWORK_KEY) == Some(NEXT) {
            self.add_next_options(&mut options, boundary);
        } else if self.compiler("ts") == Compiler::Swc {
            self.add_swc_options(&mut options);
        }
        options
    }

    /// Under the names that TypeScript has for them.
    fn add_swc_options(&self, options: &mut Setting) {
        let Some(swc) = self.of_swc() else { return };
        let names = [
            ("jsc.parser.decorators", "experimentalDecorators"),
            ("jsc.transform.legacyDecorator", "experimentalDecorators"),
            ("jsc.transform.decoratorMetadata", "emitDecoratorMetadata"),
            ("jsc.transform.useDefineForClassFields", "useDefineForClassFields"),
            ("jsc.transform.react.importSource", "jsxImportSource"),
            ("jsc.transform.react.pragma", "jsxFactory"),
            ("jsc.transform.react.pragmaFrag", "jsxFragmentFactory"),
        ];
        for (of_swc, of_typescript) in names {
            swc.find(of_swc).into_iter().for_each(|value| options.set(of_typescript, value.clone()));
        }
    }

    fn add_next_options(&self, options: &mut Setting, boundary: &Path) {
        let file = paths::names_in(&self.root).into_iter().find(|name| name.starts_with("next.config."));
        let next = file.and_then(|name| settings_in(&self.root.join(name), boundary));
        let emotion = next.as_ref().and_then(|next| next.find("compiler.emotion"));
        if let Some(emotion) =
            emotion.filter(|it| it.as_bool() != Some(false) && options.get("jsxImportSource").is_none())
        {
            options.set("jsxImportSource", Setting::new(Data::Text("@emotion/react".into()), &emotion.place));
        }
    }
}

/// swc rewrites the imports that its `paths` match, which comes to the same as a mapping.
pub(super) fn add_swc_paths(settings: &mut Setting, config: &Config) {
    let options = Options::new(settings, config, Runner::Jest.newest());
    let Some(jsc) = options.of_swc().and_then(|mut swc| swc.remove("jsc")) else { return };
    let mappings = tsconfig::path_mappings(&jsc).into_iter().map(|(pattern, targets)| (pattern, targets.into()));
    let mapper = serde_json::Value::Object(mappings.collect());
    let mut given = serde_json::json!({ "moduleNameMapper": mapper });
    if let Some(base) = tsconfig::base_url(&jsc) {
        given["modulePaths"] = serde_json::json!([paths::text(&base)]);
    }
    if jsc.get("paths").or(jsc.get("baseUrl")).is_some() {
        merge(settings, &Setting::from_json(&given, &jsc.place));
    }
}
