//! Snapshot files and inline snapshots, which both runners store alike but for the header and the keys.

mod order;

use std::path::{Path, PathBuf};

use crate::frameworks::Runner;
use crate::source::{Kind, LineIndex, Node, Source};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub key: String,
    /// The template literal as it is stored, backticks and all.
    pub literal: String,
}

#[derive(Debug, PartialEq, Eq)]
pub struct SnapshotFile {
    /// The runner that its header names.
    pub runner: Option<Runner>,
    pub entries: Vec<Entry>,
    newline: &'static str,
}

/// Where both runners keep a test file's snapshots, unless they are told otherwise.
pub fn path_of(test: &Path) -> PathBuf {
    let mut name = test.file_name().unwrap_or_default().to_os_string();
    name.push(".snap");
    test.with_file_name("__snapshots__").join(name)
}

impl SnapshotFile {
    /// The runners evaluate the file, so it is read as the script that it is. The error is worded to follow its name.
    pub fn parse(text: String) -> Result<Self, String> {
        let at = |offset: usize, text: &str, cause: &str| {
            format!("at line {}, {cause}", LineIndex::new(text).locate(offset).0.line)
        };
        let source = Source::parse(Path::new("snapshots.js"), text.clone())
            .map_err(|error| at(error.offset, &text, &error.cause))?;
        let entries = source.root().children().map(|statement| {
            entry(statement).ok_or_else(|| at(statement.start(), &text, "there is a statement that is no snapshot"))
        });
        let header = text.lines().next().unwrap_or_default();
        Ok(Self {
            runner: Runner::ALL.into_iter().find(|it| header.starts_with(&format!("// {}", it.title()))),
            entries: entries.collect::<Result<_, _>>()?,
            newline: if text.get(header.len()..).is_some_and(|rest| rest.starts_with('\r')) { "\r\n" } else { "\n" },
        })
    }

    /// In the order in which the runner would save it. Empty if there is no entry.
    pub fn print(mut self, runner: Runner) -> String {
        if self.entries.is_empty() {
            return String::new();
        }
        self.entries.sort_by_cached_key(|entry| order::natural(&entry.key));
        let (header, newline) = (&runner.framework().snapshots.header, self.newline);
        self.entries.iter().fold(format!("{header}{newline}"), |text, Entry { key, literal }| {
            let key = key.replace('\\', "\\\\").replace('`', "\\`").replace("${", "\\${").replace('\r', "\\r");
            text + &format!("{newline}exports[`{key}`] = {literal};{newline}")
        })
    }
}

fn entry(statement: Node) -> Option<Entry> {
    let assignment = statement.of(Kind::ExpressionStatement)?.value()?.of(Kind::AssignmentExpression)?;
    let target = assignment.first_child()?.of(Kind::ComputedMemberExpression)?;
    let value = assignment.value().filter(|value| value.string().is_some())?;
    let is_plain = target.first_child()?.is_global("exports") && assignment.operator() == Some("=");
    is_plain.then_some(Entry { key: target.last_child()?.string()?.into(), literal: value.text().into() })
}

/// What an inline snapshot stands for: its text without the indentation of the code around it.
pub fn inline_value(text: &str) -> String {
    let lines: Vec<&str> = text.split('\n').collect();
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    match lines.as_slice() {
        [first, body @ .., last] if first.trim().is_empty() && last.trim().is_empty() => {
            let indent = body.iter().filter(|line| !line.is_empty()).map(|line| indent_of(line)).min().unwrap_or(0);
            body.iter().map(|line| line.get(indent..).unwrap_or_default()).collect::<Vec<_>>().join("\n")
        }
        _ => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_file_keeps_its_values_and_line_ends_and_gets_the_runners_order() {
        let text = "// Jest Snapshot v1\r\n\r\nexports[`a 10`] = `\r\n\\`x\\`\r\n`;\r\n\r\nexports[`a 9`] = `1`;\r\n";
        let file = SnapshotFile::parse(text.into()).unwrap();
        assert_eq!(file.runner, Some(Runner::Jest));
        let entries = "exports[`a 9`] = `1`;\r\n\r\nexports[`a 10`] = `\r\n\\`x\\`\r\n`;\r\n";
        assert!(file.print(Runner::Vitest).ends_with(&format!("snapshot.html\r\n\r\n{entries}")));
    }

    #[test]
    fn what_is_no_snapshot_is_refused_at_its_line() {
        for rest in ["<<<<<<< HEAD", "run();", "exports[`b 1`] = `${x}`;", "exports[`b 1`] += `1`;"] {
            let error = SnapshotFile::parse(format!("exports[`a 1`] = `1`;\n{rest}\n")).unwrap_err();
            assert!(error.starts_with("at line 2,"), "{error}");
        }
    }

    #[test]
    fn an_inline_snapshot_loses_only_the_indentation_of_its_code() {
        assert_eq!(inline_value("\n    \"a\n\n      b\"\n  "), "\"a\n\n  b\"");
        assert_eq!(inline_value("\"a\n  b\""), "\"a\n  b\"");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_key_comes_back_as_it_was(key in "([a-c1 `$\\\\{}\r\n>:é😀]|\\$\\{|\\\\u){0,12}") {
            let entries = vec![Entry { key, literal: "`1`".into() }];
            let text = SnapshotFile { runner: None, entries: entries.clone(), newline: "\n" }.print(Runner::Jest);
            prop_assert_eq!(SnapshotFile::parse(text).unwrap().entries, entries);
        }

        #[test]
        fn a_damaged_file_is_refused_or_read_without_loss(
            parts in prop::collection::vec("exports\\[`a 1`\\] = `b`;\n|exports\\[`|`\\] = `|`;|[`\\\\é\r\n]|\\$\\{|\\\\u\\{?d8|// Jest", 0..8),
        ) {
            inline_value(&parts.concat());
            if let Ok(file) = SnapshotFile::parse(parts.concat()) {
                let entries = file.entries.clone();
                let again = SnapshotFile::parse(file.print(Runner::Vitest)).unwrap().entries;
                prop_assert!(again.len() == entries.len() && entries.iter().all(|entry| again.contains(entry)));
            }
        }
    }
}
