//! What other files may need to know of a module, without its tree.

use std::collections::BTreeSet;

use super::uses::{Use, uses_of};
use crate::source::api::{Api, ApiUses};
use crate::source::{Binding, Flag, Kind, Load, LoadKind, Node, Source, SyntaxError};

/// Names whose use decides how the tests that load a module must be run.
const NOTABLE_NAMES: [&str; 5] = ["nextTick", "queueMicrotask", "chdir", "attachShadow", "view"];

#[derive(Debug, Default)]
pub struct Facts {
    pub dependencies: Vec<Dependency>,
    /// Calls such as `jest.mock('./a')`.
    pub api_loads: Vec<ApiLoad>,
    /// The API paths that it uses.
    pub api: BTreeSet<String>,
    /// Whether it asks if a runner is there, as production code does with `typeof jest`.
    pub probes_api: bool,
    /// The names that it exports itself, as an ES module or on `module.exports`.
    pub exports: BTreeSet<String>,
    pub has_esm: bool,
    /// Whether it reads or sets `module.exports` or `exports`.
    pub has_commonjs_exports: bool,
    /// Whether it is compiled from an ES module, by its mark `__esModule`.
    pub has_es_module_mark: bool,
    /// Whether it is `module.exports = require(…)`.
    pub forwards_exports: bool,
    /// Whether it calls something as it loads.
    pub runs_code: bool,
    /// Whether it calls `require()` with a path that cannot be worked out.
    pub has_computed_require: bool,
    pub has_computed_import: bool,
    /// For each such path that ends in an extension, how it is loaded and that extension.
    pub computed_extensions: Vec<(LoadKind, String)>,
    pub has_jsx: bool,
    pub has_flow: bool,
    pub has_decorators: bool,
    /// Whether it has a `namespace` block, and whether it has an `import * as`.
    pub has_namespace: bool,
    pub imports_namespace: bool,
    /// Whether a class has a field with a type and no value.
    pub has_bare_fields: bool,
    pub is_typescript: bool,
    /// The last names of what it calls with `new` or extends: `S3` for `new aws.S3()`.
    pub constructed: BTreeSet<String>,
    /// Whether it calls `new` on a value that is handed to it or looked up.
    pub constructs_unknown: bool,
    /// The names of its classes' getters.
    pub getters: BTreeSet<String>,
    /// The exported variables that it also reads itself.
    pub self_used_exports: BTreeSet<String>,
    /// The exported variables that it goes on to change.
    pub changing_exports: BTreeSet<String>,
    /// The names that it reads from `process.env`.
    pub env: BTreeSet<String>,
    /// The test environment that a comment at its top names.
    pub environment: Option<String>,
    /// The globals that it reads.
    pub globals: BTreeSet<String>,
    /// Those that it uses only if they are there: with `typeof`, or as a condition.
    pub probed_globals: BTreeSet<String>,
    /// Which of `NOTABLE_NAMES` it holds, as a name or a member.
    pub notable_names: BTreeSet<&'static str>,
    /// The `mock…` methods that it calls on anything, such as `mockReset`.
    pub mock_methods: BTreeSet<String>,
    /// Why it could not be read. The other facts then come from its import lines alone.
    pub error: Option<SyntaxError>,
}

#[derive(Debug)]
pub struct Dependency {
    pub kind: LoadKind,
    pub specifier: String,
    /// Whether it loads as the module does, and not later in a function.
    pub is_eager: bool,
    pub uses: BTreeSet<Use>,
    /// For `export { a as b } from`, each `a` and `b`. For `export *`, both are `*`.
    pub reexports: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct ApiLoad {
    /// Such as `jest.mock`.
    pub api: String,
    pub specifier: String,
    pub has_factory: bool,
    pub is_top_level: bool,
}

impl Facts {
    pub fn of(source: &Source, api: &Api, uses: &ApiUses) -> Self {
        let mut facts = Self {
            dependencies: source.loads().filter_map(dependency).collect(),
            api: uses.paths().map(String::from).collect(),
            has_flow: source.has_flow_types || !source.is_typescript() && has_flow_pragma(source),
            has_computed_require: source.loads().any(|it| it.kind == LoadKind::Require && it.specifier().is_none()),
            has_computed_import: source.loads().any(|it| it.kind == LoadKind::Dynamic && it.specifier().is_none()),
            computed_extensions: (source.loads().filter(|it| it.specifier().is_none()))
                .filter_map(|it| Some((it.kind, final_extension(it.path.text())?.into())))
                .collect(),
            is_typescript: source.is_typescript(),
            environment: environment_pragma(source),
            has_es_module_mark: memchr::memmem::find(source.text.as_bytes(), b"__esModule").is_some(),
            runs_code: source.root().own_nodes().any(|node| node.callee().is_some() && node.as_load().is_none()),
            ..Self::default()
        };
        for node in source.root().descendants() {
            facts.read(node);
        }
        for global in source.globals().filter(|global| !global.has(Flag::TypeOnly)) {
            facts.read_global(global, uses);
        }
        let calls = api.loaders.iter().flat_map(|path| uses.with_path(path).into_iter().map(move |id| (id, path)));
        for (id, path) in calls.collect::<BTreeSet<_>>() {
            let Some(call) = source.node(id).call() else { continue };
            let named = call.argument(0).map(Node::module_path);
            facts.api_loads.extend(named.and_then(Node::module_name).map(|specifier| ApiLoad {
                api: path.clone(),
                specifier: specifier.into(),
                has_factory: call.takes_factory(),
                is_top_level: call.enclosing_function().is_none(),
            }));
        }
        facts
    }

    /// Whether Node could not load it as it stands with `require()`.
    pub fn needs_compiling(&self) -> bool {
        self.has_esm || self.is_typescript || self.has_jsx || self.has_flow
    }

    fn read(&mut self, node: Node) {
        use Kind::*;

        match node.kind() {
            ImportDeclaration => self.has_esm = true,
            ExportDeclaration
            | ExportNamedDeclaration
            | ExportFromDeclaration
            | ExportAllDeclaration
            | ExportDefaultDeclaration => {
                self.has_esm = true;
                self.exports.extend(exported_names(node));
                for variable in node.child_of(VariableDeclaration).into_iter().flat_map(Node::declared_bindings) {
                    self.self_used_exports.extend(variable.value_references().next().map(|_| variable.name().into()));
                    self.changing_exports.extend(variable.is_reassigned().then(|| variable.name().into()));
                }
                let changes = |it: &Node| it.first_child().and_then(Node::binding).is_some_and(Binding::is_reassigned);
                self.changing_exports
                    .extend(specifiers(node).filter(changes).filter_map(Node::last_child).map(export_name));
            }
            TSExportAssignment => self.has_commonjs_exports = true,
            JSXElement | JSXFragment => self.has_jsx = true,
            MethodDefinition if node.has(Flag::Accessor) => {
                self.getters.extend(node.child_of(IdentifierName).map(|it| it.text().into()))
            }
            TSModuleBlock => self.has_namespace = true,
            ImportNamespaceSpecifier => self.imports_namespace = true,
            Decorator => self.has_decorators = true,
            PropertyDefinition => self.has_bare_fields |= node.last_child().is_some_and(|it| it.is(TSTypeAnnotation)),
            NewExpression => self.read_constructed(node.callee()),
            Class => {
                self.read_constructed(node.children().find(|it| it.is(IdentifierReference) || it.member().is_some()))
            }
            IdentifierName if node.text().starts_with("mock") => note(&mut self.mock_methods, node.text()),
            IdentifierName | IdentifierReference => {
                self.notable_names.extend(NOTABLE_NAMES.iter().find(|it| **it == node.text()))
            }
            _ => {}
        }
    }

    fn read_constructed(&mut self, class: Option<Node>) {
        let Some(class) = class else { return };
        if let Some(name) = class.name().or(class.member().map(|(_, name)| name)) {
            note(&mut self.constructed, name);
        }
        let is_plain_name = |node: Node| {
            node.is(Kind::IdentifierReference)
                && node
                    .binding()
                    .is_none_or(|it| it.imported().is_some() || it.owner().is_some_and(|it| it.is(Kind::Class)))
        };
        let root = class.resolved().member_root();
        self.constructs_unknown |= !(is_plain_name(root) || root.is(Kind::Class) || root.is_function());
    }

    fn read_global(&mut self, global: Node, uses: &ApiUses) {
        let named = global.whole_global();
        note(&mut self.globals, named.global_name().unwrap_or_default());

        let is_condition = named.outer().parent().is_some_and(|it| match it.kind() {
            Kind::UnaryExpression => !it.text().starts_with("delete"),
            Kind::BinaryExpression => it.text().ends_with("undefined"),
            Kind::CallExpression => it.chained_call().is_some_and(|(_, matcher)| matcher == "toBeUndefined"),
            Kind::IfStatement | Kind::ConditionalExpression | Kind::LogicalExpression => {
                it.first_child() == Some(named.outer())
            }
            _ => false,
        });
        if is_condition {
            note(&mut self.probed_globals, named.global_name().unwrap_or_default());
        }
        // As in `'fetch' in window`.
        let test = global.parent_of(Kind::BinaryExpression).filter(|it| it.operator() == Some("in"));
        self.probed_globals.extend(test.and_then(|it| it.first_child()?.string()).map(String::from));
        self.probes_api |= uses.path_of(named).is_some() && named.is_probed();
        match (global.text(), global.accessed()) {
            ("process", Some((env, "env"))) => {
                let pattern = env.outer().parent_of(Kind::VariableDeclarator).and_then(Node::first_child);
                self.env.extend(pattern.into_iter().flat_map(Node::children).filter_map(Node::key).map(String::from));
                self.env.extend(env.accessed().map(|(_, name)| name.to_string()));
            }
            ("module", Some((exports, "exports"))) => self.read_exports(exports),
            ("exports", _) => self.read_exports(global),
            _ => {}
        }
    }

    fn read_exports(&mut self, exports: Node) {
        self.has_commonjs_exports = true;
        self.forwards_exports |= exports.assignment().and_then(Node::value).and_then(Node::as_load).is_some();
        self.exports
            .extend(exports.accessed().filter(|(it, _)| it.assignment().is_some()).map(|(_, name)| name.to_string()));
        let object = exports.assignment().and_then(Node::value).and_then(|it| it.resolved().of(Kind::ObjectExpression));
        self.exports.extend(object.into_iter().flat_map(Node::children).filter_map(Node::key).map(String::from));
        let defined =
            exports.passed_to().filter(|(call, _)| call.method_call().is_some_and(|it| it.1 == "defineProperty"));
        self.exports.extend(defined.and_then(|(call, _)| call.argument(1)?.string()).map(String::from));
    }
}

fn note(names: &mut BTreeSet<String>, name: &str) {
    if !names.contains(name) {
        names.insert(name.into());
    }
}

fn has_flow_pragma(source: &Source) -> bool {
    source.comments().iter().take(3).any(|comment| source.slice(*comment).contains("@flow"))
}

fn environment_pragma(source: &Source) -> Option<String> {
    let mut words =
        source.comments().iter().take(3).flat_map(|comment| source.slice(*comment).split([' ', '\t', '\r', '\n', '*']));
    words.find(|word| word.starts_with('@') && word.ends_with("-environment"))?;
    words.find(|word| !word.is_empty()).map(String::from)
}

fn export_name(node: Node) -> String {
    node.string().map_or_else(|| node.text().into(), String::from)
}

fn exported_names(export: Node) -> Vec<String> {
    match export.kind() {
        _ if export.has(Flag::TypeOnly) => Vec::new(),
        Kind::ExportDefaultDeclaration => vec!["default".into()],
        Kind::ExportAllDeclaration => export.child_of(Kind::IdentifierName).map(export_name).into_iter().collect(),
        Kind::ExportDeclaration => {
            let values = export
                .children()
                .filter(|it| !matches!(it.kind(), Kind::TSTypeAliasDeclaration | Kind::TSInterfaceDeclaration));
            values.flat_map(Node::declared_bindings).map(|binding| binding.name().into()).collect()
        }
        _ => specifiers(export).filter_map(Node::last_child).map(export_name).collect(),
    }
}

fn specifiers(export: Node) -> impl Iterator<Item = Node> {
    export.children().filter(|child| child.is(Kind::ExportSpecifier) && !child.has(Flag::TypeOnly))
}

fn dependency(load: Load) -> Option<Dependency> {
    let node = load.node;
    let reexports = match node.kind() {
        Kind::ExportAllDeclaration => vec![("*".into(), exported_names(node).pop().unwrap_or("*".into()))],
        _ => specifiers(node)
            .filter_map(|it| Some((export_name(it.first_child()?), export_name(it.last_child()?))))
            .collect(),
    };
    let (specifier, is_eager) = (load.specifier()?.into(), node.enclosing_function().is_none());
    Some(Dependency { kind: load.kind, specifier, is_eager, uses: uses_of(load), reexports })
}

/// Of code such as `` `./icons/${name}.svg` `` or `name + '.svg'`.
fn final_extension(code: &str) -> Option<&str> {
    let (_, extension) = code.strip_suffix(['`', '\'', '"'])?.rsplit_once('.')?;
    extension.chars().all(char::is_alphanumeric).then_some(extension)
}
