//! The command line, its reports and its writes. No runner runs here.

mod command_line;
mod interactive;
mod patch;
mod reports;
#[cfg(unix)]
mod safety;

use crate::support::{Output, Project};

const JEST_TEST: &str =
    "test('calls', () => {\n  const spy = jest.fn();\n  spy();\n  expect(spy).toHaveBeenCalled();\n});\n";

/// A rule that reports each call of `legacy`, for `--rules team-rules`.
const TEAM_RULE: &str = include_str!("team-rule.yml");

fn sample() -> Project {
    Project::new().manifest("jest", &["jest"]).file("src/a.test.js", JEST_TEST).file("src/b.test.js", JEST_TEST)
}

fn to_vitest<'a>(flags: &[&'a str]) -> Vec<&'a str> {
    [&["migrate", "--to", "vitest"], flags].concat()
}

impl Project {
    fn migrate_with(&self, flags: &[&str]) -> Output {
        self.mockmod(&to_vitest(flags))
    }

    #[track_caller]
    fn git_ok(&self, args: &[&str]) -> Output {
        let settings = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "core.autocrlf=false"];
        self.run("git", &[&settings, args].concat()).exits(0)
    }

    fn committed(self) -> Self {
        self.git_ok(&["init", "--initial-branch=main"]);
        self.git_ok(&["add", "--all"]);
        self.git_ok(&["commit", "--no-gpg-sign", "--message=Change files"]);
        self
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}
