//! Reads a config file: statically where that is enough, and else by running it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::evaluate::{Evaluated, Surroundings, evaluate};
use super::node;
use super::setting::{Data, Place, Setting, UNKNOWN_KEYS};
use crate::frameworks::Runner;
use crate::paths;
use crate::plan::{Diagnostic, Severity};
use crate::project::package::MANIFEST;
use crate::settings::{Settings, Task};
use crate::text::lists;

/// The options that change how Jest works, but not what a test sees or whether it passes.
pub const JEST_ONLY_OPTIONS: &str = "$schema cache cacheDirectory ci detectLeaks detectOpenHandles errorOnDeprecated \
    forceExit noStackTrace notify notifyMode openHandlesTimeout prettierPath sandboxInjectedGlobals extraGlobals \
    showSeed useStderr waitForUnhandledRejections waitNextEventLoopTurnForUnhandledRejectionEvents watchman \
    watchPlugins workerIdleMemoryLimit workerGracefulExitTimeout";
/// The options whose dependence on `CI` is carried over.
const OPTIONS_FOR_CI: &str =
    "bail collectCoverage coverageReporters coverageThreshold maxWorkers reporters silent testTimeout verbose";

pub struct Reader<'r> {
    pub settings: &'r Settings,
    pub boundary: PathBuf,
    pub diagnostics: Vec<Diagnostic>,
    answers: BTreeMap<(PathBuf, PathBuf), Result<serde_json::Value, String>>,
}

/// `None` unless the config asks for `CI`, and only options that can keep the condition depend on it.
fn differences_in_ci(file: &Path, usual: &Evaluated, surroundings: Surroundings) -> Option<Vec<(String, Setting)>> {
    let place = usual.variables_read.get("CI")?;
    let variables = [surroundings.variables, &[("CI".into(), "true".into())]].concat();
    let in_ci = evaluate(file, Surroundings { variables: &variables, ..surroundings }).ok()?;
    let keys: BTreeSet<_> = usual.settings.entries().chain(in_ci.settings.entries()).map(|(key, _)| key).collect();
    let differs =
        |key: &&str| usual.settings.get(key).map(Setting::to_json) != in_ci.settings.get(key).map(Setting::to_json);
    let unset = Setting::new(Data::Null, place);
    let differing = keys.into_iter().filter(|key| !lists(JEST_ONLY_OPTIONS, key)).filter(differs);
    let differences: Vec<_> =
        differing.map(|key| (key.to_string(), in_ci.settings.get(key).unwrap_or(&unset).clone())).collect();
    let is_plain = differences.iter().all(|(key, value)| lists(OPTIONS_FOR_CI, key) && value.first_unknown().is_none());
    (is_plain && in_ci.skipped.is_none() && in_ci.effects.len() == usual.effects.len()).then_some(differences)
}

impl<'r> Reader<'r> {
    pub fn new(settings: &'r Settings, boundary: &Path) -> Self {
        Self { settings, boundary: boundary.to_path_buf(), diagnostics: Vec::new(), answers: BTreeMap::new() }
    }

    /// What cannot be worked out stays in the result as unknown, for whoever needs it to report.
    pub(super) fn read(
        &mut self,
        file: &Path,
        runner: Runner,
        cwd: &Path,
        variables: &[(String, String)],
    ) -> Evaluated {
        let boundary = self.boundary.clone();
        let surroundings = Surroundings { cwd, boundary: &boundary, variables };
        let is_chosen = self.settings.paths.iter().any(|path| path.starts_with(cwd) || cwd.starts_with(path));
        let mut read = evaluate(file, surroundings).unwrap_or_else(|cause| {
            let start = Place::read(file);
            if is_chosen {
                self.note(
                    &start,
                    "config-not-read",
                    format!("This config was not read: {cause}"),
                    "Mend it, and run mockmod again.",
                );
            }
            let settings = Setting::new(Data::Unknown, &start);
            Evaluated {
                settings,
                loaded: <_>::default(),
                effects: Vec::new(),
                variables_read: <_>::default(),
                skipped: None,
                in_ci: Vec::new(),
            }
        });
        if paths::name(file) == MANIFEST {
            read.settings = read
                .settings
                .get(runner.package())
                .cloned()
                .unwrap_or_else(|| Setting::empty_map(&read.settings.place));
        }
        if !read.settings.is_map() {
            read.skipped = Some(read.settings.place.clone());
            read.settings = Setting::empty_map(&read.settings.place);
        }
        if let Some(place) = &read.skipped {
            read.settings.set(UNKNOWN_KEYS, Setting::new(Data::Unknown, place));
        }
        // A Vitest config needs Vite to load it, and its unknown parts are mostly plugins.
        if runner == Runner::Jest && is_chosen && paths::is_script(file) {
            if let Some(in_ci) = differences_in_ci(file, &read, surroundings) {
                read.variables_read.remove("CI");
                read.in_ci = in_ci;
            }
            self.complete(file, &mut read.settings, surroundings);
            self.note_variables(&read.variables_read);
        }
        read
    }

    fn complete(&mut self, file: &Path, settings: &mut Setting, surroundings: Surroundings) {
        let relevant = settings.entries().filter(|(key, _)| !lists(JEST_ONLY_OPTIONS, key) && *key != "maxWorkers");
        let unknown = relevant.filter_map(|(_, value)| value.first_unknown()).next();
        let Some(place) = unknown.map(|unknown| unknown.place.clone()) else { return };
        if !self.settings.may_run_project_code {
            let message = "This part of the config is computed, and `--no-exec` forbids running it".into();
            return self.note(&place, "config-not-read", message, "Run without `--no-exec`, or write the value out.");
        }
        let key = (file.to_path_buf(), surroundings.cwd.to_path_buf());
        match self.answers.entry(key).or_insert_with(|| node::export_of(file, surroundings)).clone() {
            Ok(answer) => {
                let mut complete = Setting::from_json(&answer, &place);
                complete.locate_like(settings);
                *settings = complete;
                let message = "This part of the config is computed, so Node was asked to run the config".into();
                self.note(&place, "config-was-run", message, "Pass `--no-exec` to forbid that.");
            }
            Err(cause) => {
                let message = format!("This part of the config is computed, and running the config failed: {cause}");
                self.note(&place, "config-not-read", message, "Install the project's packages, and run mockmod again.");
            }
        }
    }

    fn note_variables(&mut self, variables: &BTreeMap<String, Place>) {
        if matches!(self.settings.task, Task::Migrate { to: Runner::Vitest, .. }) {
            for (name, place) in variables.iter().filter(|(_, place)| !paths::is_installed(place.path())) {
                let message = format!("The config was read as it is when `{name}` is not set");
                self.note(
                    place,
                    "config-reads-variable",
                    message,
                    "If the new config should heed it too, add the condition there.",
                );
            }
        }
    }

    fn note(&mut self, place: &Place, rule: &str, message: String, help: &str) {
        self.diagnostics.push(place.diagnostic(rule, Severity::Note, message, help.into()));
    }
}
