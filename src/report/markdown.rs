//! `--format markdown`: a review that fits a GitHub comment, and so a step summary too.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::diff::Texts;
use super::markup::{code, code_in_html, escape, fenced, prose};
use super::{Report, kind_of, patch, summary};
use crate::plan::{Diagnostic, FileChange, Severity};
use crate::text::{clipped, plural};

/// A comment holds 65,536 characters. Counting bytes errs on the safe side, and the rest is room for
/// the words on what was left out and for a line that the poster adds.
const MOST_BYTES: usize = 64_000;
/// So that one long diff does not crowd out the others.
const MOST_BYTES_A_DIFF: usize = 12_000;
const MOST_RULES: usize = 40;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page(overview(report));
    let listed = |severity| report.diagnostics(severity).map(|diagnostic| finding(report, diagnostic));
    let (manual, notes) = (report.diagnostics(Severity::Manual).count(), report.diagnostics(Severity::Note).count());
    let files = if report.quiet { &[][..] } else { &report.plan.changes };

    let manual_left = manual - page.section("### Needs a person\n\n", listed(Severity::Manual), "", MOST_BYTES);
    let opening = format!("<details><summary>{}</summary>\n\n", plural(notes, "note"));
    let notes_left = notes - page.section(&opening, listed(Severity::Note), "</details>\n\n", MOST_BYTES / 4);
    let diffs = files.iter().map(|change| folded_diff(report, change));
    let files_left = files.len() - page.section("### Changes\n\n", diffs, "", MOST_BYTES);

    let left_out = [(manual_left, "manual diagnostic"), (notes_left, "note"), (files_left, "diff")];
    let left_out: Vec<_> = left_out.iter().filter(|(count, _)| *count > 0).map(|(n, noun)| plural(*n, noun)).collect();
    if !left_out.is_empty() {
        page.0 += &format!(
            "> Left out to fit GitHub's limit: {}. The same command without `--format markdown` shows everything.\n",
            left_out.join(", ")
        );
    }
    writeln!(out, "{}", page.0.trim_end())
}

struct Page(String);

impl Page {
    /// Adds items for as long as they fit in the page and in `most` bytes, and says how many did.
    fn section(&mut self, opening: &str, items: impl Iterator<Item = String>, closing: &str, most: usize) -> usize {
        let mut room = MOST_BYTES.saturating_sub(self.0.len() + opening.len() + closing.len()).min(most);
        let fitting = items.map_while(|item| {
            room = room.checked_sub(item.len())?;
            Some(item)
        });
        let fitting: Vec<String> = fitting.collect();
        if !fitting.is_empty() {
            self.0.extend([opening, &fitting.concat(), closing]);
        }
        fitting.len()
    }
}

fn overview(report: &Report) -> String {
    let (headline, scanned, changed) = (summary::headline(report), report.plan.scanned, report.plan.changes.len());
    let [manual, notes] = [Severity::Manual, Severity::Note].map(|severity| report.diagnostics(severity).count());
    let mut page = Page(format!(
        "## mockmod\n\n**{headline}.**\n\n| Scripts scanned | Files changed | Needs a person | Notes |\n\
         | --: | --: | --: | --: |\n| {scanned} | {changed} | {manual} | {notes} |\n\n"
    ));
    let steps = summary::next_steps(report).into_iter().map(|step| format!("- {}\n", prose(&step)));
    page.section("", steps, "\n", MOST_BYTES / 16);

    let mut files_by_rule: BTreeMap<&str, usize> = BTreeMap::new();
    for rule in report.plan.changes.iter().flat_map(|change| &change.rules) {
        *files_by_rule.entry(rule).or_default() += 1;
    }
    let mut rules: Vec<_> = files_by_rule.into_iter().collect();
    rules.sort_by_key(|(_, files)| std::cmp::Reverse(*files));
    let rows = rules.iter().take(MOST_RULES).map(|(id, files)| {
        let message = report.rule(id).map_or("", |rule| &rule.message);
        format!("| {} | {files} | {} |\n", code(id), prose(&clipped(message, 200)))
    });
    let opening =
        "<details><summary>The rules that fired most</summary>\n\n| Rule | Files | Why |\n| --- | --: | --- |\n";
    page.section(opening, rows, "\n</details>\n\n", MOST_BYTES / 8);
    page.0
}

fn finding(report: &Report, diagnostic: &Diagnostic) -> String {
    let place = format!("{}:{}", report.name(&diagnostic.path), diagnostic.position.line);
    let message = prose(&clipped(&diagnostic.message, 500));
    let mut text = format!("**{}** ({})<br>{message}\n\n", code(&place), escape(&diagnostic.rule));
    if !diagnostic.line_text.trim().is_empty() {
        text += &format!("{}\n", fenced("ts", &clipped(diagnostic.line_text.trim(), 200)));
    }
    match clipped(diagnostic.help.trim(), 1500) {
        help if help.is_empty() => text,
        help if help.contains('\n') => format!("{text}{}\n", fenced("text", &help)),
        help => format!("{text}> **Help:** {}\n\n", prose(&help)),
    }
}

fn folded_diff(report: &Report, change: &FileChange) -> String {
    let texts = Texts::of(change);
    let diff = texts.diff();
    let mut hunks = Vec::new();
    patch::push_hunks(&diff, &mut hunks);
    let hunks = String::from_utf8_lossy(&hunks);
    let mut size = 0;
    let shown = hunks.lines().map(|line| format!("{}\n", clipped(line, 400))).take_while(|line| {
        size += line.len();
        size <= MOST_BYTES_A_DIFF
    });
    let shown: String = shown.collect();
    let rest = match hunks.lines().count() - shown.lines().count() {
        0 => String::new(),
        count => format!("Left out: {}.\n\n", plural(count, "more line")),
    };
    let (name, kind) = (code_in_html(&report.name(&change.path)), kind_of(change));
    let title = format!("{name} {kind}, +{} −{}", diff.added(), diff.removed());
    let rules = change.rules.iter().map(|rule| code(rule)).collect::<Vec<_>>().join(", ");
    format!("<details><summary>{title}</summary>\n\n{}\n{rest}Rules: {rules}\n\n</details>\n\n", fenced("diff", &shown))
}
