//! Chooses the file for each Jest config, and writes it with the files that go beside it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::draft::{Draft, VitestSuite, WRITE_CONFIG};
use super::{options, setup_files, sharing, transform};
use crate::frameworks::Runner;
use crate::needs::support::IMPORT_META;
use crate::paths;
use crate::project::config::{Basis, Member, Place};
use crate::setup::changes::{Changes, NOT_CHANGED};
use crate::setup::js::Js;
use crate::setup::migration::Migration;
use crate::setup::record::{Records, essence, is_pristine};
use crate::setup::style::CodeStyle;

/// The one that Jest finds with no `--config`. CommonJS works in any package, and needs no loader.
pub const USUAL_FILE: &str = "jest.config.cjs";

/// By the index of the Vitest config.
pub type Targets = BTreeMap<usize, PathBuf>;

pub fn choose(migration: &Migration) -> Targets {
    let layout = migration.layout;
    let choose = |index: &usize| {
        let config = &layout.configs[*index];

        let is_taken = layout.configs.iter().any(|it| {
            it.runner == Runner::Jest && it.home == config.home && it.variant == config.variant && it.file.is_some()
        });
        let words = config.variant.as_deref().into_iter().chain(is_taken.then_some("migrated"));
        let name = format!("jest.{}config.cjs", words.map(|word| format!("{word}.")).collect::<String>());
        let earlier = migration.earlier_target(config).filter(|file| paths::name(file).starts_with("jest."));
        (*index, earlier.unwrap_or_else(|| config.home.join(name)))
    };
    // A config that no script names and that finds no test may be a sample that a test reads.
    let is_in_use = |index: &&usize| !layout.configs[**index].calls.is_empty() || migration.has_moved(**index);
    let is_sample = |index: &&usize| {
        let config = &layout.configs[**index];
        config.calls.is_empty() && config.file.as_deref().is_some_and(|file| paths::parent(file) != config.home)
    };
    migration.active.iter().filter(is_in_use).filter(|index| !is_sample(index)).map(choose).collect()
}

fn old_suite<'m>(migration: &Migration<'m>, suite: usize) -> VitestSuite<'m> {
    let (layout, outcome, needs) = (migration.layout, &migration.outcomes[suite], migration.needs_of(suite));
    VitestSuite { libraries: &layout.libraries, suite: &layout.suites[suite], outcome, needs }
}

fn convert_suite(old: &VitestSuite, stem: &str, draft: &mut Draft) -> Js {
    let mut config = Js::empty();
    options::check(&old.suite.settings, draft);
    sharing::add_selection(old, &mut config);
    options::add_suite_options(old, &mut config, draft);
    setup_files::add(old, stem, &mut config, draft);
    setup_files::add_global_setup(old, stem, &mut config, draft);
    transform::add(old, &mut config, draft);
    config
}

fn convert(migration: &Migration, index: usize, targets: &Targets, draft: &mut Draft) -> Js {
    let config = &migration.layout.configs[index];
    let stem = paths::name(&targets[&index]).trim_end_matches(".config.cjs");
    let mut converted = Js::empty();
    for (position, old) in migration.suites_of(index).map(|suite| old_suite(migration, suite)).enumerate() {
        if !config.has_projects() {
            converted = convert_suite(&old, stem, draft);
        } else if !old.outcome.moved.is_empty() {
            let mut project = convert_suite(&old, &format!("{stem}.{}", position + 1), draft);
            old.suite.settings.text_of("test.name").into_iter().for_each(|name| project.set("displayName", name));
            converted.push("projects", project);
        }
    }
    for member in &config.members {
        if let Some(file) = if let Member::Config(member) = member { targets.get(member) } else { None } {
            converted.push("projects", format!("<rootDir>/{}", paths::between(&config.home, file)));
        }
    }
    options::add_run_options(&config.settings, !migration.has_staying(index), &mut converted);
    converted
}

pub fn write(
    migration: &Migration,
    index: usize,
    targets: &Targets,
    records: &mut Records,
    changes: &mut Changes,
) -> Draft {
    let (config, file) = (&migration.layout.configs[index], &targets[&index]);
    let (mut draft, style) = (Draft::default(), migration.style_of(index));
    let converted = convert(migration, index, targets, &mut draft);
    // Loose files, and those in a suite that is Jest's already, get only the files that they import.
    if config.basis == Basis::Strays || config.package.is_none() && config.file.is_none() {
        draft.files.retain(|file, (_, rule)| rule != WRITE_CONFIG && !file.ends_with(IMPORT_META));
        (draft.packages, draft.diagnostics) = Default::default();
    } else {
        draft.packages.insert("jest");
        draft.files.insert(file.clone(), (text_of(&converted, &draft.head, &style), WRITE_CONFIG.into()));
        records.of(&config.home).targets.insert(config.key().into(), paths::name(file).into());
    }
    for (path, (text, rule)) in &draft.files {
        let is_same = changes.text(path).is_some_and(|old| essence(&old) == essence(text));
        if !text.is_empty() && (is_same || is_pristine(migration, changes, path)) {
            let is_generated = rule == WRITE_CONFIG && path != file && !text.starts_with("//");
            let styled = if is_generated { style.statements(text) } else { text.clone() };
            records.generate(changes, path, rule, style.with_line_ends(&styled));
            continue;
        }
        records.keep(migration, path);
        if !text.is_empty() && rule == WRITE_CONFIG {
            let place = Place::start_of(path, changes.text(path).unwrap_or_default());
            let help = format!("Make it say this by hand:\n  {}", text.trim_end().replace('\n', "\n  "));
            let message = "This file was left as it is, since it has changes of yours".into();
            changes.manual(&place, NOT_CHANGED, message, &help);
        }
    }
    draft.credits.iter().for_each(|(file, rule)| changes.credit(file, rule));
    draft
}

fn text_of(converted: &Js, head: &[String], style: &CodeStyle) -> String {
    let head = if head.is_empty() { String::new() } else { style.statements(&head.join("\n")) + "\n\n" };
    let (jest, end) = (style.string("jest"), if style.semicolons { ";" } else { "" });
    format!("{head}/** @type {{import({jest}).Config}} */\nmodule.exports = {}{end}\n", converted.print_open(style, ""))
}
