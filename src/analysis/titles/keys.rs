//! Translates a snapshot's key from one runner to the other.
//!
//! Jest joins titles with a space, so only the test file can say where one ends. Each test's full name is
//! worked out for both runners, with holes for what is unknown, and a key is matched against those names.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::each::Row;
use super::value::{QUOTED_HOLE, TEXT_HOLE, Value, is_hole};
use super::{each, possible_values, rows_of};
use crate::analysis::declarations::declarations;
use crate::analysis::suite_calls::{Block, RunnerCall, runner_callback};
use crate::engine::Context;
use crate::frameworks::{Behaviour, Runner};
use crate::observed::Fact;
use crate::source::{Kind, Node, Span};

pub const FILE_MATCHERS: [&str; 2] = ["toMatchSnapshot", "toThrowErrorMatchingSnapshot"];
/// Bounds on the names of one test, on helpers that call helpers, and on the ways to fill a name's holes.
const MOST_NAMES: usize = 5000;
const DEEPEST_HELPER: usize = 6;
const MOST_TRIES: usize = 2000;

/// Where a diagnostic about the snapshot file goes: at the first matcher that reads it.
pub fn first_file_matcher(cx: &Context) -> Option<Span> {
    FILE_MATCHERS.iter().flat_map(|name| cx.members(name)).filter_map(Node::last_child).map(Node::span).min()
}

#[derive(Debug, PartialEq, Eq)]
pub enum Translation {
    Key(String),
    /// No test that is known has this name.
    NoTest,
    /// There are several ways to read it, or it holds a value that the other runner prints differently.
    Unsure,
}

/// One name under the old runner and under the new, with the same holes in both.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Name {
    old: String,
    new: String,
}

pub struct Keys {
    from: Runner,
    to: Runner,
    /// The new names for each old one, with whether that test is seen to take a snapshot.
    exact: FxHashMap<String, Vec<(String, bool)>>,
    with_holes: Vec<(Name, bool)>,
    hints: Vec<Value>,
    /// The new name for each old one, by the titles of the run before the migration.
    split: FxHashMap<String, String>,
    /// The same, by the titles of both runs. Only this knows how the new runner prints a table's values.
    paired: FxHashMap<String, String>,
}

/// What stands between two titles in a key.
pub fn joint(runner: Runner) -> &'static str {
    &runner.framework().snapshots.joint
}

impl Keys {
    pub fn of(cx: &Context, from: Runner, to: Runner) -> Self {
        let calls = FILE_MATCHERS.iter().flat_map(|matcher| cx.members(matcher)).filter_map(Node::call);
        let hints = calls.filter_map(|call| call.arguments().last()).flat_map(|hint| possible_values(cx, hint));
        let names = |titles: &Vec<String>| (titles.join(joint(from)), titles.join(joint(to)));
        let mut keys = Self {
            from,
            to,
            exact: FxHashMap::default(),
            with_holes: Vec::new(),
            hints: hints.collect(),
            split: cx.file.titles.unwrap_or_default().iter().map(names).collect(),
            paired: cx.seen(Fact::Titles).flat_map(|symptom| symptom.values.clone()).collect(),
        };
        for (name, takes_snapshot) in (Namer { cx, from, to }).tests(0) {
            match name.old.contains(is_hole) || name.new.contains(is_hole) {
                true => keys.with_holes.push((name, takes_snapshot)),
                false => keys.exact.entry(name.old).or_default().push((name.new, takes_snapshot)),
            }
        }
        keys
    }

    pub fn translate(&self, key: &str) -> Translation {
        let Some((name, count)) = key.rsplit_once(' ') else { return Translation::NoTest };
        let [old_mark, new_mark] = [self.from, self.to].map(|it| it.framework().snapshots.hint_mark.as_str());
        let hinted = name.rmatch_indices(old_mark).map(|(at, _)| (&name[..at], Some(&name[at + old_mark.len()..])));
        let parts: Vec<(&str, Option<&str>)> = std::iter::once((name, None)).chain(hinted).collect();
        let key_for = |new: &str, hint: Option<&str>| {
            format!("{new}{}{} {count}", hint.map_or("", |_| new_mark), hint.unwrap_or_default())
        };
        let seen_in = |names: &FxHashMap<String, String>| {
            parts.iter().find_map(|(name, hint)| Some(key_for(names.get(*name)?, *hint)))
        };
        let depth = |key: &str| key.matches(" > ").count();
        match (seen_in(&self.paired), seen_in(&self.split), self.derive(&parts, &key_for)) {
            (Some(key), ..) => Translation::Key(key),
            (_, Some(seen), Translation::Key(derived)) if depth(&seen) == depth(&derived) => Translation::Key(derived),
            (_, Some(seen), _) => Translation::Key(seen),
            (_, None, derived) => derived,
        }
    }

    /// `parts` are the ways to take the old key apart into a name and a hint.
    fn derive(&self, parts: &[(&str, Option<&str>)], key_for: &dyn Fn(&str, Option<&str>) -> String) -> Translation {
        // The lowest rank is the likeliest reading.
        let mut readings = BTreeSet::new();
        for &(name, hint) in parts {
            let is_strange_hint = hint.is_some_and(|hint| !self.hints.contains(&Value::String(hint.into())));
            let key_for = |new: &str| key_for(new, hint);
            for (new, takes_snapshot) in self.exact.get(name).into_iter().flatten() {
                readings.insert(((0, is_strange_hint, !takes_snapshot, 0, false), Some(key_for(new))));
            }
            for (pattern, takes_snapshot) in &self.with_holes {
                let known = pattern.old.chars().filter(|&it| !is_hole(it)).count();
                let rank = (1, is_strange_hint, !takes_snapshot, usize::MAX - known, hint.is_none());
                readings.extend(fillings(pattern, name).into_iter().map(|new| (rank, new.map(|new| key_for(&new)))));
            }
        }
        let Some((best, key)) = readings.pop_first() else { return Translation::NoTest };
        let has_rival = readings.first().is_some_and(|(rank, _)| *rank == best);
        key.filter(|_| !has_rival).map_or(Translation::Unsure, Translation::Key)
    }
}

/// The new name for each way in which `old` fits the pattern; `None` where it cannot be told.
fn fillings(pattern: &Name, old: &str) -> Vec<Option<String>> {
    let pieces: Vec<&str> = pattern.old.split(is_hole).collect();
    let Some(rest) = pieces.first().and_then(|first| old.strip_prefix(first)) else { return Vec::new() };
    let (mut open, mut found) = (vec![(rest, Vec::new())], Vec::new());
    for _ in 0..MOST_TRIES {
        let Some((rest, fills)) = open.pop() else { return found };
        let Some(piece) = pieces.get(fills.len() + 1) else {
            found.extend(rest.is_empty().then(|| filled(&pattern.new, &fills)));
            continue;
        };
        for at in (0..=rest.len()).filter(|&at| rest.is_char_boundary(at)) {
            let is_last = fills.len() + 2 == pieces.len();
            if let Some(after) = rest[at..].strip_prefix(piece).filter(|after| !is_last || after.is_empty()) {
                open.push((after, [fills.as_slice(), &[&rest[..at]]].concat()));
            }
        }
    }
    vec![None]
}

fn filled(pattern: &str, fills: &[&str]) -> Option<String> {
    let (mut fills, mut name) = (fills.iter(), String::new());
    for character in pattern.chars() {
        if !is_hole(character) {
            name.push(character);
            continue;
        }
        let fill = *fills.next()?;
        let is_plain = fill.parse::<f64>().is_ok() || ["true", "false", "null", "undefined"].contains(&fill);
        match character {
            TEXT_HOLE => name += fill,
            _ if fill.starts_with(['{', '[']) => return None,
            QUOTED_HOLE if !is_plain => name += &Value::String(fill.into()).inspected(0)?,
            _ => name += fill,
        }
    }
    fills.next().is_none().then_some(name)
}

struct Namer<'n, 'a> {
    cx: &'n Context<'a>,
    from: Runner,
    to: Runner,
}

impl<'a> Namer<'_, 'a> {
    /// The file's own tests, and those that it has other files declare.
    fn tests(&self, depth: usize) -> Vec<(Name, bool)> {
        let (cx, graph) = (self.cx, self.cx.file.graph);
        let mut tests = Vec::new();
        for test in declarations(cx).into_iter().filter(|call| call.kind == Block::Test) {
            let takes_snapshot = FILE_MATCHERS.iter().any(|matcher| test.call.text().contains(matcher));
            let names = self.below(self.blocks_around(test.call, 0), &self.titles(test));
            tests.extend(names.into_iter().map(|name| (name, takes_snapshot)));
        }
        for binding in cx.source.bindings().filter(|_| depth < 2) {
            let module = binding.imported().map(|imported| cx.resolve(&imported.specifier));
            let declares_tests = |&module: &_| {
                graph.path(module).is_some() && ["it", "test"].iter().any(|it| graph.facts(module).api.contains(*it))
            };
            let inner = module
                .filter(declares_tests)
                .and_then(|module| cx.in_module(module, |cx| Namer { cx, ..*self }.tests(depth + 1)));
            let inner: Vec<Name> = inner.into_iter().flatten().map(|(name, _)| name).collect();
            for reference in binding.value_references().filter(|_| !inner.is_empty()) {
                tests.extend(self.below(self.blocks_around(reference, 0), &inner).into_iter().map(|name| (name, true)));
            }
        }
        tests
    }

    /// The full names of the blocks in which `node` runs. `None` is the file itself.
    fn blocks_around(&self, node: Node<'a>, depth: usize) -> Vec<Option<Name>> {
        for function in node.ancestors().filter(|node| node.is_function()) {
            if let Some(block) = runner_callback(self.cx, function).filter(|call| call.kind == Block::Suite) {
                return self.inside(block, depth);
            }
            let uses: Vec<Node> = function.declared_as().into_iter().flat_map(|name| name.value_references()).collect();
            if !uses.is_empty() && depth < DEEPEST_HELPER {
                let around = |usage: Node<'a>| match runner_callback(self.cx, usage) {
                    Some(block) => self.inside(block, depth + 1),
                    None => self.blocks_around(usage, depth + 1),
                };
                let outside = uses.into_iter().filter(|usage| !function.contains(*usage));
                return outside.flat_map(around).take(MOST_NAMES).collect::<BTreeSet<_>>().into_iter().collect();
            }
        }
        vec![None]
    }

    fn inside(&self, block: RunnerCall<'a>, depth: usize) -> Vec<Option<Name>> {
        self.below(self.blocks_around(block.call, depth), &self.titles(block)).into_iter().map(Some).collect()
    }

    fn below(&self, blocks: Vec<Option<Name>>, titles: &[Name]) -> Vec<Name> {
        let (old_joint, new_joint) = (joint(self.from), joint(self.to));
        let unknown = [Name { old: TEXT_HOLE.into(), new: super::value::VALUE_HOLE.into() }];
        let titles = if blocks.len() * titles.len() > MOST_NAMES { &unknown } else { titles };
        let join = |block: &Option<Name>, title: &Name| match block {
            Some(Name { old, new }) => {
                Name { old: format!("{old}{old_joint}{}", title.old), new: format!("{new}{new_joint}{}", title.new) }
            }
            None => title.clone(),
        };
        blocks.iter().flat_map(|block| titles.iter().map(move |title| join(block, title))).collect()
    }

    fn titles(&self, call: RunnerCall<'a>) -> Vec<Name> {
        let Some(title) = call.title() else { return Vec::new() };
        let texts = possible_values(self.cx, title).into_iter().map(|value| match value {
            Value::Function(name) => name,
            value => value.text().unwrap_or(TEXT_HOLE.into()),
        });
        let rows = call.table().map(|table| rows_of(self.cx, table));
        let (old, new) = ((self.from, self.cx.file.suite.version), (self.to, self.cx.file.target_version));
        let mut pairs = BTreeSet::new();
        for text in texts {
            let Some(rows) = &rows else {
                pairs.insert((text.clone(), text));
                continue;
            };
            // Only a template that is written in place has its placeholders rewritten.
            let new_text = match (title.kind(), self.to) {
                (Kind::StringLiteral | Kind::TemplateLiteral, Runner::Jest) => {
                    each::template_for_jest(&text, rows.as_deref())
                }
                (Kind::StringLiteral | Kind::TemplateLiteral, Runner::Vitest) => {
                    each::template_for_vitest(&text, rows.as_deref())
                }
                _ => text.clone(),
            };
            let known = rows.iter().flatten().enumerate().map(|(index, value)| Row { value, index: Some(index) });
            let pair = |row| (title_in(old, &text, row), title_in(new, &new_text, row));
            pairs.extend(known.map(pair));
            // Should a runner print an object otherwise than is thought here, its key must not pass for obsolete.
            if rows.is_none() || pairs.iter().any(|(old, new)| old.contains(['{', '[']) || new.contains(['{', '['])) {
                pairs.insert(pair(Row::UNKNOWN));
            }
        }
        pairs.into_iter().map(|titles| Name { old: in_key(old, titles.0), new: in_key(new, titles.1) }).collect()
    }
}

fn title_in((runner, version): (Runner, u32), template: &str, row: Row) -> String {
    match runner {
        Runner::Jest => each::jest_title(template, row),
        Runner::Vitest => each::vitest_title(template, row, version),
    }
}

fn in_key((runner, version): (Runner, u32), title: String) -> String {
    let escapes = runner.framework().has(Behaviour::EscapesBreaksInKeys, version);
    if escapes { title.replace('\r', "\\r").replace('\n', "\\n") } else { title }
}
