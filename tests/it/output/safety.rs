use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Stdio;

use super::*;

const BINARY: &str = env!("CARGO_BIN_EXE_mockmod");

#[test]
fn links_and_node_modules_are_left_alone() {
    let outside = Project::new().file("real.test.js", JEST_TEST).file("folder/c.test.js", JEST_TEST);
    let project = sample().file("node_modules/pkg/d.test.js", JEST_TEST);
    symlink(outside.path("real.test.js"), project.path("src/link.test.js")).unwrap();
    symlink(outside.path("folder"), project.path("src/linked")).unwrap();
    fs::hard_link(project.path("src/b.test.js"), outside.path("same.js")).unwrap();
    let before = outside.tree();

    project.migrate_with(&["src/link.test.js"]).exits(2);
    project.migrate_with(&["node_modules/pkg"]);
    project.migrate_with(&[]);
    assert_has(&project.read("src/b.test.js"), "vi.fn");
    assert_eq!(outside.tree(), before);
    assert_eq!(project.read("node_modules/pkg/d.test.js"), JEST_TEST);
    assert!(project.path("src/link.test.js").is_symlink());
}

#[test]
fn a_full_disk_leaves_the_project_as_it_was() {
    let project = sample().file("src/large.test.js", JEST_TEST.repeat(200));
    let before = project.tree();
    // Writes past 4 KiB fail, as they do on a full disk.
    let limited = project.run("sh", &["-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" migrate --to vitest", BINARY]);
    assert_has(&limited.exits(2).stderr, "no file has changed");
    assert_eq!(project.tree(), before);
}

#[test]
fn a_read_only_folder_leaves_the_project_as_it_was() {
    const NOBODY: u32 = 65534;
    let project = sample().file("z/c.test.js", JEST_TEST);
    let before = project.tree();
    let tools = Project::new();
    let mut command = project.mockmod_command(&[]);
    // Nothing is read-only to root, and nobody else may be able to reach the checkout.
    if fs::metadata(project.root()).unwrap().uid() == 0 {
        tools.run("cp", &[BINARY, "."]).exits(0);
        for folder in [tools.root(), project.root(), &project.path("src")] {
            chown(folder, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        command = project.command(tools.path("mockmod"));
        command.uid(NOBODY).gid(NOBODY);
    }
    fs::set_permissions(project.path("z"), Permissions::from_mode(0o555)).unwrap();
    let output = Output::from(command.args(to_vitest(&[])).output().unwrap());
    fs::set_permissions(project.path("z"), Permissions::from_mode(0o755)).unwrap();
    assert_has(&output.exits(2).stderr, "cannot write z/c.test.js: Permission denied");
    assert_eq!(project.tree(), before);
}

#[test]
fn a_run_after_a_kill_gives_the_same_tree_as_an_unbroken_one() {
    let many = || (0..300).fold(sample(), |it, index| it.file(&format!("src/{index}.test.js"), JEST_TEST)).committed();
    let unbroken = many();
    unbroken.migrate_with(&[]).exits(0);

    // The kill can come too late, so it gets several tries.
    let killed = (0..10).map(|_| many()).find(|project| {
        let manifest = project.read("package.json");
        let mut child = project.mockmod_command(&to_vitest(&[])).stdout(Stdio::null()).spawn().unwrap();
        while project.read("package.json") == manifest && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        child.wait().unwrap();
        project.path(".mockmod-journal").exists()
    });
    let project = killed.expect("no run was killed while it wrote");

    let interrupted = project.tree();
    assert_has(&project.migrate_with(&["--dry-run"]).stderr, "an earlier run was stopped");
    assert!(project.tree() == interrupted);
    project.migrate_with(&[]).exits(0);
    assert!(project.tree() == unbroken.tree());
}

#[test]
fn a_closed_pipe_is_quiet() {
    let project = sample();
    for args in [to_vitest(&["--dry-run"]), to_vitest(&["--dry-run", "--format=json"]), vec!["completions", "bash"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Output::from(project.mockmod_command(&args).stdout(writer).output().unwrap());
        assert_eq!(output.exits(0).stderr, "");
    }
}
