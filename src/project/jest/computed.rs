//! The parts of a Jest config that depend on `CI`, or that only running it can tell.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::evaluate::{Evaluated, Surroundings, evaluate};
use crate::project::config::{Data, Place, Reader, Setting, node};
use crate::text::lists;

/// The options that change how Jest works, but not what a test sees or whether it passes.
pub const JEST_ONLY_OPTIONS: &str = "$schema cache cacheDirectory ci detectLeaks detectOpenHandles errorOnDeprecated \
    forceExit noStackTrace notify notifyMode openHandlesTimeout prettierPath sandboxInjectedGlobals extraGlobals \
    showSeed useStderr waitForUnhandledRejections waitNextEventLoopTurnForUnhandledRejectionEvents watchman \
    watchPlugins workerIdleMemoryLimit workerGracefulExitTimeout";
/// The options whose dependence on `CI` is carried over.
const OPTIONS_FOR_CI: &str =
    "bail collectCoverage coverageReporters coverageThreshold maxWorkers reporters silent testTimeout verbose";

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

impl Reader<'_> {
    pub(super) fn work_out(&mut self, file: &Path, read: &mut Evaluated, surroundings: Surroundings) {
        if let Some(in_ci) = differences_in_ci(file, read, surroundings) {
            read.variables_read.remove("CI");
            read.in_ci = in_ci;
        }
        self.run(file, &mut read.settings, surroundings);
        self.note_variables(&read.variables_read);
    }

    fn run(&mut self, file: &Path, settings: &mut Setting, surroundings: Surroundings) {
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
        if self.settings.task.source() == Some(Runner::Jest) {
            for (name, place) in variables.iter().filter(|(_, place)| !paths::is_installed(place.path())) {
                let message = format!("The config was read as it is when `{name}` is not set");
                let help = "If the new config should heed it too, add the condition there.";
                self.note(place, "config-reads-variable", message, help);
            }
        }
    }
}
