//! Turns a command that starts Jest into one that starts Vitest.

use super::arguments;
use super::conversion::{Context, Converted};
use super::tools::TOOLS;
use crate::frameworks::Runner;
use crate::project::jest::defaults::KCD_SCRIPTS;
use crate::project::script::flags::Flag;
use crate::project::script::shell::{Word, quote};
use crate::project::script::{self, Call, Program, VM_MODULES, flags, shell};
use crate::project::specifier::package_name;
use crate::text::lists;

pub fn watches(flags: &[Flag]) -> Option<bool> {
    flags.iter().rfind(|flag| flag.name == "watchAll" || flag.name == "watch").map(Flag::is_on)
}

/// For a call of Jest itself. `needs_npx` says that no installed command is in reach.
pub fn direct(line: &str, call: &Call, context: &Context, needs_npx: bool) -> Converted {
    let flags = flags::parse(&call.arguments, Runner::Jest);
    let has = |name: &str| flags.iter().any(|flag| flag.name == name);
    let runs_once =
        call.program == Program::Framework(KCD_SCRIPTS) && (has("collectCoverage") || has("updateSnapshot"));
    let (subcommand, mode) = match watches(&flags) {
        _ if has("findRelatedTests") => (" related --run", "--run"),
        _ if has("listTests") => (" list --filesOnly", "--run"),
        Some(true) => (" --watch", "--watch"),
        None if call.watches_by_default() && !runs_once => ("", ""),
        _ if has("clearCache") || has("version") || has("help") => ("", "--run"),
        _ => (" run", "--run"),
    };
    let node = node_in_front(line, call, context);
    let is_through_npm = call.prefix.windows(2).any(|pair| pair[0].text == "npm" && lists("exec x", &pair[1].text));
    let start = match &node {
        Some(node) => node,
        None if needs_npx => "npx vitest",
        // It would take the flags for its own.
        None if is_through_npm && call.prefix.iter().all(|word| word.text != "--") => "-- vitest",
        None => "vitest",
    };
    let config = (!context.is_usual).then(|| context.config_flag());
    let added: Vec<_> = config.into_iter().chain(node_flags(call, context, node.is_some())).collect();
    let head = added.iter().fold(format!("{start}{subcommand}"), |head, word| format!("{head} {word}"));
    let edit = match prefix(line, call) {
        Some(words) => {
            (call.whole().start..call.head.end, words.into_iter().map(|it| it + " ").collect::<String>() + &head)
        }
        None => (call.head.clone(), head),
    };
    let options = [mode.to_string()].into_iter().chain(added).collect();
    let mut converted = Converted { edits: vec![edit], options, ..Converted::default() };
    arguments::convert(line, call, &flags, context, &mut converted, &|_| Vec::new());
    converted
}

/// For a call of a script that ends in Jest. `given` is what that script tells Vitest, and `has_own_config` says that
/// the call makes it run another config.
pub fn handed(line: &str, call: &Call, context: &Context, given: Vec<String>, has_own_config: bool) -> Converted {
    let flags = flags::parse(&call.arguments, Runner::Jest);
    let has = |name: &str| flags.iter().any(|flag| flag.name == name);
    let script_watches = given.iter().any(|option| option == "--watch");
    let script_has_config = given.iter().any(|option| option.starts_with("--config "));
    let needs_own_call = has("findRelatedTests") || has("listTests") || (has_own_config && script_has_config);
    let mut converted = Converted { options: given, needs_own_call, ..Converted::default() };
    let for_script = |flag: &Flag| match flag.name.as_str() {
        "config" if has_own_config => vec![context.config_flag()],
        "watch" | "watchAll" if flag.is_on() => vec!["--watch".into()],
        "watch" | "watchAll" => vec![if script_watches { "--no-watch" } else { "--run" }.into()],
        _ => Vec::new(),
    };
    let is_bare = !arguments::convert(line, call, &flags, context, &mut converted, &for_script);
    if has_own_config && !has("config") {
        let dashes = if call.lacks_dashes { " --" } else { "" };
        converted.edits.push((call.end..call.end, format!("{dashes} {}", context.config_flag())));
        converted.options.push(context.config_flag());
    } else if is_bare && !flags.is_empty() {
        let head = line.get(..call.head.end).unwrap_or_default();
        let name_end = head.trim_end_matches(|letter: char| letter.is_whitespace() || "-\\".contains(letter)).len();
        converted.edits.insert(0, (name_end..call.head.end, String::new()));
    }
    converted
}

/// Without the option that only Jest needed, and without a `cross-env` that then has nothing to set. `None` if it
/// stays as it is.
fn prefix(line: &str, call: &Call) -> Option<Vec<String>> {
    call.prefix.iter().find(|word| word.text.contains(VM_MODULES))?;
    let respell = |word: &Word| match script::variable(word) {
        Some(("NODE_OPTIONS", value)) if value.contains(VM_MODULES) => {
            let rest: Vec<_> = value.split_whitespace().filter(|option| *option != VM_MODULES).collect();
            let is_needless = rest.iter().all(|option| option.contains("warning") || option.contains("NODE_OPTIONS"));
            (!is_needless).then(|| format!("NODE_OPTIONS=\"{}\"", rest.join(" ")))
        }
        _ if word.text.starts_with("--node-") && word.text.ends_with(&format!("={VM_MODULES}")) => None,
        _ => Some(word.spelling(line)),
    };
    let mut words: Vec<_> = call.prefix.iter().filter_map(respell).collect();
    if words.len() < call.prefix.len() && words.pop_if(|last| last == "cross-env" || last == "env").is_some() {
        words.pop_if(|last| last == "npx" && call.prefix.last().is_some_and(|word| word.text != "npx"));
    }
    Some(words)
}

fn preloaded(option: &str) -> Option<&str> {
    let (name, module) = option.split_once('=')?;
    lists("--require --import --loader --experimental-loader", name).then_some(module)
}

fn is_needless(option: &str) -> bool {
    let compiles = |module: &str| TOOLS.compiler_hooks.iter().any(|hook| hook == package_name(module));
    option == VM_MODULES || option.contains("warning") || preloaded(option).is_some_and(compiles)
}

/// `--execArgv` reaches only the workers. A global set-up runs in the main process, and needs the variables too.
fn node_in_front(line: &str, call: &Call, context: &Context) -> Option<String> {
    let sets_variables = |option: &&String| option.starts_with("--env-file") || preloaded(option).is_some();
    let options: Vec<_> = call.node_options.iter().filter(sets_variables).filter(|it| !is_needless(it)).collect();
    options.first().filter(|_| call.tool.is_none())?;
    let mut beside = context.layout.configs.iter().filter(|config| config.home == context.config.home);
    beside.find(|config| ["globalSetup", "globalTeardown"].iter().any(|key| config.settings.get(key).is_some()))?;
    let head = line.get(call.head.clone())?;
    let path = shell::commands(head).concat().pop()?.spelling(head);
    let path = match path.split_once("node_modules/").filter(|(_, rest)| rest.starts_with("jest")) {
        Some((folder, _)) => format!("{}node_modules/vitest/vitest.mjs", folder.trim_start_matches(['"', '\''])),
        None => path.rsplit_once("jest").map(|(before, after)| format!("{before}vitest{after}"))?,
    };
    let options: Vec<_> = options.into_iter().map(|option| quoted_option(option)).collect();
    Some(format!("node {} {path}", options.join(" ")))
}

/// A variable in it is still filled in.
fn quoted_option(option: &str) -> String {
    if option.contains('$') { format!("\"{option}\"") } else { quote(option) }
}

fn node_flags(call: &Call, context: &Context, has_node_in_front: bool) -> Vec<String> {
    let flag = if context.layout.target_version >= 4 { "execArgv" } else { "poolOptions.forks.execArgv" };
    let convert = |option: &String| match option.as_str() {
        _ if option.starts_with("--inspect") => vec![option.clone(), "--no-file-parallelism".into()],
        _ if is_needless(option) || !option.starts_with("--") => Vec::new(),
        _ if has_node_in_front && option.starts_with("--env-file") => Vec::new(),
        _ => vec![format!("--{flag}={}", quoted_option(option))],
    };
    call.node_options.iter().flat_map(convert).collect()
}
