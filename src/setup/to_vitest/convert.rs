//! Makes the settings of a Vitest config from those of a Jest config.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::draft::{Draft, JestSuite, Script, project_name};
use super::target::Targets;
use super::{
    babel, coverage, effects, externals, global_setup, in_ci, jsx, options, platforms, reporters, resolution,
    selection, setup_files, styles, swc, transformers, typescript, whole_program,
};
use crate::needs::support::COMMONJS_SUPPORT;
use crate::paths;
use crate::project::config::{Basis, Data, Member, Setting};
use crate::project::jest::platforms::angular;
use crate::project::{escape_glob, jest};
use crate::setup::js::Js;
use crate::setup::migration::Migration;

pub struct Converter<'m> {
    pub migration: &'m Migration<'m>,
    pub targets: &'m Targets,
}

impl<'m> Converter<'m> {
    fn own_suite(&self, index: usize) -> JestSuite<'m> {
        let (layout, outcome) = (self.migration.layout, &self.migration.outcomes[index]);
        let suite = &layout.suites[index];
        let (config, settings) = (&layout.configs[suite.config], &suite.settings);
        let options = jest::Options::new(settings, config, suite.version);
        JestSuite { layout, config, suite, outcome, settings, options, home: &config.home }
    }

    /// `others` are the tests of the Vitest config that the result is merged into.
    pub fn convert(&self, index: usize, others: &BTreeSet<PathBuf>, draft: &mut Draft) -> Js {
        let config = &self.migration.layout.configs[index];
        let suites = self.migration.all_suites(index);
        let mut converted = Js::empty();
        let Some(&first) = suites.first() else { return converted };
        let own = self.own_suite(first);
        if config.basis == Basis::Strays {
            let needs = self.migration.needs_of(first);
            setup_files::add(&own, &needs, Script::default(), &mut converted, draft);
            return converted;
        }
        let options = jest::Options::new(&config.settings, config, own.suite.version);
        let root = JestSuite { config, settings: &config.settings, options, home: &config.home, ..own };
        let setup = effects::carry(&root, draft);
        options::check(&config.settings, draft);
        if config.has_projects() {
            self.add_projects(index, &setup, &mut converted, draft);
            global_setup::add(&root, &mut converted, draft);
        } else {
            converted = self.convert_suite(first, others, setup, draft);
        }
        let is_only_a_project = config.calls.is_empty() && self.migration.roots_of(index).next().is_some();
        self.add_run_options(index, is_only_a_project, &mut converted, draft);
        reporters::add(&root, &mut converted, draft);
        if !is_only_a_project {
            let members: Vec<_> =
                suites.iter().map(|suite| JestSuite { home: &config.home, ..self.own_suite(*suite) }).collect();
            let is_whole = !self.migration.has_staying(index);
            coverage::add(&root, &members, is_whole, &mut converted, draft);
            in_ci::add(&root, &members, is_whole, &mut converted, draft);
        }
        sorted(converted)
    }

    /// Those that hold for a whole run. Jest takes them from the root config, and passes over most in a project's.
    fn add_run_options(&self, index: usize, is_only_a_project: bool, converted: &mut Js, draft: &mut Draft) {
        let (layout, suites) = (self.migration.layout, self.migration.all_suites(index));
        let config = &layout.configs[index];
        let mut settings = config.settings.clone();
        for key in ["bail", "randomize", "silent", "testNamePattern"].iter().filter(|_| is_only_a_project) {
            settings.remove(key);
        }
        // Vitest refuses projects whose `maxWorkers` differ.
        let workers = |settings: &Setting| settings.get("maxWorkers").map(Setting::to_json);
        if self.migration.roots_of(index).any(|root| workers(&layout.configs[root].settings) != workers(&settings)) {
            settings.remove("maxWorkers");
        }
        options::add_run_options(&settings, converted);
        if let Some(pattern) = settings.text_of("testNamePattern") {
            let loaded = suites.iter().flat_map(|suite| &self.migration.outcomes[*suite].loaded);
            converted.set("test.testNamePattern", super::name_pattern::convert(pattern, layout.target_version, loaded));
        }
        let mut members = suites.iter().map(|suite| JestSuite { home: &config.home, ..self.own_suite(*suite) });
        if let Some(old) = members.find(|old| old.settings.get("snapshotResolver").is_some()) {
            options::add_snapshot_resolver(&old, converted, draft);
        }
    }

    fn add_projects(&self, index: usize, setup: &Script, converted: &mut Js, draft: &mut Draft) {
        let config = &self.migration.layout.configs[index];
        let has_moved = |suite: &usize| {
            self.migration.is_retired(index)
                || !self.migration.outcomes[*suite].moved.is_empty()
                || !self.migration.layout.suites[*suite].moved_earlier.is_empty()
        };
        for suite in self.migration.suites_of(index).filter(has_moved) {
            options::check(&self.migration.layout.suites[suite].settings, draft);
            let mut project = self.convert_suite(suite, &BTreeSet::new(), setup.clone(), draft);
            // An inline project would run the root's global set-up once more.
            if self.migration.layout.target_version >= 5
                && ["globalSetup", "globalTeardown"].iter().any(|key| config.settings.get(key).is_some())
            {
                project.set("extends", false);
            }
            // Vitest takes this for the whole run only.
            if let Some(format) = project.get("test.snapshotFormat") {
                converted.set("test.snapshotFormat", format.clone());
            }
            converted.push("test.projects", sorted(project));
        }
        for member in &config.members {
            if let Member::Config(member) = member
                && let Some(target) = self.targets.get(member)
            {
                converted.push("test.projects", escape_glob(&paths::between(&config.home, &target.file)));
            }
        }
    }

    /// Vitest refuses projects that share a name. One with no `displayName` goes by its package's, or by its folder's.
    fn unique_name(&self, index: usize) -> Option<String> {
        let layout = self.migration.layout;
        let own = layout.suites[index].config;
        let root = self.migration.roots_of(own).next().unwrap_or(own);
        let name_of = |suite: usize| {
            let suite = &layout.suites[suite];
            project_name(&suite.settings).or_else(|| {
                let package = layout.packages_of(&suite.home).next().filter(|package| package.folder == suite.home);
                let name = package.and_then(|package| package.manifest["name"].as_str());
                (suite.config != root).then(|| name.unwrap_or(paths::name(&suite.home)).into())
            })
        };
        let name = name_of(index)?;
        let earlier = self.migration.all_suites(root).into_iter().take_while(|suite| *suite != index);
        match earlier.filter(|suite| name_of(*suite).as_ref() == Some(&name)).count() {
            0 => project_name(&layout.suites[index].settings),
            count => Some(format!("{name}-{}", count + 1)),
        }
    }

    fn convert_suite(&self, index: usize, others: &BTreeSet<PathBuf>, mut setup: Script, draft: &mut Draft) -> Js {
        let settings = without_idle_serializers(&self.own_suite(index));
        let old = JestSuite { settings: &settings, ..self.own_suite(index) };
        let mut needs = self.migration.needs_of(index);
        let root = self.migration.roots_of(old.suite.config).next();
        let root = root.map_or(old.config, |root| &self.migration.layout.configs[root]);
        let mut config = Js::empty();
        if let Some(name) = self.unique_name(index).filter(|_| root.has_projects()) {
            config.set("test.name", name);
        }
        let split = self.migration.splits.get(old.home).filter(|_| !self.migration.is_retired(old.suite.config));
        selection::add(&old, split, others, &mut config, draft);
        options::add_suite_options(&old, &root.settings, &mut config, draft);
        externals::add(&old, &mut needs, &mut config, draft);
        let for_require = needs.keys().any(|need| need.is_file(COMMONJS_SUPPORT));
        resolution::add(&old, for_require, &mut config, draft);
        add_compilers(&old, &mut config, draft);
        platforms::add(&old, &mut setup, &mut config, draft);
        transformers::add(&old, &mut setup, &mut config, draft);
        externals::stub_assets(&old, &setup, &mut needs);
        global_setup::add(&old, &mut config, draft);
        setup_files::add(&old, &needs, setup, &mut config, draft);
        config
    }
}

/// What Babel, ts-jest and swc compiled and Vite, left alone, does not.
fn add_compilers(old: &JestSuite, config: &mut Js, draft: &mut Draft) {
    // It reads the files from the disk, so it comes before every other plugin.
    whole_program::add(old, config, draft);
    babel::add(old, &old.suite.babel, config, draft);
    jsx::add(old, config, draft);
    typescript::add(old, config, draft);
    swc::report_plugins(old, draft);
    styles::add(old, config, draft);
}

/// A platform's serializers would keep its Jest preset among the dependencies, which only snapshots are worth.
fn without_idle_serializers(old: &JestSuite) -> Setting {
    let mut settings = old.settings.clone();
    let is_of_platform = |entry: &Setting| {
        entry.as_text().is_some_and(|name| name.contains(angular::PRESET) || name.contains("jest-serializer-vue"))
    };
    if let Some(list) = old.settings.get("snapshotSerializers")
        && list.items().iter().any(is_of_platform)
        && !old.mentions(&["Snapshot("])
    {
        let others = list.items().iter().filter(|entry| !is_of_platform(entry)).cloned().collect();
        settings.set("snapshotSerializers", Setting::new(Data::List(others), &list.place));
    }
    settings
}

/// Vite's options first, and within `test` the order in which a reader would look for things.
fn sorted(mut config: Js) -> Js {
    const ORDER: &str = "extends plugins name projects include exclude environment environmentOptions globals globalSetup setupFiles sequence alias";
    let rank = |key: &str| match key {
        "test" | "coverage" => usize::MAX,
        _ => ORDER.split(' ').position(|known| known == key).unwrap_or(usize::MAX - 1),
    };
    if let Js::Object(map) = &mut config {
        map.sort_by_cached_key(|key, _| rank(key));
        if let Some(Js::Object(test)) = map.get_mut("test") {
            test.sort_by_cached_key(|key, _| rank(key));
        }
    }
    config
}
