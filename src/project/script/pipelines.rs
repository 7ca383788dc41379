//! Where the shell lines stand in workflows, hooks, shell scripts and the settings of tools.

use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use super::Reach;
use super::embedded::Quoting;
use super::yaml::{self, Scalar};
use crate::paths;
use crate::project::package::MANIFEST;
use crate::text::lists;

const PIPELINE_FOLDERS: &str = "workflows .circleci .buildkite .semaphore .azure-pipelines .gitlab .woodpecker";
const PIPELINE_NAMES: &str = ".gitlab-ci .travis azure-pipelines bitbucket-pipelines lefthook .lefthook \
    .pre-commit-config action. .drone appveyor .appveyor buildspec Taskfile docker-compose compose. .woodpecker .cirrus";
const COMMAND_KEYS: &str = "run command commands cmd cmds script before_script after_script after_success test_script \
    entry bash pwsh powershell test-script coverageCommand";
const FOLDER_KEYS: &str = "working-directory working_directory workingDirectory dir root";
/// The keys of `package.json` under which every string is a command.
const HOOK_KEYS: &str = "lint-staged nano-staged husky simple-git-hooks gitHooks";

static STRING: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"(?m)//.*|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\]|\\.)*`"#).ok());
/// A line of a recipe or an instruction of a Dockerfile, with the lines that continue it.
static STEP: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"(?m)^(?:[ \t]+[@+-]*|(?:RUN|CMD|ENTRYPOINT)\s+(?:--\S+\s+)*)((?:\\\r?\n|[^\n])+)").ok()
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pipeline,
    Shell,
    Makefile,
    Dockerfile,
    /// Every string may be a command.
    Hooks,
    Manifest,
}

pub struct Step {
    pub range: Range<usize>,
    pub quoting: Quoting,
    /// Where it runs, from the folder of the file's project.
    pub folder: String,
}

pub fn format_of(file: &Path) -> Option<Format> {
    let (name, extension) = (paths::name(file), paths::extension(file));
    let is_in = |folders: &str| {
        let mut nearest = paths::parent(file).iter().rev().take(3);
        nearest.any(|part| part.to_str().is_some_and(|part| lists(folders, part)))
    };
    let starts = |starts: &str| starts.split_whitespace().any(|start| name.starts_with(start));
    Some(match extension {
        _ if name == MANIFEST => Format::Manifest,
        _ if starts(".lintstagedrc lint-staged.config. .huskyrc .nano-staged .simple-git-hooks") => Format::Hooks,
        _ if starts("package-scripts. Jenkinsfile") => Format::Hooks,
        _ if paths::is_script(file) => return None,
        "yml" | "yaml" if is_in(PIPELINE_FOLDERS) || starts(PIPELINE_NAMES) => Format::Pipeline,
        "sh" | "bash" => Format::Shell,
        _ if extension == "mk" || lists("Makefile makefile GNUmakefile justfile Justfile", name) => Format::Makefile,
        _ if name.contains("Dockerfile") => Format::Dockerfile,
        "" if is_in(".husky .githooks") => Format::Shell,
        _ => return None,
    })
}

pub fn steps(file: &Path, format: Format, text: &str) -> Vec<Step> {
    let here = |range, quoting| Step { range, quoting, folder: String::new() };
    let of_scalar = |scalar: Scalar| here(scalar.range, scalar.quoting);
    match format {
        Format::Pipeline => of_pipeline(&yaml::scalars(text)),
        Format::Shell => vec![here(0..text.len(), Quoting::Verbatim)],
        Format::Makefile | Format::Dockerfile => {
            let found = STEP.iter().flat_map(|step| step.captures_iter(text)).filter_map(|found| found.get(1));
            found.map(|line| here(line.range(), Quoting::Verbatim)).collect()
        }
        Format::Hooks if paths::is_script(file) || paths::name(file).starts_with("Jenkinsfile") => {
            let strings = STRING.iter().flat_map(|string| string.find_iter(text));
            let step = |found: regex::Match| {
                let quote = found.as_str().chars().next().filter(|letter| *letter != '/')?;
                Some(here(found.start() + 1..found.end() - 1, Quoting::Escaping(quote)))
            };
            strings.filter_map(step).collect()
        }
        Format::Hooks => yaml::scalars(text).into_iter().map(of_scalar).collect(),
        Format::Manifest if !HOOK_KEYS.split(' ').chain(["wireit"]).any(|key| text.contains(key)) => Vec::new(),
        Format::Manifest => {
            let is_command = |scalar: &Scalar| {
                let section = scalar.path.first().map_or("", String::as_str);
                lists(HOOK_KEYS, section) || (section == "wireit" && scalar.key() == "command")
            };
            yaml::scalars(text).into_iter().filter(is_command).map(of_scalar).collect()
        }
    }
}

fn of_pipeline(scalars: &[Scalar]) -> Vec<Step> {
    // By the step, job or file that it holds for.
    let mut folders: FxHashMap<&[String], &str> = FxHashMap::default();
    for scalar in scalars.iter().filter(|scalar| lists(FOLDER_KEYS, scalar.key())) {
        let owner = match scalar.path.as_slice() {
            [owner @ .., defaults, _, _] if defaults == "defaults" => owner,
            [owner @ .., _] => owner,
            [] => continue,
        };
        folders.insert(owner, &scalar.value);
    }
    let mut steps = Vec::new();
    for scalar in scalars.iter().filter(|scalar| lists(COMMAND_KEYS, scalar.key())) {
        let owners = (0..scalar.path.len()).rev().filter_map(|length| scalar.path.get(..length));
        let folder = owners.filter_map(|owner| folders.get(owner)).next().copied().unwrap_or_default();
        steps.push(Step { range: scalar.range.clone(), quoting: scalar.quoting, folder: folder.into() });
        // The items of one list share a shell.
        if let [list @ .., index] = scalar.path.as_slice()
            && index.parse::<usize>().is_ok()
            && scalar.value.starts_with("cd ")
        {
            let plain = scalar.value.strip_prefix("cd ").filter(|it| folder.is_empty() && !it.contains([' ', '\n']));
            folders.insert(list, plain.unwrap_or(Reach::COMPUTED));
        }
    }
    steps
}
