//! The rules themselves, for a terminal and as the Markdown reference.

use similar::{ChangeTag, TextDiff};

use super::markup::{code, fenced, prose};
use crate::plan::Severity;
use crate::report::colours::{BOLD, CYAN, DIM, GREEN, RED, paint};
use crate::rules::{Example, Rule};
use crate::settings::RuleSet;
use crate::text::printable;

fn command(rule: &Rule) -> &'static str {
    match rule.set {
        _ if !rule.is_built_in => "Your rules",
        Some(RuleSet::JestToVitest) => "migrate --to vitest",
        Some(RuleSet::VitestToJest) => "migrate --to jest",
        Some(RuleSet::Fix) => "fix",
        None => "Every command",
    }
}

fn by_command<'a>(rules: &'a [&'a Rule]) -> impl Iterator<Item = (&'static str, &'a [&'a Rule])> {
    rules.chunk_by(|a, b| command(a) == command(b)).map(|group| (command(group[0]), group))
}

pub fn list(rules: &[&Rule]) -> String {
    let width = rules.iter().map(|rule| rule.id.chars().count()).max().unwrap_or(0);
    let mut page = String::new();
    for (command, group) in by_command(rules) {
        page += &format!("{}\n", paint(BOLD, command));
        for rule in group {
            page += &format!("  {}  {}\n", paint(CYAN, format!("{:width$}", rule.id)), printable(&rule.message));
        }
        page += "\n";
    }
    page + "`mockmod rules ID` explains one.\n"
}

pub fn explanation(rule: &Rule) -> String {
    let (id, command) = (paint(BOLD, &rule.id), paint(DIM, format!("({})", command(rule))));
    let mut page = format!("{id} {command}\n{}\n", printable(&rule.message));
    for paragraph in paragraphs(rule) {
        page += "\n";
        page.extend(paragraph.lines().map(|line| format!("{}\n", printable(line))));
    }
    for (path, lines) in rule.examples.iter().flat_map(diffs) {
        page += &format!("\n{}\n", paint(DIM, printable(path)));
        for line in lines {
            let style = match line.chars().next() {
                Some('-') => RED,
                Some('+') => GREEN,
                _ => anstyle::Style::new(),
            };
            page += &format!("  {}\n", paint(style, printable(&line)));
        }
    }
    page
}

pub fn reference(rules: &[&Rule]) -> String {
    let mut page = String::from("# Rules\n\nGenerated from the rule files by `mockmod rules --format markdown`.\n");
    for (command, group) in by_command(rules) {
        page += &format!("\n## {command}\n");
        for rule in group {
            page += &format!("\n### {}\n\n{}.\n", code(&rule.id), prose(rule.message.trim_end_matches('.')));
            for paragraph in paragraphs(rule) {
                page += &format!("\n{}\n", prose(paragraph).trim_end());
            }
            for (path, lines) in rule.examples.iter().take(1).flat_map(diffs) {
                page += &format!("\n{}\n", fenced("diff", &format!("# {path}\n{}", lines.join("\n"))).trim_end());
            }
        }
    }
    page
}

fn paragraphs(rule: &Rule) -> impl Iterator<Item = &str> {
    let mending = match (rule.waits_for_an_error(), rule.mends_errors()) {
        (true, _) => "Only `--verify` applies it, where a run shows the need.",
        (_, true) => "`--verify` also applies it where only a run shows the need.",
        _ => "",
    };
    [rule.why.as_str(), rule.help.as_str(), severity(rule), mending].into_iter().filter(|text| !text.is_empty())
}

fn severity(rule: &Rule) -> &'static str {
    match rule.only_reports() {
        Some(Severity::Manual) => "It changes nothing, and is reported as `manual`.",
        Some(Severity::Note) => "It changes nothing, and is reported as a `note`.",
        None => "",
    }
}

/// For each file that an example shows, its lines behind ` `, `-` or `+`.
fn diffs(example: &Example) -> Vec<(&str, Vec<String>)> {
    let whole = |text: &str| format!("{}\n", text.trim_end());
    let (before, after) = (whole(&example.from), whole(example.to.as_ref().unwrap_or(&example.from)));
    let diff = TextDiff::from_lines(&before, &after);
    let lines = diff.iter_all_changes().map(|change| {
        let sign = match change.tag() {
            ChangeTag::Equal => ' ',
            ChangeTag::Delete => '-',
            ChangeTag::Insert => '+',
        };
        format!("{sign}{}", change.value()).trim_end().to_string()
    });
    let added = |text: &String| text.lines().map(|line| format!("+{line}")).collect();
    let results = example.results.iter().map(|(path, text)| (path.as_str(), added(text)));
    std::iter::once((example.path(), lines.collect())).chain(results).collect()
}
