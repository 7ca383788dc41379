//! Reads one command: past its variables and wrappers, to the program that it starts.

use std::path::{Path, PathBuf};

use super::managers::Managed;
use super::program::{Launch, command_name, text_at};
use super::shell::Word;
use super::tools::Foreign;
use super::{Call, Program, Reach, Surroundings, Tool, managers, tools, variable};
use crate::frameworks::Runner;
use crate::paths;
use crate::text::lists;

/// Commands that run the command which follows their own options.
const WRAPPERS: &str = "! { bunx c8 command corepack cross-env cross-var do dotenv dotenvx elif else env env-cmd exec if \
    nice npx nyc pnpx sudo then time timeout until while xvfb-run xvfb-maybe";
/// Of those, the ones that may take a word of their own first.
const WRAPPERS_WITH_OPERAND: &str = "env-cmd timeout";
/// Inside any other command, these begin a command of their own.
const SURE_STARTS: &str = "npm npx yarn pnpm bun bunx cross-env";
/// They start no tests, whatever their arguments say.
const INERT: &str = "[ [[ audit-ci biome cat cd chmod codecov cp cpy cspell del del-cli depcheck echo eslint exit \
    export false find flow for git grep jq knip ln ls madge markdownlint mkdir mkdirp mv ncu npm-check-updates oxlint \
    prettier printf rimraf rm sed semistandard set shx sleep standard stylelint test touch true tsc tsd tslint vue-tsc \
    which xo";
const NODES: &str = "node tsx ts-node babel-node zx";
const NODE_OPTIONS_WITH_VALUE: &str = "--require --import --loader --experimental-loader --conditions --env-file \
    --env-file-if-exists --disable-warning --unhandled-rejections --icu-data-dir --dns-result-order --inspect-port \
    --max-old-space-size --max_old_space_size --stack-trace-limit --localstorage-file";

enum Step {
    Found(Launch),
    /// The command goes on at this word.
    Next(usize),
    Nothing,
}

pub fn call_in(words: &[Word], mut reach: Reach, around: Surroundings) -> Option<Call> {
    let mut start = 0;
    let launch = loop {
        start += words.get(start..)?.iter().position(|word| variable(word).is_none())?;
        match step(words, start, &mut reach, around) {
            Step::Found(launch) => break launch,
            Step::Next(next) => start = next.max(start + 1),
            Step::Nothing => return None,
        }
    };
    Some(Call {
        program: launch.program,
        prefix: words.get(..start)?.to_vec(),
        head: words.get(start)?.range.start..words.get(launch.after.checked_sub(1)?)?.range.end,
        node_options: launch.node_options,
        arguments: launch.arguments.or_else(|| Some(words.get(launch.after..)?.to_vec()))?,
        reach,
        tool: launch.tool,
        lacks_dashes: launch.lacks_dashes,
        quote: None,
        end: words.last()?.range.end,
    })
}

/// Whether the command starts no tests, or only through the scripts that it names.
pub fn is_inert(words: &[Word]) -> bool {
    let tables = [INERT, managers::TASK_RUNNERS, "npm yarn pnpm bun playwright cypress"];
    words.iter().any(|word| word.text != "test" && tables.iter().any(|names| lists(names, command_name(&word.text))))
}

fn runner_named(text: &str) -> Option<Runner> {
    Runner::ALL.into_iter().find(|runner| runner.package() == command_name(text))
}

fn step(words: &[Word], at: usize, reach: &mut Reach, around: Surroundings) -> Step {
    let name = command_name(text_at(words, at));
    let folder = paths::join(around.folder, &reach.folder);
    if let Some(launch) = installed(words, at, &folder) {
        return Step::Found(launch);
    }
    if let Some(managed) = managers::read(words, at, reach, around) {
        return match managed {
            Managed::Task(launch) => Step::Found(launch),
            Managed::Command(next) => Step::Next(next),
            Managed::Other => Step::Nothing,
        };
    }
    match name {
        _ if lists(INERT, name) => Step::Nothing,
        "$JEST" | "$(JEST)" | "${JEST}" => Step::Found(Launch::new(Program::Unknown, at + 1)),
        _ if lists(NODES, name) => through_node(words, at, reach, around),
        _ if lists(WRAPPERS, name) => Step::Next(past_options(words, at)),
        "sh" | "bash" | "zsh" if may_be_shell_script(text_at(words, at + 1)) => Step::Next(at + 1),
        _ if may_be_shell_script(name) && !names_jest(words, at) && !lists(SURE_STARTS, text_at(words, at + 1)) => {
            Step::Found(Launch::new(Program::File(name.into()), at + 1))
        }
        _ => foreign(words, at, folder, reach),
    }
}

fn may_be_shell_script(name: &str) -> bool {
    let is_own = name.contains('/') && !name.starts_with(['/', '$']);
    name.ends_with(".sh") || (is_own && paths::extension(Path::new(name)).is_empty())
}

/// A runner, or a tool that is known to start Jest.
fn installed(words: &[Word], at: usize, folder: &Path) -> Option<Launch> {
    let runner = runner_named(text_at(words, at)).map(|runner| Launch::new(Program::Runner(runner), at + 1));
    runner.or_else(|| tools::known(words, at, folder))
}

/// A word that follows an option is taken for its value, unless it is a command that is known here.
fn past_options(words: &[Word], wrapper: usize) -> usize {
    let is_known = |text: &str| {
        let name = command_name(text);
        let tables = [WRAPPERS, NODES, INERT, SURE_STARTS, managers::TASK_RUNNERS];
        runner_named(text).is_some() || tools::is_known(name) || tables.iter().any(|names| lists(names, name))
    };
    let mut takes_value = lists(WRAPPERS_WITH_OPERAND, text_at(words, wrapper));
    for (index, word) in words.iter().enumerate().skip(wrapper + 1) {
        let text = word.text.as_str();
        let is_package = lists("-p --package", text_at(words, index - 1));
        match text {
            "--" => return index + 1,
            _ if text.starts_with('-') => takes_value = !text.contains('=') && !lists("-y --yes --no-install", text),
            // An environment is often called `test`.
            _ if takes_value && (is_package || text == "test" || !is_known(text)) => takes_value = false,
            _ => return index,
        }
    }
    words.len()
}

fn through_node(words: &[Word], node: usize, reach: &Reach, around: Surroundings) -> Step {
    let (mut at, mut options) = (node + 1, Vec::new());
    while text_at(words, at).starts_with('-') {
        let option = match text_at(words, at) {
            "-r" => "--require",
            "-C" => "--conditions",
            "--run" if (around.has_script)(reach, text_at(words, at + 1)) => {
                return Step::Found(managers::after_dashes(Program::Script(text_at(words, at + 1).into()), words, at));
            }
            option => option,
        };
        let has_value = lists(NODE_OPTIONS_WITH_VALUE, option);
        options.push(if has_value { format!("{option}={}", text_at(words, at + 1)) } else { option.into() });
        at += 1 + usize::from(has_value);
    }
    options.retain(|option| option != "--");
    let (file, folder) = (text_at(words, at), paths::join(around.folder, &reach.folder));
    let is_installed = command_name(file) != file;
    let launch = if is_installed { installed(words, at, &folder) } else { tools::launcher(file, at, &folder) };
    match launch {
        Some(launch) => Step::Found(Launch { node_options: [options, launch.node_options].concat(), ..launch }),
        None if is_installed => Step::Next(at),
        None => inner_command(words, node),
    }
}

fn foreign(words: &[Word], at: usize, folder: PathBuf, reach: &mut Reach) -> Step {
    let (name, next) = (text_at(words, at), text_at(words, at + 1));
    // The files are somewhere else in a container.
    if lists("docker docker-compose podman", name) {
        reach.enter(Reach::COMPUTED);
    }
    let subcommands = words.iter().skip(at + 1).take_while(|word| !word.text.starts_with('-')).take(2);
    let for_tests = subcommands.map(|word| &word.text).position(|text| text == "jest" || tools::is_for_tests(text));
    let Some(offset) = for_tests.filter(|offset| *offset == 0 || !lists(SURE_STARTS, next)) else {
        return inner_command(words, at);
    };
    let is_plain = text_at(words, at + 1 + offset) == "jest";
    match tools::examine(command_name(name), words.get(..at).unwrap_or_default(), &folder, is_plain) {
        Foreign::HasJest { is_plain } => Step::Found(Launch {
            tool: Some(Tool::Unread { name: command_name(name).into(), is_plain }),
            ..Launch::new(Program::Runner(Runner::Jest), at + 2 + offset)
        }),
        Foreign::RunsItsArguments if is_plain => Step::Next(at + 1 + offset),
        _ => inner_command(words, at),
    }
}

/// For a command that is not known: the command inside it, or the bare fact that it names Jest.
fn inner_command(words: &[Word], at: usize) -> Step {
    let starts = |index: &usize| lists(SURE_STARTS, text_at(words, *index)) || text_at(words, index - 1) == "--";
    match (at + 1..words.len()).find(starts) {
        Some(start) => Step::Next(start),
        None if names_jest(words, at) => Step::Found(Launch::new(Program::Unknown, at + 1)),
        None => Step::Nothing,
    }
}

/// As a command, and not as the value of an option such as `--env jest`.
fn names_jest(words: &[Word], at: usize) -> bool {
    (at + 1..words.len()).any(|index| {
        let (before, text) = (text_at(words, index - 1), text_at(words, index));
        let is_line = text.starts_with("jest -");
        let is_value = before.starts_with('-') && !before.contains('=') && !lists("-c -x --exec --cmd", before);
        is_line || (command_name(text) == "jest" && (!is_value || text != "jest"))
    })
}
