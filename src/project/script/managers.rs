//! Reads the commands of package managers and task runners: which task they run, where, and with which arguments.

use super::program::{Launch, command_name, text_at};
use super::shell::Word;
use super::{Program, Reach, Surroundings};
use crate::text::lists;

pub const TASK_RUNNERS: &str = "lerna turbo nx run-s run-p npm-run-all npm-run-all2";
const FOLDER_OPTIONS: &str = "--prefix -C --dir --cwd";
const MEMBER_OPTIONS: &str = "--workspace --filter -F --scope --include --from --projects";
const ALL_MEMBERS_OPTIONS: &str = "--workspaces -ws --ws --recursive -r";
const OPTIONS_WITH_VALUE: &str = "--loglevel --registry --package --concurrency --workspace-concurrency --jobs -j \
    --exclude --ignore --cache-dir --output-logs --log-order --env-mode";
/// The commands of Yarn, pnpm and Bun that a package's name follows.
const PACKAGE_COMMANDS: &str =
    "add remove install i up update upgrade why link unlink info bin list ls outdated patch x";
const NX_OPTIONS_WITH_VALUE: &str = "-t --target --targets -p --projects --project -c --configuration --base --head \
    --exclude --files --parallel --max-parallel --maxParallel --output-style --outputStyle --runner";
const NX_SWITCHES: &str = "--all --skip-nx-cache --skipNxCache --nx-bail --nxBail --verbose --batch --uncommitted \
    --untracked --prod --no-cloud --skip-remote-cache --skip-sync --nx-ignore-cycles --exclude-task-dependencies \
    --no-tui --tui --dte --no-dte --no-agents --with-deps --only-failed";

pub enum Managed {
    Task(Launch),
    /// It runs the command that starts at this word.
    Command(usize),
    Other,
}

/// `None` if the command at `at` is no package manager or task runner.
pub fn read(words: &[Word], at: usize, reach: &mut Reach, around: Surroundings) -> Option<Managed> {
    let managed = match command_name(text_at(words, at)) {
        "npm" => npm(words, at, reach),
        manager @ ("yarn" | "pnpm" | "bun") => forwarding(manager, words, at, reach, around),
        "lerna" | "turbo" => in_every_member(words, at, reach),
        "nx" => nx(words, at, reach),
        name if lists(TASK_RUNNERS, name) => {
            let patterns = words.iter().skip(at + 1).map(|word| word.text.clone()).filter(|it| !it.starts_with('-'));
            Some(Managed::Task(Launch::new(Program::Scripts(patterns.collect()), words.len())))
        }
        _ => return None,
    };
    let is_missing = |name: &str| !(around.has_script)(reach, name);
    Some(match managed {
        Some(Managed::Task(Launch { program: Program::Script(name), .. })) if is_missing(&name) => Managed::Other,
        managed => managed.unwrap_or(Managed::Other),
    })
}

/// Heeds the option at `at`, and returns how many words it has.
fn option(words: &[Word], at: usize, reach: &mut Reach, short_for_member: &str) -> usize {
    let text = text_at(words, at);
    let (name, value) = text.split_once('=').unwrap_or((text, text_at(words, at + 1)));
    if lists(FOLDER_OPTIONS, name) {
        reach.enter(value);
    } else if lists(MEMBER_OPTIONS, name) || name == short_for_member {
        reach.members.get_or_insert_default().push(value.into());
    } else if !lists(OPTIONS_WITH_VALUE, name) {
        if lists(ALL_MEMBERS_OPTIONS, name) {
            reach.members.get_or_insert_default();
        }
        return 1;
    }
    if text.contains('=') { 1 } else { 2 }
}

/// The index of the next word that is no option.
fn operand(words: &[Word], mut at: usize, reach: &mut Reach, short_for_member: &str) -> usize {
    while text_at(words, at).starts_with('-') && text_at(words, at) != "--" {
        at += option(words, at, reach, short_for_member);
    }
    at
}

/// The indices of the words up to `--` that are no options.
fn operands(words: &[Word], mut at: usize, reach: &mut Reach, short_for_member: &str) -> Vec<usize> {
    let mut found = Vec::new();
    loop {
        at = operand(words, at + 1, reach, short_for_member);
        if at >= words.len() || text_at(words, at) == "--" {
            return found;
        }
        found.push(at);
    }
}

fn past_dashes(words: &[Word], from: usize) -> Option<usize> {
    let dashes = (from..words.len()).find(|index| text_at(words, *index) == "--")?;
    Some((dashes..words.len()).find(|index| text_at(words, *index) != "--").unwrap_or(words.len()))
}

/// A task that gets only what follows `--`.
pub fn after_dashes(program: Program, words: &[Word], from: usize) -> Launch {
    let after = past_dashes(words, from);
    Launch { lacks_dashes: after.is_none(), ..Launch::new(program, after.unwrap_or(words.len())) }
}

fn npm(words: &[Word], at: usize, reach: &mut Reach) -> Option<Managed> {
    let operands = operands(words, at, reach, "-w");
    let name = match text_at(words, *operands.first()?) {
        "run" | "run-script" => text_at(words, *operands.get(1)?),
        "test" | "t" | "tst" => "test",
        "exec" | "x" => return operands.get(1).copied().or_else(|| past_dashes(words, at)).map(Managed::Command),
        _ => return None,
    };
    Some(Managed::Task(after_dashes(Program::Script(name.into()), words, at)))
}

/// These hand on all that follows the name of a script, and run a program where there is no such script.
fn forwarding(manager: &str, words: &[Word], at: usize, reach: &mut Reach, around: Surroundings) -> Option<Managed> {
    let mut at = operand(words, at + 1, reach, "");
    match (text_at(words, at), text_at(words, at + 1)) {
        ("workspace", member) => {
            reach.members = Some(vec![member.into()]);
            at = operand(words, at + 2, reach, "");
        }
        ("workspaces" | "recursive", next) => {
            reach.members = Some(Vec::new());
            at = operand(words, at + 1 + usize::from(next == "foreach"), reach, "");
        }
        _ => {}
    }
    let name = match text_at(words, at) {
        "exec" | "dlx" => return Some(Managed::Command(operand(words, at + 1, reach, ""))),
        "x" if manager == "bun" => return Some(Managed::Command(operand(words, at + 1, reach, ""))),
        "run" | "run-script" => {
            let start = at;
            at = operand(words, at + 1, reach, "");
            // Yarn takes the script or the program from the root of the workspace.
            if (start..at).any(|index| lists("-T --top-level -B --binaries-only", text_at(words, index))) {
                return Some(Managed::Command(at));
            }
            text_at(words, at)
        }
        "test" if manager == "bun" => return None,
        "t" if manager == "pnpm" => "test",
        name if lists(PACKAGE_COMMANDS, name) => return None,
        name => name,
    };
    // pnpm also takes some options of its own after the name.
    let mut after = at + 1;
    while manager == "pnpm" && is_for_pnpm(text_at(words, after)) {
        after += option(words, after, reach, "");
    }
    // Yarn finds a script with a colon in its name in any workspace.
    if manager == "yarn" && name.contains(':') && !(around.has_script)(reach, name) {
        reach.enter(Reach::COMPUTED);
    }
    if !(around.has_script)(reach, name) {
        return Some(Managed::Command(at));
    }
    after += usize::from(text_at(words, after) == "--");
    Some(Managed::Task(Launch::new(Program::Script(name.into()), after.min(words.len()))))
}

fn is_for_pnpm(text: &str) -> bool {
    lists("--if-present --filter --recursive -r --parallel --stream", text.split('=').next().unwrap_or_default())
}

/// Of several tasks that get the same arguments, the one that is likeliest to run tests.
fn likeliest<'t>(tasks: &[&'t str]) -> Option<&'t str> {
    tasks.iter().find(|task| task.contains("test") || task.contains("jest")).or(tasks.last()).copied()
}

fn in_every_member(words: &[Word], at: usize, reach: &mut Reach) -> Option<Managed> {
    reach.members = Some(Vec::new());
    let operands = operands(words, at, reach, "");
    let texts: Vec<_> = operands.iter().map(|index| text_at(words, *index)).collect();
    let tasks = match texts.as_slice() {
        ["exec", ..] => return operands.get(1).copied().or_else(|| past_dashes(words, at)).map(Managed::Command),
        ["run", tasks @ ..] => tasks,
        tasks if command_name(text_at(words, at)) == "turbo" => tasks,
        _ => return None,
    };
    let task = likeliest(tasks)?.rsplit('#').next()?;
    Some(Managed::Task(after_dashes(Program::Script(task.into()), words, at)))
}

/// Nx hands on the options that it does not know.
fn nx(words: &[Word], at: usize, reach: &mut Reach) -> Option<Managed> {
    let (command, operand) = (text_at(words, at + 1), text_at(words, at + 2));
    let (mut targets, mut projects, mut after) = (Vec::new(), Vec::new(), at + 2);
    match command.split_once(':') {
        Some(("affected", target)) => targets.push(target),
        _ if command == "exec" => return past_dashes(words, at).map(Managed::Command),
        _ if ["run-many", "affected"].contains(&command) => {}
        _ if command == "run" => {
            let mut parts = operand.split(':');
            projects.extend(parts.next());
            targets.extend(parts.next());
            after += 1;
        }
        _ if operand.is_empty() || operand.starts_with('-') => targets.push(command),
        _ => {
            targets.push(command);
            projects.push(operand);
            after += 1;
        }
    }
    let (mut arguments, mut rest) = (Vec::new(), words.iter().skip(after).peekable());
    while let Some(word) = rest.next() {
        let (name, attached) = word.text.split_once('=').map_or((&*word.text, None), |(name, it)| (name, Some(it)));
        if name == "--" {
            arguments.extend(rest.by_ref().cloned());
        } else if lists(NX_OPTIONS_WITH_VALUE, name) {
            let mut values = Vec::from_iter(attached);
            while let Some(value) = rest.next_if(|next| attached.is_none() && !next.text.starts_with('-')) {
                values.push(&value.text);
            }
            let values = values.into_iter().flat_map(|value| value.split(','));
            match name {
                "-t" | "--target" | "--targets" if targets.is_empty() => targets.extend(values),
                "-p" | "--projects" | "--project" => projects.extend(values),
                _ => {}
            }
        } else if !lists(NX_SWITCHES, name) {
            arguments.push(word.clone());
        }
    }
    if !projects.is_empty() || command == "run-many" || command.starts_with("affected") {
        reach.members = Some(projects.into_iter().map(String::from).collect());
    }
    let launch = Launch::new(Program::Target(likeliest(&targets)?.into()), after.min(words.len()));
    Some(Managed::Task(Launch { arguments: Some(arguments), ..launch }))
}
