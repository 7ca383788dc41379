use std::fs::File;

use super::*;

fn answer(project: &Project, answers: &str) -> Output {
    let input = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&input, answers).unwrap();
    project.mockmod_command(&to_vitest(&["--interactive"])).stdin(File::open(&input).unwrap()).output().unwrap().into()
}

#[test]
fn accepting_everything_is_a_plain_write() {
    let plain = sample();
    plain.migrate_with(&[]).exits(0);
    for answers in ["y\nwhat?\n\nYes\ny\n", "a\n"] {
        let project = sample();
        assert_has(&answer(&project, answers).exits(0).stderr, "const spy = vi.fn();");
        assert_eq!(project.tree(), plain.tree());
    }
}

#[test]
fn skipping_a_file_is_the_same_as_not_choosing_it() {
    let chosen = sample();
    chosen.migrate_with(&["src/a.test.js"]).exits(0);
    assert_eq!(chosen.read("src/b.test.js"), JEST_TEST);
    for answers in ["y\nn\ny\n", "y\nd\ny\n"] {
        let project = sample();
        answer(&project, answers).exits(0);
        assert_eq!(project.tree(), chosen.tree());
    }
}

#[test]
fn skipping_a_helper_keeps_the_tests_that_load_it() {
    let (helper, test) = ("export const spy = jest.fn();\n", format!("import './helper';\n{JEST_TEST}"));
    let project = sample().file("src/helper.js", helper).file("src/b.test.js", &test);
    assert_has(&answer(&project, "y\ny\nn\ny\n").exits(0).stderr, "src/b.test.js stays as it is");
    assert_has(&project.read("src/a.test.js"), "vi.fn");
    assert_eq!([project.read("src/helper.js"), project.read("src/b.test.js")], [helper, &test]);
}

#[test]
fn no_file_changes_without_a_yes_to_the_set_up() {
    let project = sample();
    let before = project.tree();
    for (answers, code) in [("y\ny\nn\n", 0), ("n\nn\n", 0), ("y\nq\n", 2), ("y\ny\n", 2)] {
        answer(&project, answers).exits(code);
        assert_eq!(project.tree(), before, "{answers:?}");
    }
}
