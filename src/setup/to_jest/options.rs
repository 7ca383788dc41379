//! Vitest's options under Jest's names.

use super::draft::{Draft, VitestSuite};
use crate::frameworks::timers::{FAKEABLE, TICKS};
use crate::frameworks::{Runner, environments};
use crate::paths;
use crate::project::config::{Data, Setting, UNKNOWN_KEYS};
use crate::project::jest::ROOT_DIR;
use crate::project::specifier;
use crate::setup::Trait;
use crate::setup::js::{Js, quoted};
use crate::source::{is_identifier, member_access};
use crate::text::lists;

const OF_A_SUITE: &str = "reset-mocks restore-mocks snapshot-format timer-limit fake-now";
const OF_A_RUN: &str =
    "test-time-limit bail workers concurrency pass-with-no-tests silent heap-usage coverage coverage-folder shuffle";
/// Converted here, or in the modules beside this one.
const CONVERTED: &str = "include exclude dir root name projects environment environmentOptions setupFiles globalSetup \
    alias clearMocks mockReset restoreMocks unstubGlobals unstubEnvs testTimeout bail maxWorkers maxConcurrency \
    passWithNoTests silent logHeapUsage fileParallelism coverage sequence retry env fakeTimers snapshotFormat \
    snapshotSerializers includeSource provide";
/// These change how Vitest works, but not what a test sees.
const WITHOUT_EFFECT: &str = "globals watch open ui api pool poolOptions threads singleThread isolate minWorkers css deps \
    server cache hookTimeout teardownTimeout slowTestThreshold allowOnly update watchExclude forceRerunTriggers \
    chaiConfig diff hideSkippedTests printConsoleTrace disableConsoleIntercept execArgv experimental";
const WITHOUT_TWIN: &str = "browser runner resolveSnapshotPath snapshotEnvironment environmentMatchGlobs workspace";
/// Plugins that only compile or resolve what the Jest config now does.
const REPLACED_PLUGINS: [&str; 8] = ["react", "tsconfig", "swc", "jsx", "flow", "virtual:", "dts", "asset"];

fn copy(settings: &Setting, meanings: &str, config: &mut Js) {
    let options = settings.carried(Runner::Vitest, Runner::Jest, meanings);
    options
        .filter(|(key, value)| !value.is_map() || *key == "snapshotFormat")
        .for_each(|(key, it)| config.set(key, it));
}

pub fn add_suite_options(old: &VitestSuite, config: &mut Js, draft: &mut Draft) {
    add_environment(old, config, draft);
    add_aliases(old, config);
    if old.option("clearMocks").and_then(Setting::as_bool).unwrap_or(old.suite.version >= 5) {
        config.set("clearMocks", true);
    }
    let settings = &old.suite.settings;
    copy(settings, OF_A_SUITE, config);
    if old.suite.version < 4 && old.suite.is_on("restoreMocks") {
        config.set("resetMocks", true);
    }
    let (faked, spared) = (settings.texts_of("test.fakeTimers.toFake"), settings.texts_of("test.fakeTimers.toNotFake"));
    if !faked.is_empty() || !spared.is_empty() {
        let is_spared = |name: &&str| {
            if faked.is_empty() { spared.contains(name) || TICKS.contains(name) } else { !faked.contains(name) }
        };
        config.set("fakeTimers.doNotFake", Js::list(FAKEABLE.split_whitespace().filter(is_spared)));
    }
    if settings.is_on("test.fakeTimers.shouldAdvanceTime") {
        config.set("fakeTimers.advanceTimers", old.option("fakeTimers.advanceTimeDelta").map_or(true.into(), Js::from));
    }
    add_variables(old, config, draft);
}

fn add_environment(old: &VitestSuite, config: &mut Js, draft: &mut Draft) {
    let own = old.suite.environment.as_str();
    let uses = |name: &str| own == name || old.outcome.has(&Trait::Environment(name.into()));
    draft
        .packages
        .extend(environments::ALL.iter().filter(|it| uses(&it.name)).filter_map(|it| it.jest_package.as_deref()));
    match old.option("environment").filter(|_| own != "node") {
        Some(_) if environments::named(own).is_some() => config.set("testEnvironment", environments::jest_name(own)),
        Some(custom) => {
            let message = format!("Jest cannot load the environment `{own}`");
            draft.unsupported(&custom.place, message, "Write it as a class for `testEnvironment`.")
        }
        None => {}
    }
    if uses("jsdom") || uses("happy-dom") {
        config.set("testEnvironmentOptions.url", "http://localhost:3000");
        // Packages go on giving their build for Node, as they did under Vitest.
        config.set("testEnvironmentOptions.customExportConditions", Js::list(["node", "node-addons"]));
        let options =
            ["environmentOptions.jsdom", "environmentOptions.happyDOM"].into_iter().filter_map(|key| old.option(key));
        options
            .flat_map(Setting::entries)
            .for_each(|(key, value)| config.set(&format!("testEnvironmentOptions.{key}"), value));
    }
}

pub fn add_mapping(config: &mut Js, pattern: &str, target: Js) {
    if let Js::Object(mappings) = config.entry("moduleNameMapper", Js::empty()) {
        mappings.entry(pattern.into()).or_insert(target);
    }
}

fn add_aliases(old: &VitestSuite, config: &mut Js) {
    let located = |target: &String| match specifier::is_path(target) {
        true => old.location(&paths::join(old.root(), target)).replacen(
            &format!("{ROOT_DIR}/../{}$", paths::name(&old.suite.home)),
            &format!("{ROOT_DIR}$"),
            1,
        ),
        false => target.clone(),
    };
    for alias in &old.suite.aliases {
        let targets = match &alias.targets[..] {
            [target] => located(target).into(),
            targets => Js::list(targets.iter().map(located)),
        };
        add_mapping(config, alias.pattern.as_str(), targets);
    }
    for folder in &old.suite.module_folders {
        config.push("modulePaths", old.location(folder));
    }
}

/// The config sets variables for its own process, so that the workers start with them.
fn add_variables(old: &VitestSuite, config: &mut Js, draft: &mut Draft) {
    let mut variables: Vec<(String, String)> = Vec::new();
    let text = |value: &serde_json::Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    for (name, value) in
        old.option("env").into_iter().flat_map(Setting::entries).filter(|(_, it)| it.first_unknown().is_none())
    {
        variables.push((name.into(), text(&value.to_json())));
    }
    for (name, setting) in old.suite.settings.get("define").into_iter().flat_map(Setting::entries) {
        let value = setting
            .as_text()
            .map_or(Some(setting.to_json()).filter(|it| !it.is_null()), |code| serde_json::from_str(code).ok());
        let variable = ["process.env.", "import.meta.env."].iter().find_map(|prefix| name.strip_prefix(prefix));
        match (value, variable) {
            _ if name == "import.meta.vitest" || name == "global" => {}
            (Some(value), Some(variable)) => variables.push((variable.into(), text(&value))),
            (Some(value), None) if is_identifier(name) => {
                config.set(&format!("globals.{name}"), &Setting::from_json(&value, &setting.place))
            }
            _ => {
                let message = format!("Jest cannot put code in the place of `{name}`");
                draft.unsupported(&setting.place, message, "Set it in `globals`, or in a set-up file.")
            }
        }
    }
    let own = [("VITEST", "true"), ("TEST", "true"), ("MODE", "test")]
        .into_iter()
        .filter(|(name, _)| old.outcome.has(&Trait::ReadsEnv((*name).into())));
    for (name, value) in own.map(|(name, value)| (name.to_string(), value.to_string())).chain(variables) {
        let member = member_access(&name, '\'');
        let line = format!("process.env{member} = {};", quoted(&value));
        if !draft.head.contains(&line) {
            draft.head.push(line);
        }
    }
}

pub fn add_run_options(settings: &Setting, is_whole: bool, config: &mut Js) {
    copy(settings, OF_A_RUN, config);
    if settings.find("test.fileParallelism").and_then(Setting::as_bool) == Some(false) {
        config.set("maxWorkers", 1.0);
    }
    let Some(coverage) = settings.find("test.coverage") else { return };
    if coverage.text_of("provider") != Some("istanbul") {
        config.set("coverageProvider", "v8");
    }
    let (include, exclude) = (coverage.texts_of("include"), coverage.texts_of("exclude"));
    // Vitest takes a bare name for a folder.
    let as_glob = |glob: &str| {
        if glob.contains(['*', '.']) { glob.to_string() } else { format!("{}/**", glob.trim_end_matches('/')) }
    };
    if !include.is_empty() {
        let excluded = exclude.iter().map(|glob| format!("!{}", as_glob(glob)));
        config.set("collectCoverageFrom", Js::list(include.iter().map(|glob| as_glob(glob)).chain(excluded)));
    } else {
        exclude
            .iter()
            .for_each(|glob| config.push("coveragePathIgnorePatterns", super::sharing::pattern_of(&as_glob(glob))));
    }
    coverage.items_of("reporter").iter().for_each(|reporter| config.push("coverageReporters", reporter));
    // While the tests are shared out, neither runner sees all that is covered.
    let limits = coverage.get("thresholds").filter(|_| is_whole);
    for key in ["branches", "functions", "lines", "statements"] {
        let limit = limits.and_then(|it| if it.is_on("100") { Some(100.0) } else { it.get(key)?.as_number() });
        limit.into_iter().for_each(|limit| config.set(&format!("coverageThreshold.global.{key}"), limit));
    }
}

/// Reports each setting that the Jest config does not have.
pub fn check(settings: &Setting, draft: &mut Draft) {
    const BY_HAND: &str = "Set the same in the Jest config.";
    let unread = |setting: &Setting, key: &str, draft: &mut Draft| {
        let name = if key == UNKNOWN_KEYS { "This part of the config".into() } else { format!("`{key}`") };
        draft.unsupported(&setting.place, format!("{name} is computed, so it could not be converted"), BY_HAND);
    };
    for (key, setting) in settings.get("test").into_iter().flat_map(Setting::entries) {
        let changes_outcomes =
            key == UNKNOWN_KEYS || lists("include exclude setupFiles globalSetup alias environment env projects", key);
        match setting.first_unknown() {
            Some(unknown) if changes_outcomes => unread(unknown, key, draft),
            _ if lists(WITHOUT_TWIN, key) && !matches!(setting.data, Data::Bool(false)) => draft.unsupported(
                &setting.place,
                format!("Jest has nothing like `{key}`"),
                "Keep the tests that need it on Vitest.",
            ),
            None if lists(CONVERTED, key) => {}
            _ if lists(WITHOUT_EFFECT, key) => {}
            _ => {
                let message = format!("`{key}` was left out of the Jest config");
                draft.dropped(&setting.place, message, "If it is needed, set the same there.")
            }
        }
    }
    let stated = [UNKNOWN_KEYS, "test"].into_iter().filter_map(|key| Some((key, settings.get(key)?)));
    for (key, setting) in stated.filter(|(_, it)| matches!(it.data, Data::Unknown)) {
        unread(setting, key, draft);
    }
    if let Some(unknown) = settings.find("resolve.alias").and_then(Setting::first_unknown) {
        unread(unknown, "alias", draft);
    }
    let is_replaced = |it: &Setting| REPLACED_PLUGINS.iter().any(|name| it.place.text().to_lowercase().contains(name));
    for plugin in settings.items_of("plugins").iter().filter(|it| !is_replaced(it)) {
        let help = "If the tests need this one, add a `transform` that does the same.";
        draft.dropped(&plugin.place, "Jest runs no Vite plugins".into(), help);
    }
}
