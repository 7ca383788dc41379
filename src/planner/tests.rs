//! Seeded variations of the fixtures and of the rules' examples: the result parses, keeps every comment, and is a fixed point.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use rayon::prelude::*;

use crate::frameworks::Runner;
use crate::paths::is_script;
use crate::plan::Plan;
use crate::project::Layout;
use crate::rules::Rules;
use crate::settings::{RuleChoice, RuleSet, Settings, Task};
use crate::source::{Flag, Kind, Node, Source};

type Files = BTreeMap<String, String>;

/// One way to write the same code.
#[derive(Clone, Debug)]
struct Variation {
    /// For each place in turn: nothing, a block comment, a line comment or a line break.
    gaps: Vec<u8>,
    renames: bool,
    swaps_quotes: bool,
    has_tabs: bool,
    has_crlf: bool,
}

fn variations() -> impl Strategy<Value = Variation> {
    (prop::collection::vec(0..14u8, 61), any::<[bool; 4]>()).prop_map(
        |(gaps, [renames, swaps_quotes, has_tabs, has_crlf])| Variation {
            gaps,
            renames,
            swaps_quotes,
            has_tabs,
            has_crlf,
        },
    )
}

impl Variation {
    fn apply(&self, name: &str, text: &str) -> String {
        let Ok(source) = Source::parse(Path::new(name), text.into()) else { return text.into() };
        let mut edits: Vec<(usize, usize, String)> = Vec::new();
        for (place, node) in source.root().descendants().filter(|node| takes_gap(*node)).enumerate() {
            let gap = [format!("/* kept {place} */ "), format!("// kept {place}\n"), "\n".into()];
            edits.extend(
                gap.get(usize::from(self.gaps[place % self.gaps.len()]))
                    .map(|gap| (node.start(), node.start(), gap.clone())),
            );
        }
        for string in
            source.nodes_of(Kind::StringLiteral).filter(|it| self.swaps_quotes && !it.text().contains(['"', '\\']))
        {
            edits.push((string.start(), string.end(), string.text().replace('\'', "\"")));
        }
        let is_shorthand = |node: Node| {
            node.ancestors()
                .take(2)
                .any(|it| it.has(Flag::Shorthand) || it.is(Kind::AssignmentTargetPropertyIdentifier))
        };
        for binding in source.bindings().filter(|it| self.renames && !it.is_top_level()) {
            let mentions: Vec<Node> = binding.references().chain([binding.identifier]).collect();
            if !mentions.iter().any(|it| is_shorthand(*it)) {
                edits.extend(mentions.iter().map(|it| (it.end(), it.end(), "É".into())));
            }
        }
        edits.sort();
        let mut varied = text.to_string();
        edits.into_iter().rev().for_each(|(start, end, new)| varied.replace_range(start..end, &new));
        let varied = if self.has_tabs { varied.replace("\n  ", "\n\t") } else { varied };
        if self.has_crlf { varied.replace('\n', "\r\n") } else { varied }
    }
}

/// Where a comment or a line break changes nothing.
fn takes_gap(node: Node) -> bool {
    let is_statement = node.parent().is_some_and(Node::is_block)
        && node.previous_sibling().is_some()
        && node.leading_semicolon().is_none();
    let is_arrow_body = node.parent_of(Kind::ArrowFunctionExpression).and_then(Node::body) == Some(node);
    is_statement || is_arrow_body || node.is(Kind::ObjectProperty) || node.outer() == node && node.passed_to().is_some()
}

fn comments(files: &Files) -> Vec<String> {
    let sources = files.iter().filter(|(name, _)| is_script(Path::new(name)));
    let sources = sources.map(|(name, text)| {
        Source::parse(Path::new(name), text.clone()).unwrap_or_else(|error| panic!("{name}: {error:?}\n{text}"))
    });
    let kept = |source: Source| {
        let comments = source.comments().iter().map(|it| source.slice(*it).trim().to_string());
        comments.filter(|it| it.contains("kept ")).collect::<Vec<_>>()
    };
    sources.flat_map(kept).collect()
}

fn read_tree(root: &Path) -> Files {
    let paths =
        ignore::WalkBuilder::new(root).standard_filters(false).build().flatten().map(ignore::DirEntry::into_path);
    paths.filter_map(|path| Some((crate::paths::slashed(root, &path), std::fs::read_to_string(&path).ok()?))).collect()
}

fn write_tree(files: &Files, vary: impl Fn(&str, &str) -> String) -> (tempfile::TempDir, PathBuf) {
    let scratch = tempfile::tempdir().unwrap();
    let root = scratch.path().canonicalize().unwrap();
    for (name, text) in files {
        let is_varied = is_script(Path::new(name)) && !name.contains("config") && !name.contains("node_modules");
        std::fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        std::fs::write(root.join(name), if is_varied { vary(name, text) } else { text.clone() }).unwrap();
    }
    (scratch, root)
}

fn plan(rules: &Rules, task: Task, root: &Path) -> Plan {
    let settings = Settings { may_run_project_code: false, ..Settings::for_folder(task, root) };
    let mut layout = Layout::discover(&settings).unwrap();
    layout.libraries = rules.libraries.clone();
    super::plan_with(&settings, rules, &layout, &|_, _| {})
}

fn check(rules: &Rules, task: Task, files: &Files, variation: &Variation) {
    let (_scratch, root) =
        write_tree(files, |name, text| variation.apply(name, text).replace("kept ", &format!("kept {name} ")));
    let before = read_tree(&root);
    let first = plan(rules, task, &root);
    if let Some(fault) = first.diagnostics.iter().find(|it| it.rule == "faulty-rewrite") {
        panic!("{}\n{}", fault.message, std::fs::read_to_string(&fault.path).unwrap());
    }
    for change in first.changes {
        match change.after {
            Some(bytes) => std::fs::write(change.path, bytes).unwrap(),
            None => std::fs::remove_file(change.path).unwrap(),
        }
    }
    let after = read_tree(&root);
    let kept = comments(&after);
    if let Some(lost) = comments(&before).into_iter().find(|comment| !kept.contains(comment)) {
        let name = before.keys().find(|name| before[*name].contains(&lost)).unwrap();
        panic!("{name} lost `{lost}`:\n{}\n{}", before[name], after[name]);
    }
    let again = plan(rules, task, &root);
    assert!(again.changes.is_empty(), "a second run changes {:?} of {after:#?}", again.changes[0].path);
}

fn samples(rules: &Rules) -> Vec<(Task, Files)> {
    let to_vitest = Task::Migrate { to: Runner::Vitest, fix: false };
    let fixtures = ["sample", "module-mocks", "manual-mocks", "ts-jest-mocks", "commonjs", "runner", "timers", "typed"];
    let fixtures =
        fixtures.map(|name| (to_vitest, read_tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name))));
    let examples = rules
        .all
        .iter()
        .flat_map(|rule| rule.examples.iter().filter(|it| it.to.is_some()).map(move |example| (rule.set, example)));
    let examples = examples.map(|(set, example)| (RuleSet::task(set).0, example.files_for(RuleSet::task(set).1)));
    fixtures.into_iter().chain(examples).collect()
}

#[test]
fn variations_of_layout_comments_quotes_and_names_migrate_cleanly() {
    let rules = Rules::load(&RuleChoice::default()).unwrap();
    let mut runner = TestRunner::new(ProptestConfig { rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() });
    let mut draw = || proptest::strategy::ValueTree::current(&variations().new_tree(&mut runner).unwrap());
    let cases: Vec<_> = samples(&rules).into_iter().map(|sample| (sample, [draw(), draw(), draw(), draw()])).collect();
    cases
        .par_iter()
        .for_each(|((task, files), variations)| variations.iter().for_each(|it| check(&rules, *task, files, it)));
}

#[test]
fn rules_give_the_same_code_in_any_order_that_their_keys_allow() {
    let load = || Rules::load(&RuleChoice::default()).unwrap();
    let (rules, shuffled) = (load(), [1, 2, 3, 4, 5, 6, 7, 8].map(|seed| load().shuffled(seed)));
    let faults = std::sync::Mutex::new(BTreeMap::new());
    let fixture = |name: &str| read_tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name));
    let to_jest = Task::Migrate { to: Runner::Jest, fix: false };
    let others = vec![(Task::Fix, fixture("broken-mocks")), (to_jest, fixture("vitest-shop"))];
    [samples(&rules), others].concat().par_iter().for_each(|(task, files)| {
        let (_scratch, root) = write_tree(files, |_, text| text.into());
        let expected = plan(&rules, *task, &root).changes;
        for found in shuffled.iter().map(|rules| plan(rules, *task, &root).changes) {
            assert_eq!(found.len(), expected.len(), "{files:#?}");
            for (found, expected) in found.iter().zip(&expected).filter(|(one, other)| one.after != other.after) {
                let [old, new] = [expected, found].map(|it| String::from_utf8_lossy(it.after.as_deref().unwrap()));
                let diff = similar::TextDiff::from_lines(&old, &new).unified_diff().to_string();
                faults.lock().unwrap().insert(diff, format!("{:?} or {:?}", expected.rules, found.rules));
            }
        }
    });
    let faults: String = faults.into_inner().unwrap().iter().map(|(diff, rules)| format!("{rules}\n{diff}")).collect();
    assert!(faults.is_empty(), "one of these rules needs `after`:\n{faults}");
}
