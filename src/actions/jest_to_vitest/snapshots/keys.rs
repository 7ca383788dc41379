//! The header and the keys of a test's snapshot file.

use crate::actions::declarations::runs_in_collection;
use crate::actions::suite_calls::runner_call;
use crate::actions::titles::keys::{FILE_MATCHERS, Keys, Translation};
use crate::engine::{Context, Fix};
use crate::report::text::plural;
use crate::settings::Runner;
use crate::snapshot::{self, SnapshotFile};
use crate::source::{Kind, Node, Span};

const MOST_KEYS_SHOWN: usize = 10;

pub fn rename_snapshot_keys<'a>(cx: &Context<'a>, _file: Node<'a>) -> Option<Fix> {
    let (path, mut fix) = (snapshot::path_of(&cx.source.path), Fix::new());
    let first_matcher =
        || FILE_MATCHERS.iter().flat_map(|name| cx.members(name)).filter_map(Node::last_child).map(Node::span).min();
    let Some(text) = cx.sibling(&path) else {
        let place = cx.file.suite.options.contains_key("snapshotResolver").then(first_matcher)??;
        let help =
            "In the stored keys, join the titles and the hint with ` > `, and run Vitest with `CI=true` to check them.";
        return fix
            .manual(
                place,
                "A `snapshotResolver` decides where these snapshots are, so their keys were not renamed",
                help,
            )
            .done();
    };
    let place = first_matcher().unwrap_or(Span::at(0));
    let mut file = match text.and_then(SnapshotFile::parse) {
        Ok(file) if file.runner == Some(Runner::Vitest) => return None,
        Ok(file) => file,
        Err(cause) => {
            let message = format!("The snapshot file of this test was left unchanged: {cause}");
            return fix.manual(place, message, "Mend it, and join the titles in each key with ` > `.").done();
        }
    };
    let (keys, has_unseen_tests) = (Keys::of(cx, Runner::Jest), has_unseen_tests(cx));
    let (mut unknown, mut obsolete) = (Vec::new(), Vec::new());
    file.entries.retain_mut(|entry| {
        match keys.translate(&entry.key) {
            Translation::Key(key) => entry.key = key,
            Translation::NoTest if !has_unseen_tests => {
                obsolete.push(entry.key.clone());
                return false;
            }
            _ => unknown.push(entry.key.clone()),
        }
        true
    });
    let listed = |keys: &[String]| {
        keys.iter().take(MOST_KEYS_SHOWN).map(|key| format!("\n    {}", key.escape_debug())).collect::<String>()
    };
    if !unknown.is_empty() {
        let message = format!(
            "Vitest's key for {} cannot be derived, so it would write a new one and check nothing",
            plural(unknown.len(), "snapshot")
        );
        let help = format!(
            "In the snapshot file, join the titles and the hint of these keys with ` > `, and check with `CI=true`:{}",
            listed(&unknown)
        );
        fix.manual(place, message, help);
    }
    if !obsolete.is_empty() {
        let message = format!(
            "Removed {} that no test has, since Vitest fails on those in CI",
            plural(obsolete.len(), "snapshot")
        );
        fix.note(place, message, format!("Jest reported these as obsolete:{}", listed(&obsolete)));
    }
    fix.write_sibling(path, file.print(Runner::Vitest)).done()
}

/// Whether, during collection, the file calls for its effects something that comes from elsewhere.
fn has_unseen_tests<'a>(cx: &Context<'a>) -> bool {
    cx.source.nodes_of(Kind::CallExpression).any(|call| {
        let root =
            std::iter::successors(Some(call), |it| it.callee().or(it.member().map(|it| it.0)).map(Node::resolved))
                .take(32)
                .last();
        let is_foreign = root.is_some_and(|root| {
            root.is(Kind::IdentifierReference)
                && cx.api(root).is_none()
                && root.binding().is_none_or(|it| it.imported().is_some() || it.is_parameter())
        });
        let outer =
            call.ancestors().find(|it| it.is_function()).and_then(Node::passed_to).map_or(call, |(outer, _)| outer);
        let is_in_loop = outer.method_call().is_some_and(|it| it.1 == "forEach") && runs_in_collection(cx, outer);
        let takes_tests =
            call.arguments().any(|it| it.is_function()) && call.method_call().is_none_or(|it| it.1 != "forEach");
        call.as_statement().is_some()
            && runner_call(cx, call).is_none()
            && cx.called_api(call).is_none()
            && (is_foreign || takes_tests && root.is_some_and(|it| !it.is_function()))
            && (runs_in_collection(cx, call) || is_in_loop)
    })
}
