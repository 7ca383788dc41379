//! Finds the configs that scripts, file names and `projects` point to.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::setting::{Place, Setting};
use super::standard::{EXTENSIONS, standard_file};
use super::{Basis, Config, Member, Overrides, Reader, variants};
use crate::frameworks::{Behaviour, Runner};
use crate::paths;
use crate::project::jest::defaults::{FRAMEWORK_KEY, REACT_SCRIPTS};
use crate::project::package::{Package, enclosing};
use crate::project::script::flags::Flag;
use crate::project::script::runs::{Commands, Run};
use crate::project::script::shell::Word;
use crate::project::script::{Program, Tool, flags};
use crate::source::encoding;
use crate::text::lists;

/// Words in the name of a config that others are built on.
const BASE_WORDS: &str = "base common shared preset default defaults";

/// The comment that ends a config which is converted but for what was reported. Projects store it.
pub const CONVERTED_MARK: &str = "// Converted by mockmod. Carry over what it reported, then delete this file.";

/// `files` are those that may be configs, going by their names.
pub fn find(reader: &mut Reader, packages: &[Package], files: &[PathBuf], commands: &mut Commands) -> Vec<Config> {
    let mut finder =
        Finder { reader, packages, files, configs: Vec::new(), readings: Vec::new(), usual_files: BTreeMap::new() };
    for runner in Runner::ALL {
        for index in 0..commands.runs.len() {
            if commands.runs[index].call.runner() == Some(runner) {
                commands.runs[index].config = finder.add_run(commands, &commands.runs[index], runner);
            }
        }
        finder.add_unreferenced(runner);
    }
    let mut configs = finder.configs;
    variants::name(&mut configs);
    configs
}

pub(super) struct Finder<'f, 'r> {
    pub reader: &'f mut Reader<'r>,
    pub packages: &'f [Package],
    pub files: &'f [PathBuf],
    configs: Vec<Config>,
    /// For each config, the variables that its file was read with, and what it then said.
    readings: Vec<(Vec<(String, String)>, Value)>,
    /// Looking one up parses `package.json`, which is as long as it has scripts.
    usual_files: BTreeMap<(PathBuf, Runner), Option<PathBuf>>,
}

impl Finder<'_, '_> {
    /// Returns the config that the run uses, where that is known.
    fn add_run(&mut self, commands: &Commands, run: &Run, runner: Runner) -> Option<usize> {
        let (line, own) = (&commands.lines[run.id.0], commands.call(run.id));
        if let Some(inner) = run.inner.filter(|_| own.arguments.is_empty() && own.variables().is_empty()) {
            return commands.runs[inner].config;
        }
        let call = &run.call;
        let mut flags = flags::parse(&call.arguments, runner);
        if ["version", "help", "init", "clearCache"].iter().any(|name| flags.iter().any(|flag| flag.name == *name)) {
            return None;
        }
        flags.retain(|flag| flag.name == "config" || !flag.values.iter().any(Word::is_computed));
        let value = |name: &str| flags.iter().rfind(|flag| flag.name == name).and_then(Flag::value);
        let home = paths::join(&run.folder, value("root").unwrap_or_default());
        let mut overrides = runner.reading().overrides(&flags, &home);
        if let Program::Framework(name) = call.program {
            overrides.insert(FRAMEWORK_KEY.into(), name.into());
        }
        let file = match value("config") {
            _ if call.program == Program::Framework(REACT_SCRIPTS) => {
                Package::read(&home).ok().filter(|it| it.manifest["jest"].is_object()).map(|it| it.manifest_path())
            }
            Some(json) if json.starts_with('{') => {
                overrides =
                    serde_json::from_str::<Overrides>(json).unwrap_or_default().into_iter().chain(overrides).collect();
                None
            }
            Some(path) if paths::join(&home, path).is_dir() => standard_file(&paths::join(&home, path), runner),
            // A script whose config is gone, or is named by a variable, says nothing about the tests.
            Some(path) if !paths::join(&home, path).is_file() => return None,
            Some(path) => Some(paths::join(&home, path)),
            None if let Some(Tool::Builder(file)) = &call.tool => file.clone(),
            None => self.usual_file(&home, runner),
        };
        if file.as_deref().is_some_and(is_converted) {
            return None;
        }
        // A script that only leaves out some tests of another script's config needs no config of its own.
        let mut wider = overrides.clone();
        let ignored = wider.shift_remove("testPathIgnorePatterns");
        let is_wider = |index: &usize| {
            let (config, ignored) = (&self.configs[*index], ignored.as_ref().and_then(Value::as_array));
            // The flag takes the place of the config's list.
            let is_kept =
                |own: &&str| own.contains("node_modules") || ignored.is_some_and(|it| it.contains(&(*own).into()));
            ignored.is_some()
                && !config.calls.is_empty()
                && config.settings.texts_of("testPathIgnorePatterns").iter().all(is_kept)
        };
        let shared = self.known(runner, &file, &home, &wider).find(is_wider);
        let index = match shared {
            Some(index) => index,
            None if self.is_stated(commands, run, &file) => self.add(runner, file, home, overrides, &call.variables()),
            None => self.known(runner, &file, &home, &overrides).next()?,
        };
        self.configs[index].calls.push((line.script().unwrap_or_default().into(), call.clone()));
        Some(index)
    }

    /// The config of a call that names none.
    fn usual_file(&mut self, home: &Path, runner: Runner) -> Option<PathBuf> {
        let package = enclosing(self.packages, home).next().filter(|_| runner.has(Behaviour::SearchesUpForConfig));
        let top = package.map_or(home, |index| &self.packages[index].folder);
        let find = || home.ancestors().take_while(|it| it.starts_with(top)).find_map(|it| standard_file(it, runner));
        self.usual_files.entry((home.into(), runner)).or_insert_with(find).clone()
    }

    /// Whether the run shows that there is such a suite. Where a workflow or a hook runs is less sure than where a
    /// script does, and a command for all workspaces also meets those that have no tests.
    fn is_stated(&self, commands: &Commands, run: &Run, file: &Option<PathBuf>) -> bool {
        let line = &commands.lines[commands.runs[run.innermost].id.0];
        let reach = &run.call.reach;
        let is_inside = enclosing(self.packages, &run.folder).next().is_some();
        let has_signs = file.is_some() || self.configs.iter().any(|config| config.home == run.folder);
        let is_sure = line.script().is_some() && reach.members.is_none();
        line.folder.is_some() && reach.is_known() && (is_sure || (is_inside && has_signs))
    }

    /// Configs that no script names may be used by a workflow, an editor or a build tool.
    fn add_unreferenced(&mut self, runner: Runner) {
        let is_config = |file: &&PathBuf| {
            let words: Vec<_> = paths::name(file).split(['.', '-']).collect();
            runner.framework().config_names.iter().any(|name| name == words[0])
                && words.contains(&"config")
                && EXTENSIONS.contains(&paths::extension(file))
                && !words.contains(&"d")
        };
        let manifests = self.packages.iter().filter_map(|package| standard_file(&package.folder, runner));
        let mut candidates: Vec<_> = manifests.chain(self.files.iter().filter(is_config).cloned()).collect();
        candidates.sort_by_cached_key(|file| !is_standard(file, runner));
        for file in candidates {
            let is_known = |config: &Config| config.file.as_ref() == Some(&file);
            let is_part = |config: &Config| config.loaded.contains(&file);
            let is_base = paths::name(&file).split(['.', '-']).any(|word| lists(BASE_WORDS, word));
            let folder = paths::parent(&file);
            let package = enclosing(self.packages, folder).next().map(|index| &self.packages[index].folder);
            let is_for_app = paths::name(&file).starts_with("vite.") && !encoding::text_of(&file).contains("test:");
            if is_base
                || is_for_app
                || is_converted(&file)
                || self.configs.iter().any(|config| is_known(config) || is_part(config))
            {
                continue;
            }
            let home = if is_standard(&file, runner) { folder } else { package.map_or(folder, PathBuf::as_path) };
            self.add(runner, Some(file.clone()), home.to_path_buf(), Overrides::new(), &[]);
        }
    }

    pub fn add(
        &mut self,
        runner: Runner,
        file: Option<PathBuf>,
        home: PathBuf,
        overrides: Overrides,
        variables: &[(String, String)],
    ) -> usize {
        let known: Vec<_> = self.known(runner, &file, &home, &overrides).collect();
        // What depends on `CI` keeps its condition, and so needs no second config.
        let is_telling = |(name, value): &&(String, String)| name != "CI" && !value.contains('$');
        let has_same_variables =
            |index: &&usize| self.readings[**index].0.iter().filter(is_telling).eq(variables.iter().filter(is_telling));
        let is_fixed = !runner.has(Behaviour::RunsComputedConfigs) || !file.as_deref().is_some_and(paths::is_script);
        if let Some(index) = known.iter().find(has_same_variables).or(known.first().filter(|_| is_fixed)) {
            return *index;
        }
        let package = enclosing(self.packages, &home).next();
        let mut config = Config::plain(runner, Basis::Stated, home, package);
        let scripts = place_of(&config.settings.place, &overrides);
        if let Some(file) = &file {
            let read = self.reader.read(file, runner, &config.home, variables);
            (config.settings, config.loaded, config.effects) = (read.settings, read.loaded, read.effects);
            config.in_ci = read.in_ci;
        }
        let reading = config.settings.to_json();
        if let Some(index) = known.into_iter().find(|index| self.readings[*index].1 == reading) {
            return index;
        }
        self.readings.push((variables.to_vec(), reading));
        config.file = file;
        let mut settings = config.settings.clone();
        overrides.iter().for_each(|(key, value)| settings.set(key, Setting::from_json(value, &scripts)));
        runner.reading().complete(self.reader, &mut settings, &mut config, self.packages, false);
        config.members = vec![Member::Inline(settings.clone())];
        config.settings = settings;
        config.overrides = overrides;
        let index = self.configs.len();
        self.configs.push(config.clone());
        if config.has_projects() {
            config.members = self.members_of(&mut config, index);
            self.configs[index] = config;
        }
        index
    }

    /// There are several where variables make the file say different things.
    fn known(
        &self,
        runner: Runner,
        file: &Option<PathBuf>,
        home: &Path,
        overrides: &Overrides,
    ) -> impl Iterator<Item = usize> {
        let is_same =
            move |it: &Config| (it.runner, &it.file, &*it.home, &it.overrides) == (runner, file, home, overrides);
        self.configs.iter().enumerate().filter(move |(_, config)| is_same(config)).map(|(index, _)| index)
    }
}

/// Whether an earlier run has converted it, and kept it only for a person to finish.
fn is_converted(file: &Path) -> bool {
    encoding::text_of(file).contains(CONVERTED_MARK)
}

fn is_standard(file: &Path, runner: Runner) -> bool {
    standard_file(paths::parent(file), runner).as_deref() == Some(file)
}

/// Where in `package.json` the first of the overrides is written.
fn place_of(manifest: &Place, overrides: &Overrides) -> Place {
    let spelled = |key: &String| if key == FRAMEWORK_KEY { "\"test\"".into() } else { format!("--{key}") };
    let start = overrides.keys().find_map(|key| manifest.document.text.find(&spelled(key))).unwrap_or_default();
    manifest.with_range(start..start)
}
