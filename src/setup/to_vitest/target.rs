//! Chooses the file for each Vitest config.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::Config;
use crate::setup::js::Js;
use crate::setup::migration::Migration;

/// By the index of the Jest config.
pub type Targets = BTreeMap<usize, Target>;

pub struct Target {
    pub file: PathBuf,
    /// The Vitest config that is there already.
    pub host: Option<usize>,
    /// What the file says, where it is generated whole.
    pub generated: Option<Js>,
}

impl Target {
    /// Whether Vitest finds it with no `--config`.
    pub fn is_usual(&self) -> bool {
        ["vitest.config.", "vite.config."].iter().any(|start| paths::name(&self.file).starts_with(start))
    }
}

pub fn choose(migration: &Migration) -> Targets {
    let layout = migration.layout;
    let choose = |index: &usize| {
        let config = &layout.configs[*index];
        let is_vitest_here = |other: &Config| other.runner == Runner::Vitest && other.home == config.home;
        let earlier = migration.earlier_target(config);
        let file = earlier.clone().unwrap_or_else(|| file_for(migration, config, config.variant.as_deref()));
        let is_in_use = |other: &Config| {
            other.settings.get("test").is_some()
                || !other.calls.is_empty()
                || other.file.as_deref().is_some_and(|file| paths::name(file).starts_with("vitest"))
        };
        let is_host = |other: &Config| {
            other.file.as_ref() == Some(&file)
                || (earlier.is_none() && other.variant == config.variant && is_in_use(other))
        };
        let host = layout.configs.iter().position(|other| is_vitest_here(other) && is_host(other));
        let file = host.and_then(|host| layout.configs[host].file.clone()).unwrap_or(file);
        // Loose files have no package to install Vitest in.
        (config.package.is_some() || config.file.is_some()).then_some((*index, Target { file, host, generated: None }))
    };
    migration.active.iter().filter_map(choose).collect()
}

/// JavaScript unless that would be odd, since `tsc` may take in a TypeScript file that it has no settings for.
pub fn file_for(migration: &Migration, config: &Config, variant: Option<&str>) -> PathBuf {
    let is_module = migration.layout.packages_of(&config.home).next().is_some_and(|package| package.is_es_module());
    let extension = if is_module { "js" } else { "mjs" };
    let middle = variant.map(|variant| format!("{variant}.")).unwrap_or_default();
    config.home.join(format!("vitest.{middle}config.{extension}"))
}
