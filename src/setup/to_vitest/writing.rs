//! Writes each Vitest config, or joins it to the one that is there, with the files that go beside it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::convert::Converter;
use super::draft::{Draft, Script, WRITE_CONFIG};
use super::merge;
use super::target::{Targets, file_for};
use crate::needs::Need;
use crate::paths;
use crate::project::config::Basis;
use crate::setup::changes::{Changes, NOT_CHANGED};
use crate::setup::js::Js;
use crate::setup::migration::Migration;
use crate::setup::record::{Records, is_pristine};
use crate::setup::style::CodeStyle;

/// What a config is called that cannot join the one that is there.
const OWN_VARIANT: &str = "migrated";

/// A converted config that is yet to be written.
pub struct Prepared {
    converted: Js,
    draft: Draft,
    style: CodeStyle,
    /// The scripts that the other configs of its folder have generated.
    shared_scripts: BTreeMap<String, Script>,
    host_has_own_tests: bool,
}

pub fn prepare(
    migration: &Migration,
    index: usize,
    targets: &Targets,
    shared_scripts: BTreeMap<String, Script>,
) -> Prepared {
    let of_host = targets[&index].host.into_iter().flat_map(|host| migration.suites_of(host));
    let hosted = of_host.flat_map(|suite| &migration.layout.suites[suite].tests);
    let moved: BTreeSet<_> = migration.outcomes_of(index).flat_map(|outcome| &outcome.moved).collect();
    let others: BTreeSet<_> = hosted.filter(|test| !moved.contains(test)).cloned().collect();
    let mut draft = Draft { scripts: shared_scripts.clone(), ..Draft::default() };
    let converted = Converter { migration, targets }.convert(index, &others, &mut draft);
    let style = migration.style_of(index);
    Prepared { converted, draft, style, shared_scripts, host_has_own_tests: !others.is_empty() }
}

pub fn write(
    migration: &Migration,
    index: usize,
    targets: &mut Targets,
    prepared: Prepared,
    records: &mut Records,
    changes: &mut Changes,
) -> Draft {
    let Prepared { mut converted, mut draft, style, shared_scripts, host_has_own_tests } = prepared;
    let config = &migration.layout.configs[index];
    let (mut file, host) = (targets[&index].file.clone(), targets[&index].host);
    let earlier = migration.layout.progress.get(&config.home);

    let is_ours = earlier.is_some_and(|record| record.generated.contains_key(paths::name(&file)));
    let must_join = is_ours || config.basis == Basis::Strays;
    let host = host.map(|host| &migration.layout.configs[host]);
    let suits = must_join || host.is_none_or(|host| merge::agrees(host, &converted, host_has_own_tests));
    let stale = &Vec::from_iter(earlier.into_iter().flat_map(|record| record.share.iter().cloned()));
    if config.basis == Basis::Strays && converted == Js::empty() {
        // Nothing is needed of the config.
    } else if suits && is_pristine(migration, changes, &file) {
        records.generate(changes, &file, WRITE_CONFIG, text_of(&converted, &draft, &style));
        targets.entry(index).and_modify(|target| target.generated = Some(converted));
    } else if let Some(text) =
        host.filter(|_| suits).and_then(|host| merge::merged(host, &converted, &draft.head, stale))
    {
        records.keep(migration, &file);
        changes.write(&file, WRITE_CONFIG, text);
    } else if must_join {
        let message = "The moved tests need settings that could not be added to this config".into();
        let place = host.map_or(&config.settings.place, |host| &host.settings.place);
        records.keep(migration, &file);
        let help = format!("Add them by hand:\n  {}", converted.print(&style, "  ", 2));
        changes.manual(place, NOT_CHANGED, message, &help);
    } else {
        let variant = config.variant.as_ref().map_or(OWN_VARIANT.into(), |variant| format!("{variant}-{OWN_VARIANT}"));
        file = file_for(migration, config, Some(&variant));
        draft = Draft { scripts: shared_scripts, ..Draft::default() };
        converted = Converter { migration, targets }.convert(index, &BTreeSet::new(), &mut draft);
        if is_pristine(migration, changes, &file) {
            records.generate(changes, &file, WRITE_CONFIG, text_of(&converted, &draft, &style));
        }
        if let Some(host) = host {
            let name = paths::name(&file);
            let message = format!("The moved tests need other settings than this config has, so they get `{name}`");
            let help = "To run both with one command, list them in `test.projects`.";
            changes.note(&host.settings.place, "separate-vitest-config", message, help);
        }
    }
    let record = records.of(&config.home);
    record.share.extend(draft.share.iter().cloned());
    record.targets.insert(config.key().into(), paths::name(&file).into());
    write_beside(migration, &config.home, &draft, &style, records, changes);
    for (script, rule) in &draft.credits {
        changes.credit(&script.as_ref().map_or(file.clone(), |name| config.home.join(name)), rule);
    }
    targets.entry(index).and_modify(|target| target.file = file);
    draft
}

fn text_of(converted: &Js, draft: &Draft, style: &CodeStyle) -> String {
    let mut head = draft.head.clone();
    head.import("import { defineConfig } from 'vitest/config';");
    let mut body = converted.clone();
    if let Js::Object(sections) = &mut body
        && let Some(test) = sections.get_mut("test")
    {
        *test = Js::Open(Box::new(test.clone()));
    }
    let end = if style.semicolons { ";" } else { "" };
    let (head, body) = (style.statements(&head.text()), body.print_open(style, ""));
    style.with_line_ends(&format!("{head}\nexport default defineConfig({body}){end}\n"))
}

fn write_beside(
    migration: &Migration,
    home: &Path,
    draft: &Draft,
    style: &CodeStyle,
    records: &mut Records,
    changes: &mut Changes,
) {
    for (name, script) in &draft.scripts {
        let file = home.join(name);
        if records.of(home).generated.contains_key(name) {
            continue;
        }
        match changes.text(&file).filter(|_| !is_pristine(migration, changes, &file)) {
            Some(text) => {
                records.keep(migration, &file);
                changes.write(&file, WRITE_CONFIG, merge::with_script(&text, text.len(), script));
            }
            None => {
                records.generate(changes, &file, WRITE_CONFIG, style.with_line_ends(&style.statements(&script.text())))
            }
        }
    }
    for (need, rule) in &draft.needs {
        let Need::SupportFile { name, text, .. } = need else { continue };
        let file = home.join(name);
        if !text.is_empty() && is_pristine(migration, changes, &file) {
            records.generate(changes, &file, rule, style.with_line_ends(text));
        } else if !records.of(home).generated.contains_key(name) {
            records.keep(migration, &file);
        }
    }
}
