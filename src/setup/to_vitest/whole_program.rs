//! The files that only TypeScript itself can compile. ts-jest knew the whole program, and Vite sees one file at a time.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use rayon::prelude::*;
use regex::Regex;

use super::draft::{Draft, JestSuite};
use super::plugin::Plugin;
use crate::embedded::snippet;
use crate::paths;
use crate::project::graph::Facts;
use crate::project::{Compiler, package, specifier, walk};
use crate::setup::js::{Js, quoted};
use crate::setup::style::CodeStyle;
use crate::source::{Binding, Flag, Kind, Load, LoadKind, Node, Source, encoding};

/// How the plugin knows a file that it must compile.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Sign<'s> {
    Package(&'s str),
    File(String),
}

/// What exists for the compiler only.
struct Declared {
    /// The names of declaration files, and the packages that are nothing but types.
    modules: BTreeSet<String>,
    const_enums: BTreeSet<String>,
}

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let is_typed = old.suite.ts_compiler == Compiler::TsJest && old.outcome.loads_typescript();
    let Some(tsconfig) = is_typed.then(|| old.options.tsconfig(&old.layout.boundary())).flatten() else { return };
    let is_isolated = old.suite.compiler_options.is_on("isolatedModules")
        || old.options.of_ts_jest("isolatedModules").is_some_and(|it| it.as_bool() == Some(true));
    let has_metadata = !is_isolated && old.suite.compiler_options.is_on("emitDecoratorMetadata");
    let (declared, is_angular) = (Declared::of(old), super::platforms::is_angular(old));
    let needs = |(file, facts): (&PathBuf, &Facts)| {
        let imports = |name: &str| facts.dependencies.iter().any(|it| it.specifier == name);
        let reads_types = has_metadata && old.layout.libraries.marked("reads-types").any(imports);
        let may_need = reads_types || facts.has_namespace || (!is_isolated && declared.is_named_in(file, facts));
        let source = may_need.then(|| Source::parse(file, encoding::text_of(file)).ok())??;
        // TypeScript cannot write `import =` as an ES module, and Angular's classes have their own plugin.
        let has = |kind: Kind| source.nodes_of(kind).next().is_some();
        if has(Kind::TSImportEqualsDeclaration) || has(Kind::TSExportAssignment) || (is_angular && has(Kind::Decorator))
        {
            return None;
        }
        let mut properties = source.nodes_of(Kind::PropertyDefinition).filter(|_| reads_types);
        let package = properties.find_map(|it| reader_of_imported_type(old, it));
        let is_test = old.outcome.moved.binary_search(file).is_ok();
        let by_itself = || has_open_namespace(&source) || declared.is_used_in(old, &source, is_test);
        let own_file = || by_itself().then(|| Sign::File(paths::between(old.home, file)));
        package.map(Sign::Package).or_else(own_file)
    };
    let files = old.outcome.with_facts().filter(|(file, facts)| facts.is_typescript && !paths::is_declaration(file));
    let sign = |sign| match sign {
        Sign::Package(name) => format!("code.includes({})", quoted(name)),
        Sign::File(file) => format!("id.endsWith({})", quoted(&format!("/{}", file.trim_start_matches("../")))),
    };
    let signs: Vec<_> = files.par_bridge().filter_map(needs).collect::<BTreeSet<_>>().into_iter().map(sign).collect();
    let passes_over = match signs.as_slice() {
        [] => return,
        [only] if only.starts_with("id") => format!("!{only}"),
        _ => {
            draft.head.add(format!("const needsTypes = (code, id) =>\n  {};", signs.join(" ||\n  ")));
            r"!/\.tsx?$/.test(id) || !needsTypes(code, id)".into()
        }
    };
    draft.packages.insert("typescript");
    draft.head.import("import ts from 'typescript';");
    draft.head.add("let program;");
    let is_old = old.version_of("typescript").is_some_and(|(major, _)| major < 5);
    let resolution = format!("ts.ModuleResolutionKind.{}", if is_old { "NodeJs" } else { "Bundler" });
    let tsconfig = old.location(&paths::text(&tsconfig)).on_one_line(&CodeStyle::default());
    let body = snippet!("whole-program-plugin-body.txt").replace("{resolution}", &resolution);
    let body = body.replace("{tsconfig}", &tsconfig);
    let why = "What these files compile to depends on types in other files, which Vite does not read.";
    Plugin::transform("withTypes", why, &passes_over, &body).add(config, draft);
}

impl Declared {
    fn of(old: &JestSuite) -> Self {
        static CONST_ENUM: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"\bconst enum (\w+)").ok());
        let own = walk::under(&old.layout.scripts, old.home).iter().filter(|file| paths::is_declaration(file));
        let mut files: Vec<PathBuf> = own.cloned().collect();
        let stem = |file: &PathBuf| match paths::name(file).split(".d.").next() {
            Some("index") => Some(paths::name(paths::parent(file)).to_string()),
            stem => stem.map(String::from),
        };
        let mut modules: BTreeSet<_> = files.iter().filter_map(stem).collect();
        let is_package = |name: &&str| {
            !specifier::is_path(name) && !specifier::is_builtin(name) && old.suite.alias_of(name).is_none()
        };
        for name in old.outcome.specifiers().filter(is_package).collect::<BTreeSet<_>>() {
            let Some(types) = types_of(old.home, name) else { continue };
            if old.layout.modules.find(old.home, name).is_none() {
                modules.insert(name.into());
            }
            files.push(types);
        }
        let names_in = |file: &PathBuf| {
            let text = encoding::text_of(file);
            let found = CONST_ENUM.iter().flat_map(|pattern| pattern.captures_iter(&text));
            found.filter_map(|found| Some(found.get(1)?.as_str().to_string())).collect::<Vec<_>>()
        };
        Self { modules, const_enums: files.iter().flat_map(names_in).collect() }
    }

    fn is_named_in(&self, file: &Path, facts: &Facts) -> bool {
        let mut stems = facts.dependencies.iter().map(|it| it.specifier.trim_end_matches(".js").trim_end_matches(".d"));
        let has_enum = |text: String| self.const_enums.iter().any(|name| text.contains(name));
        stems.any(|stem| self.modules.iter().any(|name| stem.ends_with(name)))
            || !self.const_enums.is_empty() && has_enum(encoding::text_of(file))
    }

    /// A test that mocks a package of types, or reads a package's `const enum`, is served by the rules for test files.
    fn is_used_in(&self, old: &JestSuite, source: &Source, is_test: bool) -> bool {
        let folder = paths::parent(&source.path);
        let is_only_types = |name: &str| match specifier::is_path(name) {
            true => {
                let stem = name.trim_end_matches(".js").trim_end_matches(".d");
                let has = |ending: &str| paths::join(folder, format!("{stem}{ending}")).is_file();
                [".d.ts", "/index.d.ts"].into_iter().any(has)
                    && ![".ts", ".tsx", ".js", ".jsx", ".json", "", "/index.ts", "/index.js"].into_iter().any(has)
            }
            false => self.modules.contains(name) && types_of(old.home, name).is_some(),
        };
        let stays_for_vite = |load: &Load| {
            let bindings = load.node.declared_bindings();
            let is_exported = |it: &Binding| it.references().any(|it| it.parent_of(Kind::ExportSpecifier).is_some());
            load.node.is(Kind::ExportFromDeclaration)
                || bindings.iter().any(|it| is_exported(it) || it.is_in_metadata())
        };
        let reads_enum = |name: Node| {
            let is_declared = |it: &str| is_only_types(it) || (!is_test && !specifier::is_path(it));
            let is_elsewhere =
                name.binding().is_none_or(|it| it.imported().is_some_and(|it| is_declared(&it.specifier)));
            self.const_enums.contains(name.text()) && name.accessed().is_some() && is_elsewhere
        };
        let mut loads = source.loads().filter(|load| load.kind != LoadKind::Require && !load.node.has(Flag::TypeOnly));
        loads.any(|load| stays_for_vite(&load) && load.specifier().is_some_and(|name| is_only_types(&name)))
            || source.nodes_of(Kind::IdentifierReference).any(reads_enum)
    }
}

/// The entry of a package's declarations.
fn types_of(home: &Path, name: &str) -> Option<PathBuf> {
    let typed = [name.to_string(), format!("@types/{}", name.trim_start_matches('@').replace('/', "__"))];
    typed.iter().filter_map(|name| package::installed(home, name)).find_map(|package| {
        let stated = package.manifest["types"].as_str().or(package.manifest["typings"].as_str());
        Some(paths::join(&package.folder, stated.unwrap_or("index.d.ts"))).filter(|file| file.is_file())
    })
}

/// The package whose decorator asks for the type of this property, where that comes from another file.
fn reader_of_imported_type<'o>(old: &'o JestSuite, property: Node) -> Option<&'o str> {
    let decorators = || property.children().filter(|it| it.is(Kind::Decorator));
    let reference = property.child_of(Kind::TSTypeAnnotation)?.child_of(Kind::TSTypeReference)?;
    reference.first_child()?.binding()?.imported()?;
    if decorators().any(|it| it.text().contains("=>") || it.text().contains("type:")) {
        return None;
    }
    let mut imports = decorators().flat_map(Node::descendants).filter_map(|it| it.binding()?.imported());
    imports.find_map(|import| old.layout.libraries.marked("reads-types").find(|name| *name == import.specifier))
}

/// Vite compiles no namespace that exports a variable, or that goes on in a second block.
fn has_open_namespace(source: &Source) -> bool {
    static OPENING: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"^namespace\s+([\w$.]+)").ok());
    let is_real = |block: &Node| block.ancestors().all(|it| !it.text().starts_with("declare "));
    let mut names = BTreeSet::new();
    source.nodes_of(Kind::TSModuleBlock).filter(is_real).any(|block| {
        let exports = block.children().filter(|it| it.is(Kind::ExportDeclaration));
        let mut variables = exports.filter_map(|it| it.child_of(Kind::VariableDeclaration));
        let has_values = block.descendants().any(|it| it.is_function() || it.is(Kind::VariableDeclaration));
        let name = block.parent().and_then(|it| OPENING.as_ref()?.find(it.text())).map(|found| found.as_str());
        variables.any(|it| !it.text().starts_with("const"))
            || (has_values && name.is_some_and(|name| !names.insert(name)))
    })
}
