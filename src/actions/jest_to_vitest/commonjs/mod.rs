//! What keeps mocks working where Node's own `require()` loads the code.

mod hand_over;
pub mod loaders;
mod packages;
pub mod sharing;

use crate::engine::{Context, Fix, Table};
use crate::needs::support::{self, COMMONJS_SUPPORT};
use crate::paths::dotted;

pub const ACTIONS: Table = &[
    ("hand-over-compiled", hand_over::hand_over_compiled),
    ("reload-packages", packages::reload_packages),
    ("automock-whole-exports", packages::automock_whole_exports),
    ("check-builtin-prefix", packages::check_builtin_prefix),
    ("extend-mocks-to-require", sharing::extend_mocks_to_require),
    ("inline-packages", sharing::inline_packages),
    ("share-instance", sharing::share_instance),
];

const SUPPORT_FUNCTIONS: [&str; 4] = ["createMockFromModule", "isolateModules", "requireActual", "requireMock"];

/// Imports one of the support file's functions, and returns its name.
pub fn support_function(cx: &Context, fix: &mut Fix, name: &str) -> String {
    fix.need(support::commonjs());
    if cx.source.is_typescript() {
        fix.need(support::commonjs_types());
    }
    fix.import(cx, &support_path(cx), name)
}

fn support_path(cx: &Context) -> String {
    let home = &cx.file.suite.home;
    dotted(cx.source.path.parent().unwrap_or(home), &home.join(COMMONJS_SUPPORT))
}
