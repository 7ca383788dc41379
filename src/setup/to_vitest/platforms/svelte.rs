//! Svelte's components.

use crate::setup::js::Js;
use crate::setup::to_vitest::draft::{Draft, JestSuite};
use crate::setup::to_vitest::plugin::Plugin;
use crate::setup::to_vitest::vite;

const PLUGIN: &str = "@sveltejs/vite-plugin-svelte";

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let Some(transformer) = old.options.transformer("svelte").filter(|_| old.loads_file_of_kind("svelte")) else {
        return;
    };
    // Svelte's build for servers mounts nothing.
    if old.suite.environment != "node" {
        config.push("resolve.conditions", "browser");
    }
    if old.version_of("svelte").is_none_or(|(major, _)| major >= 5) {
        draft.add_package(old, &format!("{PLUGIN}@{}", if vite::has_oxc(old) { 7 } else { 6 }));
        draft.head.import(format!("import {{ svelte }} from '{PLUGIN}';"));
        return config.push("plugins", Js::code("svelte()"));
    }
    let preprocesses =
        transformer.plugin_options().and_then(|it| it.get("preprocess")).is_some_and(|it| it.as_bool() != Some(false));
    let mut names = ["js", "mjs", "cjs"].into_iter().map(|extension| format!("svelte.config.{extension}"));
    let source = match names.find(|name| preprocesses && old.home.join(name).is_file()) {
        Some(name) => {
            draft.head.import("import { createRequire } from 'node:module';");
            draft.head.import("import { preprocess } from 'svelte/compiler';");
            format!(
                "const loaded = createRequire(import.meta.url)('./{name}');\n    \
                 ({{ code }} = await preprocess(code, (loaded.default ?? loaded).preprocess, {{ filename: id }}));\n    "
            )
        }
        None => String::new(),
    };
    draft.head.import("import { compile } from 'svelte/compiler';");
    config.push("test.server.deps.inline", Js::regex("svelte"));
    let body = format!("{source}return compile(code, {{ filename: id, accessors: true, dev: true }}).js;");
    Plugin::transform("svelte", "Vite's plugin for Svelte needs version 5.", "!id.endsWith('.svelte')", &body)
        .in_packages_too()
        .add(config, draft);
}
