//! The plugins of swc, which nothing in Vite can run.

use super::draft::{Draft, JestSuite};
use super::tools::{TOOLS, has_part};
use crate::project::config::Setting;

pub fn report_plugins(old: &JestSuite, draft: &mut Draft) {
    let Some(options) = old.options.of_swc() else { return };
    for plugin in options.items_of("jsc.experimental.plugins") {
        let name = Setting::plugin_name(plugin).unwrap_or_default();
        let is_unseen = || has_part(name, &TOOLS.class_naming_swc_plugins) && !old.mentions(&["Snapshot("]);
        if !has_part(name, &TOOLS.needless_swc_plugins) && !is_unseen() {
            let message = format!("Under Vitest the tests run without the swc plugin `{name}`");
            let help = "Add `unplugin-swc` with this plugin to the plugins of the Vitest config.";
            draft.unsupported(&plugin.place, message, help);
        }
    }
}
