//! Workflows, git hooks and other files that start Jest or name it.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::command::{self, whole};
use super::coverage::COVERAGE_PACKAGE;
use super::scripts::{self, Switched};
use super::target::Targets;
use super::{eslint, packages};
use crate::paths;
use crate::project::config::setting::Place;
use crate::project::package::{MANIFEST, Package};
use crate::project::script::shell::Word;
use crate::project::script::{Call, Program, flags};
use crate::runners::Runner;
use crate::setup::changes::Changes;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::source::encoding::read;

const COMMANDS: &str = "workflow-commands";
const STILL_NAMED: &str = "still-names-jest";

/// What stands before the shell line: a YAML key or dash, or the quote of a string that a tool runs.
static LEAD: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"^\s*(?:- )?(?:(?:run|command|script|entry):\s+|RUN |@)?").ok());
/// Jest as a command, an executor, or a config file.
static MENTION: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r#"(?:bin/|npx |yarn |pnpm |exec |&& |run: |\\")jest\b(?:[^-./]|\.js|$)|["']jest --|["']: \[?["']jest["']\]?,?$|/jest:jest|@nx/jest/plugin|\bjest\.config\."#).ok()
});

static QUOTED_COMMAND: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"(["'])([^"'\\\n]*\bjest\b[^"'\\\n]*)(["'])"#).ok());
/// eslint-plugin-jest, one of its configs or one of its rules.
static LINT_PLUGIN: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"eslint-plugin-jest["'][^:]|plugin:jest/|["' ]jest/[a-z-]+["']?:"#).ok());

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Its lines are shell lines, or YAML around them.
    Commands,
    Settings,
}

fn kind_of(file: &Path) -> Option<Kind> {
    let (name, extension) = (paths::name(file), paths::extension(file));
    if paths::is_script(file) && !name.contains("lint") && !name.starts_with("stryker.") {
        return None;
    }
    let is_in = |folders: &[&str]| {
        file.parent()
            .is_some_and(|folder| folder.iter().rev().take(3).any(|part| folders.iter().any(|name| part == *name)))
    };
    let is_yaml = ["yml", "yaml"].contains(&extension);
    let pipelines = [
        ".gitlab-ci",
        ".travis",
        "azure-pipelines",
        "bitbucket-pipelines",
        "lefthook",
        ".pre-commit-config",
        "action.",
    ];
    let tools = [
        "eslint.config.",
        ".eslintrc",
        ".lintstagedrc",
        "lint-staged.config.",
        "launch.json",
        "project.json",
        "nx.json",
        "angular.json",
        "stryker.",
        MANIFEST,
    ];
    match () {
        () if is_yaml
            && (is_in(&["workflows", ".circleci", ".buildkite"])
                || pipelines.iter().any(|start| name.starts_with(start))) =>
        {
            Some(Kind::Commands)
        }
        () if extension == "sh"
            || ["Makefile", "Dockerfile", "justfile"].contains(&name)
            || is_in(&[".husky", ".githooks"]) =>
        {
            Some(Kind::Commands)
        }
        () if tools.iter().any(|start| name.starts_with(start)) => Some(Kind::Settings),
        () => None,
    }
}

pub fn convert(migration: &Migration, targets: &Targets, switched: &Switched, changes: &mut Changes) {
    let layout = migration.layout;
    if targets.is_empty() {
        return;
    }
    let is_own = |file: &&PathBuf| !layout.is_in_sample_folder(file) && !migration.settings.excludes(file);
    for (file, kind) in
        layout.files.iter().filter_map(|file| Some((file, kind_of(file)?))).filter(|(file, _)| is_own(file))
    {
        let Some(package) = layout.packages_of(file).next() else { continue };
        let Some(text) = read(file).ok().map(|decoded| decoded.text) else { continue };
        if !["jest", "test"].iter().any(|word| text.contains(word)) {
            continue;
        }
        let is_free = migration.frees(package);
        let start = Place::start_of(file, text);
        let lines = Lines { migration, targets, switched, package, is_free };
        if kind == Kind::Settings && is_free {
            lines.convert_hooks(&start, changes);
        }
        if kind == Kind::Commands {
            let mut offset = 0;
            let converted = start.document.text.split_inclusive('\n').map(|line| {
                offset += line.len();
                lines.convert(line, &start.with_range(offset - line.trim_start().len()..offset), changes)
            });
            let converted = converted.collect();
            changes.write(file, COMMANDS, converted);
        }
        if is_free
            && (paths::name(file).contains("eslint")
                || package.manifest_path() == *file && package.manifest["eslintConfig"].is_object())
        {
            convert_lint_config(migration, &start, changes);
        }
        if is_free && !paths::name(file).contains("eslint") {
            report(&start, changes);
        }
    }
}

fn convert_lint_config(migration: &Migration, start: &Place, changes: &mut Changes) {
    let text = &start.document.text;
    let Some(offset) = LINT_PLUGIN.as_ref().and_then(|plugin| plugin.find(text)).map(|found| found.start()) else {
        return;
    };
    let old = migration.layout.suites.iter().filter(|suite| suite.runner == Runner::Jest);
    let works = eslint::pin_plugin(start, old.map(|suite| suite.version).max().unwrap_or_default(), changes);
    let message = match works {
        true => "eslint-plugin-jest goes on checking the tests, but does not know `vi`",
        false => "eslint-plugin-jest fails where it cannot find Jest",
    };
    let help = "Move its rules to @vitest/eslint-plugin, which has most of them under the same names.";
    changes.note(&start.with_range(offset..offset), STILL_NAMED, message.into(), help);
}

/// The first line that names Jest and that this run leaves as it is.
fn report(start: &Place, changes: &mut Changes) {
    let (Some(mention), Some(now)) = (MENTION.as_ref(), changes.text(start.path())) else { return };
    let text = &start.document.text;
    let is_left = |line: &&str| {
        mention.is_match(line)
            && now.contains(*line)
            && !line.trim_start().starts_with(['#', '/'])
            && !line.contains("\"name\":")
    };
    let Some(line) = text.lines().find(is_left).map(str::trim_start) else { return };
    let offset = text.find(line).unwrap_or_default();
    if line.contains("/jest:jest") || line.contains("/jest/plugin") {
        let help = "Use Nx's plugin for Vitest, or a target that runs `vitest run`.";
        return changes.manual(
            &start.with_range(offset..offset),
            STILL_NAMED,
            "Nx still runs these tests with Jest".into(),
            help,
        );
    }
    let help = "Use Vitest here: `vitest run`, or the `test` script.";
    changes.note(
        &start.with_range(offset..offset),
        STILL_NAMED,
        "This still names Jest, which the project no longer has".into(),
        help,
    );
}

struct Lines<'l, 'm> {
    migration: &'l Migration<'m>,
    targets: &'l Targets,
    switched: &'l Switched<'m>,
    package: &'m Package,
    is_free: bool,
}

impl Lines<'_, '_> {
    fn convert(&self, line: &str, place: &Place, changes: &mut Changes) -> String {
        let lead = LEAD.as_ref().and_then(|lead| lead.find(line)).map_or(0, |lead| lead.end());
        let (head, shell) = line.split_at(lead);
        // An expression of GitHub's has spaces in it, and is one word all the same.
        let masked = mask_expressions(shell);
        let mut edits = Vec::new();
        for call in self.package.calls_in(&masked).into_iter().filter(|call| call.folder.is_empty()) {
            let Some(index) = self.config_of(&call).filter(|_| !shell.trim_end().ends_with('\\')) else { continue };
            let converted = command::convert(&masked, &call, &scripts::context(self.migration, self.targets, index));
            let mut text = converted.text.replace(MASK, " ");
            if masked[call.head.clone()].contains('/') {
                text = text.replacen("vitest", "npx vitest", 1);
            }
            // In YAML these would end a plain string.
            if !text.contains(": ") && !text.contains(" #") {
                scripts::report_lost(&converted.lost, place, changes);
                if text.contains("--coverage") {
                    packages::add_known(self.migration, &self.package.folder, COVERAGE_PACKAGE, changes);
                }
                edits.push((whole(&call), text));
            }
        }
        head.to_string() + &scripts::splice(shell, edits)
    }

    /// lint-staged and early Husky keep their commands in strings.
    fn convert_hooks(&self, start: &Place, changes: &mut Changes) {
        let file = start.path();
        let (Some(quoted), Some(mut text)) = (QUOTED_COMMAND.as_ref(), changes.text(file)) else { return };
        let manifest = Literal::json(text.clone());
        let mut ranges: Vec<_> = match paths::name(file) {
            MANIFEST => {
                ["lint-staged", "husky"].iter().filter_map(|key| manifest.node(&[key])).map(|node| node.value).collect()
            }
            name if name.contains("staged") => Vec::from_iter(Some(0..text.len())),
            _ => return,
        };
        ranges.sort_by_key(|range| std::cmp::Reverse(range.start));
        for range in ranges {
            let converted = quoted.replace_all(&text[range.clone()], |found: &regex::Captures| {
                let command = self.convert(&found[2], start, changes);
                if command.contains(['"', '\'', '\\']) {
                    found[0].to_string()
                } else {
                    format!("{}{command}{}", &found[1], &found[3])
                }
            });
            text.replace_range(range, &String::from(converted));
        }
        changes.write(file, COMMANDS, text);
    }

    fn config_of(&self, call: &Call) -> Option<usize> {
        let folder = self.package.folder.as_path();
        if let Program::Script(name) = &call.program {
            let dashes = call.arguments.iter().position(|word| word.text == "--");
            // npm and pnpm take some flags for themselves, and Jest never saw those.
            let is_for_manager = |word: &Word| {
                ["--if-present", "--workspace", "--filter", "--prefix", "-w", "-r"]
                    .iter()
                    .any(|flag| word.text.starts_with(flag))
            };
            let hands_on =
                dashes.is_some() || (!call.arguments.is_empty() && !call.arguments.iter().any(is_for_manager));
            return self.switched.get(&(folder, name.as_str())).copied().filter(|_| hands_on);
        }
        let flags = flags::parse(&call.arguments, Runner::Jest);
        let named = flags
            .iter()
            .find(|flag| flag.name == "config")
            .and_then(flags::Flag::value)
            .map(|path| paths::join(folder, path));
        let is_meant = |index: &usize| {
            let config = &self.migration.layout.configs[*index];
            config.home == folder
                && named.as_ref().map_or(config.variant.is_none(), |file| config.file.as_ref() == Some(file))
        };
        self.targets.keys().copied().find(is_meant).filter(|_| self.is_free && call.runner() == Some(Runner::Jest))
    }
}

const MASK: char = '\u{1}';

fn mask_expressions(line: &str) -> String {
    let mut parts = line.split("${{");
    let first = parts.next().unwrap_or_default().to_string();
    parts.fold(first, |masked, part| {
        let (inside, rest) = part.split_at(part.find("}}").unwrap_or_default());
        format!("{masked}${{{{{}{rest}", inside.replace(' ', &MASK.to_string()))
    })
}
