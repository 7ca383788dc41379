use serde_json::json;

use super::*;

const FLAGGED: &str = "test('a', () => {\n  jest.fn(); legacy(1);\n});\n";

fn flagged() -> Project {
    sample()
        .file("team-rules/legacy.yml", TEAM_RULE)
        .file("mockmod.toml", "rules = ['team-rules']")
        .file("c.test.js", FLAGGED)
}

#[test]
fn json_has_the_fields_that_tools_rely_on() {
    let report =
        flagged().file("jest.config.js", "module.exports = {};\n").migrate_with(&["--format=json"]).exits(1).json();
    let files = report["files"].as_array().unwrap();
    let file = |path: &str| files.iter().find(|file| file["path"] == path).unwrap();
    assert_eq!(report["version"], 1);
    assert_eq!(file("jest.config.js")["change"], "deleted");
    assert_eq!(file("c.test.js")["change"], "modified");
    assert_ne!(file("c.test.js")["rules"], json!([]));
    assert!(file("c.test.js")["diff"].as_str().unwrap().starts_with("--- a/c.test.js\n+++ b/c.test.js\n@@ -1,3 "));
    let found = report["diagnostics"].as_array().unwrap().iter().find(|it| it["rule"] == "no-legacy").unwrap();
    let expected = json!({
        "rule": "no-legacy", "severity": "manual", "path": "c.test.js", "line": 2, "column": 14,
        "message": "`legacy` needs Jest", "help": "Call `modern` instead.",
    });
    assert_eq!(found, &expected);
    assert_eq!((&report["summary"]["changed"], &report["summary"]["manual"]), (&json!(files.len()), &json!(1)));
}

#[test]
fn after_a_write_a_diagnostic_points_at_the_line_as_it_now_stands() {
    let project = flagged();
    let preview = project.migrate_with(&["--dry-run", "--quiet"]).exits(1).stdout;
    assert_has(&preview, "c.test.js:2:14\n2 │   jest.fn(); legacy(1);\n  │              ^\n");
    assert_has(&preview, "why:  It reads Jest's own state.\n  │ help: Call `modern` instead.");
    assert!(!preview.contains("vi.fn"), "{preview}");

    let written = project.migrate_with(&[]).exits(1).stdout;
    let line = project.read("c.test.js").lines().position(|line| line.contains("legacy")).unwrap() + 1;
    assert_ne!(line, 2);
    assert_has(&written, &format!("c.test.js:{line}:12\n{line} │   vi.fn(); legacy(1);\n  │            ^\n"));
}

#[test]
fn the_next_step_uses_the_projects_package_manager() {
    let report = sample().file("pnpm-lock.yaml", "").migrate_with(&[]).exits(0).stdout;
    assert_has(&report, "`pnpm install`");
    assert_has(&report, "`pnpm test`");
}

#[test]
fn the_summary_counts_the_repairs_that_fix_would_make() {
    let broken = format!("import './store';\njest.mock('../store', () => ({{}}));\n{JEST_TEST}");
    let project = sample().file("src/store.js", "export {};").file("src/c.test.js", broken);
    assert_has(&project.migrate_with(&["--dry-run"]).stdout, "Add `--fix` to make 1 repair ");
    assert!(!project.migrate_with(&["--dry-run", "--fix"]).exits(0).stdout.contains("--fix"));
}

#[test]
fn colour_is_ours_alone() {
    let project =
        flagged().file("c.test.js", format!("// \x1b[2J\x07\n{}", FLAGGED.replace("(1)", "('\x1b]0;x\x07')")));
    let mut command = project.mockmod_command(&to_vitest(&["--dry-run"]));
    let coloured = Output::from(command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1").output().unwrap()).stdout;
    assert_has(&coloured, "\x1b[32m+");
    assert_has(&coloured, "␛]0;x␇");
    let plain = regex::Regex::new("\x1b\\[[0-9;]*m").unwrap().replace_all(&coloured, "").into_owned();
    assert!(!plain.contains(['\x1b', '\x07']));
    assert_eq!(project.migrate_with(&["--dry-run"]).stdout, plain);
}

#[test]
fn markdown_puts_what_needs_a_person_first_and_keeps_code_in_its_fence() {
    let project = flagged().file("src/a.test.js", format!("/*\n```\n</details>\n*/ {JEST_TEST}"));
    let report = project.migrate_with(&["--dry-run", "--format=markdown"]).exits(1).stdout;
    let at = |part| report.find(part).unwrap_or_else(|| panic!("no {part} in:\n{report}"));
    assert!(at("| Scripts scanned |") < at("c.test.js:2") && at("c.test.js:2") < at("<summary><code>c.test.js"));
    assert!(at("````diff\n") < at("\n ```\n </details>\n") && at("\n ```\n </details>\n") < at("\n````\n"));
}

#[test]
fn github_formats_keep_to_githubs_limits_and_say_what_they_left_out() {
    let long = format!("{FLAGGED}{}", format!("jest.fn(); // {}\n", "é".repeat(150)).repeat(40));
    let project = (0..11).fold(flagged(), |project, index| project.file(&format!("{index}.test.js"), &long));

    let markdown = project.migrate_with(&["--dry-run", "--format=markdown"]).exits(1).stdout;
    assert!((50_000..65_000).contains(&markdown.len()), "{}", markdown.len());
    assert_eq!(markdown.matches("**Help:** Call").count(), 12);
    assert_eq!(markdown.matches("<details>").count(), markdown.matches("</details>").count());
    assert_has(&markdown, "more lines.");
    assert_has(markdown.lines().last().unwrap(), "Left out to fit GitHub's limit");

    let annotations = project.migrate_with(&["--dry-run", "--format=github"]).exits(1).stdout;
    let lines: Vec<_> = annotations.lines().collect();
    let first =
        "::error file=0.test.js,line=2,col=14,title=mockmod (no-legacy)::`legacy` needs Jest%0ACall `modern` instead.";
    assert_eq!(lines[0], first);
    assert_has(lines[9], "::error title=mockmod::3 more manual diagnostics");
    assert!(lines[10].starts_with("::warning "));
}
