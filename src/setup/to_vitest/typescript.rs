//! Where TypeScript means one thing to Jest's compilers and another to Vite's.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::compilers::{has_oxc, options_of_vite};
use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use crate::paths;
use crate::project::config::setting::Setting;
use crate::project::config::{jest, tsconfig};
use crate::project::pattern::escape;
use crate::project::specifier;
use crate::project::suite::Compiler;
use crate::setup::Trait;
use crate::setup::js::{Js, quoted};
use crate::setup::style::CodeStyle;
use crate::source::{Kind, Node, Source, encoding};

/// Their decorators refuse a property whose type they cannot tell.
const READ_TYPES: [&str; 7] = [
    "@nestjs/mongoose",
    "@typegoose/typegoose",
    "sequelize-typescript",
    "typeorm",
    "@mikro-orm/core",
    "@nestjs/graphql",
    "type-graphql",
];
/// Parts of the names of ts-jest's `astTransformers` that only make up for what Jest lacks.
const NEEDLESS_TRANSFORMERS: [&str; 5] =
    ["import-meta", "hoist", "path-mapping", "transform-paths", "jest-preset-angular"];
const PASSES_OVER_PLAIN: &str = r"!/\.tsx?$/.test(id) || !/(^|[\s(])@\w/.test(code)";

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    carry_ast_transformers(old, config, draft);
    if !old.suite.es_module_interop {
        add_called_namespaces(old, config, draft);
    }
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
        if !NEEDLESS_TRANSFORMERS.iter().any(|part| name.contains(part)) {
            draft.unsupported(
                &entry.place,
                format!("Vite does not run the TypeScript transformer `{name}`"),
                "Run it from a Vite plugin that calls TypeScript, or use the package's own plugin for Vite.",
            );
        }
    }
}

/// The loaded TypeScript files that are not tests and have one of the words.
fn sources<'o>(old: &'o JestSuite, words: &'o [&str]) -> impl Iterator<Item = Source> + 'o {
    let is_source = |file: &&PathBuf| paths::is_typescript(file) && old.outcome.moved.binary_search(file).is_err();
    old.outcome.loaded.iter().filter(is_source).filter_map(|file| {
        let text = Some(encoding::text_of(file)).filter(|text| words.iter().any(|word| text.contains(word)))?;
        Source::parse(file, text).ok()
    })
}

/// Without `esModuleInterop`, `import * as moment` gives what the package exports, and that can be a function.
fn add_called_namespaces(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let is_called = |name: Node| {
        let user = name.outer().parent();
        user.is_some_and(|it| it.callee() == Some(name) || it.is(Kind::Class) || it.is(Kind::TaggedTemplateExpression))
    };
    let mut packages = BTreeSet::new();
    for source in sources(old, &["import * as"]) {
        let namespaces = source.nodes_of(Kind::ImportNamespaceSpecifier).flat_map(Node::declared_bindings);
        let called = namespaces.filter(|binding| binding.value_references().any(is_called));
        packages.extend(called.filter_map(|it| it.imported()).map(|it| it.specifier.into_owned()));
    }
    let names: Vec<_> = packages.iter().filter(|name| !specifier::is_path(name)).map(|name| escape(name)).collect();
    if !names.is_empty() {
        let pattern = Js::regex(&format!(r#"import \* as (?=[\w$]+ from ['"](?:{})['"])"#, names.join("|")));
        let body = format!(
            "return {{ code: code.replace({}g, 'import '), map: null }};",
            pattern.on_one_line(&CodeStyle::default())
        );
        let why = "The code calls these namespaces, which only CommonJS allows.";
        Plugin::transform("callableNamespaces", why, r"!/\.tsx?$/.test(id)", &body).add(config, draft);
    }
}

fn add_decorators(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let (typescript, babel) = (&old.suite.compiler_options, &old.suite.babel);
    let of_babel = babel.entry("decorators").and_then(Setting::plugin_options);
    let is_legacy = typescript.is_on("experimentalDecorators")
        || babel.entry("react-app").is_some()
        || of_babel.is_some_and(|options| options.is_on("legacy") || options.text_of("version") == Some("legacy"));
    let has_metadata = typescript.is_on("emitDecoratorMetadata") || babel.entry("typescript-metadata").is_some();
    if is_legacy && has_metadata && old.suite.ts_compiler == Compiler::TsJest {
        add_typed_metadata(old, config, draft);
    }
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
    let call = format!(
        "const {{ outputText, sourceMapText }} = ts.transpileModule(code, {{\n      fileName: id,\n      compilerOptions: {{\n        \
         target: 'es2020',\n        module: 'esnext',\n        jsx: 'preserve',\n        sourceMap: true,{options}\n      }},\n    \
         }});\n    return {{ code: outputText, map: sourceMapText }};"
    );
    let call = if options.is_empty() { call.replace("es2020", "es2022") } else { call };
    Plugin::transform("decorators", why, PASSES_OVER_PLAIN, &call).add(config, draft);
}

/// Vite compiles each file by itself, so an enum or an alias from another file has the type `Object` in the metadata.
fn add_typed_metadata(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let is_isolated = old.suite.compiler_options.is_on("isolatedModules")
        || old.options.of_ts_jest("isolatedModules").and_then(Setting::as_bool) == Some(true);
    let Some(tsconfig) = old.options.tsconfig(&old.layout.boundary()).filter(|_| !is_isolated) else { return };
    let mut packages = BTreeSet::new();
    for source in sources(old, &READ_TYPES) {
        let imported = |property: Node| {
            let package = property.child_of(Kind::Decorator)?.descendants().find_map(|it| it.binding()?.imported())?;
            let reference = property.child_of(Kind::TSTypeAnnotation)?.child_of(Kind::TSTypeReference)?;
            reference.first_child()?.binding()?.imported()?;
            let states_type = property
                .children()
                .filter(|it| it.is(Kind::Decorator))
                .any(|it| it.text().contains("=>") || it.text().contains("type:"));
            READ_TYPES.into_iter().find(|name| !states_type && *name == package.specifier)
        };
        packages.extend(source.nodes_of(Kind::PropertyDefinition).filter_map(imported));
    }
    if packages.is_empty() {
        return;
    }
    draft.head.import("import ts from 'typescript';");
    draft.packages.insert("typescript");
    draft.head.add("let program;");
    let tsconfig = old.location(&paths::text(&tsconfig)).on_one_line(&CodeStyle::default());
    let body = format!(
        "if (program?.getSourceFile(id)?.text !== code) {{\n      \
         const overrides = {{ module: ts.ModuleKind.ESNext, moduleResolution: 2, outDir: undefined, noEmit: false }};\n      \
         const config = ts.getParsedCommandLineOfConfigFile({tsconfig}, overrides, ts.sys);\n      \
         program = ts.createProgram([...config.fileNames, id], config.options, undefined, program);\n    }}\n    \
         const result = {{}};\n    \
         program.emit(program.getSourceFile(id), (name, text) => {{\n      if (name.endsWith('.js')) result.code = text;\n      \
         if (name.endsWith('.js.map')) result.map = text;\n    }});\n    return result;"
    );
    let lacks =
        packages.iter().map(|name| format!("!code.includes({})", quoted(name))).collect::<Vec<_>>().join(" && ");
    let passes_over = if packages.len() > 1 {
        format!("!id.endsWith('.ts') || ({lacks})")
    } else {
        format!("!id.endsWith('.ts') || {lacks}")
    };
    let why = "These decorators read types that only TypeScript itself can follow into other files.";
    Plugin::transform("typedMetadata", why, &passes_over, &body).add(config, draft);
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
