//! The header and the keys of a test's snapshot file.

use crate::analysis::titles::keys::{Keys, Translation, first_file_matcher};
use crate::analysis::{Phase, runner_call, runs_in, stored_at};
use crate::engine::{Context, Fix};
use crate::frameworks::Runner;
use crate::snapshot::SnapshotFile;
use crate::source::{Kind, Node};
use crate::text::{plural, printable};

const MOST_KEYS_SHOWN: usize = 10;

pub fn rename_snapshot_keys<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let (path, mut fix) = (stored_at(cx), Fix::new());

    let Some(text) = cx.sibling(&path) else {
        let place = cx.file.suite.options.contains_key("snapshotResolver").then(|| first_file_matcher(cx))??;
        let help =
            "In the stored keys, join the titles and the hint with ` > `, and run Vitest with `CI=true` to check them.";
        let message = "A `snapshotResolver` decides where these snapshots are, so their keys were not renamed";
        return fix.manual(place, message, help).done();
    };
    let place = first_file_matcher(cx).unwrap_or_default();
    let mut file = match text.and_then(SnapshotFile::parse) {
        Ok(file) if file.runner == Some(Runner::Vitest) => return None,
        Ok(file) => file,
        Err(cause) => {
            let message = format!("The snapshot file of this test was left unchanged: {cause}");
            return fix.manual(place, message, "Mend it, and join the titles in each key with ` > `.").done();
        }
    };
    let (keys, has_unseen_tests) =
        (Keys::of(cx, Runner::Jest, Runner::Vitest), cx.file.titles.is_none() && has_unseen_tests(cx));
    let (mut unknown, mut obsolete) = (Vec::new(), Vec::new());
    file.entries.retain_mut(|entry| {
        match keys.translate(&entry.key) {
            Translation::Key(key) => entry.key = key,
            // A key that is only a count was stored from outside any test.
            Translation::NoTest if !has_unseen_tests && !entry.key.starts_with(' ') => {
                obsolete.push(entry.key.clone());
                return false;
            }
            _ => unknown.push(entry.key.clone()),
        }
        true
    });
    let listed = |keys: &[String]| {
        keys.iter().take(MOST_KEYS_SHOWN).map(|key| format!("\n    {}", printable(key))).collect::<String>()
    };
    if !unknown.is_empty() {
        let count = plural(unknown.len(), "snapshot");
        let message =
            format!("Vitest's key for {count} cannot be derived, so it would write a new one and check nothing");
        let help =
            "In the snapshot file, join the titles and the hint of these keys with ` > `, and check with `CI=true`:";
        fix.manual(place, message, format!("{help}{}", listed(&unknown)));
    }
    if !obsolete.is_empty() {
        let count = plural(obsolete.len(), "snapshot");
        let message = format!("Removed {count} that no test has, since Vitest fails on those in CI");
        fix.note(place, message, format!("No title in the file fits these keys:{}", listed(&obsolete)));
    }
    fix.write_sibling(path, file.print(Runner::Vitest)).done()
}

/// Whether, outside its tests and hooks, the file calls something from elsewhere for its effects.
fn has_unseen_tests<'a>(cx: &Context<'a>) -> bool {
    let is_foreign = |call: Node<'a>| {
        let steps =
            std::iter::successors(Some(call), |it| it.callee().or(it.member().map(|it| it.0)).map(Node::resolved));
        let root = steps.take(32).last().filter(|root| root.is(Kind::IdentifierReference) && cx.api(*root).is_none());
        root.is_some_and(|root| {
            let is_built_in = root.binding().is_none() && ["Object", "console", "process"].contains(&root.text());
            !is_built_in && call.method_call().is_none_or(|(_, name)| name != "forEach" && !name.starts_with("mock"))
        })
    };
    let calls =
        cx.source.nodes_of(Kind::CallExpression).filter(|it| it.as_statement().is_some() || it.returned_by().is_some());
    calls
        .filter(|&call| runner_call(cx, call).is_none() && is_foreign(call))
        .any(|call| may_run_in_collection(cx, call))
}

/// What is handed to the API, as a mock's implementation is, declares no test.
fn may_run_in_collection<'a>(cx: &Context<'a>, node: Node<'a>) -> bool {
    let is_handed_to_api = |it: Node<'a>| {
        it.passed_to().is_some_and(|(call, _)| cx.called_api(call).is_some() && runner_call(cx, call).is_none())
    };
    !node.ancestors().any(is_handed_to_api) && runs_in(cx, node, &[Phase::Collection]).is_possible()
}
