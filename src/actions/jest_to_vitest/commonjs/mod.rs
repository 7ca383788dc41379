//! What keeps mocks working where Node's own `require()` loads the code.

pub mod loaders;
pub mod sharing;

use crate::engine::{Context, Fix};
use crate::needs::{COMMONJS_SUPPORT, Need};
use crate::paths::dotted;

fn need_support(fix: &mut Fix) {
    fix.need(Need::commonjs_support());
}

/// Imports one of the support file's functions, and returns its name.
pub fn support_function(cx: &Context, fix: &mut Fix, name: &str) -> String {
    need_support(fix);
    if cx.source.is_typescript() {
        let text = include_str!("../../../../support/vitest.commonjs.d.mts").into();
        fix.need(Need::SupportFile { name: "vitest.commonjs.d.mts".into(), text, setup: false });
    }
    let home = &cx.file.suite.home;
    fix.import(cx, &dotted(cx.source.path.parent().unwrap_or(home), &home.join(COMMONJS_SUPPORT)), name)
}
