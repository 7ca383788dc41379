//! Finds the layout of a project.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use rayon::prelude::*;

use super::config::{self, Reader};
use super::layout::Layout;
use super::package::{MANIFEST, Package, version_of};
use super::progress::Progress;
use super::script::runs::Commands;
use super::script::{lines, nx};
use super::{jest, node_pins, scope, suites, walk};
use crate::frameworks::Behaviour;
use crate::paths;
use crate::plan::Diagnostic;
use crate::settings::Settings;

impl Layout {
    pub fn discover(settings: &Settings) -> Result<Self> {
        let mut layout = Self { tops: scope::tops(settings), ..Self::default() };
        layout.files = layout.tops.iter().flat_map(|top| walk::files(top)).collect();
        layout.scripts = layout.files.iter().filter(|file| paths::is_script(file)).cloned().collect();
        let samples = layout.read_packages(settings)?;
        let replaced =
            layout.packages.iter_mut().flat_map(|package| jest::launchers::spell_out(package, &settings.observed));
        let replaced: Vec<Diagnostic> = replaced.collect();
        let is_own = |file: &&PathBuf| {
            !samples.iter().any(|sample| file.starts_with(sample)) && !layout.is_in_sample_folder(file)
        };
        let may_be_config =
            |file: &&PathBuf| ["jest", "vite", "config", MANIFEST].iter().any(|word| paths::name(file).contains(word));
        let own_configs = layout.files.iter().filter(may_be_config).filter(is_own);
        let candidates: Vec<_> = own_configs.filter(|file| !settings.excludes(file)).cloned().collect();

        let outer_workflows = layout.outer_workflows();
        let own_files = layout.files.par_iter().filter(|file| may_hold_commands(file)).filter(is_own);
        let mut with_commands: Vec<_> = own_files.filter(|file| !settings.excludes(file)).collect();
        with_commands.extend(&outer_workflows);
        let mut commands = Commands::find(&layout.packages, &with_commands, &layout.boundary());
        if settings.task.target().is_some_and(|to| to.has(Behaviour::NeedsRecentNode)) {
            layout.node_pins = node_pins::find(&layout.tops, &layout.boundary(), &commands, settings);
        }

        let mut reader = Reader::new(settings, &layout.boundary());
        layout.configs = config::find(&mut reader, &layout.packages, &candidates, &mut commands);
        layout.commands = commands;
        layout.diagnostics = [reader.diagnostics, replaced].concat();
        layout.diagnostics.sort();
        layout.diagnostics.dedup();
        for config in &layout.configs {
            layout.progress.extend(Progress::read(&config.home)?.map(|progress| (config.home.clone(), progress)));
        }
        suites::add(&mut layout, settings, &samples);
        layout.target_version = layout.choose_target_version(settings);
        Ok(layout)
    }

    /// The workflows of a repository in which the project is only a folder.
    fn outer_workflows(&self) -> Vec<PathBuf> {
        let folder = self.boundary().join(".github/workflows");
        let is_walked = self.tops.iter().any(|top| folder.starts_with(top));
        if is_walked { Vec::new() } else { paths::names_in(&folder).iter().map(|name| folder.join(name)).collect() }
    }

    /// Returns the folders of the packages that are samples.
    fn read_packages(&mut self, settings: &Settings) -> Result<Vec<PathBuf>> {
        let manifests = self.files.iter().filter(|file| paths::name(file) == MANIFEST);
        let mut folders: Vec<_> = manifests.map(|file| paths::parent(file).to_path_buf()).collect();
        // The walk passes over a `package.json` that is a symbolic link.
        folders.extend(self.tops.iter().filter(|top| top.join(MANIFEST).is_symlink()).cloned());
        folders.sort();
        let mut samples: Vec<PathBuf> = Vec::new();
        for folder in folders {
            if samples.last().is_some_and(|sample| folder.starts_with(sample)) {
                continue;
            }
            let is_chosen = settings.paths.iter().any(|path| path.starts_with(&folder));
            let is_sample = self.packages_of(&folder).next().is_some_and(|outer| scope::is_sample(outer, &folder));
            match Package::read(&folder) {
                Err(cause) if is_chosen => {
                    return Err(anyhow!("{} cannot be used: {cause}", folder.join(MANIFEST).display()));
                }
                Ok(package) if is_chosen || !is_sample => self.packages.push(package),
                _ => samples.push(folder),
            }
        }
        Ok(samples)
    }

    fn choose_target_version(&self, settings: &Settings) -> u32 {
        let to = settings.task.target().unwrap_or_default();
        let homes = self.suites.iter().map(|suite| &suite.home).chain(&self.tops);
        let present = || {
            homes.into_iter().find_map(|home| version_of(&self.packages, home, to.package())).map(|(major, _)| major)
        };
        settings.runner_version.or_else(present).or_else(|| to.reading().fitting_version(self)).unwrap_or(to.newest())
    }
}

fn may_hold_commands(file: &Path) -> bool {
    paths::extension(file).is_empty()
        || lines::format_of(file).is_some()
        || [nx::WORKSPACE_FILE, nx::PROJECT_FILE].contains(&paths::name(file))
}
