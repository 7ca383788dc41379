//! Where TypeScript means one thing to Jest's compilers and another to Vite's.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use super::tools::{TOOLS, has_part};
use super::vite::{has_oxc, options_of_vite};
use crate::embedded::snippet;
use crate::paths;
use crate::project::config::{Setting, tsconfig};
use crate::project::graph::Facts;
use crate::project::{Compiler, escape, jest, specifier};
use crate::setup::Trait;
use crate::setup::js::Js;
use crate::setup::style::CodeStyle;
use crate::source::{Binding, Kind, Node, Source, encoding, is_identifier};

const PASSES_OVER_PLAIN: &str = r"!/\.tsx?$/.test(id) || !/(^|[\s(])@\w/.test(code)";

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    carry_ast_transformers(old, config, draft);
    add_whole_exports(old, config, draft);
    if super::platforms::is_angular(old) {
        return;
    }
    if old.outcome.has(&Trait::Decorators) && old.outcome.loads_typescript() {
        add_decorators(old, config, draft);
    }
    match (loses_field_semantics(old), has_oxc(old)) {
        (true, true) => {
            config.set("oxc.typescript.removeClassFieldsWithoutInitializer", true);
            config.set("oxc.assumptions.setPublicClassFields", true);
        }
        (true, false) => config.set("esbuild.tsconfigRaw.compilerOptions.useDefineForClassFields", false),
        _ => {}
    }
}

fn carry_ast_transformers(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let Some(stated) = old.options.of_ts_jest("astTransformers") else { return };
    let lists = stated.entries().filter(|(stage, _)| *stage != "afterDeclarations").map(|(_, list)| list);
    for entry in lists.chain([stated].into_iter().filter(|it| !it.is_map())).flat_map(Setting::items) {
        let name = jest::specifier(entry.as_text().or(entry.text_of("path")).unwrap_or_default());
        // That is where ts-jest-mock-import-meta is told what `import.meta.env` holds.
        if let Some(variables) = entry.find("options.metaObjectReplacement.env").filter(|it| it.is_map()) {
            config.set("test.env", variables);
        }
        if !has_part(name, &TOOLS.needless_ast_transformers) {
            let help = "Run it from a Vite plugin that calls TypeScript, or use the package's own plugin for Vite.";
            draft.unsupported(&entry.place, format!("Vite does not run the TypeScript transformer `{name}`"), help);
        }
    }
}

/// Without `esModuleInterop`, `import * as moment` gives what the package exports, and that can be a function. Nor
/// does Vite name every key of a JSON file. The rules have seen to the packages in test files.
fn add_whole_exports(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let is_called = |name: Node| {
        let user = name.outer().parent();
        user.is_some_and(|it| it.callee() == Some(name) || it.is(Kind::Class) || it.is(Kind::TaggedTemplateExpression))
    };
    let is_whole = |name: Node| name.accessed().is_none_or(|(_, key)| !is_identifier(key) || key == "length");
    // A factory for it has the keys that the namespace had, and no default.
    let is_mocked = |name: &str| {
        let mocks = |line: &str| line.contains("ock(") && line.contains(paths::name(Path::new(name)));
        old.outcome.moved.iter().any(|test| encoding::text_of(test).lines().any(mocks))
    };
    let needing_in = |file: &PathBuf| {
        let Ok(source) = Source::parse(file, encoding::text_of(file)) else { return Vec::new() };
        let may_call = !old.suite.es_module_interop && old.outcome.moved.binary_search(file).is_err();
        let needs = |binding: Binding| {
            let (name, mut uses) = (binding.imported()?.specifier, binding.value_references());
            let reads_default = uses.clone().any(|it| it.accessed().is_some_and(|(_, key)| key == "default"));
            let is_needed = match name.ends_with(".json") {
                true => {
                    !reads_default && uses.any(|it| is_whole(it) || it.chained_call().is_some()) && !is_mocked(&name)
                }
                false => may_call && !specifier::is_path(&name) && uses.any(is_called),
            };
            is_needed.then(|| escape(&name))
        };
        source.nodes_of(Kind::ImportNamespaceSpecifier).flat_map(Node::declared_bindings).filter_map(needs).collect()
    };
    let files = old.outcome.with_facts().filter(|(_, facts)| facts.is_typescript && facts.imports_namespace);
    let has_json = |facts: &Facts| facts.dependencies.iter().any(|it| it.specifier.ends_with(".json"));
    let files = files.filter(|(_, facts)| !old.suite.es_module_interop || has_json(facts)).map(|(file, _)| file);
    let names = Vec::from_iter(files.flat_map(needing_in).collect::<BTreeSet<_>>());
    if !names.is_empty() {
        let pattern = Js::regex(&format!(r#"import \* as (?=[\w$]+ from ['"](?:{})['"])"#, names.join("|")));
        let pattern = pattern.on_one_line(&CodeStyle::default());
        let body = format!("return {{ code: code.replace({pattern}g, 'import '), map: null }};");
        let why = "The code takes these namespaces for the exported value itself, as only CommonJS does.";
        Plugin::transform("wholeExports", why, r"!/\.tsx?$/.test(id)", &body).add(config, draft);
    }
}

fn add_decorators(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let (typescript, babel) = (&old.suite.compiler_options, &old.suite.babel);
    let of_babel = babel.entry("decorators").and_then(Setting::plugin_options);
    let is_legacy = typescript.is_on("experimentalDecorators")
        || babel.entry("react-app").is_some()
        || of_babel.is_some_and(|options| options.is_on("legacy") || options.text_of("version") == Some("legacy"));
    let has_metadata = typescript.is_on("emitDecoratorMetadata") || babel.entry("typescript-metadata").is_some();
    match (is_legacy, has_oxc(old)) {
        (true, true) => {
            config.set("oxc.decorator.legacy", true);
            if has_metadata {
                config.set("oxc.decorator.emitDecoratorMetadata", true);
            }
        }
        (true, false) if has_metadata => {
            let options = format!(
                "\n        experimentalDecorators: true,\n        emitDecoratorMetadata: true,\n        \
                 useDefineForClassFields: {},",
                tsconfig::defines_fields(typescript, "es5")
            );
            add_transpiler("Vite emits decorator metadata only from version 8.", &options, config, draft);
        }
        (true, false) => config.set("esbuild.tsconfigRaw.compilerOptions.experimentalDecorators", true),
        (false, false) => config.set("esbuild.target", "es2022"),
        (false, true) => {
            add_transpiler("Vite leaves standard decorators to Node, which lacks them.", "", config, draft)
        }
    }
}

fn add_transpiler(why: &'static str, options: &str, config: &mut Js, draft: &mut Draft) {
    draft.packages.insert("typescript");
    draft.head.import("import ts from 'typescript';");
    let call = snippet!("transpile-plugin-body.txt").replace("{options}", options);
    let call = if options.is_empty() { call.replace("es2020", "es2022") } else { call };
    Plugin::transform("decorators", why, PASSES_OVER_PLAIN, &call).add(config, draft);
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
    let has_any = old.outcome.traits.iter().any(|it| matches!(it, Trait::BareField { .. }));
    let vite_defines = || options_of_vite(old).is_none_or(|it| it.get("target").is_none() || defines(&it));
    was_type && (is_in_test || has_fields_that_need_order(old) || (has_any && vite_defines()))
}

/// Whether a test that Vite has no tsconfig.json for has a field that reads a parameter property, or that declares
/// one of its base class again.
fn has_fields_that_need_order(old: &JestSuite) -> bool {
    let boundary = old.layout.boundary();
    let needs_order = |field: Node| {
        let Some(class) = field.parent().and_then(Node::parent) else { return false };
        let is_bare =
            field.last_child().is_some_and(|it| it.is(Kind::TSTypeAnnotation)) && !field.text().contains("declare ");
        let mut parameters = class.descendants().filter(|it| it.is(Kind::FormalParameter));
        let is_property =
            |it: Node| ["private ", "public ", "protected ", "readonly "].iter().any(|word| it.text().contains(word));
        let extends = class.children().any(|it| it.is(Kind::IdentifierReference) || it.member().is_some());
        let reads_this = || field.descendants_through(|it| !it.is_function()).any(|it| it.is(Kind::ThisExpression));
        (is_bare && extends) || (reads_this() && parameters.any(is_property))
    };
    let has_such = |file: &PathBuf| {
        let text = Some(encoding::text_of(file)).filter(|text| text.contains("class "));
        let source = text.and_then(|text| Source::parse(file, text).ok());
        source.is_some_and(|it| it.nodes_of(Kind::PropertyDefinition).any(needs_order))
            && !tsconfig::checks(file, &boundary)
    };
    old.outcome.moved.par_iter().filter(|file| paths::is_typescript(file)).any(has_such)
}
