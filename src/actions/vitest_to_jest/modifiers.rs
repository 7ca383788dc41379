//! The modifiers and options of tests and `describe` blocks.

use crate::analysis::{Block, Link, declarations, first_declaring_statement, links_after};
use crate::engine::{Context, Fix, code};
use crate::source::{Kind, Node};

const MODIFIERS: [&str; 11] =
    ["skip", "only", "todo", "fails", "concurrent", "sequential", "shuffle", "skipIf", "runIf", "each", "for"];

/// A test or a block, from the `test` or `describe` that it starts with.
struct Declaration<'a> {
    root: Node<'a>,
    is_suite: bool,
    links: Vec<Link<'a>>,
    /// The call that takes the title.
    call: Option<Node<'a>>,
}

impl<'a> Declaration<'a> {
    fn of(cx: &Context<'a>, root: Node<'a>) -> Option<Self> {
        let is_suite = matches!(cx.api(root)?, "describe" | "suite");
        let links: Vec<Link> =
            links_after(root).into_iter().take_while(|link| MODIFIERS.contains(&link.name)).collect();
        let call = match links.last() {
            None => root.call(),
            Some(last) if ["each", "for", "skipIf", "runIf"].contains(&last.name) => {
                last.call.or(last.member.parent_of(Kind::TaggedTemplateExpression)).and_then(Node::call)
            }
            Some(last) => last.call,
        };
        Some(Self { root, is_suite, links, call })
    }

    fn link(&self, name: &str) -> Option<Link<'a>> {
        self.links.iter().copied().find(|link| link.name == name)
    }

    fn options(&self) -> Option<Node<'a>> {
        self.call?.arguments().skip(1).map(Node::inner).find(|argument| argument.resolved().is(Kind::ObjectExpression))
    }

    fn callback(&self) -> Option<Node<'a>> {
        self.call?.arguments().skip(1).find(|argument| Some(argument.inner()) != self.options())
    }

    fn option(&self, name: &str) -> Option<Node<'a>> {
        self.options()?.resolved().property(name)?.value()
    }

    fn has(&self, name: &str) -> bool {
        self.link(name).is_some() || self.option(name).is_some_and(Node::is_true)
    }

    /// The modifiers as Jest orders and spells them, without a table's.
    fn jest_path(&self, is_skipped: bool) -> String {
        let has_body = self.call.is_none() || self.callback().is_some();
        if !self.is_suite && (!has_body || self.has("todo") && self.call.is_none()) {
            return format!("{}.todo", self.root.text());
        }
        let is_skipped = is_skipped || !has_body || self.has("skip") || self.has("todo");
        let parts = [
            (!self.is_suite && self.has("concurrent"), ".concurrent"),
            (is_skipped, ".skip"),
            (!is_skipped && self.has("only"), ".only"),
            (!self.is_suite && self.has("fails"), ".failing"),
        ];
        parts.iter().filter(|(holds, _)| *holds).fold(self.root.text().into(), |path: String, (_, part)| path + part)
    }
}

pub fn modifiers<'a>(cx: &Context<'a>, root: Node<'a>) -> Option<Fix> {
    let it = Declaration::of(cx, root).filter(|it| it.call.is_some() || !it.links.is_empty())?;
    let table = it.link("each").or(it.link("for"));
    let head = match (table, it.links.last()) {
        (Some(table), _) => table.member.member()?.0,
        (None, Some(last)) if last.name.ends_with("If") => last.end(),
        (None, last) => last.map_or(root, |last| last.member),
    };
    let mut fix = Fix::new();
    if let Some(link) = it.link("for") {
        fix.rename(link.member, "each");
    }
    if let Some(call) = it.call.filter(|_| it.is_suite && it.callback().is_none()) {
        fix.append_items(call, vec!["() => {}".into()]);
    }
    let computed_skip = it.option("skip").filter(|value| !value.is(Kind::BooleanLiteral));
    let skip_if = it.link("skipIf").and_then(|link| link.call?.argument(0)).or(computed_skip);
    let run_if = it.link("runIf").and_then(|link| link.call?.argument(0));
    let (skipped, run) = (it.jest_path(true), it.jest_path(false));
    let condition = |node: Node| match node.kind() {
        Kind::ConditionalExpression | Kind::AssignmentExpression | Kind::ArrowFunctionExpression => node.operand(),
        _ => node.into(),
    };
    match (skip_if, run_if) {
        (Some(skip), Some(only)) => {
            fix.replace_bracketed(head, code![only.operand(), " && !", skip.operand(), " ? ", run, " : ", skipped], "")
        }
        (Some(skip), None) => fix.replace_bracketed(head, code![condition(skip), " ? ", skipped, " : ", run], ""),
        (None, Some(only)) => fix.replace_bracketed(head, code![condition(only), " ? ", run, " : ", skipped], ""),
        (None, None) if head.text().split_whitespace().collect::<String>() != run => fix.replace(head, run),
        (None, None) => &mut fix,
    };
    if let Some(options) = it.options() {
        move_options(cx, &mut fix, &it, options);
    }
    fix.done()
}

/// Jest takes a timeout as the last argument of a test, and nothing else.
fn move_options<'a>(cx: &Context<'a>, fix: &mut Fix, it: &Declaration<'a>, options: Node<'a>) {
    let timeout = it.option("timeout").filter(|_| it.callback().is_some());
    let timeout =
        timeout.map(|value| if options.is(Kind::ObjectExpression) { value.into() } else { code![options, ".timeout"] });
    match (timeout, it.callback()) {
        (Some(timeout), Some(callback)) if callback.start() > options.start() => {
            fix.remove(options.outer().start()..callback.start()).insert(callback.end(), code![", ", timeout]);
        }
        (Some(timeout), _) => _ = fix.replace(options.outer(), timeout),
        (None, _) => _ = fix.remove_item(options.outer()),
    }
    if let Some((retry, first)) = it.option("retry").zip(first_declaring_statement(cx)) {
        let count = retry.property("count").and_then(Node::value).unwrap_or(retry);
        fix.insert_before(first, format!("jest.retryTimes({}){}\n", count.text(), cx.style().semicolon));
        let message = "Jest retries a whole file, so every test in this one is now retried";
        fix.note(retry, message, "Move the test to a file of its own to keep the others strict.");
    }
    let is_known = |key: &str| MODIFIERS.contains(&key) || ["timeout", "retry", "tags", "meta"].contains(&key);
    for property in options.resolved().children().filter(|it| !it.key().is_some_and(|key| is_known(&key))) {
        let message = format!("Jest has no option like `{}`, so it was left out", property.text());
        fix.manual(property, message, "Write a loop or a condition around the test.");
    }
}

/// A block's timeout goes to each of its tests that has none.
pub fn describe_timeout<'a>(cx: &Context<'a>, root: Node<'a>) -> Option<Fix> {
    let suite = Declaration::of(cx, root)?;
    let (body, timeout) = (suite.callback()?, suite.callback()?.next_sibling()?);
    let inner = declarations(cx).into_iter().filter(|it| body.contains(it.call));
    let timed: Vec<_> = inner.clone().filter(|it| it.kind == Block::Suite && it.timeout().is_some()).collect();
    let mut fix = Fix::new();
    for test in inner.filter(|it| it.kind == Block::Test && it.timeout().is_none()) {
        if let Some(callback) = test.callback().filter(|_| !timed.iter().any(|block| block.call.contains(test.call))) {
            fix.insert(callback.end(), format!(", {}", timeout.text()));
        }
    }
    fix.remove(body.end()..timeout.end()).done()
}
