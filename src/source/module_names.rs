//! Works out a module's name that is computed from constants, such as `path.join(__dirname, 'a')`.

use std::borrow::Cow;
use std::path::Path;

use super::{Kind, Node};
use crate::paths;

/// How many parts of an expression are looked at, since constants may refer to each other.
const MOST_PARTS: usize = 64;

impl<'a> Node<'a> {
    /// The specifier that this expression comes to. One that starts from `__dirname` is made relative.
    pub fn module_name(self) -> Option<Cow<'a, str>> {
        self.resolved().string().or_else(|| {
            let text = text_of(self, &mut { MOST_PARTS })?;
            let is_absolute = Path::new(&text).is_absolute();
            let folder = paths::parent(&self.source.path);
            Some(if is_absolute { paths::dotted(folder, &paths::join(folder, text)) } else { text }.into())
        })
    }
}

fn text_of(node: Node, parts_left: &mut usize) -> Option<String> {
    *parts_left = parts_left.checked_sub(1)?;
    let node = node.resolved();
    match node.kind() {
        Kind::StringLiteral => node.string().map(String::from),
        Kind::TemplateLiteral => {
            let mut parts: Vec<Node> = node.children().collect();
            parts.sort_by_key(|part| (part.start(), part.end()));
            let text = |part: Node| match part.kind() {
                Kind::TemplateElement => Some(part.template_text()),
                _ => text_of(part, parts_left),
            };
            parts.into_iter().map(text).collect()
        }
        Kind::BinaryExpression if node.operator() == Some("+") => {
            node.children().map(|operand| text_of(operand, parts_left)).collect()
        }
        Kind::CallExpression => result_of(node, parts_left),
        _ => node.is_global("__dirname").then(|| paths::text(paths::parent(&node.source.path))),
    }
}

/// For `require.resolve`, the name that it is given, which leads to the same module.
fn result_of(call: Node, parts_left: &mut usize) -> Option<String> {
    let callee = call.callee()?;
    let is_resolve = callee.member().is_some_and(|(object, name)| object.is_global("require") && name == "resolve");
    if !is_resolve && !joins_paths(callee) {
        return None;
    }
    let parts: Vec<String> = call.arguments().map(|it| text_of(it, parts_left)).collect::<Option<_>>()?;
    match parts.as_slice() {
        [name] if is_resolve => Some(name.clone()),
        // From anywhere else, the result depends on the working directory.
        [start, rest @ ..] if !is_resolve && Path::new(start).is_absolute() => {
            let is_plain = rest.iter().all(|part| !part.starts_with('/'));
            (is_plain || !callee.text().ends_with("resolve")).then(|| parts.join("/"))
        }
        _ => None,
    }
}

/// Whether it is `join` or `resolve` of Node's `path`.
fn joins_paths(callee: Node) -> bool {
    let (holder, member) = callee.member().map_or((callee, None), |(object, name)| (object, Some(name)));
    // `Binding::imported` would ask for the name of this load in turn, and so might never end.
    let binding = holder.binding();
    let declaration = binding.and_then(|it| it.declarator().or(it.identifier.top_statement())).unwrap_or(holder);
    let load = declaration.value().unwrap_or(declaration).inner().as_load();
    let is_path = load.and_then(|it| it.path.string()).is_some_and(|it| it.trim_start_matches("node:") == "path");
    is_path && matches!(member.or(holder.name()), Some("join" | "resolve"))
}
