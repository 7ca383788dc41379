//! Vitest's flags for Jest's.

use std::sync::LazyLock;

use super::conversion::{Context, Converted, Lost};
use super::{filters, name_pattern, reporters, selection};
use crate::embedded::table;
use crate::paths;
use crate::project::jest::is_override;
use crate::project::script::flags::Flag;
use crate::project::script::shell::quote;
use crate::project::script::{Call, shell};
use crate::project::{escape, jest, negated};
use crate::setup::flags::{FlagTable, has_flag};
use crate::setup::globs::{self, Aim};
use crate::text::lists;

static FLAGS: LazyLock<FlagTable> = table!("rules/frameworks/jest-to-vitest/flags.yml");
/// Besides those that set an option of the config.
const VITAL: &str = "filter testEnvironment testSequencer shard testNamePattern showConfig";
/// Vitest refuses any other flag that it is given twice.
const REPEATABLE: &str = "--reporter --project --exclude --coverage.reporter --coverage.include --coverage.exclude";

/// Adds an edit for each flag, and says whether any argument is left. `for_call` has the words for those flags whose
/// meaning depends on the kind of call.
pub fn convert(
    line: &str,
    call: &Call,
    flags: &[Flag],
    context: &Context,
    converted: &mut Converted,
    for_call: &dyn Fn(&Flag) -> Vec<String>,
) -> bool {
    let (mut is_any_left, mut done) = (false, call.head.end);
    for flag in flags {
        let written = line.get(flag.range.clone()).unwrap_or_default();
        let mut words = flag_for(line, flag, flags, call, context).map(|words| [words, for_call(flag)].concat());
        words.iter_mut().for_each(|words| words.retain(|word| !converted.options.contains(word)));
        let is_set = |word: &String| converted.options.iter().any(|other| is_same_option(word, other));
        if words.as_ref().is_none_or(|words| words.iter().any(is_set)) {
            let is_vital = is_override(flag) || lists(VITAL, &flag.name);
            converted.needs_own_call |= is_vital && words.is_some();
            converted.lost.push(Lost { flag: written.into(), is_vital });
            words = None;
        }
        let words = words.unwrap_or_default();
        if words.is_empty() {
            let before = line.get(..flag.range.start).unwrap_or_default();
            let start = before.trim_end_matches(|letter: char| letter.is_whitespace() || letter == '\\').len();
            converted.edits.push((start.max(done)..flag.range.end, String::new()));
        } else if words.join(" ") != written {
            converted.edits.push((flag.range.clone(), words.join(" ")));
        }
        (is_any_left, done) = (is_any_left || !words.is_empty(), flag.range.end);
        converted.options.extend(words);
    }
    if flags.iter().any(|flag| flag.name == "json" && flag.is_on()) && context.layout.target_version >= 5 {
        keep_json_output(line, call, converted);
    }
    is_any_left
}

fn is_same_option(word: &str, other: &str) -> bool {
    let [key, other_key] = [word, other].map(|word| word.split(['=', ' ']).next().unwrap_or_default());
    key == other_key && key.starts_with('-') && !lists(REPEATABLE, key)
}

/// Vitest 5 writes its JSON to a file, and never to the standard output.
fn keep_json_output(line: &str, call: &Call, converted: &mut Converted) {
    if converted.options.iter().any(|option| option.starts_with("--outputFile.json")) {
        return;
    }
    let rest = line.get(call.end..).unwrap_or_default();
    let target = rest.trim_start_matches(' ').strip_prefix('>').filter(|target| !target.starts_with(['>', '&']));
    match target.and_then(|target| Some((target, shell::commands(target).concat().into_iter().next()?))) {
        Some((target, file)) => {
            let end = line.len() - target.len() + file.range.end;
            converted.edits.push((call.end..end, format!(" --outputFile.json={}", file.spelling(target))));
        }
        None => converted.lost.push(Lost { flag: "--json without --outputFile".into(), is_vital: true }),
    }
}

/// `None` where Vitest has nothing for it.
fn flag_for(line: &str, flag: &Flag, all: &[Flag], call: &Call, context: &Context) -> Option<Vec<String>> {
    let (name, version) = (flag.name.as_str(), context.layout.target_version);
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
    if name == "onlyFailures" && version < 5 {
        return None;
    }
    if let Some(new) = FLAGS.switches.get(name) {
        let off = [("collectCoverage", "--no-coverage"), ("silent", "--no-silent")].into_iter().find(|it| it.0 == name);
        let new = if flag.is_on() { Some(new.as_str()) } else { off.map(|(_, off)| off) };
        return Some(Vec::from_iter(new.map(String::from)));
    }
    if let Some(names) = FLAGS.with_value.get(name) {
        let renamed = |new| flag.values.iter().map(move |word| format!("--{new}={}", word.spelling(line)));
        return Some(names.iter().flat_map(renamed).collect());
    }
    // Reporters that a flag names take the place of the config's.
    let of_config = if has_flag(all, "reporters") { Vec::new() } else { reporters::writing_files(context.config) };
    Some(match name {
        "" if flag.value() == Some("--") => Vec::new(),
        _ if filters::is_filter(flag, context) => filters::convert(line, flag, all, context),
        "bail" => vec![format!(
            "--bail={}",
            flag.value().filter(|count| count.parse::<u32>().is_ok()).unwrap_or(if flag.is_on() { "1" } else { "0" })
        )],
        "cache" if !flag.is_on() => vec!["--no-cache".into()],
        "inspect" | "inspectBrk" => vec![line.get(flag.range.clone())?.into(), "--no-file-parallelism".into()],
        "verbose" if flag.is_on() && of_config.is_empty() => {
            vec![format!("--reporter={}", if version >= 4 { "tree" } else { "verbose" })]
        }
        "json" if flag.is_on() => {
            let on_screen = (has_flag(all, "outputFile") && !has_flag(all, "reporters") && !has_flag(all, "verbose"))
                .then_some("default");
            each("reporter", on_screen.into_iter().chain(["json"]).chain(of_config).map(String::from).collect())
        }
        "json" => Vec::new(),
        "testNamePattern" => {
            let word = flag.values.first()?;
            let loaded = context.outcomes.iter().flat_map(|outcome| &outcome.loaded);
            let pattern = (!word.is_computed()).then(|| name_pattern::convert(&word.text, version, loaded));
            vec![format!("-t {}", pattern.filter(|it| *it != word.text).map_or(word.spelling(line), |it| quote(&it)))]
        }
        "testEnvironment" => vec![format!("--environment={}", jest::environment(flag.value()?)?.name)],
        "ignoreProjects" => each("project", texts().map(|name| format!("!{name}")).collect()),
        "reporters" | "testResultsProcessor" => {
            let on_screen = (name != "reporters" && !has_flag(all, "reporters")).then_some("default");
            let flags = on_screen.into_iter().chain(texts()).map(|name| reporters::flags(name, call, context));
            flags.collect::<Option<Vec<_>>>()?.concat()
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
        _ if FLAGS.without_flag.contains(name) || lists(jest::JEST_ONLY_OPTIONS, name) => Vec::new(),
        _ => return None,
    })
}
