//! What a file does with a module that it loads.

use std::collections::BTreeSet;

use crate::source::{Binding, Flag, Kind, Load, LoadKind, Node};

/// Names are followed through this many members and aliases.
const MAX_STEPS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Usage {
    /// Read only as the type of something decorated.
    Metadata,
    Read,
    Spread,
    Written,
    /// Asked for with `in`.
    Probed,
    Called,
    /// With `new` or `extends`.
    Constructed,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Use {
    /// From the namespace or from `module.exports`: `default`, `S3` for `new aws.S3()` of a default import.
    /// Empty for the module as a whole.
    pub path: Vec<String>,
    pub usage: Usage,
}

impl Use {
    pub fn export(&self) -> Option<&str> {
        self.path.first().map(String::as_str)
    }
}

pub fn uses_of(load: Load) -> BTreeSet<Use> {
    let mut walk = Walk::default();
    match load.node.kind() {
        _ if load.kind == LoadKind::Type => {}
        Kind::ImportDeclaration | Kind::TSImportEqualsDeclaration => {
            for binding in load.node.declared_bindings() {
                let export = binding.imported().and_then(|imported| imported.name).map(String::from);
                walk.binding(binding, export.as_slice(), 0);
                if binding.is_in_metadata() {
                    walk.uses.insert(Use { path: export.into_iter().collect(), usage: Usage::Metadata });
                }
            }
        }
        Kind::ImportExpression => match load.node.outer().parent_of(Kind::AwaitExpression) {
            Some(awaited) => walk.value(awaited, &[], 0),
            None => walk.promise(load.node),
        },
        Kind::CallExpression => walk.value(load.node, &[], 0),
        _ => {}
    }
    walk.uses
}

/// What is done with the value of an expression, as if it were a module.
pub fn uses_of_value(node: Node) -> BTreeSet<Use> {
    let mut walk = Walk::default();
    walk.value(node, &[], 0);
    walk.uses
}

#[derive(Default)]
struct Walk {
    uses: BTreeSet<Use>,
}

impl Walk {
    fn promise(&mut self, import: Node) {
        let callback = import.chained_call().filter(|(_, name)| *name == "then").and_then(|(call, _)| call.argument(0));
        match callback.and_then(|callback| callback.parameters().next()?.first_child()) {
            Some(pattern) => self.pattern(pattern, &[], 0),
            // As handed to `React.lazy`.
            None if import.returned_by().is_some() => {
                _ = self.uses.insert(Use { path: vec!["default".into()], usage: Usage::Read })
            }
            None if import.as_statement().is_some() => {}
            None => _ = self.uses.insert(Use { path: Vec::new(), usage: Usage::Read }),
        }
    }

    fn binding(&mut self, binding: Binding, path: &[String], steps: usize) {
        for reference in binding.value_references().filter(|reference| reference.assignment().is_none()) {
            self.value(reference, path, steps + 1);
        }
    }

    fn value(&mut self, node: Node, path: &[String], steps: usize) {
        let (outer, goes_on) = (node.outer(), steps < MAX_STEPS);
        let Some(parent) = outer.parent() else { return };
        let is_first = parent.first_child() == Some(outer);
        // Neither of these throws for a value that is missing.
        if is_first && (parent.has(Flag::Optional) || parent.is(Kind::JSXOpeningElement)) {
            self.uses.insert(Use { path: path.to_vec(), usage: Usage::Read });
        }
        let usage = match (node.accessed(), parent.kind()) {
            (Some((member, name)), _) if goes_on && path.len() < 3 => {
                return self.value(member, &joined(path, name), steps);
            }
            (_, Kind::AwaitExpression) => return self.value(parent, path, steps),
            (_, Kind::VariableDeclarator | Kind::AssignmentExpression) if goes_on && !is_first => {
                return parent.first_child().into_iter().for_each(|target| self.pattern(target, path, steps));
            }
            (_, Kind::ExpressionStatement) if node.as_load().is_some() || node.is(Kind::AwaitExpression) => return,
            (_, Kind::JSXClosingElement) => return,
            (_, Kind::BinaryExpression) if !is_first && parent.operator() == Some("in") => {
                let key = parent.first_child().and_then(Node::string);
                return self.uses.extend(key.map(|key| Use { path: joined(path, &key), usage: Usage::Probed }));
            }
            (_, Kind::SpreadElement) => Usage::Spread,
            (_, Kind::AssignmentExpression) if is_first => Usage::Written,
            (_, Kind::NewExpression) if is_first => Usage::Constructed,
            (_, Kind::Class) => Usage::Constructed,
            (_, Kind::CallExpression | Kind::TaggedTemplateExpression | Kind::JSXOpeningElement) if is_first => {
                Usage::Called
            }
            _ => Usage::Read,
        };
        self.uses.insert(Use { path: path.to_vec(), usage });
    }

    fn pattern(&mut self, target: Node, path: &[String], steps: usize) {
        if let Some(binding) = target.binding() {
            self.uses.extend((!path.is_empty()).then(|| Use { path: path.to_vec(), usage: Usage::Read }));
            return self.binding(binding, path, steps);
        }
        if !matches!(target.kind(), Kind::ObjectPattern | Kind::ObjectAssignmentTarget) {
            self.uses.insert(Use { path: path.to_vec(), usage: Usage::Read });
            return;
        }
        for property in target.children() {
            let is_rest = matches!(property.kind(), Kind::BindingRestElement | Kind::AssignmentTargetRest);
            let name =
                property.first_child().filter(|_| !is_rest).and_then(|key| key.string().or(key.name().map(Into::into)));
            let is_shorthand = property.is(Kind::AssignmentTargetPropertyIdentifier);
            match (name, if is_shorthand { property.first_child() } else { property.last_child() }) {
                (Some(name), Some(value)) => self.pattern(value, &joined(path, &name), steps),
                _ => _ = self.uses.insert(Use { path: path.to_vec(), usage: Usage::Read }),
            }
        }
    }
}

fn joined(path: &[String], name: &str) -> Vec<String> {
    path.iter().cloned().chain([name.to_string()]).collect()
}
