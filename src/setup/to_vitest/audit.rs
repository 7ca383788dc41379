//! Checks what every migration must keep: each test file has a runner, and each command runs the tests that it ran.
//! A breach is reported, and whatever it needs stays.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::scripts::TEST_SCRIPTS;
use super::steps::COMMANDS;
use super::target::Targets;
use super::verdicts::{Verdict, Verdicts, place_of};
use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::{Basis, Place, standard_file};
use crate::project::script::lines::{Format, Line, Origin};
use crate::project::script::runs::CallId;
use crate::project::script::{Call, Program, shell};
use crate::project::{MANIFEST, Package, script, vitest};
use crate::setup::changes::Changes;
use crate::setup::dependencies;
use crate::setup::js::Js;
use crate::setup::literal::place_of_script;
use crate::setup::migration::Migration;

const NOT_CONVERTED: &str = "command-not-converted";
const UNKNOWN_SCRIPT: &str = "test-script-unknown";
const NO_TESTS: &str = "config-finds-no-tests";

/// What stays although its tests have moved.
#[derive(Default)]
pub struct Kept {
    /// The Jest configs that a person has yet to finish.
    pub configs: BTreeSet<usize>,
    /// Files that something else needs.
    pub files: BTreeSet<PathBuf>,
    /// The folders of the packages that still need Jest.
    packages: BTreeSet<PathBuf>,
}

impl Kept {
    pub fn has_jest(&self, package: &Package) -> bool {
        self.packages.contains(&package.folder)
    }
}

struct Audit<'a, 'c> {
    migration: &'a Migration<'a>,
    targets: &'a Targets,
    changes: &'a mut Changes<'c>,
    kept: Kept,
}

/// `converted` are the calls that were rewritten, and `unfinished` the configs with a part that could not be.
pub fn check(
    migration: &Migration,
    targets: &Targets,
    verdicts: &Verdicts,
    converted: &BTreeSet<CallId>,
    unfinished: BTreeSet<usize>,
    changes: &mut Changes,
) -> Kept {
    let mut audit = Audit { migration, targets, changes, kept: Kept { configs: unfinished, ..Kept::default() } };
    audit.check_configs_without_tests();
    if !targets.is_empty() {
        let left = migration.layout.commands.calls().filter(|(id, _)| !converted.contains(id));
        left.for_each(|(id, call)| audit.check_call(id, call, verdicts));
        audit.check_test_scripts();
        audit.check_collected_files();
        audit.check_base_configs();
        audit.keep_needed_files();
    }
    audit.kept
}

impl Audit<'_, '_> {
    fn keep_jest(&mut self, folder: &Path) {
        self.kept.packages.extend(self.migration.layout.packages_of(folder).map(|package| package.folder.clone()));
    }

    /// For a command that may use any config of its folder.
    fn keep_all_in(&mut self, folder: &Path) {
        self.keep_jest(folder);
        self.kept.configs.extend(self.targets.keys().filter(|it| self.migration.layout.configs[**it].home == folder));
    }

    fn has_moved_tests(&self, folder: &Path) -> bool {
        let mut configs = self.targets.keys().map(|index| &self.migration.layout.configs[*index]);
        configs.any(|config| config.basis != Basis::Strays && config.home.starts_with(folder))
    }

    fn check_call(&mut self, id: CallId, call: &Call, verdicts: &Verdicts) {
        let commands = &self.migration.layout.commands;
        let line = &commands.lines[id.0];
        let place = || place_of(self.migration, line, call);
        let start = line.folder.as_deref().or(self.migration.layout.tops.first().map(PathBuf::as_path));
        let folder =
            paths::join(start.unwrap_or(Path::new("")), if call.reach.is_known() { &call.reach.folder } else { "" });
        let rule = if line.script().is_some() { TEST_SCRIPTS } else { COMMANDS };
        let cause = match verdicts.of(id) {
            _ if call.program == Program::Unknown && self.has_moved_tests(&folder) => {
                let message = "The tests now need Vitest, and this may still start Jest".into();
                let help = "Make it run `vitest run`. Then remove Jest and its config, which stay for it.";
                self.changes.manual(&place(), UNKNOWN_SCRIPT, message, help);
                return self.keep_all_in(&folder);
            }
            _ if hands_on_in_quotes(call) && commands.may_run_tests(id) && self.has_moved_tests(&folder) => {
                "its flags stand in the name of a task"
            }
            Verdict::Unconcerned => return,
            Verdict::Converted(converted) if converted.edits.is_empty() => return,
            Verdict::Converted(_) if !self.changes.is_enabled(rule) => return self.keep_for(id, verdicts),
            Verdict::Converted(converted) => {
                let message = "This runs tests that now need Vitest, and could not be changed here".into();
                let help = format!("Write `{}`.", converted.text(&line.text, call));
                self.changes.manual(&place(), NOT_CONVERTED, message, &help);
                return self.keep_for(id, verdicts);
            }
            Verdict::Shared(..) if is_hook(line) || self.starts_vitest_too(line) => return,
            Verdict::Shared(..) => "it starts only Jest, which no longer runs them",
            Verdict::Left(cause) => cause,
        };
        let message = format!("This runs tests that now need Vitest, but {cause}");
        self.changes.manual(&place(), NOT_CONVERTED, message, "Make it run them with `vitest run` and Vitest's flags.");
        self.keep_for(id, verdicts);
    }

    fn keep_for(&mut self, id: CallId, verdicts: &Verdicts) {
        for run in self.migration.layout.commands.runs_of(id).filter(|run| run.inner.is_none()) {
            self.keep_jest(&run.folder);
            self.kept.configs.extend(verdicts.config_of(run));
        }
    }

    fn starts_vitest_too(&self, line: &Line) -> bool {
        let Origin::File { place, .. } = &line.origin else { return false };
        place.document.text.contains("vitest")
    }

    /// Where `test` is not seen to start any runner, a tool that it runs may start Jest.
    fn check_test_scripts(&mut self) {
        let layout = self.migration.layout;
        for (index, line) in layout.commands.lines.iter().enumerate().filter(|(_, it)| it.script() == Some("test")) {
            let Origin::Script { package, .. } = line.origin else { continue };
            let package = &layout.packages[package];
            let has_config = self.targets.keys().map(|index| &layout.configs[*index]);
            if !has_config.into_iter().any(|config| config.home == package.folder && config.basis != Basis::Strays)
                || package.uses_other_runner()
                || (0..line.calls.len()).any(|at| layout.commands.may_run_tests((index, at)))
            {
                continue;
            }
            let mut reached = layout.commands.lines_run_with(&[index]).into_iter().map(|it| &layout.commands.lines[it]);
            if !reached.all(|line| shell::commands(&line.text).iter().all(|words| script::is_inert(words))) {
                let message = "The tests now need Vitest, and this script may still start Jest".into();
                let help = "Make it run `vitest run`. Then remove Jest and its config, which stay for it.";
                self.changes.manual(&place_of_script(package, "test"), UNKNOWN_SCRIPT, message, help);
                self.keep_all_in(&package.folder);
            }
        }
    }

    fn check_configs_without_tests(&mut self) {
        let migration = self.migration;
        for (index, config) in migration.old_configs().filter(|(index, _)| !migration.active.contains(index)) {
            if migration.settings.selects(&config.home) && migration.misses_tests(index) {
                let message =
                    "This Jest config finds no tests, though there are some beside it, so it was not migrated".into();
                let help = "Compare with `jest --listTests`. If that finds them, write `roots` and `testMatch` out in the config.";
                self.changes.manual(&config.settings.place, NO_TESTS, message, help);
            }
        }
    }

    fn check_collected_files(&mut self) {
        let layout = self.migration.layout;
        for (index, target) in self.targets {
            let (Some(generated), config) = (&target.generated, &layout.configs[*index]) else { continue };
            let inline = generated.get("test.projects").map_or(&[][..], Js::items);
            let sections = if config.has_projects() { inline } else { std::slice::from_ref(generated) };
            let moved = self.migration.suites_of(*index).flat_map(|suite| &self.migration.outcomes[suite].moved);
            let moved = Vec::from_iter(moved.cloned().collect::<BTreeSet<_>>());
            let collected: BTreeSet<_> = sections.iter().flat_map(|it| collected(it, &config.home, &moved)).collect();
            if let Some(file) = moved.iter().find(|file| !collected.contains(*file)) {
                let message = format!("The new config does not find `{}`", paths::between(&config.home, file));
                self.changes.manual(&config.settings.place, NO_TESTS, message, "Add it to `test.include`.");
                self.kept.configs.insert(*index);
            }
        }
    }

    /// A config that others are built on is also the one that a bare `jest` takes, and may have tests of its own.
    fn check_base_configs(&mut self) {
        let configs = &self.migration.layout.configs;
        let homes: BTreeSet<_> = self.targets.keys().map(|index| &configs[*index].home).collect();
        for (home, file) in homes.into_iter().filter_map(|home| Some((home, standard_file(home, Runner::Jest)?))) {
            let is_base = configs.iter().all(|config| config.file.as_ref() != Some(&file))
                && self.targets.keys().any(|index| configs[*index].loaded.contains(&file));
            if is_base
                && !file.ends_with(MANIFEST)
                && let Some(test) = self.migration.unclaimed_test(home)
            {
                let message =
                    format!("No command was seen to run `{}`, so it stays on Jest", paths::between(home, &test));
                let help = "If this config runs it, add a script that runs `jest`, and run mockmod again.";
                self.changes.manual(&Place::read(&file), NO_TESTS, message, help);
                self.keep_jest(home);
                self.kept.files.insert(file);
            }
        }
    }

    /// A config that the package ships, or that some other tool's settings load.
    fn keep_needed_files(&mut self) {
        let layout = self.migration.layout;
        let of_jest = layout.configs.iter().filter(|config| config.runner == Runner::Jest);
        let parts: BTreeSet<_> = of_jest.flat_map(|config| config.file.iter().chain(&config.loaded)).collect();
        let stem = |file: &Path| paths::name(file).rsplit_once('.').map(|(stem, _)| stem.to_string());
        let named = parts.iter().filter(|file| paths::name(file).contains("jest"));
        let stems: BTreeSet<_> = named.filter_map(|file| stem(file)).collect();
        let is_other = |file: &Path| !parts.contains(&file.to_path_buf()) && !self.migration.is_loaded(file);
        let words = Vec::from_iter(stems.iter().map(String::as_str));
        let users =
            dependencies::scripts_with(&layout.scripts, &words, |it| is_other(it) && !layout.is_in_sample_folder(it));
        for file in parts.iter().copied().filter(|file| !file.ends_with(MANIFEST)) {
            let is_loaded = users.iter().any(|(user, text)| {
                let path = paths::dotted(paths::parent(user), file);
                let bare = path.rsplit_once('.').map_or("", |(bare, _)| bare);
                dependencies::loads(text, bare) || dependencies::loads(text, &path)
            });
            let is_shipped = layout.packages_of(file).next().is_some_and(|package| {
                let name = paths::between(&package.folder, file);
                let entries = ["main", "exports", "files"].map(|key| package.manifest[key].to_string()).concat();
                [format!("\"{name}\""), format!("\"./{name}\"")].iter().any(|entry| entries.contains(entry))
            });
            self.kept.files.extend((is_loaded || is_shipped).then(|| file.clone()));
        }
    }
}

fn hands_on_in_quotes(call: &Call) -> bool {
    matches!(&call.program, Program::Scripts(names) if names.iter().any(|it| it.contains("test") && it.contains(" -")))
}

/// It runs the tests for the files of one commit, and is no gate.
fn is_hook(line: &Line) -> bool {
    matches!(line.origin, Origin::File { format: Format::Hooks | Format::Manifest, .. })
}

/// Those of `files` that a generated config, or one of its projects, runs.
fn collected(config: &Js, home: &Path, files: &[PathBuf]) -> Vec<PathBuf> {
    let texts = |key: &str| {
        let items = config.get(key).into_iter().flat_map(Js::items);
        Vec::from_iter(items.filter_map(|item| if let Js::Text(text) = item { Some(text.as_str()) } else { None }))
    };
    let include =
        if config.get("test.include").is_some() { texts("test.include") } else { vec![vitest::VITEST_INCLUDE] };
    match config {
        Js::Object(_) => vitest::collect(home, &include, &texts("test.exclude"), files),
        _ => Vec::new(),
    }
}
