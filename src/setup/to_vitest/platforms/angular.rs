//! Angular: its classes are compiled for the JIT compiler, and its tests run in a zone.
//!
//! Analog's plugin and set-up do much the same, but only from Angular 17, only with a tsconfig that emits ES modules,
//! and their `it.skip` and `it.only` declare no test.

use crate::embedded::snippet;
use crate::needs::Need;
use crate::needs::angular::TestBed;
use crate::needs::support::IMPORT_VI;
use crate::project::config::{Setting, tsconfig};
use crate::project::jest::platforms::angular::{KEY, PRESET};
use crate::setup::js::{Js, quoted};
use crate::setup::to_vitest::draft::{Draft, JestSuite, Script};
use crate::setup::to_vitest::plugin::Plugin;
use crate::setup::to_vitest::tools::TOOLS;

/// Whether the suite's TypeScript goes through the plugin below.
pub fn is_compiled(old: &JestSuite) -> bool {
    old.settings.get(KEY).is_some() && old.version_of("@angular/core").is_some()
}

pub fn add(old: &JestSuite, setup: &mut Script, config: &mut Js, draft: &mut Draft) {
    let Some(summary) = old.settings.get(KEY).filter(|_| is_compiled(old)) else { return };
    add_compiler(old, config, draft);
    // Angular resets its TestBed in the global hooks.
    config.set("test.globals", true);
    let test_bed = summary.text_of("testBed");
    if test_bed == Some("zone") || old.outcome.specifiers().any(patches_jest) {
        let is_old = old.version_of("zone.js").is_some_and(|version| version < (0, 11));
        let modules =
            if is_old { ["zone.js/dist/zone", "zone.js/dist/zone-testing"] } else { ["zone.js", "zone.js/testing"] };
        modules.iter().for_each(|module| setup.import(format!("import '{module}';")));
        setup.add(snippet!("angular-zone.js"));
    }
    setup.import("import '@angular/compiler';");
    if let Some(kind) = test_bed {
        let version = summary.get("version").and_then(Setting::as_number).map(|major| major as u64);
        let bed = TestBed::new(version, kind == "zoneless");
        let load = |(module, names): &(&str, Vec<&str>)| {
            format!("const {{ {} }} = await import({});\n", names.join(", "), quoted(module))
        };
        let loads: String = bed.imports.iter().map(load).collect();
        setup.add(format!("// Angular adds its own hooks as it loads, so it comes last.\n{loads}"));
        let (declarations, arguments) = (bed.declarations(false), bed.arguments.join(", "));
        setup.add(format!("{declarations}getTestBed().initTestEnvironment({arguments});"));
    }
    let wanted = summary.texts_of("globalMocks");
    for (_, code) in TOOLS.angular_global_mocks.iter().filter(|(name, _)| wanted.contains(&name.as_str())) {
        if code.contains("vi.") {
            setup.import(IMPORT_VI);
        }
        setup.add(code);
    }
    if old.settings.texts_of("snapshotSerializers").iter().any(|name| name.contains(PRESET)) {
        draft.need(Need::KeepPackage { name: PRESET.into() });
    }
}

/// Whether loading this module had zone.js wrap Jest's tests.
fn patches_jest(specifier: &str) -> bool {
    let of_zone = specifier.starts_with("zone.js/") && specifier.contains("testing");
    of_zone || (specifier.starts_with(PRESET) && !specifier.contains("zoneless") && !specifier.contains("/build/"))
}

fn add_compiler(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    let stated = &old.suite.compiler_options;
    // Below ES2017 `async` is compiled to promises, which is what lets zone.js follow it.
    let target = match stated.text_of("target").unwrap_or_default().to_uppercase() {
        target if target == "ESNEXT" => "ESNext".into(),
        target if target.strip_prefix("ES20").is_some_and(|year| year.parse::<u8>().is_ok()) => target,
        _ => "ES2015".into(),
    };
    let options = [
        format!("target: ts.ScriptTarget.{target}"),
        "module: ts.ModuleKind.ESNext".into(),
        format!("useDefineForClassFields: {}", tsconfig::defines_fields(stated, "es2015")),
    ];
    let switches = ["experimentalDecorators", "isolatedModules", "noLib", "noResolve", "sourceMap"];
    let lines: String = (options.into_iter().chain(switches.map(|name| format!("{name}: true"))))
        .map(|option| format!("      {option},\n"))
        .collect();
    draft.head.import("import { readFileSync } from 'node:fs';");
    draft.head.import("import { resolve } from 'node:path';");
    draft.head.import("import { constructorParametersDownlevelTransform } from '@angular/compiler-cli';");
    draft.head.import("import ts from 'typescript';");
    draft.head.add(snippet!("angular-templates.js"));
    let body = format!("const options = {{\n{lines}    }};\n    {}", snippet!("angular-plugin-body.txt"));
    let why = "Compiles TypeScript as Angular's JIT compiler needs it.";
    Plugin::transform("angular", why, "!id.endsWith('.ts')", &body).add(config, draft);
}
