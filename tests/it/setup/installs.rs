//! What resolved before a migration still does after it.

use super::*;

fn with_manifest(mut fields: Value) -> Project {
    fields["scripts"] = json!({ "test": "jest" });
    fields["devDependencies"].as_object_mut().unwrap().entry("jest").or_insert("^30.0.0".into());
    Project::new().file("package.json", manifest(fields)).file("a.test.js", TEST)
}

fn migrated(project: &Project) -> Value {
    migrate(project, &[], 0);
    package(project, "package.json")
}

#[test]
fn an_older_vite_gets_the_vitest_that_resolves_beside_it() {
    for (vite, vitest) in [("^5.4.0", "~4.0.18"), ("~6.3.0", "^4.1.12"), ("^7.0.0", "^5.1.2")] {
        let after = migrated(&with_manifest(json!({ "devDependencies": { "vite": vite } })));
        assert_eq!(after["devDependencies"], json!({ "vite": vite, "vitest": vitest }));
    }
}

#[test]
fn a_pinned_node_gets_a_vitest_that_runs_on_it() {
    let workflow =
        "jobs:\n  a:\n    strategy:\n      matrix:\n        node: [20, 24]\n    steps:\n      - run: npm test\n";
    let pins = [
        (".nvmrc", "22.9\n", 1, "^6.4.6"),
        (".nvmrc", "lts/iron\n", 1, "^8.4.4"),
        (".node-version", "v23\n", 1, "^8.4.4"),
        (".tool-versions", "ruby 3.3.0\nnodejs 20.11.1\n", 2, "^6.4.6"),
        ("Dockerfile", "FROM node:20-alpine\nRUN npm test\n", 1, "^8.4.4"),
        (".github/workflows/ci.yml", workflow, 5, "^8.4.4"),
    ];
    for (name, text, line, vite) in pins {
        let project = with_manifest(json!({ "devDependencies": {} })).file(name, text);
        assert_eq!(migrate(&project, &[], 0), [format!("node-too-old {name}:{line}")]);
        assert_eq!(package(&project, "package.json")["devDependencies"], json!({ "vite": vite, "vitest": "^4.1.12" }));
    }
    let for_production =
        with_manifest(json!({ "devDependencies": {} })).file("Dockerfile", "FROM node:20\nRUN npm ci\n");
    assert_eq!(migrated(&for_production)["devDependencies"]["vitest"], "^5.1.2");
}

#[test]
fn peers_get_a_version_that_fits_or_an_override() {
    let packages =
        json!({ "canvas": "^2.11.0", "@opentelemetry/api": "~1.8.0", "sugarss": "^4.0.0", "@types/node": "18.0.0" });
    let lock = json!({ "packages": { "node_modules/builder": { "peerDependencies": { "vitest": "^3.1.1" } } } });
    let project = with_manifest(json!({ "devDependencies": packages, "overrides": { "@types/node": "18.0.0" } }))
        .file("jest.config.json", r#"{ "testEnvironment": "jsdom" }"#)
        .file("package-lock.json", manifest(lock));
    let after = migrated(&project);
    assert_eq!(after["devDependencies"]["jsdom"], "^25.0.1");
    let overrides = json!({
        "@types/node": "^22.19.0",
        "vite": { "sugarss": "$sugarss" },
        "vitest": { "@opentelemetry/api": "$@opentelemetry/api" },
        "builder": { "vitest": "$vitest" },
    });
    assert_eq!(after["overrides"], overrides);
}

#[test]
fn a_catalog_says_which_jest_it_is() {
    let project = with_manifest(json!({ "devDependencies": { "jest": "catalog:" } }))
        .file("pnpm-workspace.yaml", "catalog:\n  jest: ^26.6.0\n");
    migrate(&project, &[], 0);
    assert_has(&project, "vitest.config.mjs", &["environment: 'jsdom'"]);
}

#[test]
fn an_override_for_jest_goes_and_a_patch_is_reported() {
    let project = with_manifest(json!({
        "devDependencies": {},
        "resolutions": { "jest-environment-jsdom": "30.0.0" },
        "pnpm": { "patchedDependencies": { "jest-mock@30.0.0": "patches/a.patch" } },
    }));
    assert_eq!(migrate(&project, &[], 1), ["still-names-jest package.json:10"]);
    assert_eq!(package(&project, "package.json").get("resolutions"), None);
}

#[test]
fn what_came_with_jest_is_listed_where_shipped_code_needs_it() {
    let project = with_manifest(json!({ "devDependencies": {} }))
        .file("src/reporter.ts", "import type { Reporter } from '@jest/reporters';\nexport type Own = Reporter;\n");
    assert_eq!(migrated(&project)["devDependencies"]["@jest/reporters"], "^30.0.0");
}

#[test]
fn jest_stays_as_the_peer_of_a_package_that_stays() {
    let project = with_manifest(json!({ "devDependencies": { "helper": "^1.0.0" } }))
        .file("node_modules/helper/package.json", r#"{ "peerDependencies": { "jest": "*" } }"#);
    assert_eq!(migrated(&project)["devDependencies"]["jest"], "^30.0.0");
}

#[test]
fn a_config_that_the_package_ships_stays() {
    let project = with_manifest(json!({ "devDependencies": {}, "files": ["jest.config.js"] }))
        .file("jest.config.js", "module.exports = {};\n");
    migrate(&project, &[], 0);
    assert!(project.path("jest.config.js").exists());
}

#[test]
fn yarn_1_gives_vitest_4_the_vite_of_the_project() {
    let project =
        with_manifest(json!({ "devDependencies": { "vite": "~6.3.0" } })).file("yarn.lock", "# yarn lockfile v1\n");
    assert_eq!(migrated(&project)["resolutions"], json!({ "**/vitest/vite": "~6.3.0" }));
}

#[test]
fn an_older_typescript_keeps_its_types_for_node() {
    let after =
        migrated(&with_manifest(json!({ "devDependencies": { "typescript": "^4.9.0", "@types/node": "^16.0.0" } })));
    assert_eq!(after["devDependencies"]["@types/node"], "^16.0.0");
    assert_eq!(after["overrides"]["vitest"], json!({ "@types/node": "$@types/node" }));
}

#[test]
fn the_tests_keep_the_jsdom_that_jest_had() {
    for (jest, jsdom) in [("^27.5.0", "^16.7.0"), ("^29.7.0", "^20.0.3"), ("^30.0.0", "^26.1.0")] {
        let project = with_manifest(json!({ "devDependencies": { "jest": jest } }))
            .file("jest.config.json", r#"{ "testEnvironment": "jsdom" }"#);
        assert_eq!(migrated(&project)["devDependencies"]["jsdom"], jsdom);
    }
}

#[test]
fn jest_gets_packages_that_fit_the_babel_and_the_catalog_of_the_project() {
    let packages = json!({ "vitest": "^5.0.0", "@babel/core": "^8.0.0", "happy-dom": "catalog:" });
    let project = Project::new()
        .file("package.json", manifest(json!({ "scripts": { "test": "vitest run" }, "devDependencies": packages })))
        .file("pnpm-workspace.yaml", "catalog:\n  happy-dom: ^20.1.0\n")
        .file("vitest.config.mjs", "export default { test: { environment: 'happy-dom' } };\n")
        .file("a.test.js", "import { test } from 'vitest';\ntest('runs', () => {});\n");
    project.mockmod(&["migrate", "--to", "jest"]).exits(0);
    assert_has(&project, "package.json", &[r#""@babel/preset-env": "^8.0.0""#, r#"jest-environment": "^20.1.0""#]);
}
