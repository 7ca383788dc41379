//! Puts an awaited load in the place of a synchronous one: there if its function can wait, else further out.

use super::{capitalised, variable_name};
use crate::actions::mock_calls::ModuleCall;
use crate::actions::waiting::Waiting;
use crate::engine::{Code, Context, Fix, code};
use crate::source::{Flag, Kind, Node};

/// What stands for a synchronous load: `before`, `await promise`, `after`.
pub struct AwaitedLoad {
    pub promise: Code,
    /// Whether the value is the namespace's `default`.
    pub takes_default: bool,
    pub before: String,
    pub after: String,
}

impl AwaitedLoad {
    pub fn new(promise: Code, takes_default: bool) -> Self {
        Self { promise, takes_default, before: String::new(), after: String::new() }
    }

    fn is_plain(&self) -> bool {
        !self.takes_default && self.before.is_empty()
    }

    /// As an operand that needs no brackets of its own.
    fn value(&self) -> Code {
        let awaited = code!["await ", self.promise.clone()];
        let brackets = self.takes_default || self.before.contains("...");
        let value = if brackets { code!["(", awaited, ")"] } else { awaited };
        code![&self.before, value, if self.takes_default { ".default" } else { "" }, &self.after]
    }

    /// Awaits it where it stands. `None` if the function there cannot wait.
    pub fn in_place(&self, cx: &Context, load: Node, fix: &mut Fix, may_spread: bool) -> Option<()> {
        let waiting = Waiting::at(cx, load, &|_| true).filter(|waiting| may_spread || waiting.is_local())?;
        waiting.apply(fix);
        let guard = if load.needs_leading_semicolon() && self.before.is_empty() { ";" } else { "" };
        match self.is_plain() {
            true => fix.replace_awaited(load, self.promise.clone()),
            false if load.outer().parent_of(Kind::NewExpression).is_some() && !self.before.is_empty() => {
                fix.replace_bracketed(load, self.value(), "")
            }
            false => fix.replace(load, code![guard, self.value()]),
        };
        Some(())
    }

    /// Loads it once, at the top of the factory around it, or else above the statement of the file that holds it.
    pub fn lifted(&self, cx: &Context, load: Node, fix: &mut Fix, prefix: &str, specifier: &str) -> Option<()> {
        let factory = ModuleCall::around(cx, load);
        let is_own = factory.as_ref().is_some_and(|(mock, _)| mock.specifier == specifier);
        let style = cx.style();
        let statement = match movable_declaration(cx, load) {
            Some(declaration) => {
                fix.remove_statement(declaration);
                let (head, tail) = (
                    cx.source.slice(declaration.start()..load.start()),
                    cx.source.slice(load.end()..declaration.end()),
                );
                let needs_brackets = self.is_plain() && !matches!(tail.trim(), "" | ";");
                code![head, if needs_brackets { code!["(", self.value(), ")"] } else { self.value() }, tail]
            }
            None => {
                let name = cx.free_name(&if is_own {
                    prefix.into()
                } else {
                    format!("{prefix}{}", capitalised(&variable_name(specifier)))
                });
                fix.replace(load, &name);
                code!["const ", name, " = ", self.value(), style.semicolon]
            }
        };
        match factory {
            Some((_, factory)) => {
                Waiting::at(cx, factory.body()?, &|_| true)?.apply(fix);
                fix.prepend_statements(factory, statement)
            }
            None => fix.insert_before(load.top_statement()?, code![statement, "\n"]),
        };
        Some(())
    }
}

/// `const name = load`, if no other variable of the file has that name, so that it can move to an outer scope.
fn movable_declaration<'a>(cx: &Context<'a>, load: Node<'a>) -> Option<Node<'a>> {
    let declarator = load.outer().parent_of(Kind::VariableDeclarator)?;
    let declaration = declarator
        .parent()
        .filter(|it| it.has(Flag::Const) && it.children().count() == 1 && it.parent().is_some_and(Node::is_block))?;
    let name = declarator.first_child()?.binding()?.name();
    let is_unique =
        cx.source.bindings().filter(|it| it.name() == name).count() == 1 && cx.globals(name).next().is_none();
    is_unique.then_some(declaration)
}
