//! What an action may ask about the file in hand.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use super::{Code, code};
use crate::frameworks::Runner;
use crate::libraries::Libraries;
use crate::observed::{Fact, Symptom};
use crate::project::graph::{Facts, Graph, ModuleId, Running};
use crate::project::{Compiler, Suite, package};
use crate::source::api::{Api, ApiUses};
use crate::source::{Kind, Node, NodeId, Source, Span, Style, encoding};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Test,
    /// Runs before each test file.
    Setup,
    /// Stands in for a module, from a `__mocks__` folder.
    Mock,
    /// Any other file that uses the runner's API.
    Helper,
}

/// A file's place in the project.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub role: Role,
    pub module: ModuleId,
    pub suite: &'a Suite,
    pub graph: &'a Graph<'a>,
    pub libraries: &'a Libraries,
    /// The runner that the file will run on, and its major version.
    pub target: Runner,
    pub target_version: u32,
    /// The `package.json` that it belongs to; null for a loose file.
    pub manifest: &'a serde_json::Value,
    /// Whether tests that stay on the old runner load it too. Then its edits are dropped, and only its needs count.
    pub is_shared: bool,
    /// Those of this test. Any other file has those of every test.
    pub symptoms: &'a [&'a Symptom],
    /// The titles that a run of this test showed.
    pub titles: Option<&'a [Vec<String>]>,
}

/// What a metavariable stands for.
#[derive(Clone)]
pub enum Capture {
    /// With the innermost node that holds it.
    One(Span, NodeId),
    Many(Span),
    Text(String),
}

impl Capture {
    pub fn at(source: &Source, span: Span) -> Self {
        Self::One(span, source.node_at(span).id)
    }

    pub fn node<'a>(&self, source: &'a Source) -> Option<Node<'a>> {
        if let Self::One(_, id) = self { Some(source.node(*id)) } else { None }
    }

    pub fn text<'c>(&'c self, source: &'c Source) -> &'c str {
        match self {
            Self::One(span, _) | Self::Many(span) => source.slice(*span),
            Self::Text(text) => text,
        }
    }
}

impl From<Node<'_>> for Capture {
    fn from(node: Node) -> Self {
        Self::One(node.span(), node.id)
    }
}

#[derive(Clone, Default)]
pub struct Variables(pub Vec<(Arc<str>, Capture)>);

impl Variables {
    pub fn get(&self, name: &str) -> Option<&Capture> {
        self.0.iter().rfind(|(known, _)| **known == *name).map(|(_, capture)| capture)
    }
}

/// Holds one value of each type, made when first asked for.
#[derive(Default)]
pub struct Memo(RefCell<FxHashMap<TypeId, Rc<dyn Any>>>);

impl Memo {
    fn get<T: 'static>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        let known = self.0.borrow().get(&TypeId::of::<T>()).cloned();
        known.and_then(|value| value.downcast().ok()).unwrap_or_else(|| {
            let value = Rc::new(make());
            self.0.borrow_mut().insert(TypeId::of::<T>(), value.clone());
            value
        })
    }
}

pub struct Context<'a> {
    /// The file as it now stands, with the edits of earlier passes.
    pub source: &'a Source,
    pub file: File<'a>,
    pub api: &'a Api,
    pub uses: &'a ApiUses,
    pub siblings: &'a Siblings,
    file_memo: &'a Memo,
    /// The metavariables of the match in hand.
    pub variables: RefCell<Variables>,
    /// Whether a run has shown that this test needs the rule in hand, whatever its code says.
    pub is_called_for: Cell<bool>,
    memo: Memo,
    members: std::cell::OnceCell<FxHashMap<String, Vec<NodeId>>>,
}

type Siblings = RefCell<BTreeMap<PathBuf, (String, Vec<String>)>>;

impl<'a> Context<'a> {
    pub fn new(
        (source, uses): (&'a Source, &'a ApiUses),
        file: File<'a>,
        api: &'a Api,
        (siblings, file_memo): &'a (Siblings, Memo),
    ) -> Self {
        let (variables, is_called_for, memo, members) = Default::default();
        Self { source, file, api, uses, siblings, file_memo, variables, is_called_for, memo, members }
    }

    /// What the rule's pattern captured as `$NAME`.
    pub fn variable(&self, name: &str) -> Option<Node<'a>> {
        self.variables.borrow().get(name)?.node(self.source)
    }

    pub fn has_text(&self, text: &str) -> bool {
        memchr::memmem::find(self.source.text.as_bytes(), text.as_bytes()).is_some()
    }

    pub fn style(&self) -> &'a Style {
        self.source.style()
    }

    /// `{ items }`, spaced as the file has it.
    pub fn braces(&self, items: impl Into<Code>) -> Code {
        code!["{", self.style().brace_space, items, self.style().brace_space, "}"]
    }

    pub fn compiler(&self) -> Compiler {
        self.file.suite.compiler_of(&self.source.path)
    }

    /// What the file was when it was read.
    pub fn facts(&self) -> &'a Facts {
        self.file.graph.facts(self.file.module)
    }

    /// The errors of a run of the migrated suite that state this.
    pub fn seen(&self, fact: Fact) -> impl Iterator<Item = &'a Symptom> + use<'a> {
        self.file.symptoms.iter().copied().filter(move |symptom| symptom.fact == Some(fact))
    }

    /// The short name of the environment that its docblock or its suite gives the file.
    pub fn environment(&self) -> &'a str {
        self.facts().environment.as_deref().unwrap_or(&self.file.suite.environment)
    }

    /// The dotted path of an expression or type that is a runner's API, such as `jest.mock` or `it.each`.
    pub fn api(&self, node: Node) -> Option<&'a str> {
        self.uses.path_of(node)
    }

    /// The API path of what a call calls.
    pub fn called_api(&self, call: Node) -> Option<&'a str> {
        self.api(call.inner().callee()?)
    }

    /// Whether the file uses this API path.
    pub fn uses_api(&self, path: &str) -> bool {
        self.uses.has(path)
    }

    /// The expressions and types with this API path, in document order. A last part of `*` is any one name.
    pub fn api_nodes(&self, path: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.nodes(self.uses.with_path(path))
    }

    /// The calls of this API path.
    pub fn api_calls(&self, path: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.api_nodes(path).filter_map(Node::call)
    }

    /// Every `x.name` and `x['name']`, whatever `x` is.
    pub fn members(&self, name: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let members = self.members.get_or_init(|| {
            let mut members: FxHashMap<&str, Vec<NodeId>> = FxHashMap::default();
            for node in self.source.root().descendants() {
                if matches!(node.kind(), Kind::StaticMemberExpression | Kind::ComputedMemberExpression)
                    && let Some((_, name)) = node.member()
                {
                    members.entry(name).or_default().push(node.id);
                }
            }
            members.into_iter().map(|(name, nodes)| (name.to_string(), nodes)).collect()
        });
        self.nodes(members.get(name).cloned().unwrap_or_default())
    }

    /// Every use of a global, bare or as a member of `globalThis`, `global` or `window`.
    pub fn globals<'n>(&self, name: &'n str) -> impl Iterator<Item = Node<'a>> + use<'a, 'n> {
        self.source.globals().filter_map(move |global| match global.text() {
            text if text == name => Some(global),
            "globalThis" | "global" | "window" => global.accessed().filter(|it| it.1 == name).map(|it| it.0),
            _ => None,
        })
    }

    fn nodes(&self, ids: Vec<NodeId>) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let source = self.source;
        ids.into_iter().map(move |id| source.node(id))
    }

    /// The module that a specifier in this file names.
    pub fn resolve(&self, specifier: &str) -> ModuleId {
        self.file.graph.resolve(self.file.module, specifier)
    }

    /// Whether the file's own `package.json` asks for this package in any way.
    pub fn declares(&self, package: &str) -> bool {
        ["dependencies", "devDependencies", "peerDependencies"]
            .iter()
            .any(|list| self.file.manifest[list][package].is_string())
    }

    /// The major version that it asks for.
    pub fn declared_version(&self, package: &str) -> Option<u32> {
        let range = package::DEPENDENCY_LISTS.iter().find_map(|list| self.file.manifest[list][package].as_str())?;
        package::version_in(range).map(|(major, _)| major)
    }

    /// Every module that this file and the set-up files load, mocked or not.
    pub fn reach(&self) -> Rc<Running> {
        let graph = self.file.graph;
        self.file_memo(|| graph.running(graph.with_setup(self.file.module), &FxHashSet::default()))
    }

    /// Whether the first argument of this part of the API names a module.
    pub fn is_loader(&self, path: &str) -> bool {
        self.api.loaders.iter().any(|loader| loader == path)
    }

    /// Lets `read` ask about another project file, as it is on disk, as about this one.
    pub fn in_module<T>(&self, module: ModuleId, read: impl FnOnce(&Context) -> T) -> Option<T> {
        let parsed = self.file.graph.parsed(module)?;
        let file = File { module, role: Role::Helper, ..self.file };
        Some(read(&Context::new((&parsed.0, &parsed.1), file, self.api, &Default::default())))
    }

    /// `name`, or the first of `name2`, `name3`… that the file neither declares nor reads.
    pub fn free_name(&self, name: &str) -> String {
        struct Names(FxHashSet<String>);
        let names = self.memo(|| {
            let declared = self.source.bindings().map(|binding| binding.name());
            Names(declared.chain(self.source.globals().map(Node::text)).map(String::from).collect())
        });
        let numbered = (2..).map(|number| format!("{name}{number}"));
        std::iter::once(name.to_string()).chain(numbered).find(|name| !names.0.contains(name)).unwrap_or_default()
    }

    /// A free name for a new variable. The same `purpose` gets the same name, and no other does.
    pub fn new_name(&self, name: &str, purpose: &str) -> String {
        #[derive(Default)]
        struct Claims(RefCell<FxHashMap<String, Vec<String>>>);
        let claims = self.memo(Claims::default);
        let mut claims = claims.0.borrow_mut();
        let purposes = claims.entry(name.into()).or_default();
        let place = purposes.iter().position(|known| known == purpose).unwrap_or(purposes.len());
        if place == purposes.len() {
            purposes.push(purpose.into());
        }
        let numbered = (1..).map(|number| if number == 1 { name.into() } else { format!("{name}{number}") });
        numbered.filter(|name| self.free_name(name) == *name).nth(place).unwrap_or_default()
    }

    /// Works something out once for the file as it now stands. The type is the key.
    pub fn memo<T: 'static>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        self.memo.get(make)
    }

    /// As `memo`, but kept across passes, so it may hold no node or offset.
    pub fn file_memo<T: 'static>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        self.file_memo.get(make)
    }

    /// The text of a file that belongs to this one, with what earlier rules wrote. `None` if there is no such file.
    pub fn sibling(&self, path: &Path) -> Option<Result<String, String>> {
        let written = self.siblings.borrow().get(path).map(|(text, _)| Ok(text.clone()));
        written.or_else(|| path.exists().then(|| encoding::read(path).map(|decoded| decoded.text)))
    }
}
