//! The named rewrites that rule files call, grouped as `rules/` is.

mod factory_scope;
mod fix;
mod imports;
mod jest_to_vitest;
mod rename;
mod vitest_to_jest;
mod waiting;

pub use rename::replace_reference;

use crate::engine::{Context, Fix, Table};
use crate::frameworks::Runner;
use crate::source::Node;

pub fn find(name: &str) -> Option<crate::engine::Action> {
    let tables: [&[Table]; 4] =
        [jest_to_vitest::TABLES, &[vitest_to_jest::ACTIONS], fix::TABLES, &[factory_scope::ACTIONS]];
    tables.into_iter().flatten().copied().flatten().find(|(known, _)| *known == name).map(|(_, action)| *action)
}

/// The code for a template's `$vi`, `$expect` or `$waitFor` at `place`. The fix imports it.
pub fn import(cx: &Context, fix: &mut Fix, place: Node, name: &str) -> Option<String> {
    let target = cx.file.target.framework();
    match cx.file.target {
        Runner::Vitest if target.has_member(name) => Some(format!("{}.{name}", jest_to_vitest::import(cx, fix, "vi")?)),
        Runner::Vitest => jest_to_vitest::import(cx, fix, name),
        Runner::Jest if name == "vi" => Some(target.api.object.clone()),
        Runner::Jest if target.api.globals.iter().any(|global| global == name) => Some(name.into()),
        Runner::Jest => vitest_to_jest::import(cx, fix, place, name),
    }
}
