//! A partial mock of a module that is part of an import cycle.

use std::collections::BTreeSet;

use super::factories::Factory;
use crate::actions::jest_to_vitest::commonjs::loaders::needs_compiling;
use crate::analysis::modules::{ModuleCall, Shape, loaded};
use crate::engine::{Context, Fix, code};
use crate::project::graph::Use;
use crate::source::Node;

pub fn partial_mock_in_cycle(cx: &Context, member: Node) -> Option<Fix> {
    let graph = cx.file.graph;
    let mock = ModuleCall::of(cx, member.call()?).filter(|mock| needs_compiling(graph, mock.module))?;
    let (factory, loaded) = (mock.factory()?, loaded(cx));
    let value = factory.returned_values().pop()?;
    let shape = Some(Shape::of(cx, value)).filter(|shape| shape.actuals.contains(&mock.module))?;
    let cycle = loaded.behind(graph, [mock.module]);
    let importers = cycle.importers(graph, mock.module).filter(|(_, load)| load.is_eager);
    let wanted = importers.flat_map(|(_, load)| &load.uses).filter_map(Use::export);
    let keys: BTreeSet<&str> = wanted.filter(|key| shape.has(key)).collect();
    keys.first()?;
    let reads_real =
        |key: &&str| cx.members(key).any(|read| factory.contains(read) && read.enclosing_function() != Some(factory));
    let (style, mut fix) = (cx.style(), Fix::new());
    if keys.iter().any(reads_real) {
        let message = "The real module loads a file that imports it back, and Vitest gives that file the real exports, not this mock";
        let help = "Drop the factory, import the module with `* as`, and use `vi.spyOn` on it.";
        return fix.manual(mock.call, message, help).done();
    }
    let jest = member.member()?.0.text();
    Factory { function: factory, module: Some(mock.module) }.return_through_name(cx, &mut fix, value, |name| {
        let define = |key: &&str| {
            let descriptor = style.braces(&format!("value: {name}.{key}"));
            let (path, key, end) = (mock.path.text(), style.string(key), style.semicolon);
            format!("Object.defineProperty({jest}.requireActual({path}), {key}, {descriptor}){end}\n")
        };
        let steps: String = keys.iter().map(define).collect();
        (code!["// What imports this module back, while it loads, is given the real one.\n", steps], name.into())
    });
    fix.done()
}
