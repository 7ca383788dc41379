//! Reads a script that starts Jest through code as the plain command that a run showed it to be.

use crate::frameworks::Runner;
use crate::observed::{Launch, Observed};
use crate::paths;
use crate::plan::{Diagnostic, Severity};
use crate::project::config::Place;
use crate::project::package::Package;
use crate::project::script::flags::Flag;
use crate::project::script::shell::quote;
use crate::project::script::{Call, Program, Tool, flags};
use crate::source::encoding;

const RULE: &str = "launcher-replaced";
const SECRET_WORDS: [&str; 6] = ["KEY", "TOKEN", "SECRET", "PASS", "AUTH", "CREDENTIAL"];

/// Changes the scripts as they are held in memory, so that they are converted as any other.
pub fn spell_out(package: &mut Package, observed: &Observed) -> Vec<Diagnostic> {
    let (mut diagnostics, original) = (Vec::new(), package.clone());
    for (name, text) in original.scripts() {
        let is_own = |launch: &&Launch| launch.script == name && launch.folder == original.folder;
        let launches: Vec<&Launch> = observed.launches.iter().filter(is_own).collect();
        let Some(call) = only_launcher(&original, text).filter(|_| !launches.is_empty()) else { continue };
        let launcher = text.get(call.head.clone()).unwrap_or_default();
        let source: String =
            launcher.split(' ').map(|it| encoding::text_of(&paths::join(&original.folder, it))).collect();
        let secrets: Vec<&str> = launches.iter().flat_map(|it| secrets_of(it, &source)).collect();
        let own_flags = flags::parse(&call.arguments, Runner::Jest);
        let hands_on = call.arguments.iter().all(|word| word.text.starts_with('-'));
        for (other_name, other_text) in original.scripts() {
            let is_same = |other: &Call| other_text.get(other.head.clone()) == Some(launcher);
            let Some(other) = only_launcher(&original, other_text).filter(is_same) else { continue };
            let (range, given) = match other_name == name {
                true => (other.range(), &[][..]),
                // What the launcher makes of an operand was seen only for the script that ran.
                false if hands_on && other.arguments.first().is_none_or(|word| word.text.starts_with('-')) => {
                    (other.head.clone(), &own_flags[..])
                }
                false => continue,
            };
            let commands: Vec<String> = launches.iter().map(|it| command(it, &other, given, &secrets)).collect();
            let mut spelled = other_text.to_string();
            spelled.replace_range(range, &commands.join(" && "));
            package.manifest["scripts"][other_name] = spelled.into();
        }
        diagnostics.push(diagnostic(&original, name, launcher, &secrets));
    }
    diagnostics
}

/// The line's one call that may start Jest, if its settings cannot be read.
fn only_launcher(package: &Package, line: &str) -> Option<Call> {
    let mut calls = package.calls_in(line);
    calls.retain(|call| call.program == Program::Unknown || call.runner() == Some(Runner::Jest));
    let is_unread = |call: &Call| call.program == Program::Unknown || matches!(call.tool, Some(Tool::Unread { .. }));
    calls.pop().filter(|call| calls.is_empty() && is_unread(call) && call.reach.is_here() && call.quote.is_none())
}

/// The variables whose values may not be written into the project: they come from a `.env` file, or look private.
pub fn secrets_of<'l>(launch: &'l Launch, launcher_source: &str) -> Vec<&'l str> {
    let names = paths::names_in(&launch.folder).into_iter().filter(|name| name.starts_with(".env"));
    let env_files: String = names.map(|name| encoding::text_of(&launch.folder.join(name)) + "\n").collect();
    let is_secret = |(name, value): &(&String, &String)| {
        let is_private = SECRET_WORDS.iter().any(|word| name.to_uppercase().contains(word)) || value.contains('@');
        (is_private || env_files.contains(name.as_str())) && !launcher_source.contains(value.as_str())
    };
    launch.variables.iter().filter(is_secret).map(|(name, _)| name.as_str()).collect()
}

fn command(launch: &Launch, call: &Call, left_out: &[Flag], secrets: &[&str]) -> String {
    let (in_script, folder) = (call.variables(), paths::text(&launch.folder));
    let is_new = |name: &str| !secrets.contains(&name) && in_script.iter().all(|(known, _)| known != name);
    let portable = |value: &str| quote(&value.replace(&format!("{folder}/"), "./"));
    let variables = launch.variables.iter().filter(|(name, _)| is_new(name));
    let mut words: Vec<String> = variables.map(|(name, value)| format!("{name}={}", portable(value))).collect();
    words.push(Runner::Jest.package().into());
    for (name, values) in launch.flags.iter().filter(|(name, _)| left_out.iter().all(|flag| flag.name != *name)) {
        words.extend((!name.is_empty()).then(|| format!("--{name}")));
        words.extend(values.iter().map(|value| portable(value)));
    }
    words.join(" ")
}

fn diagnostic(package: &Package, script: &str, launcher: &str, secrets: &[&str]) -> Diagnostic {
    let manifest = Place::read(&package.manifest_path());
    let start = manifest.document.text.find(&format!("\"{script}\":")).unwrap_or_default();
    let (severity, message, help) = match secrets {
        [] => (
            Severity::Note,
            format!("`{launcher}` is no longer needed: the settings that it gave Jest were taken from a run"),
            "If it does more than start Jest, such as starting a server, move that into a `globalSetup` file.",
        ),
        names => (
            Severity::Manual,
            format!("`{launcher}` set {}, which may be secret and was not copied", names.join(", ")),
            "Set it in the environment, or load it in the new config.",
        ),
    };
    manifest.with_range(start..start).diagnostic(RULE, severity, message, help.into())
}
