use super::*;

const BUILD: &str =
    "Object.defineProperty(exports, '__esModule', { value: true });\nexports.grind = require('stone');\n";

/// A test that mocks a package which only another member of the workspace loads.
fn workspace(source: &str) -> Project {
    let project = project(json!({ "test": "jest" }))
        .file("src/mill.test.ts", "import { grind } from 'grain';\n\njest.mock('stone');\ntest('a', () => grind());\n")
        .file("packages/grain/package.json", r#"{ "name": "grain", "main": "dist/index.js" }"#)
        .file("packages/grain/src/index.ts", source)
        .file("node_modules/stone/index.js", "module.exports = () => {};\n");
    std::os::unix::fs::symlink(project.path("packages/grain"), project.path("node_modules/grain")).unwrap();
    project
}

#[test]
fn a_member_gives_one_migration_whether_it_is_built_or_not() {
    let source = "export { default as grind } from 'stone';\n";
    let (unbuilt, built) = (workspace(source), workspace(source).file("packages/grain/dist/index.js", BUILD));
    for project in [&unbuilt, &built] {
        migrate(project, &[], 0);
        assert_has(project, "vitest.config.mjs", &["/^grain$/", "/packages/grain/src/index.ts"]);
    }
    let mut files = built.tree();
    files.remove("packages/grain/dist/index.js");
    assert_eq!(files, unbuilt.tree());
}

#[test]
fn a_member_whose_source_needs_its_build_is_loaded_built() {
    let source = "export { default as grind } from 'stone';\nexport const version = __VERSION__;\n";
    let built = workspace(source).file("packages/grain/dist/index.js", BUILD);
    migrate(&built, &[], 0);
    assert_has(&built, "vitest.config.mjs", &[r"external: [/\/(packages\/grain\/dist)\//]", "vitest.commonjs.mjs"]);

    let diagnostics = migrate(&workspace(source), &[], 1);
    assert!(diagnostics.iter().any(|it| it.starts_with("config-option-unsupported")), "{diagnostics:?}");
}
