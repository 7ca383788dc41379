//! Jest's answers to shared code.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::options::{ROOT_DIR, root_of, with_root};
use super::platforms::bound_to_jest;
use super::{overrides, suite};
use crate::paths;
use crate::plan::Diagnostic;
use crate::project::config::evaluate::{Evaluated, Surroundings};
use crate::project::config::{Config, Data, Overrides, Reader, Setting};
use crate::project::layout::Layout;
use crate::project::package::Package;
use crate::project::reading::Reading;
use crate::project::script::flags::Flag;
use crate::project::suite::Suite;

pub struct Jest;

impl Reading for Jest {
    fn version(&self, packages: &[Package], home: &Path) -> Option<u32> {
        suite::version(packages, home)
    }

    fn describe(&self, suite: Suite, config: &Config, layout: &Layout) -> Suite {
        suite::describe(suite, config, layout)
    }

    fn other_config(&self, folder: &Path) -> Option<PathBuf> {
        let package = Package::read(folder).ok()?;
        match &package.manifest["jest"] {
            Value::String(path) => Some(paths::join(folder, path)),
            config => config.is_object().then(|| package.manifest_path()),
        }
    }

    fn overrides(&self, flags: &[Flag], home: &Path) -> Overrides {
        overrides::of(flags, home)
    }

    fn work_out(&self, reader: &mut Reader, file: &Path, read: &mut Evaluated, surroundings: Surroundings) {
        reader.work_out(file, read, surroundings);
    }

    fn complete(&self, reader: &mut Reader, own: &mut Setting, config: &mut Config, all: &[Package], is_project: bool) {
        if is_project {
            // Jest takes a relative one from where it runs, and `<rootDir>` for the folder of the config.
            let folder = config.file.as_deref().map_or(config.home.as_path(), paths::parent);
            let root = paths::join(&config.home, with_root(own.text_of("rootDir").unwrap_or(ROOT_DIR), folder));
            own.set("rootDir", Setting::new(Data::Text(paths::text(&root)), own.at("rootDir")));
        }
        reader.merge_preset(own, config, all);
    }

    fn root(&self, config: &Config) -> PathBuf {
        root_of(&config.settings, config)
    }

    fn empty_project(&self, config: &Config) -> Option<Setting> {
        Some(Setting::from_json(&json!({ "testMatch": [] }), &config.settings.place))
    }

    fn obstacle(&self, suite: &Suite) -> Option<Diagnostic> {
        bound_to_jest::obstacle(&suite.settings)
    }
}
