//! Turns a command that starts Jest into one that starts Vitest.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{reporters, selection};
use crate::paths;
use crate::project::config::{Config, is_override, jest};
use crate::project::pattern::{Pattern, escape, negated};
use crate::project::script::flags::{self, Flag};
use crate::project::script::shell::{Word, quote};
use crate::project::script::{self, Call, Program, VM_MODULES};
use crate::runners::Runner;
use crate::setup::globs::{self, Aim};
use crate::setup::split::cover;
use crate::text::lists;

/// Jest's flags, and Vitest's for the same.
const SWITCHES: [(&str, &str); 16] = [
    ("collectCoverage", "--coverage"),
    ("runInBand", "--no-file-parallelism"),
    ("updateSnapshot", "--update"),
    ("silent", "--silent=true"),
    ("passWithNoTests", "--passWithNoTests"),
    ("logHeapUsage", "--logHeapUsage"),
    ("clearCache", "--clearCache"),
    ("onlyChanged", "--changed"),
    ("lastCommit", "--changed=HEAD~1"),
    ("onlyFailures", "--lastFailed"),
    ("json", "--reporter=json"),
    ("randomize", "--sequence.shuffle.tests"),
    ("expand", "--expandSnapshotDiff"),
    ("testLocationInResults", "--includeTaskLocation"),
    ("workerThreads", "--pool=threads"),
    ("version", "--version"),
];
const WITH_VALUE: [(&str, &str); 11] = [
    ("maxWorkers", "maxWorkers"),
    ("maxConcurrency", "maxConcurrency"),
    ("shard", "shard"),
    ("seed", "sequence.seed"),
    ("outputFile", "outputFile"),
    ("changedSince", "changed"),
    ("selectProjects", "project"),
    ("coverageDirectory", "coverage.reportsDirectory"),
    ("coverageReporters", "coverage.reporter"),
    ("testTimeout", "testTimeout"),
    ("testTimeout", "hookTimeout"),
];
/// These decide the subcommand, or need nothing in its place.
const WITHOUT_FLAG: &str = "config watch watchAll findRelatedTests listTests runTestsByPath colors all debug \
    coverageProvider changedFilesWithAncestor experimentalVmModules showConfig";

/// What a command needs to know of the config that it runs.
pub struct Context<'s> {
    pub config: &'s Config,
    /// The Vitest config, where a flag must name it.
    pub file: Option<&'s Path>,
    pub tests: BTreeSet<PathBuf>,
    pub version: u32,
}

pub struct Converted {
    /// What takes the place of `whole(call)`.
    pub text: String,
    /// The flags that Vitest has nothing for, as they were written.
    pub lost: Vec<String>,
}

/// The call with its variables and wrappers.
pub fn whole(call: &Call) -> std::ops::Range<usize> {
    call.prefix.first().map_or(call.head.start, |word| word.range.start)..call.range().end
}

pub fn watches(call: &Call) -> bool {
    let flags = flags::parse(&call.arguments, Runner::Jest);
    flags.iter().rfind(|flag| flag.name.starts_with("watchAll") || flag.name == "watch").is_some_and(Flag::is_on)
}

/// For a call of another script, only the arguments that it hands on change.
pub fn convert(line: &str, call: &Call, context: &Context) -> Converted {
    let flags = flags::parse(&call.arguments, Runner::Jest);
    let has = |name: &str| flags.iter().any(|flag| flag.name == name);
    let mut words = Vec::new();
    if let Program::Script(_) = call.program {
        words.push(line[whole(call).start..call.head.end].to_string());
        let stops_watching =
            has("watchAll") && !watches(call) && context.config.calls.iter().any(|(_, call)| call.watches_by_default());
        words
            .extend((watches(call) || stops_watching).then(|| if stops_watching { "--run" } else { "--watch" }.into()));
        // What stands before `--` is for the package manager.
        if let Some(dashes) = call.arguments.iter().position(|word| word.text == "--") {
            words[0] = line[whole(call).start..call.arguments[dashes].range.end].to_string();
            let inner = Call { arguments: call.arguments[dashes + 1..].to_vec(), ..call.clone() };
            return arguments(line, &inner, context, words);
        }
    } else {
        words.extend(prefix(line, call));
        words.push(
            match () {
                () if has("findRelatedTests") => "vitest related --run",
                () if has("listTests") => "vitest list --filesOnly",
                () if watches(call) => "vitest --watch",
                () if call.watches_by_default() && !has("watchAll") && !has("watch") => "vitest",
                () if has("clearCache") || has("version") => "vitest",
                () => "vitest run",
            }
            .into(),
        );
        words.extend(
            context.file.map(|file| format!("--config {}", quote(&paths::between(&context.config.home, file)))),
        );
        words.extend(node_flags(call));
    }
    arguments(line, call, context, words)
}

fn arguments(line: &str, call: &Call, context: &Context, mut words: Vec<String>) -> Converted {
    let flags = flags::parse(&call.arguments, Runner::Jest);
    let mut lost = Vec::new();
    for flag in &flags {
        match flag_for(line, flag, context) {
            Some(new) => new.into_iter().for_each(|word| {
                if !words.contains(&word) {
                    words.push(word)
                }
            }),
            None => lost.push(line[flag.range.clone()].to_string()),
        }
    }
    // A bare switch would take the path that follows it for its value.
    let is_path = |word: &String| !word.starts_with('-');
    let start = words.iter().position(|word| word.starts_with('-')).unwrap_or(words.len());
    if !matches!(call.program, Program::Script(_)) || words[start..].iter().all(|word| !word.contains('$')) {
        words[start..].sort_by_key(|word| !is_path(word));
    }
    Converted { text: words.join(" ").trim_end_matches(" --").to_string(), lost }
}

/// Without the option that only Jest needed, and without a `cross-env` that then has nothing to set.
fn prefix(line: &str, call: &Call) -> Vec<String> {
    let respell = |word: &Word| match script::variable(word) {
        Some(("NODE_OPTIONS", value)) if value.contains(VM_MODULES) => {
            let rest: Vec<_> = value.split_whitespace().filter(|option| *option != VM_MODULES).collect();
            let is_needless = rest.iter().all(|option| option.contains("warning") || option.contains("NODE_OPTIONS"));
            (!is_needless).then(|| format!("NODE_OPTIONS=\"{}\"", rest.join(" ")))
        }
        _ => Some(line[word.range.clone()].to_string()),
    };
    let mut words: Vec<_> = call.prefix.iter().filter_map(respell).collect();
    if words.len() < call.prefix.len() {
        words.pop_if(|last| last == "cross-env" || last == "env");
        words.pop_if(|last| last == "npx" && call.prefix.last().is_some_and(|word| word.text != "npx"));
    }
    words
}

fn node_flags(call: &Call) -> Vec<String> {
    let convert = |option: &String| match option.as_str() {
        _ if option.starts_with("--inspect") => vec![option.clone(), "--no-file-parallelism".into()],
        _ if option == VM_MODULES
            || option.contains("warning")
            || !option.starts_with("--")
            || option == "--require" =>
        {
            Vec::new()
        }
        _ => vec![format!("--execArgv={}", quote(option))],
    };
    call.node_options.iter().flat_map(convert).collect()
}

fn flag_for(line: &str, flag: &Flag, context: &Context) -> Option<Vec<String>> {
    let name = flag.name.as_str();
    // A value with a variable in it stays as it was written.
    let spelled = |word: &Word| {
        line.get(word.range.clone()).filter(|_| word.text.contains('$')).map_or_else(|| quote(&word.text), String::from)
    };
    let each =
        |new: &str, values: Vec<String>| values.iter().map(|value| format!("--{new}={}", quote(value))).collect();
    let texts = || flag.values.iter().map(|word| word.text.as_str());
    let ignored = || {
        let root = escape(&paths::text(&jest::root_of(&context.config.settings, context.config)));
        let globs = texts().map(|pattern| {
            globs::from_regex(&pattern.replace(jest::ROOT_DIR, &root), &context.config.home, Aim::Everything)
        });
        let tests = Vec::from_iter(context.tests.iter().cloned());
        Some(selection::tidy(globs.collect::<Option<Vec<_>>>()?.concat(), &context.config.home, &tests))
    };
    if name == "onlyFailures" && context.version < 5 {
        return None;
    }
    if let Some((_, new)) = SWITCHES.iter().find(|(old, _)| *old == name) {
        let off =
            ["collectCoverage", "silent"].contains(&name).then(|| format!("{}=false", new.trim_end_matches("=true")));
        return Some(Vec::from_iter(if flag.is_on() { Some(new.to_string()) } else { off }));
    }
    let renamed: Vec<_> = WITH_VALUE.iter().filter(|(old, _)| *old == name).collect();
    Some(match name {
        _ if !renamed.is_empty() => renamed
            .iter()
            .flat_map(|(_, new)| flag.values.iter().map(move |word| format!("--{new}={}", spelled(word))))
            .collect(),
        "" if flag.value() == Some("--") => Vec::new(),
        "" | "testPathPatterns" => flag.values.iter().flat_map(|word| filters(line, word, context)).collect(),
        "testRegex" if !context.config.overrides.contains_key(name) => {
            flag.values.iter().flat_map(|word| filters(line, word, context)).collect()
        }
        "bail" => vec![format!(
            "--bail={}",
            flag.value().filter(|count| count.parse::<u32>().is_ok()).unwrap_or(if flag.is_on() { "1" } else { "0" })
        )],
        "cache" if !flag.is_on() => vec!["--no-cache".into()],
        "verbose" if flag.is_on() => {
            vec![format!("--reporter={}", if context.version >= 4 { "tree" } else { "verbose" })]
        }
        // Vitest 5 joins titles with ` > `.
        "testNamePattern" if context.version >= 5 && !flag.value()?.contains('$') => {
            vec![format!("-t {}", quote(&flag.value()?.replace(' ', " (?:> )?")))]
        }
        "testNamePattern" => vec![format!("-t {}", spelled(flag.values.first()?))],
        "testEnvironment" => vec![format!("--environment={}", jest::environment(flag.value()?)?.name)],
        "ignoreProjects" => each("project", texts().map(|name| format!("!{name}")).collect()),
        "reporters" => {
            let names: Vec<_> = texts().map(reporters::named).collect::<Option<_>>()?;
            let file = names.contains(&"junit").then(|| "--outputFile.junit=junit.xml".to_string());
            names.iter().filter(|name| !name.is_empty()).map(|name| format!("--reporter={name}")).chain(file).collect()
        }
        "collectCoverageFrom" => match negated(flag.value()?) {
            Some(glob) => each("coverage.exclude", vec![glob.into()]),
            None => each(
                "coverage.include",
                serde_json::from_str(flag.value()?).unwrap_or_else(|_| texts().map(String::from).collect()),
            ),
        },
        "coveragePathIgnorePatterns" => each("coverage.exclude", ignored()?),
        "testPathIgnorePatterns" if !context.config.overrides.contains_key(name) => each("exclude", ignored()?),
        _ if is_override(flag) && context.config.overrides.contains_key(name) => Vec::new(),
        _ if name == "verbose" || lists(WITHOUT_FLAG, name) || lists(jest::JEST_ONLY_OPTIONS, name) => Vec::new(),
        _ => return None,
    })
}

/// Jest matches paths with regular expressions, and Vitest looks for plain text in them.
fn filters(line: &str, word: &Word, context: &Context) -> Vec<String> {
    let written = line.get(word.range.clone()).unwrap_or(&word.text);
    let is_for_shell = word.text.trim_end_matches(['$', ')']).contains('$')
        || (written == word.text
            && written.contains('*')
            && !written.contains(".*")
            && line[..word.range.start].ends_with(' '));
    if is_for_shell || !word.text.contains(['\\', '^', '$', '*', '+', '?', '(', '[', '|', '<']) {
        return vec![if is_for_shell { written.into() } else { quote(&word.text) }];
    }
    let home = &context.config.home;
    let Some(pattern) = Pattern::with_flags(word.text.trim_start_matches(jest::ROOT_DIR).trim_start_matches("./"), "i")
    else {
        return vec![quote(&word.text)];
    };
    let (wanted, others): (BTreeSet<_>, BTreeSet<_>) =
        context.tests.iter().cloned().partition(|file| pattern.is_match(&paths::text(file)));
    let is_in = |texts: &[String], file: &PathBuf| {
        texts.iter().any(|text| paths::between(home, file).to_lowercase().contains(&text.to_lowercase()))
    };
    let is_exact = |texts: &Vec<String>| {
        wanted.iter().all(|file| is_in(texts, file)) && !others.iter().any(|file| is_in(texts, file))
    };
    let globs = globs::from_regex(&word.text, home, Aim::Everything).unwrap_or_default();
    let longest = |glob: &String| {
        glob.split(['*', '{', '}'])
            .max_by_key(|part| part.len())
            .unwrap_or_default()
            .trim_start_matches('/')
            .to_string()
    };
    let mut parts: Vec<_> = globs.iter().map(longest).filter(|part| !part.is_empty()).collect();
    parts.dedup();
    let listed = || {
        cover(&wanted, &others, home)
            .iter()
            .map(|place| paths::between(home, place) + if place.is_dir() { "/" } else { "" })
            .collect()
    };
    let texts = Some(parts).filter(|parts| !parts.is_empty() && is_exact(parts)).unwrap_or_else(listed);
    if texts.is_empty() { vec![quote(&word.text)] } else { texts.iter().map(|text| quote(text)).collect() }
}
