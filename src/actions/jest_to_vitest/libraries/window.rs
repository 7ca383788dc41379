//! Writes to the window. Under Jest it is jsdom's own, which guards its members. Under Vitest it is Node's global.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use crate::analysis::{deletion_of, is_global_object, member_of_global};
use crate::embedded::snippet;
use crate::engine::{Code, Context, Fix, Role, manual};
use crate::frameworks::environments::{self, is_permanent_in_jsdom, is_read_only_in_jsdom};
use crate::needs::Need;
use crate::source::{Kind, Node, encoding};
use crate::text::lists;

/// Members that stay writable under Jest when they are defined anew, and that tests often assign.
const WRITABLE: &str = "alert close confirm devicePixelRatio getComputedStyle getSelection innerHeight innerWidth open \
    pageXOffset pageYOffset postMessage print prompt requestAnimationFrame scroll scrollBy scrollTo scrollX scrollY";

fn is_jsdom(cx: &Context) -> bool {
    environments::named(cx.environment()).map_or(cx.environment().contains("jsdom"), |it| it.name == "jsdom")
}

/// The calls of `defineProperty` on the window for this name.
fn definitions<'a>(cx: &Context<'a>, name: &str) -> Vec<Node<'a>> {
    let calls = cx.members("defineProperty").filter_map(Node::call);
    calls.filter(|call| defined_name(*call).is_some_and(|it| it == name)).collect()
}

fn defined_name(call: Node) -> Option<String> {
    call.argument(0).filter(|it| is_global_object(*it))?;
    call.argument(1)?.resolved().string().map(String::from)
}

fn uses<'a>(cx: &Context<'a>, name: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
    cx.members(name).filter(|it| member_of_global(*it).is_some())
}

fn is_deleted(cx: &Context, name: &str) -> bool {
    !is_permanent_in_jsdom(name, cx.file.suite.version) && uses(cx, name).any(|it| deletion_of(it).is_some())
}

/// An assignment such as `global.localStorage = …` was lost under Jest, and the tests passed with jsdom's own.
pub fn ignore_write(cx: &Context, target: Node) -> Option<Fix> {
    let name = target.assignment().and_then(|_| member_of_global(target))?;
    keep_read_only(cx, name)
}

/// A spy on the getter of `window` needs a getter to fall back on.
pub fn give_window_a_getter(cx: &Context, spy: Node) -> Option<Fix> {
    let call = spy.call()?;
    keep_read_only(cx, &defined_name(call).filter(|name| name == "window" || name == "top")?)
}

fn keep_read_only(cx: &Context, name: &str) -> Option<Fix> {
    // A set-up file or a helper also serves the tests that ask for jsdom in a docblock.
    let may_be_jsdom = is_jsdom(cx) || cx.file.role != Role::Test && cx.declares("jest-environment-jsdom");
    let is_lost = may_be_jsdom && is_read_only_in_jsdom(name, cx.file.suite.version);
    if !is_lost || is_deleted(cx, name) || !definitions(cx, name).is_empty() {
        return None;
    }
    let setter = if name == "location" { "set: (url) => (location.href = url)" } else { "set() {}" };
    let code = snippet!("read-only-global.txt").replace("{setter}", setter).replace("{name}", name);
    Fix::new().need(Need::setup_code(&[], &code)).done()
}

pub fn drop_idle_delete(cx: &Context, target: Node) -> Option<Fix> {
    let (deletion, name) = (deletion_of(target)?, member_of_global(target)?);
    if !is_jsdom(cx) || !is_permanent_in_jsdom(name, cx.file.suite.version) {
        return None;
    }
    let message = format!("Under Jest's jsdom `{name}` cannot be deleted, and under Vitest it would be");
    match deletion.as_statement() {
        Some(statement) => {
            // A directive for TypeScript would be left over an unrelated line.
            let comments = cx.source.comments_in(statement.with_comments().start..statement.start());
            let mut fix = Fix::new();
            for &comment in comments.iter().filter(|it| cx.source.slice(**it).contains("@ts-")) {
                fix.remove_lines(cx.source, comment);
            }
            fix.remove_statement(statement).join_removals(cx.source);
            fix.note(deletion, message, "The statement did nothing, so it was removed.").done()
        }
        None => manual(deletion, message, "Remove the `delete`."),
    }
}

/// Vitest's copy of a member is an accessor, so a new value is read-only. And it deletes each copy as a file ends.
pub fn complete_descriptor(cx: &Context, member: Node) -> Option<Fix> {
    let call = member.call().filter(|_| is_jsdom(cx))?;
    let (name, descriptor) = (defined_name(call)?, call.argument(2)?.of(Kind::ObjectExpression)?);
    let is_jsdoms =
        is_read_only_in_jsdom(&name, cx.file.suite.version) || lists(WRITABLE, &name) || name == "matchMedia";
    let lacks = |flag: &str| descriptor.property(flag).is_none() && descriptor.child_of(Kind::SpreadElement).is_none();
    let (mut fix, mut missing) = (Fix::new(), Vec::<Code>::new());
    let is_assigned = || uses(cx, &name).any(|it| it.assignment().is_some());
    let was_writable = lists(WRITABLE, &name) && (cx.file.role != Role::Test || is_assigned());
    if descriptor.property("value").is_some() && lacks("writable") && was_writable {
        missing.push("writable: true".into());
    }
    match descriptor.property("configurable").and_then(Node::value) {
        Some(flag) if is_jsdoms && flag.text() == "false" => _ = fix.replace(flag, "true"),
        None if is_jsdoms && lacks("configurable") && is_deleted(cx, &name) => {
            missing.push("configurable: true".into())
        }
        _ => {}
    }
    if !missing.is_empty() {
        fix.append_items(descriptor, missing);
    }
    fix.done()
}

/// A script in the page runs in jsdom's window, which under Vitest the test does not.
pub fn share_page_globals(cx: &Context, _file: Node) -> Option<Fix> {
    let graph = is_jsdom(cx).then_some(cx.file.graph)?;
    let may_add_script = |id: &_| {
        let uses_document = graph.path(*id).filter(|_| graph.facts(*id).globals.contains("document"));
        uses_document.is_some_and(|path| adds_script(&encoding::text_of(path)))
    };
    let imported = graph.edges(cx.file.module).map(|(_, id)| id).filter(may_add_script);
    let own = adds_script(&cx.source.text).then(|| page_globals(cx));
    let names: BTreeSet<String> =
        imported.filter_map(|id| cx.in_module(id, page_globals)).chain(own).flatten().collect();
    Fix::each(names.iter().filter_map(|name| {
        let code = snippet!("page-global.txt").replace("{name}", name);
        Fix::new().need(Need::setup_code(&[], &code)).done()
    }))
}

fn adds_script(text: &str) -> bool {
    ["createElement('script')", "createElement(\"script\")", "<script>"].iter().any(|sign| text.contains(sign))
}

/// The globals that the scripts in the file's strings set or declare.
fn page_globals(cx: &Context) -> Vec<String> {
    static SET: LazyLock<Regex> = LazyLock::new(|| {
        let name = r"([A-Za-z_$][A-Za-z0-9_$]*)";
        Regex::new(&format!(
            r"\b(?:window|globalThis|self)\.{name}\s*(?:\|\||\?\?)?=[^=]|\bvar {name}\s*=|\bfunction {name}\("
        ))
        .expect("the pattern is valid")
    });
    let texts =
        cx.source.root().descendants().filter(|it| matches!(it.kind(), Kind::StringLiteral | Kind::TemplateElement));
    let found = texts.flat_map(|it| SET.captures_iter(it.text())).filter_map(|it| it.iter().skip(1).flatten().next());
    // jsdom's own members are shared already. A name of one letter is a minified local.
    let is_new = |name: &&str| name.len() > 1 && !name.starts_with("on") && !is_read_only_in_jsdom(name, u32::MAX);
    found.map(|name| name.as_str()).filter(is_new).map(String::from).collect()
}
