//! The configs that a config's `projects` lists.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::find::{Finder, standard_file};
use super::overrides::Overrides;
use super::setting::{Data, Setting};
use super::{Config, Member, jest};
use crate::frameworks::Runner;
use crate::paths;
use crate::project::package::MANIFEST;
use crate::project::pattern::{Globs, escape_glob, negated};

impl Finder<'_, '_> {
    pub(super) fn members_of(&mut self, config: &mut Config, index: usize) -> Vec<Member> {
        let (key, root) = match config.runner {
            Runner::Jest => ("projects", jest::root_of(&config.settings, config)),
            Runner::Vitest => ("test.projects", config.home.clone()),
        };
        let mut members = Vec::new();
        for mut inline in config.settings.items_of(key).to_vec().into_iter().filter(Setting::is_map) {
            if config.runner == Runner::Jest {
                // Jest takes a relative one from where it runs, and `<rootDir>` for the folder of the config.
                let folder = config.file.as_deref().map_or(config.home.as_path(), paths::parent);
                let own = paths::join(
                    &config.home,
                    jest::with_root(inline.text_of("rootDir").unwrap_or(jest::ROOT_DIR), folder),
                );
                inline.set("rootDir", Setting::new(Data::Text(paths::text(&own)), inline.at("rootDir")));
                self.reader.merge_preset(&mut inline, config, self.packages);
            }
            members.push(Member::Inline(inline));
        }
        for place in self.places_matching(&config.settings.texts_of(key), &root) {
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
        // A suite with no tests, so that what is wrong with the config gets reported.
        if members.is_empty() && config.runner == Runner::Jest {
            let mut nothing = Setting::empty_map(&config.settings.place);
            nothing.set("testMatch", Setting::new(Data::List(Vec::new()), &config.settings.place));
            members.push(Member::Inline(nothing));
        }
        members
    }

    /// The folders and config files that the globs in `projects` name.
    fn places_matching(&self, globs: &[&str], root: &Path) -> BTreeSet<PathBuf> {
        let absolute = |glob: &str| {
            let glob = glob.trim_start_matches("<rootDir>").trim_start_matches(&paths::text(root));
            paths::text(&paths::join(Path::new(&escape_glob(&paths::text(root))), glob.trim_matches('/')))
        };
        let globs = Globs::new(
            globs
                .iter()
                .map(|glob| negated(glob).map_or_else(|| absolute(glob), |glob| format!("!{}", absolute(glob)))),
        );
        let places = self.files.iter().flat_map(|file| [file.as_path(), paths::parent(file)]);
        places.filter(|place| globs.is_match(&paths::text(place))).map(Path::to_path_buf).collect()
    }
}
