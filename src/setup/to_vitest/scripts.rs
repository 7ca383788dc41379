//! The scripts of `package.json`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::command;
use super::conversion::{Converted, splice};
use super::sharing::{Ignores, full_list};
use super::verdicts::{Verdict, Verdicts};
use crate::frameworks::Runner;
use crate::project::Package;
use crate::project::progress::ChangedScript;
use crate::project::script::lines::Origin;
use crate::project::script::runs::CallId;
use crate::project::script::shell::quote;
use crate::project::script::{Call, flags, runs};
use crate::setup::changes::Changes;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::setup::record::{Records, SIDE_BY_SIDE};

pub const TEST_SCRIPTS: &str = "test-scripts";

pub struct Scripts<'s> {
    pub migration: &'s Migration<'s>,
    pub verdicts: &'s Verdicts<'s>,
    pub ignores: &'s Ignores,
}

struct NewScript {
    text: String,
    runs_both: bool,
    calls: Vec<(CallId, Converted)>,
}

impl Scripts<'_> {
    /// Returns the calls that it converted.
    pub fn convert(&self, records: &mut Records, changes: &mut Changes) -> BTreeSet<CallId> {
        let layout = self.migration.layout;
        let mut packages: BTreeMap<usize, BTreeMap<&str, NewScript>> = BTreeMap::new();
        for (index, line) in layout.commands.lines.iter().enumerate().filter(|(_, line)| !line.calls.is_empty()) {
            let Origin::Script { package, name } = &line.origin else { continue };
            let script = self.convert_script(index, &layout.packages[*package].folder, name, records);
            if changes.is_enabled(script.rule()) && !script.calls.is_empty() {
                packages.entry(*package).or_default().insert(name, script);
            }
        }
        let mut written = BTreeSet::new();
        for (package, scripts) in packages.iter().map(|(index, scripts)| (&layout.packages[*index], scripts)) {
            write(package, scripts, changes);
            for (name, script) in scripts {
                let has_changed = package.manifest["scripts"][name] != script.text;
                for (id, converted) in script.calls.iter().filter(|_| has_changed) {
                    self.verdicts.follow_up(*id, converted, changes);
                }
                written.extend(script.calls.iter().map(|(id, _)| *id));
            }
        }
        written
    }

    /// A script that an earlier run made run both runners is converted anew from what it was before.
    fn convert_script(&self, index: usize, folder: &Path, name: &str, records: &mut Records) -> NewScript {
        let layout = self.migration.layout;
        let line = &layout.commands.lines[index];
        let is_old = |call: &Call| call.runner() != Some(Runner::Vitest);
        let ids: Vec<_> = (0..line.calls.len()).map(|at| (index, at)).filter(|id| is_old(&line.calls[id.1])).collect();
        let direct = ids.iter().flat_map(|id| layout.commands.runs_of(*id)).find(|run| run.inner.is_none());
        let home = direct.and_then(|run| run.config).map_or(folder, |config| &layout.configs[config].home);
        let earlier = layout.progress.get(home).and_then(|record| record.scripts.get(name));
        let before = earlier.filter(|script| script.after == line.text).map_or(&line.text, |script| &script.before);
        // One that was edited since keeps the Vitest command that it has.
        let was_edited = earlier.is_some() && *before == line.text;
        let has_vitest = was_edited && !line.calls.iter().all(is_old);
        let calls = runs::calls_in(before, Some(folder), &layout.packages);

        let (mut edits, mut script) =
            (Vec::new(), NewScript { text: String::new(), runs_both: false, calls: Vec::new() });
        for (id, call) in ids.into_iter().zip(calls.iter().filter(|call| is_old(call))) {
            let converted = match self.verdicts.as_written(id, before, call) {
                Verdict::Shared(converted, config) => {
                    let both = self.both(before, call, config, converted.text(before, call));
                    edits.extend((!has_vitest).then_some((call.whole(), both)));
                    script.runs_both = true;
                    converted
                }
                Verdict::Converted(converted) if has_vitest && call.runner().is_some() => {
                    edits.push((with_operator(before, call), String::new()));
                    converted
                }
                Verdict::Converted(converted) => {
                    edits.extend(converted.edits.iter().cloned());
                    converted
                }
                Verdict::Unconcerned | Verdict::Left(_) => continue,
            };
            script.calls.push((id, converted));
        }
        script.text = splice(before, edits);
        if script.runs_both && (script.text != *before || was_edited) {
            let fresh = ChangedScript { before: before.clone(), after: script.text.clone() };
            records.of(home).scripts.insert(name.into(), earlier.filter(|_| was_edited).cloned().unwrap_or(fresh));
        }
        script
    }

    /// Vitest and then Jest. A script that watches stays with Jest, since the first of two would never end.
    fn both(&self, line: &str, call: &Call, index: usize, vitest: String) -> String {
        let config = &self.migration.layout.configs[index];
        let flags = flags::parse(&call.arguments, Runner::Jest);
        let has = |names: &[&str]| flags.iter().any(|flag| names.contains(&flag.name.as_str()));
        let mut jest = line[call.whole()].to_string();
        let narrows = has(&["", "testPathPatterns", "testPathIgnorePatterns", "selectProjects", "ignoreProjects"])
            && !has(&["passWithNoTests"]);
        let lenient = if narrows { " --passWithNoTests" } else { "" };
        jest += lenient;
        if let Some((patterns, _)) =
            self.ignores.get(&index).filter(|(_, by_flag)| *by_flag || has(&["testPathIgnorePatterns"]))
        {
            let suite = self.migration.suites_of(index).next().filter(|_| !has(&["testPathIgnorePatterns"]));
            let own = suite.map(|suite| full_list(config, &self.migration.layout.suites[suite])).unwrap_or_default();
            jest.extend(own.iter().chain(patterns).map(|it| format!(" --testPathIgnorePatterns={}", quote(it))));
        }
        if config.settings.get("coverageThreshold").is_some() && !has(&["coverageThreshold"]) {
            jest += " --coverageThreshold={}";
        }
        if command::watches(&flags) == Some(true) {
            return jest;
        }
        let would_watch = call.watches_by_default() && !vitest.contains("vitest run");
        let vitest = if would_watch { vitest.replacen("vitest", "vitest run", 1) } else { vitest };
        format!("{vitest}{lenient} && {jest}")
    }
}

impl NewScript {
    fn rule(&self) -> &'static str {
        if self.runs_both { SIDE_BY_SIDE } else { TEST_SCRIPTS }
    }
}

/// The call with the `&&` that joins it to its neighbour.
fn with_operator(line: &str, call: &Call) -> std::ops::Range<usize> {
    let (before, after) =
        (line.get(..call.whole().start).unwrap_or_default(), line.get(call.end..).unwrap_or_default());
    match before.trim_end_matches([' ', '&', ';']).len() {
        0 => 0..line.len() - after.trim_start_matches([' ', '&', ';']).len(),
        start => start..call.end,
    }
}

/// All at once, since each edit of JSON would parse the file again.
fn write(package: &Package, scripts: &BTreeMap<&str, NewScript>, changes: &mut Changes) {
    let file = package.manifest_path();
    for rule in [TEST_SCRIPTS, SIDE_BY_SIDE] {
        let manifest = Literal::json(changes.text(&file).unwrap_or_default());
        let members = manifest.node(&["scripts"]).into_iter().flat_map(|node| node.members);
        let edits = members.filter_map(|member| {
            let script = scripts.get(member.key.as_deref()?).filter(|script| script.rule() == rule)?;
            (member.text.as_ref() != Some(&script.text)).then_some(())?;
            Some((member.value, serde_json::to_string(&script.text).ok()?))
        });
        let edits: Vec<_> = edits.collect();
        if !edits.is_empty() {
            changes.write(&file, rule, splice(manifest.text(), edits));
        }
    }
}
