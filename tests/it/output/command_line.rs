use super::*;

fn changed_tests(project: &Project, flags: &[&str]) -> Vec<String> {
    let report = project.migrate_with(&[&["--dry-run", "--format=json"], flags].concat()).exits(0).json();
    let paths = report["files"].as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap().to_string());
    paths.filter(|path| path.ends_with(".test.js")).collect()
}

#[test]
fn previews_write_nothing_and_check_fails_until_the_write() {
    let project = sample();
    let before = project.tree();
    project.migrate_with(&["--dry-run"]).exits(0);
    project.migrate_with(&["--check"]).exits(1);
    assert_eq!(project.tree(), before);
    assert_has(&project.migrate_with(&[]).exits(0).stderr, "outside git");
    project.migrate_with(&["--check"]).exits(0);
}

#[test]
fn a_bad_flag_or_path_is_named_and_changes_nothing() {
    let project = sample();
    let before = project.tree();
    for (flags, cause) in [
        (&["--format=xml"][..], "xml"),
        (&["--threads=0"], "--threads"),
        (&["missing"], "cannot open missing"),
        (&["--rules=absent"], "rule folder absent"),
        (&["--skip=no-such-rule"], "no-such-rule"),
        (&["--since=main"], "--since needs git"),
    ] {
        let output = project.migrate_with(flags).exits(2);
        assert_has(&output.stderr, cause);
        assert_eq!(output.stdout, "");
    }
    assert_eq!(project.tree(), before);
}

#[test]
fn only_uncommitted_changes_that_would_be_overwritten_are_refused() {
    let project = sample().committed().file("notes.txt", "unrelated");
    project.write("src/a.test.js", format!("// staged\n{JEST_TEST}"));
    project.git_ok(&["add", "src/a.test.js"]);
    project.write("src/b.test.js", format!("// modified\n{JEST_TEST}"));
    project.write("new/c.test.js", JEST_TEST);
    let before = project.tree();

    let refusal = project.migrate_with(&[]).exits(2).stderr;
    for part in ["3 files", "src/a.test.js", "src/b.test.js", "new/c.test.js", "--allow-dirty"] {
        assert_has(&refusal, part);
    }
    project.migrate_with(&["--dry-run"]).exits(0);
    assert_eq!(project.tree(), before);
    project.migrate_with(&["--allow-dirty"]).exits(0);
    assert_has(&project.read("new/c.test.js"), "vi.fn");

    assert_eq!(sample().committed().file("notes.txt", "unrelated").migrate_with(&[]).exits(0).stderr, "");
}

#[test]
fn since_takes_what_the_branch_changed_and_not_what_main_did() {
    let project = sample().committed();
    project.git_ok(&["branch", "feature"]);
    let project = project.file("src/a.test.js", format!("// on main\n{JEST_TEST}")).committed();
    project.git_ok(&["switch", "feature"]);
    let project = project.file("src/c.test.js", JEST_TEST).committed().file("src/d.test.js", JEST_TEST);
    assert_eq!(changed_tests(&project, &["--since=main"]), ["src/c.test.js", "src/d.test.js"]);
    assert_has(&project.migrate_with(&["--since=--output=x"]).exits(2).stderr, "no revision `--output=x`");
}

#[test]
fn the_config_excludes_paths_adds_rules_and_skips_them() {
    let project = sample().file("team-rules/legacy.yml", TEAM_RULE).file("src/c.test.js", "test('c', () => legacy());");
    project.write("mockmod.toml", "\u{FEFF}exclude = ['./src/b.*', 'c.test.js']\r\nrules = ['team-rules']\r\n");
    assert_eq!(changed_tests(&project, &[]), ["src/a.test.js"]);

    project.write("mockmod.toml", "rules = ['team-rules']");
    let from_subfolder = project.mockmod_command(&to_vitest(&["--dry-run"])).current_dir(project.path("src")).output();
    assert_has(&Output::from(from_subfolder.unwrap()).exits(1).stdout, "no-legacy");

    project.write("mockmod.toml", "rules = ['team-rules']\nskip = ['no-legacy']");
    project.migrate_with(&["--dry-run"]).exits(0);
}

#[test]
fn a_bad_config_is_refused_at_its_line() {
    for (line, cause) in [
        ("exlcude = []", "unknown field `exlcude`"),
        ("skip = 'one'", "invalid type"),
        ("rules = ['absent']", "cannot open the rule folder absent"),
        ("exclude = ['a{b']", "error parsing glob"),
        ("skip = [", ""),
    ] {
        let project = sample().file("mockmod.toml", format!("# Ours\n\n{line}"));
        assert_has(&project.migrate_with(&[]).exits(2).stderr, &format!("mockmod.toml:3: {cause}"));
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert_has(&Project::new().mockmod(&["completions", shell]).exits(0).stdout, "allow-dirty");
    }
}
