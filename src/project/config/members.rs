//! The configs that a config's `projects` lists.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::find::Finder;
use super::setting::Setting;
use super::{Config, Member, Overrides, standard_file};
use crate::paths;
use crate::project::package::MANIFEST;
use crate::project::pattern::{Globs, escape_glob, negated};

impl Finder<'_, '_> {
    pub(super) fn members_of(&mut self, config: &mut Config, index: usize) -> Vec<Member> {
        let (reading, projects) = (config.runner.reading(), config.projects().to_vec());
        let mut members = Vec::new();
        for mut inline in projects.iter().filter(|it| it.is_map()).cloned() {
            reading.complete(self.reader, &mut inline, config, self.packages, true);
            members.push(Member::Inline(inline));
        }
        let globs: Vec<&str> = projects.iter().filter_map(Setting::as_text).collect();
        for place in self.places_matching(&globs, &reading.root(config)) {
            let (file, home) = match place.is_dir() {
                true => (standard_file(&place, config.runner), place),
                false => (Some(place.clone()), paths::parent(&place).to_path_buf()),
            };
            if file == config.file && home == config.home {
                let mut itself = config.settings.clone();
                itself.remove("projects");
                members.push(Member::Inline(itself));
            } else if file.is_some() || home.join(MANIFEST).is_file() {
                let member = self.add(config.runner, file, home, Overrides::new(), &[]);
                members.extend((member != index).then_some(Member::Config(member)));
            }
        }
        if members.is_empty() {
            members.extend(reading.empty_project(config).map(Member::Inline));
        }
        members
    }

    /// The folders and config files that the globs in `projects` name.
    fn places_matching(&self, globs: &[&str], root: &Path) -> BTreeSet<PathBuf> {
        let absolute = |glob: &str| {
            let glob = glob.trim_start_matches("<rootDir>").trim_start_matches(&paths::text(root));
            paths::text(&paths::join(Path::new(&escape_glob(&paths::text(root))), glob.trim_matches('/')))
        };
        let anchored = |glob| negated(glob).map_or_else(|| absolute(glob), |glob| format!("!{}", absolute(glob)));
        let globs = Globs::new(globs.iter().map(|glob| anchored(glob)));
        let places = self.files.iter().flat_map(|file| [file.as_path(), paths::parent(file)]);
        places.filter(|place| globs.is_match(&paths::text(place))).map(Path::to_path_buf).collect()
    }
}
