//! The tools that start Jest under another name.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value;

use super::program::{Launch, command_name, text_at};
use super::shell::Word;
use super::{Program, Tool, variable};
use crate::frameworks::Runner;
use crate::project::config::evaluate::settings_in;
use crate::project::jest::defaults::{DTS, KCD_SCRIPTS, REACT_SCRIPTS, TSDX};
use crate::project::package::{self, Package};
use crate::source::encoding;
use crate::{git, paths};

pub const ANGULAR_FILE: &str = "angular.json";
const ANGULAR_BUILDERS: [&str; 2] = ["@angular-builders/jest:run", "@angular-devkit/build-angular:jest"];
/// Each tool, its command that runs Jest, and the framework whose defaults it adds, if they are built in here.
const TOOLS: [(&str, &str, Option<&str>); 9] = [
    ("react-scripts", "test", Some(REACT_SCRIPTS)),
    ("craco", "test", Some(REACT_SCRIPTS)),
    ("react-app-rewired", "test", Some(REACT_SCRIPTS)),
    ("rescripts", "test", Some(REACT_SCRIPTS)),
    ("tsdx", "test", Some(TSDX)),
    ("dts", "test", Some(DTS)),
    ("kcd-scripts", "test", Some(KCD_SCRIPTS)),
    ("fedx-scripts", "jest", None),
    ("vue-cli-service", "test:unit", None),
];

/// Code that loads Jest, or starts it as a process.
static STARTS_JEST: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let loads = r#"(?:require\(|import\(|^import [^t].* from |resolve\()['"](?:jest|jest-cli|@jest/core)['"/]"#;
    let spawns = r#"(?:(?:spawn|exec)\w*\(\s*|\$)[^\n;]*['"`/ ]jest['"` ]"#;
    Regex::new(&format!("(?m){loads}|{spawns}")).ok()
});

/// What can be seen of a tool that is not known by its name.
pub enum Foreign {
    HasJest {
        is_plain: bool,
    },
    /// It knows nothing of Jest, so it takes `jest` for the program to run.
    RunsItsArguments,
    Unknown,
}

pub fn is_known(name: &str) -> bool {
    name == "ng" || TOOLS.iter().any(|tool| tool.0 == name)
}

/// Whether a tool's subcommand is named like one that runs unit tests.
pub fn is_for_tests(subcommand: &str) -> bool {
    subcommand == "test" || ["test:unit", "test-unit"].iter().any(|start| subcommand.starts_with(start))
}

pub fn known(words: &[Word], at: usize, folder: &Path) -> Option<Launch> {
    let name = command_name(text_at(words, at));
    if name == "ng" {
        return angular(words, at, folder);
    }
    let (_, subcommand, framework) = TOOLS.iter().find(|tool| tool.0 == name)?;
    let options = words.iter().skip(at + 1).take_while(|word| word.text.starts_with("--"));
    let node_options: Vec<_> = options.map(|word| word.text.clone()).collect();
    let after = at + node_options.len() + 2;
    let is_for_mocha = || Package::read(folder).is_ok_and(|it| it.declared("@vue/cli-plugin-unit-mocha").is_some());
    let program = framework.map_or(Program::Runner(Runner::Jest), Program::Framework);
    (text_at(words, after - 1) == *subcommand && !is_for_mocha())
        .then(|| Launch { node_options, ..Launch::new(program, after) })
}

/// A project of `angular.json` whose `test` target runs Jest.
pub struct AngularTarget {
    /// The keys that lead to it.
    pub path: [String; 4],
    pub config: Option<PathBuf>,
}

/// Those of the `angular.json` in `folder`, and whether a project there has another runner.
pub fn angular_targets(folder: &Path) -> (Vec<AngularTarget>, bool) {
    let workspace = json_in(&folder.join(ANGULAR_FILE));
    let (mut targets, mut has_others) = (Vec::new(), false);
    for (name, project) in workspace["projects"].as_object().into_iter().flatten() {
        let key = if project["architect"].is_object() { "architect" } else { "targets" };
        let Some(builder) = project[key]["test"]["builder"].as_str() else { continue };
        if !ANGULAR_BUILDERS.contains(&builder) {
            has_others = true;
            continue;
        }
        let options = &project[key]["test"]["options"];
        let named = options["configPath"].as_str().or(options["config"].as_str());
        let root = paths::join(folder, project["root"].as_str().unwrap_or_default());
        let config = [&*root, folder].into_iter().find_map(|place| match named {
            Some(file) => Some(paths::join(place, file)).filter(|file| file.is_file()),
            None => crate::project::config::standard_file(place, Runner::Jest),
        });
        targets.push(AngularTarget { path: ["projects", name, key, "test"].map(String::from), config });
    }
    (targets, has_others)
}

/// `Null` for a file that is missing or cannot be read. It may have comments.
pub fn json_in(file: &Path) -> Value {
    let settings = file.is_file().then(|| settings_in(file, paths::parent(file))).flatten();
    settings.map(|settings| settings.to_json()).unwrap_or_default()
}

fn angular(words: &[Word], at: usize, folder: &Path) -> Option<Launch> {
    let operand = text_at(words, at + 2);
    let named = match text_at(words, at + 1) {
        "test" | "t" => operand.trim_start_matches("--project="),
        "run" => operand.strip_suffix(":test")?,
        _ => return None,
    };
    let workspace = git::ancestors(folder).find(|folder| folder.join(ANGULAR_FILE).is_file())?;
    let (mut targets, has_others) = angular_targets(workspace);
    let is_named = !named.is_empty() && !named.starts_with('-');
    targets.retain(|target| !is_named || target.path[1] == named);
    let config = targets.first()?.config.clone();
    if !is_named && (has_others || targets.iter().any(|target| target.config != config)) {
        return Some(Launch::new(Program::Unknown, at + 2));
    }
    let after = at + 2 + usize::from(is_named);
    Some(Launch { tool: Some(Tool::Builder(config)), ..Launch::new(Program::Runner(Runner::Jest), after) })
}

/// A file of the project's that Node runs, and that starts Jest.
pub fn launcher(name: &str, at: usize, folder: &Path) -> Option<Launch> {
    let file = ["", ".js"].iter().map(|end| paths::join(folder, format!("{name}{end}"))).find(|file| file.is_file())?;
    let text = encoding::text_of(&file);
    STARTS_JEST.as_ref().filter(|pattern| text.contains("jest") && pattern.is_match(&text))?;
    let signs = ["process.env.PUBLIC_URL", "../config/env", "process.argv.slice(2)", "jest.run(argv)"];
    if !signs.iter().all(|sign| text.contains(sign)) {
        return Some(Launch::new(Program::Unknown, at + 1));
    }
    let variables = paths::dotted(folder, &paths::join(paths::parent(&file), "../config/env.js"));
    Some(Launch {
        node_options: vec![format!("--require={variables}")],
        tool: Some(Tool::Ejected(file)),
        ..Launch::new(Program::Runner(Runner::Jest), at + 1)
    })
}

/// `prefix` may add folders to `PATH`. `is_plain` says that the tool is handed the word `jest`.
pub fn examine(name: &str, prefix: &[Word], folder: &Path, is_plain: bool) -> Foreign {
    let added = prefix.iter().filter_map(variable).filter(|(key, _)| *key == "PATH").flat_map(|it| it.1.split(':'));
    let mut places = added.chain(name.contains('/').then_some(""));
    if let Some(file) = places.find_map(|it| Some(paths::join(&folder.join(it), name)).filter(|file| file.is_file())) {
        let text = encoding::text_of(&file);
        return match (text.contains("jest"), name.contains('/')) {
            (true, false) => Foreign::HasJest { is_plain: is_plain || text.contains("jest \"$@\"") },
            (false, _) if text.contains("\"$@\"") => Foreign::RunsItsArguments,
            _ => Foreign::Unknown,
        };
    }
    match provider(name, folder) {
        Some(package) => {
            let lists = ["dependencies", "peerDependencies"].map(|list| &package.manifest[list]);
            let has = |name: &str| lists.iter().any(|list| list[name].is_string());
            match has("jest") || has("jest-cli") {
                // One that has both may run either.
                true if has("vitest") && !is_plain => Foreign::Unknown,
                true => Foreign::HasJest { is_plain },
                false if name.ends_with("-scripts") => Foreign::Unknown,
                false => Foreign::RunsItsArguments,
            }
        }
        None if is_plain && name.ends_with("-scripts") => Foreign::HasJest { is_plain },
        None => Foreign::Unknown,
    }
}

/// The installed dependency that has a command of this name.
fn provider(command: &str, folder: &Path) -> Option<Package> {
    let provides = |package: &Package| match &package.manifest["bin"] {
        Value::String(_) => paths::name(&package.folder) == command,
        commands => commands[command].is_string(),
    };
    let has_link = |folder: &&Path| folder.join("node_modules/.bin").join(command).exists();
    folder.ancestors().find(has_link)?;
    git::ancestors(folder).filter_map(|folder| Package::read(folder).ok()).find_map(|holder| {
        holder.dependencies().filter_map(|name| package::installed(&holder.folder, name)).find(provides)
    })
}
