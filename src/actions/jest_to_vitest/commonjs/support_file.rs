//! The functions of the support file, and how a test imports them.

use crate::engine::{Context, Fix};
use crate::needs::support::{self, COMMONJS_SUPPORT};
use crate::paths::dotted;

pub const SUPPORT_FUNCTIONS: [&str; 4] = ["createMockFromModule", "isolateModules", "requireActual", "requireMock"];

/// Imports one of the support file's functions, and returns its name.
pub fn support_function(cx: &Context, fix: &mut Fix, name: &str) -> String {
    fix.need(support::commonjs());
    if cx.source.is_typescript() {
        fix.need(support::commonjs_types());
    }
    fix.import(cx, &support_path(cx), name)
}

pub fn support_path(cx: &Context) -> String {
    let home = &cx.file.suite.home;
    dotted(cx.source.path.parent().unwrap_or(home), &home.join(COMMONJS_SUPPORT))
}
