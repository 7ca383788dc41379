//! The plugins of swc, which nothing in Vite can run.

use super::draft::{Draft, JestSuite};
use crate::project::config::setting::Setting;

/// Parts of the names of those that only make up for what Jest lacks, or tune a build.
const NEEDLESS: [&str; 7] = ["cjs", "jest", "import-meta", "coverage", "transform-imports", "loadable", "workaround"];
/// Parts of the names of those that only change the names of classes.
const NAME_CLASSES: [&str; 2] = ["styled-components", "emotion"];

pub fn report_plugins(old: &JestSuite, draft: &mut Draft) {
    let Some(options) = old.options.of_swc() else { return };
    for plugin in options.items_of("jsc.experimental.plugins") {
        let name = Setting::plugin_name(plugin).unwrap_or_default();
        let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        if !has(&NEEDLESS) && (!has(&NAME_CLASSES) || old.mentions(&["Snapshot("])) {
            draft.unsupported(
                &plugin.place,
                format!("Under Vitest the tests run without the swc plugin `{name}`"),
                "Add `unplugin-swc` with this plugin to the plugins of the Vitest config.",
            );
        }
    }
}
