//! What a Jest config means for its files.

use std::path::{Path, PathBuf};

use super::options::{Options, ROOT_DIR, environment, own_file, root_of};
use super::{compilers, defaults};
use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::evaluate::result_of;
use crate::project::config::{Config, Data, Member, Setting};
use crate::project::layout::Layout;
use crate::project::package::{Package, enclosing, version_of};
use crate::project::pattern::{Pattern, escape};
use crate::project::script::flags;
use crate::project::suite::Suite;
use crate::source::encoding::{read, text_of};

pub fn version(packages: &[Package], home: &Path) -> Option<u32> {
    let major = |name| version_of(packages, home, name).map(|(major, _)| major);
    let of_react_scripts = major(defaults::REACT_SCRIPTS).map(|major| if major >= 5 { 27 } else { 26 });
    let of_framework = of_react_scripts.or_else(|| major(defaults::TSDX).map(|_| 25));
    let declares_jest = enclosing(packages, home).any(|index| packages[index].declared("jest").is_some());
    of_framework.filter(|_| !declares_jest).or_else(|| major("jest")).or_else(|| major("jest-cli"))
}

pub(super) fn describe(mut suite: Suite, config: &Config, layout: &Layout) -> Suite {
    let moved = take_own_ignores(layout, config, &mut suite.settings);
    let settings = suite.settings.clone();
    let options = Options::new(&settings, config, suite.version);
    let root = &options.root;
    suite.options = settings.to_json().as_object().cloned().unwrap_or_default();
    for flag in config.calls.iter().take(1).flat_map(|(_, call)| flags::parse(&call.arguments, Runner::Jest)) {
        if let ("testEnvironment" | "testTimeout", Some(value)) = (flag.name.as_str(), flag.value()) {
            suite.options.insert(flag.name.clone(), value.parse::<u64>().map_or_else(|_| value.into(), Into::into));
        }
    }
    let by_flag = suite.options.get("testEnvironment").and_then(serde_json::Value::as_str);
    let stated = by_flag.or(options.texts("testEnvironment").pop()).unwrap_or("node");
    let own_class = own_file(stated, &options.root).and_then(|file| read(&file).ok());
    suite.environment = if own_class.is_some_and(|it| it.text.contains("jsdom")) {
        "jsdom"
    } else {
        environment(stated).map_or(stated, |it| &it.name)
    }
    .into();
    if let Some(file) = settings.text_of("snapshotResolver").and_then(|name| own_file(name, root)) {
        suite.options.insert("snapshotResolver".into(), paths::text(&file).into());
    }
    suite.roots = options.roots();
    let has_moved = |file: &PathBuf| moved.iter().any(|pattern| pattern.is_match(&paths::text(file)));
    (suite.moved_earlier, suite.tests) = options.collect(&layout.scripts).into_iter().partition(has_moved);
    for entry in ["setupFiles", "setupTestFrameworkScriptFile", "setupFilesAfterEnv"]
        .into_iter()
        .flat_map(|key| options.texts(key))
    {
        match own_file(entry, root) {
            Some(file) => suite.setup_files.push(file),
            None => suite.setup_packages.push(entry.into()),
        }
    }
    suite.aliases = options.aliases();
    suite.unmocked = options.patterns("unmockedModulePathPatterns").iter().filter_map(|it| Pattern::new(it)).collect();
    let named = ["globalSetup", "globalTeardown", "snapshotSerializers"].into_iter().flat_map(|key| options.texts(key));
    let targets = suite.aliases.iter().flat_map(|alias| &alias.targets).map(String::as_str);
    suite.support_files =
        named.chain(targets).filter_map(|text| own_file(text, root)).filter(|file| file.is_file()).collect();
    let folders = ["modulePaths", "moduleDirectories"].into_iter().flat_map(|key| options.texts(key));
    let folders = folders.map(|folder| options.path(folder)).chain(node_path(config));
    suite.module_folders = folders.filter(|folder| !paths::is_installed(folder) && folder.is_dir()).collect();
    suite.extensions = options.texts("moduleFileExtensions").iter().map(|extension| format!(".{extension}")).collect();
    let is_it = |member: &Member| matches!(member, Member::Config(it) if *it == suite.config);
    let callers = layout.configs.iter().filter(|root| root.members.iter().any(is_it)).chain([config]);
    suite.native_esm = callers.flat_map(|it| &it.calls).any(|(_, call)| call.runs_es_modules());
    compilers::describe(&mut suite, &options, &layout.boundary());
    suite
}

/// Where the suite's `snapshotResolver` keeps the snapshots of a test, if it has one that can be followed.
pub fn snapshot_path(suite: &Suite, test: &Path) -> Option<PathBuf> {
    let resolver = Path::new(suite.options.get("snapshotResolver")?.as_str()?);
    let arguments = [paths::text(test).into(), ".snap".into()];
    let path = result_of(resolver, &suite.home, "resolveSnapshotPath", &arguments)?;
    Some(paths::join(&suite.home, path.as_text()?))
}

/// The folders that `NODE_PATH` names, in a script or in the `.env` of Create React App.
fn node_path(config: &Config) -> Vec<PathBuf> {
    let of_scripts = config.calls.iter().flat_map(|(_, call)| call.variables());
    let mut values: Vec<_> = of_scripts.filter(|(name, _)| name == "NODE_PATH").map(|(_, value)| value).collect();
    if config.settings.text_of(defaults::FRAMEWORK_KEY) == Some(defaults::REACT_SCRIPTS) {
        let text = text_of(&config.home.join(".env"));
        values.extend(text.lines().filter_map(|line| Some(line.strip_prefix("NODE_PATH=")?.trim().to_string())));
    }
    let folders = values.iter().flat_map(|value| value.trim_matches(['\'', '"']).split(':'));
    let from_home =
        |folder: &str| ["$PWD", "${PWD}", "$(pwd)"].iter().fold(folder.to_string(), |it, pwd| it.replace(pwd, "."));
    folders.filter(|folder| !folder.is_empty()).map(|folder| paths::join(&config.home, from_home(folder))).collect()
}

/// Takes out the patterns with which an earlier run kept Jest away from the tests that it moved.
fn take_own_ignores(layout: &Layout, config: &Config, settings: &mut Setting) -> Vec<Pattern> {
    const KEY: &str = "testPathIgnorePatterns";
    let record = layout.progress.get(&config.home);
    let (Some(record), Some(mut list)) = (record, settings.get(KEY).cloned()) else { return Vec::new() };
    let is_own = |item: &Setting| record.ignored.iter().any(|pattern| item.as_text() == Some(pattern));
    let (own, others): (Vec<_>, _) = list.items().iter().cloned().partition(is_own);
    list.data = Data::List(others);
    settings.set(KEY, list);
    let root = escape(&paths::text(&root_of(settings, config)));
    own.iter().filter_map(|item| Pattern::new(&item.as_text()?.replace(ROOT_DIR, &root))).collect()
}
