//! Reads a config file without running it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::evaluate::{Evaluated, Surroundings, evaluate};
use super::setting::{Data, Place, Setting, UNKNOWN_KEYS};
use crate::frameworks::Runner;
use crate::paths;
use crate::plan::{Diagnostic, Severity};
use crate::project::package::MANIFEST;
use crate::settings::Settings;

pub struct Reader<'r> {
    pub settings: &'r Settings,
    pub boundary: PathBuf,
    pub diagnostics: Vec<Diagnostic>,
    /// What Node made of a config, by its file and the folder that it ran in.
    pub answers: BTreeMap<(PathBuf, PathBuf), Result<serde_json::Value, String>>,
}

impl<'r> Reader<'r> {
    pub fn new(settings: &'r Settings, boundary: &Path) -> Self {
        Self { settings, boundary: boundary.to_path_buf(), diagnostics: Vec::new(), answers: BTreeMap::new() }
    }

    /// What cannot be worked out stays in the result as unknown, for whoever needs it to report.
    pub fn read(&mut self, file: &Path, runner: Runner, cwd: &Path, variables: &[(String, String)]) -> Evaluated {
        let boundary = self.boundary.clone();
        let surroundings = Surroundings { cwd, boundary: &boundary, variables };
        let is_chosen = self.settings.paths.iter().any(|path| path.starts_with(cwd) || cwd.starts_with(path));
        let mut read = evaluate(file, surroundings).unwrap_or_else(|cause| {
            let start = Place::read(file);
            if is_chosen {
                let message = format!("This config was not read: {cause}");
                self.note(&start, "config-not-read", message, "Mend it, and run mockmod again.");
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
            let section = read.settings.get(runner.package()).cloned();
            read.settings = section.unwrap_or_else(|| Setting::empty_map(&read.settings.place));
        }
        if !read.settings.is_map() {
            read.skipped = Some(read.settings.place.clone());
            read.settings = Setting::empty_map(&read.settings.place);
        }
        if let Some(place) = &read.skipped {
            read.settings.set(UNKNOWN_KEYS, Setting::new(Data::Unknown, place));
        }
        if is_chosen && paths::is_script(file) {
            runner.reading().work_out(self, file, &mut read, surroundings);
        }
        read
    }

    pub fn note(&mut self, place: &Place, rule: &str, message: String, help: &str) {
        self.diagnostics.push(place.diagnostic(rule, Severity::Note, message, help.into()));
    }
}
