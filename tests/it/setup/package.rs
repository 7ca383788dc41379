use super::*;

#[test]
fn scripts_keep_all_but_the_runner_and_its_flags() {
    let pairs = [
        ("jest -w 2 --bail --env=jsdom src", "vitest run --maxWorkers=2 --bail=1 --environment=jsdom src"),
        ("tsc && A='b c' jest --ci > log 2>&1; echo jest", "tsc && A='b c' vitest run > log 2>&1; echo jest"),
        ("cross-env NODE_OPTIONS=--experimental-vm-modules jest", "vitest run"),
        ("node --experimental-vm-modules node_modules/jest/bin/jest.js -u", "vitest run --update=true"),
        ("jest '\\.int\\.test\\.js$'", "vitest run .int.test.js"),
        ("jest --testPathIgnorePatterns slow", "vitest run --exclude=\"**/slow/**\""),
        ("jest --findRelatedTests $FILES", "vitest related --run $FILES"),
        ("npm test -- --watchAll -i", "npm test -- --watch --no-file-parallelism"),
        ("jest --clearCache", "vitest --clearCache"),
    ];
    let mut scripts = json!({ "test": "jest" });
    pairs.iter().for_each(|(before, _)| scripts[before] = json!(before));
    let project = project(scripts).file("src/b.int.test.js", TEST).file("slow/c.test.js", TEST);
    migrate(&project, &[], 0);
    let scripts = &package(&project, "package.json")["scripts"];
    for (before, after) in pairs {
        assert_eq!(scripts[before], after);
    }
}

#[test]
fn package_json_keeps_its_encoding_and_layout() {
    let text = |test: &str, packages: &str| {
        format!(
            "\u{feff}{{\r\n\t\"scripts\": {{\"test\": \"{test}\"}},\r\n\t\"devDependencies\": {{\r\n{packages}\r\n\t}}\r\n}}"
        )
    };
    let project = Project::new()
        .file("package.json", text("jest", "\t\t\"jest\": \"30.0.0\",\r\n\t\t\"zod\": \"4.0.0\""))
        .file("a.test.js", TEST);
    migrate(&project, &[], 0);
    let after = "\t\t\"vite\": \"8.4.4\",\r\n\t\t\"vitest\": \"5.1.2\",\r\n\t\t\"zod\": \"4.0.0\"";
    assert_eq!(project.read("package.json"), text("vitest run", after));
}

#[test]
fn npm_is_told_to_accept_an_older_peer_of_vite() {
    let packages = json!({ "jest": "^30.0.0", "esbuild": "^0.19.0", "sass": "^1.50.0" });
    let project =
        Project::new().file("package.json", manifest(json!({ "devDependencies": packages }))).file("a.test.js", TEST);
    migrate(&project, &[], 0);
    assert_eq!(package(&project, "package.json")["overrides"], json!({ "vite": { "esbuild": "$esbuild" } }));
}

#[test]
fn a_package_of_jests_stays_while_a_script_imports_it() {
    let packages =
        json!({ "jest": "^30.0.0", "jest-config": "^30.0.0", "ts-jest": "^29.0.0", "@types/node": "^18.0.0" });
    let project = Project::new()
        .file("package.json", manifest(json!({ "scripts": { "test": "jest" }, "devDependencies": packages })))
        .file("a.test.js", TEST)
        .file("tools/report.js", "const { defaults } = require('jest-config');\n// require('ts-jest')\n");
    migrate(&project, &[], 0);
    // npm refuses to install Vitest beside types for an older Node.
    let expected = json!({ "jest-config": "^30.0.0", "@types/node": "^22.19.0", "vite": "^8.4.4", "vitest": "^5.1.2" });
    assert_eq!(package(&project, "package.json")["devDependencies"], expected);
}
