use std::fs;

use super::*;

fn varied() -> Project {
    let utf16: Vec<u8> = format!("\u{FEFF}{JEST_TEST}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let project = sample()
        .file("jest.config.js", "module.exports = { clearMocks: true };\n")
        .file("src/crlf.test.js", JEST_TEST.replace('\n', "\r\n"))
        .file("src/mixed.test.js", JEST_TEST.replacen('\n', "\r\n", 2))
        .file("src/bom.test.js", format!("\u{FEFF}{JEST_TEST}"))
        .file("src/unended.test.js", "test('a', () => { jest.fn(); });")
        .file("src/utf16.test.js", utf16)
        .file("src/latin.test.js", [b"// caf\xE9\n", JEST_TEST.as_bytes()].concat())
        .file("src/with space/naïve 名.test.js", JEST_TEST);
    if cfg!(unix) { project.file("src/\"quote\"\ttab\nline.test.js", JEST_TEST) } else { project }
}

/// Makes the patch in one folder and applies it in another.
#[track_caller]
fn assert_patch_equals_write(make: fn() -> Project, made_in: &str, args: &[&str], applied_in: &str) {
    let (patched, written) = (make(), make());
    let run = |project: &Project, flags: &[&str]| {
        let mut command = project.mockmod_command(&to_vitest(&[args, flags].concat()));
        let output = command.current_dir(project.path(made_in)).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    };
    let before = patched.tree();
    let patch = tempfile::NamedTempFile::new().unwrap();
    fs::write(&patch, run(&patched, &["--dry-run", "--format=diff"])).unwrap();
    patched.git_ok(&["-C", applied_in, "apply", patch.path().to_str().unwrap()]);
    run(&written, &[]);
    assert_eq!(patched.tree(), written.tree());
    let untouched = |name: &&String| name.contains("src/") && written.tree().get(*name) == before.get(*name);
    assert_eq!(before.keys().filter(untouched).collect::<Vec<_>>(), Vec::<&String>::new());
}

#[test]
fn git_apply_gives_the_same_tree_as_a_write() {
    assert_patch_equals_write(varied, ".", &[], ".");
    assert_patch_equals_write(|| varied().committed(), ".", &[], ".");
}

#[test]
fn a_patch_made_in_a_subfolder_holds_the_changes_above_it() {
    assert_patch_equals_write(sample, "src", &[], ".");
    assert_patch_equals_write(|| sample().committed(), "src", &[], ".");
}

#[test]
fn the_patch_of_a_nested_package_applies_there_and_at_the_top() {
    let nested = || {
        let files = sample().tree().into_iter();
        files.fold(Project::new(), |project, (name, content)| project.file(&format!("web/{name}"), content)).committed()
    };
    assert_patch_equals_write(nested, "web", &[], "web");
    assert_patch_equals_write(nested, "web", &[], ".");
    assert_patch_equals_write(nested, ".", &["web"], ".");
}

#[test]
fn every_report_is_the_same_for_any_number_of_threads() {
    let project = (0..30).fold(varied(), |project, index| {
        project
            .file(&format!("src/{index}.test.js"), JEST_TEST)
            .file(&format!("src/{index}/broken.test.js"), "jest.fn(")
    });
    for format in ["pretty", "diff", "json", "markdown", "github", "sarif"] {
        let report = |threads| project.migrate_with(&["--dry-run", "--format", format, "--threads", threads]).exits(1);
        assert_eq!(report("1").stdout, report("7").stdout, "{format}");
    }
}
