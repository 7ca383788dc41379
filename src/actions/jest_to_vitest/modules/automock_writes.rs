//! Vitest's automock of a CommonJS module has its members twice: as named exports, and in its default export.

use crate::actions::jest_to_vitest::commonjs::loaders::{Loaders, is_whole_under_default};
use crate::actions::jest_to_vitest::vitest_names::vi;
use crate::analysis::modules::{Change, ModuleCall, Part, StandIn, Way, changes, stand_in};
use crate::engine::{Context, Fix, code};
use crate::project::graph::{Target, Use};
use crate::source::Node;

/// Where a test assigns to one of the two and some module reads the other, a factory makes them one.
pub fn join_automock(cx: &Context, member: Node) -> Option<Fix> {
    let mock = ModuleCall::of(cx, member.call()?)?;
    let (graph, module, changes) = (cx.file.graph, mock.module, changes(cx));
    let is_write = |it: &&Change| it.module == module && matches!(it.way, Way::Assigned(_) | Way::Written);
    let writes: Vec<&Change> = changes.iter().filter(is_write).collect();
    let loaders = writes.first().map(|_| Loaders::of(cx))?;
    let is_automocked = stand_in(cx, module) == StandIn::Automock;
    if !is_automocked || !is_whole_under_default(cx, module) || loaders.is_required(cx, module) {
        return None;
    }
    let uses = loaders.loaded.uses(graph, module, |_| true);
    let is_missed = |part: Part, by_default: bool| {
        let reads = |it: &Use, key: &String| it.path.get(usize::from(by_default)) == Some(key);
        let others = || uses.iter().filter(|it| (it.export() == Some("default")) == by_default);
        let mut keys = writes.iter().filter(|it| it.part == part).filter_map(|it| it.key.as_ref());
        keys.any(|key| others().any(|it| reads(it, key)))
    };
    let (style, mut fix) = (cx.style(), Fix::new());
    // A package's `module.exports` may be a function, which cannot be the namespace itself.
    let joined = if is_missed(Part::Whole, true) && matches!(graph.target(module), Target::Builtin(_)) {
        format!("Object.defineProperty(mocked, {}, {})", style.string("default"), style.braces("value: mocked"))
    } else {
        is_missed(Part::Default, false).then(|| style.braces("__proto__: mocked, default: mocked"))?
    };
    let (vi, end) = (vi(cx, &mut fix), style.semicolon);
    let types =
        if cx.source.is_typescript() { format!("<{}>", style.braces("default: object")) } else { String::new() };
    let body =
        format!("\nconst mocked = {vi}.mockObject((await importOriginal{types}()).default){end}\nreturn {joined}{end}");
    let factory = code!["async (importOriginal) => {", code![body].indented(&style.indent), "\n}"];
    // Written anew, so that the rules on automocks look at the call again.
    fix.replace(mock.call, code![vi, ".mock(", mock.path, ", ", factory, ")"]).done()
}
