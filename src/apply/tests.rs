use std::collections::BTreeMap;

use super::*;

type Tree = BTreeMap<PathBuf, (Option<Vec<u8>>, Option<u32>)>;

struct Scratch {
    _outer: tempfile::TempDir,
    root: PathBuf,
    bounds: Bounds,
}

impl Scratch {
    fn new() -> Self {
        let outer = tempfile::tempdir().unwrap();
        let root = paths::canonical(outer.path()).unwrap().join("project");
        fs::create_dir_all(root.join("empty")).unwrap();
        fs::create_dir_all(root.join("old")).unwrap();
        fs::create_dir_all(root.join(".git")).unwrap();
        for name in [".git/HEAD", "package.json", "a.js", "old/b.js", "z.js"] {
            fs::write(root.join(name), "old").unwrap();
        }
        #[cfg(unix)]
        for (name, mode) in [("a.js", 0o755), ("old/b.js", 0o700), ("z.js", 0o444)] {
            fs::set_permissions(root.join(name), std::os::unix::fs::PermissionsExt::from_mode(mode)).unwrap();
        }
        Self { bounds: Bounds::around(std::slice::from_ref(&root)), root, _outer: outer }
    }

    fn change(&self, name: &str, before: Option<&str>, after: Option<&str>) -> FileChange {
        let (before, after) = (before.map(Vec::from), after.map(Vec::from));
        FileChange { path: self.root.join(name), before, after, rules: Vec::new() }
    }

    fn changes(&self) -> Vec<FileChange> {
        vec![
            self.change("a.js", Some("old"), Some("new")),
            self.change("empty/deep/er/c.js", None, Some("new")),
            self.change("empty/deep/er/d.js", None, Some("")),
            self.change("old/b.js", Some("old"), None),
            self.change("z.js", Some("old"), Some("new")),
        ]
    }

    fn write(&self, changes: &[FileChange]) -> Result<()> {
        write(changes, &self.bounds, &self.root)
    }

    /// Takes the first `count` steps and stops dead, as a killed process does.
    fn interrupt(&self, count: usize) {
        let changes = self.changes();
        let write = Write::begin(&changes, &self.bounds, &self.root).unwrap();
        steps(changes.len()).take(count).for_each(|step| write.take(step).unwrap());
    }

    fn recover(&self) {
        assert_eq!(unfinished(&[self.root.join("a.js")], &self.bounds), std::slice::from_ref(&self.root));
        recover(&self.root, &self.bounds, &self.root).unwrap();
    }

    /// Takes in the folder around the project.
    fn tree(&self) -> Tree {
        let entries = ignore::WalkBuilder::new(self.root.parent().unwrap()).standard_filters(false).build();
        let paths = entries.map(|entry| entry.unwrap().into_path());
        paths.map(|path| (paths::relative(&self.root, &path), (fs::read(&path).ok(), mode(&path)))).collect()
    }
}

#[test]
fn a_write_keeps_modes_and_leaves_nothing_else_behind() {
    let scratch = Scratch::new();
    let before = scratch.tree();
    scratch.write(&scratch.changes()).unwrap();
    let after = scratch.tree();
    for name in ["a.js", "z.js"].map(Path::new) {
        assert_eq!(after[name], (Some(b"new".to_vec()), before[name].1));
    }
    let only_in = |one: &Tree, other: &Tree| -> Vec<PathBuf> {
        one.keys().filter(|name| !other.contains_key(*name)).cloned().collect()
    };
    assert_eq!(only_in(&before, &after), ["old", "old/b.js"].map(PathBuf::from));
    let created = ["empty/deep", "empty/deep/er", "empty/deep/er/c.js", "empty/deep/er/d.js"];
    assert_eq!(only_in(&after, &before), created.map(PathBuf::from));
}

#[test]
fn killed_after_any_step_each_file_is_whole_and_the_next_run_starts_afresh() {
    for count in 0..steps(5).count() {
        let scratch = Scratch::new();
        let before = scratch.tree();
        scratch.interrupt(count);
        for change in scratch.changes() {
            let now = fs::read(&change.path).ok();
            assert!(now == change.before || now == change.after, "{count}: {}", change.path.display());
        }
        scratch.recover();
        assert_eq!(scratch.tree(), before, "after {count} steps");
    }
}

#[test]
fn a_journal_that_was_cut_short_is_dropped() {
    let scratch = Scratch::new();
    let before = scratch.tree();
    scratch.interrupt(1);
    let path = scratch.root.join(journal::NAME);
    let whole = fs::read(&path).unwrap();
    for length in [0, 20, whole.len() - 1] {
        fs::write(&path, &whole[..length]).unwrap();
        scratch.recover();
        assert_eq!(scratch.tree(), before);
    }
}

#[test]
fn an_edit_made_after_the_kill_survives_the_undoing() {
    let scratch = Scratch::new();
    scratch.interrupt(steps(5).count() - 1);
    fs::write(scratch.root.join("a.js"), "mine").unwrap();
    scratch.recover();
    assert_eq!(fs::read(scratch.root.join("a.js")).unwrap(), b"mine");
    assert_eq!(fs::read(scratch.root.join("z.js")).unwrap(), b"old");
}

#[test]
fn a_write_under_way_is_not_undone_by_another_run() {
    let scratch = Scratch::new();
    let changes = scratch.changes();
    let _write = Write::begin(&changes, &scratch.bounds, &scratch.root).unwrap();
    let error = recover(&scratch.root, &scratch.bounds, &scratch.root).unwrap_err();
    assert!(format!("{error:#}").contains("another mockmod"), "{error:#}");
}

#[test]
fn a_file_that_changed_since_it_was_read_is_not_overwritten() {
    let scratch = Scratch::new();
    let before = scratch.tree();
    for (old, cause) in [(Some("older"), "changed since it was read"), (None, "in the way")] {
        let mut changes = scratch.changes();
        changes.push(scratch.change("package.json", old, Some("new")));
        let error = scratch.write(&changes).unwrap_err().to_string();
        assert!(error.contains("package.json") && error.contains(cause), "{error}");
        assert_eq!(scratch.tree(), before);
    }
}

#[test]
fn a_failure_at_the_last_file_puts_the_others_back() {
    let scratch = Scratch::new();
    let before = scratch.tree();
    let mut changes = scratch.changes();
    // By its turn, this finds the file changed.
    changes.push(scratch.change("a.js", Some("old"), Some("newer")));
    assert!(scratch.write(&changes).unwrap_err().to_string().contains("no file has changed"));
    assert_eq!(scratch.tree(), before);
}

#[cfg(unix)]
#[test]
fn nothing_is_written_outside_in_node_modules_or_through_a_link() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("a.js", scratch.root.join("link.js")).unwrap();
    std::os::unix::fs::symlink("old", scratch.root.join("linked")).unwrap();
    let before = scratch.tree();
    for (name, old, cause) in [
        ("../beside.js", None, "outside the project"),
        ("node_modules/x/index.js", None, "node_modules"),
        (".git/config", None, "belongs to git"),
        ("link.js", Some("old"), "symbolic link"),
        ("linked/b.js", Some("old"), "symbolic link"),
        ("linked/new.js", None, "symbolic link"),
    ] {
        let error = scratch.write(&[scratch.change(name, old, Some("new"))]).unwrap_err().to_string();
        assert!(error.contains(cause), "{name}: {error}");

        let record = (Entry::new(&scratch.root, &scratch.root.join(name), Some(b"x"), None), Some(&b"x"[..]));
        Journal::create(&scratch.root).unwrap().write(&[record]).unwrap();
        scratch.recover();
        assert_eq!(scratch.tree(), before, "{name}");
    }
}
