//! Finds where one rule applies in a file, and what it wants done there.

use std::cell::OnceCell;

use super::pattern::GrepTree;
use super::{Code, Context, Ending, Fix, Rule, mends};
use crate::source::{Kind, Node, NodeId, Span};

/// A match. A rule on the whole file has no span.
pub(super) struct Match {
    pub span: Option<Span>,
    template: Option<Code>,
    node: NodeId,
}

/// What the rules of one pass share.
#[derive(Default)]
pub(super) struct Matcher {
    grep_tree: OnceCell<Option<GrepTree>>,
    specifiers: OnceCell<Vec<NodeId>>,
}

impl Matcher {
    pub fn matches(&self, rule: &Rule, cx: &Context) -> Vec<Match> {
        let source = cx.source;
        let has = |word: &String| memchr::memmem::find(source.text.as_bytes(), word.as_bytes()).is_some();
        if !rule.words.is_empty() && !rule.words.iter().any(has) && !cx.is_called_for() {
            return Vec::new();
        }
        if let Some(pattern) = &rule.pattern {
            let Some(tree) = self.grep_tree.get_or_init(|| GrepTree::of(source)) else { return Vec::new() };
            let template = if let Ending::Template(template) = &rule.ending { template.as_str() } else { "" };
            let found = pattern.matches(cx, tree, template).into_iter();
            return found
                .map(|(span, code)| Match { span: Some(span), template: Some(code), node: source.node_at(span).id })
                .collect();
        }
        let mut nodes: Vec<Node> = rule.on.api.iter().flat_map(|path| cx.api_nodes(path)).collect();
        nodes.extend(rule.on.member.iter().flat_map(|name| cx.members(name)));
        nodes.extend(rule.on.global.iter().flat_map(|name| cx.globals(name)));
        if !rule.on.import.is_empty() {
            let specifiers = self.specifiers.get_or_init(|| specifiers(cx)).iter().map(|&id| source.node(id));
            let is_wanted = |module: &str| {
                rule.on
                    .import
                    .iter()
                    .any(|it| it.strip_suffix('*').map_or(it == module, |start| module.starts_with(start)))
            };
            nodes.extend(specifiers.filter(|node| node.string().is_some_and(|module| is_wanted(&module))));
        }
        // A member comes after its object, as it runs.
        nodes.sort_unstable_by_key(|node| (node.end(), node.id));
        nodes.dedup();
        let whole_file = rule.on.file.then(|| Match { span: None, template: None, node: source.root().id });
        whole_file
            .into_iter()
            .chain(nodes.iter().map(|node| Match { span: Some(node.span()), template: None, node: node.id }))
            .collect()
    }
}

/// The strings that name a module: in imports, in `require()` and in the API's own loaders.
fn specifiers(cx: &Context) -> Vec<NodeId> {
    let arguments = cx.api.loaders.iter().flat_map(|path| cx.api_calls(path)).filter_map(|call| call.argument(0));
    cx.source.loads().map(|load| load.path).chain(arguments).map(|node| node.inner().id).collect()
}

impl Match {
    /// The node, if it was matched by binding and is a runner's API.
    pub fn api_use<'a>(&self, cx: &Context<'a>) -> Option<Node<'a>> {
        Some(cx.source.node(self.node)).filter(|node| self.template.is_none() && cx.api(*node).is_some())
    }

    pub fn fix(self, rule: &Rule, cx: &Context) -> Option<Fix> {
        let node = cx.source.node(self.node);
        if rule.mends_in_place() && !rule.symptoms(cx).any(|symptom| mends::is_at(symptom, cx, node)) {
            return None;
        }
        let span = self.span.unwrap_or_default();
        let mut fix = Fix::new();
        match (&rule.ending, self.template) {
            (Ending::Action(action), _) => fix = action(cx, node)?,
            (Ending::Template(_), Some(code)) => _ = fix.replace(span, code),
            (Ending::Template(text), None) if node.is(Kind::StringLiteral) || node.is(Kind::TemplateLiteral) => {
                fix.replace(span, cx.style().string(text));
            }
            (Ending::Template(name), None) => _ = fix.rename(node, name),
            (Ending::Report(severity), _) => _ = fix.report(span, *severity),
            (Ending::Requests | Ending::Step, _) => {}
        }
        for import in &rule.imports {
            let local = match import.is_type {
                true => fix.import_type(cx, &import.from, &import.name),
                false => fix.import(cx, &import.from, &import.name),
            };
            if local != import.name {
                let help = format!("Rename the file's own `{}`, and run mockmod again.", import.name);
                return Fix::new()
                    .manual(span, format!("This rule must import `{}`, but that name is taken", import.name), help)
                    .done();
            }
        }
        fix.needs.extend(rule.needs_in(cx));
        if rule.keeps {
            fix.keep(node);
        }
        fix.done()
    }
}
