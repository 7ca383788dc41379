//! Vue's single-file components, compiled as vue-jest compiled them.

use crate::embedded::snippet;
use crate::paths;
use crate::project::config::{Data, Setting};
use crate::setup::js::Js;
use crate::setup::style::CodeStyle;
use crate::setup::to_vitest::draft::{Draft, JestSuite};
use crate::setup::to_vitest::plugin::Plugin;
use crate::setup::to_vitest::resolution::push_alias;
use crate::setup::to_vitest::vite;
use crate::source::encoding;

const SERIALIZER: &str = "jest-serializer-vue";
/// Test Utils 1 is CommonJS, and must get the same Vue as the components.
const VUE_2_BUILD: &str = "vue/dist/vue.runtime.common.js";

/// No plugin for Vue 2.6 runs on a Vite that Vitest takes. The component imports itself to get at its export.
const COMPILE_FOR_2_6: &str = snippet!("vue-2.6-plugin-body.txt");

/// Whether the suite's JSX is Vue's, which only Vue's own plugin can compile.
pub fn has_vue_jsx(old: &JestSuite) -> bool {
    old.declares("vue") && !old.declares("react") && !old.declares("preact")
}

pub fn add(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    if old.settings.texts_of("snapshotSerializers").contains(&SERIALIZER) {
        // Vue CLI's plugin brought it along.
        let (major, _) = old.version_of(SERIALIZER).unwrap_or((2, 0));
        draft.add_package(old, &format!("{SERIALIZER}@{}", major.clamp(2, 3)));
    }
    add_jsx(old, config, draft);
    let Some(version) = old.vue_version() else { return };
    let mut options = Js::empty();
    if version.0 == 2 {
        if old.suite.alias_of("vue").is_none() {
            push_alias("^vue$", VUE_2_BUILD.into(), config);
        }
        if version.1 < 7 {
            return add_own_compiler(old, config, draft);
        }
        options.set("template.compilerOptions.whitespace", "preserve");
        options.set("template.transformAssetUrls", false);
        draft.add_package(old, "@vitejs/plugin-vue2");
        draft.add_package(old, "vite@7");
        draft.head.import("import vue from '@vitejs/plugin-vue2';");
    } else {
        draft.packages.insert("@vitejs/plugin-vue");
        draft.head.import("import vue from '@vitejs/plugin-vue';");
    }
    add_compiler_options(old, &mut options, draft);
    let has_scopes =
        |file: &std::path::PathBuf| paths::extension(file) == "vue" && encoding::text_of(file).contains(" scoped");
    if old.outcome.loaded.iter().any(has_scopes) {
        let why = "Scoped styles would add `data-v-` attributes to the HTML that tests compare.";
        let body = r"return { code: code.replace(/(<style\b[^>]*?)\sscoped\b/g, '$1'), map: null };";
        Plugin::transform("unscoped", why, "!id.endsWith('.vue')", body).add(config, draft);
    }
    let options = if options == Js::empty() { String::new() } else { options.print(&CodeStyle::default(), "", 10) };
    config.push("plugins", Js::code(format!("vue({options})")));
}

fn add_jsx(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let in_js = old.outcome.has(&crate::setup::Trait::JsxInJs);
    if !has_vue_jsx(old) || !(in_js || old.outcome.loads_extension(&["jsx", "tsx"])) {
        return;
    }
    let is_vue_2 = old.version_of("vue").is_some_and(|(major, _)| major == 2);
    let name = if is_vue_2 { "@vitejs/plugin-vue2-jsx" } else { "@vitejs/plugin-vue-jsx" };
    draft.add_package(old, name);
    draft.head.import(format!("import vueJsx from '{name}';"));
    let plugin = if in_js { r"vueJsx({ include: /\.(jsx?|tsx)$/, enforce: 'pre' })" } else { "vueJsx()" };
    config.push("plugins", Js::code(plugin));
}

fn add_compiler_options(old: &JestSuite, options: &mut Js, draft: &mut Draft) {
    let stated = ["globals.vue-jest.compilerOptions", "globals.vue-jest.templateCompiler.compilerOptions"];
    for (key, value) in stated.iter().filter_map(|key| old.settings.find(key)).flat_map(Setting::entries) {
        let code = match value.data {
            Data::Function => crate::setup::to_vitest::effects::standalone_function(value).map(Js::code),
            _ => Some(value.into()),
        };
        match code {
            Some(code) => options.set(&format!("template.compilerOptions.{key}"), code),
            None => draft.unsupported(
                &value.place,
                format!("The option `{key}` of Vue's compiler uses other parts of the Jest config"),
                "Pass it to `vue()` in the Vitest config, under `template.compilerOptions`.",
            ),
        }
    }
}

fn add_own_compiler(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let (function, key) = vite::transformer_of_vite(old);
    draft.add_package(old, "@vue/component-compiler-utils");
    draft.head.import("import { readFileSync } from 'node:fs';");
    draft.head.import("import { resolve } from 'node:path';");
    draft.head.import("import { compileTemplate, parse } from '@vue/component-compiler-utils';");
    draft.head.import(format!("import {{ {function} }} from 'vite';"));
    draft.head.import("import compiler from 'vue-template-compiler';");
    let body = format!(
        "{COMPILE_FOR_2_6}\n    const lang = script?.lang ?? 'js';\n    \
         return {function}(parts.join('\\n'), `${{id}}.${{lang}}`, {{ {key}: lang }});"
    );
    Plugin::transform("vue", "Vite's plugin for Vue 2 needs version 2.7.", "!id.endsWith('.vue')", &body)
        .add(config, draft);
}
