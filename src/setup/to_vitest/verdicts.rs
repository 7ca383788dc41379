//! Decides what becomes of each call that ends in Jest.

use std::collections::BTreeMap;

use super::conversion::{Context, Converted};
use super::coverage::COVERAGE_PACKAGE;
use super::target::Targets;
use super::{command, packages, reporters};
use crate::frameworks::Runner;
use crate::project::config::Place;
use crate::project::script::lines::{Format, Line, Origin};
use crate::project::script::runs::{CallId, Commands, Run};
use crate::project::script::{self, Call, Tool, flags, runs};
use crate::setup::changes::Changes;
use crate::setup::literal::place_of_script;
use crate::setup::migration::Migration;
use crate::source::encoding;

const LOST_FLAG: &str = "script-flag-dropped";
const TOOL_NOT_READ: &str = "tool-settings-not-read";

pub enum Verdict {
    /// It runs no test that has moved.
    Unconcerned,
    Converted(Converted),
    /// It starts Jest with the config of this index, of whose tests only some have moved.
    Shared(Converted, usize),
    /// With the cause, worded to follow "but".
    Left(&'static str),
}

pub struct Verdicts<'v> {
    migration: &'v Migration<'v>,
    commands: &'v Commands,
    /// For each Jest config that has a Vitest config.
    contexts: BTreeMap<usize, Context<'v>>,
}

impl<'v> Verdicts<'v> {
    pub fn new(migration: &'v Migration<'v>, targets: &'v Targets) -> Self {
        let layout = migration.layout;
        let contexts = targets.iter().map(|(index, target)| {
            let outcomes: Vec<_> = migration.outcomes_of(*index).collect();
            let tests = outcomes.iter().flat_map(|it| it.moved.iter().chain(&it.staying)).cloned().collect();
            let (config, file) = (&layout.configs[*index], target.file.as_path());
            (*index, Context { layout, config, file, is_usual: target.is_usual(), tests, outcomes })
        });
        Self { migration, commands: &layout.commands, contexts: contexts.collect() }
    }

    /// A call that names no config runs the main one of its folder. One such as `--clearCache` follows the rest.
    pub fn config_of(&self, run: &Run) -> Option<usize> {
        run.config.or_else(|| {
            let flags = flags::parse(&run.call.arguments, Runner::Jest);
            let has = |name: &str| flags.iter().any(|flag| flag.name == name);
            let mut configs = self.contexts.iter().filter(|(_, it)| !has("config") && it.config.variant.is_none());
            let here = configs.clone().find(|(_, context)| context.config.home == run.folder);
            let runs_nothing = has("clearCache") || has("version") || has("help");
            let any = configs.next().filter(|_| runs_nothing && self.migration.frees_package_of(&run.folder));
            here.or(any).map(|(index, _)| *index)
        })
    }

    fn moved(&self, run: &Run) -> Option<&Context<'v>> {
        self.contexts.get(&self.config_of(run).filter(|index| !self.migration.has_staying(*index))?)
    }

    pub fn of(&self, id: CallId) -> Verdict {
        self.as_written(id, &self.commands.lines[id.0].text, self.commands.call(id))
    }

    /// `line` and `call` may be an earlier spelling of the call.
    pub fn as_written(&self, id: CallId, line: &str, call: &Call) -> Verdict {
        let runs: Vec<_> = self.commands.runs_of(id).filter(|run| run.call.runner() == Some(Runner::Jest)).collect();
        // A command for all workspaces also meets those that have no tests.
        let has_tests = runs.iter().any(|run| self.config_of(run).is_some());
        let runs = runs.into_iter().filter(|run| !has_tests || self.config_of(run).is_some());
        let verdicts: Vec<_> = runs.map(|run| self.of_run(run, line, call)).collect();
        let edits = |verdict: &Verdict| match verdict {
            Verdict::Converted(converted) | Verdict::Shared(converted, _) => converted.edits.clone(),
            _ => Vec::new(),
        };
        if !verdicts.windows(2).all(|pair| edits(&pair[0]) == edits(&pair[1])) {
            return Verdict::Left("the packages that it runs in would each need another command");
        }
        let weight = |verdict: &Verdict| match verdict {
            Verdict::Unconcerned => 0,
            Verdict::Converted(_) => 1,
            Verdict::Shared(..) => 2,
            Verdict::Left(_) => 3,
        };
        let breaks_quote =
            |verdict: &Verdict| edits(verdict).iter().any(|(_, new)| call.quote.is_some_and(|it| new.contains(it)));
        match verdicts.into_iter().max_by_key(weight) {
            Some(verdict) if breaks_quote(&verdict) => Verdict::Left("Vitest's flags would not fit inside its quotes"),
            verdict => verdict.unwrap_or(Verdict::Unconcerned),
        }
    }

    fn of_run(&self, run: &Run, line: &str, call: &Call) -> Verdict {
        let config = self.config_of(run);
        let Some(inner) = run.inner.map(|inner| &self.commands.runs[inner]) else {
            let Some((index, context)) = config.and_then(|index| Some((index, self.contexts.get(&index)?))) else {
                return match self.migration.frees_package_of(&run.folder) {
                    true => Verdict::Left("its Jest config could not be found"),
                    false => Verdict::Unconcerned,
                };
            };
            let names_path = line.get(call.head.clone()).is_some_and(|head| head.contains(['/', '$']));
            let has_manager = call.prefix.iter().any(|word| ["npx", "yarn", "pnpm"].contains(&&*word.text));
            let needs_npx = names_path && !has_manager && !has_commands_in_reach(&self.commands.lines[run.id.0]);
            let converted = command::direct(line, call, context, needs_npx);
            return match self.migration.has_staying(index) {
                true => Verdict::Shared(converted, index),
                false => Verdict::Converted(converted),
            };
        };
        let has_own_config = config != self.config_of(inner);
        let is_concerned = |run: &Run| self.config_of(run).is_some_and(|index| self.contexts.contains_key(&index));
        match (self.moved(run), self.options_of(inner)) {
            (Some(context), Some(given)) => {
                let converted = command::handed(line, call, context, given, has_own_config);
                let call = if converted.needs_own_call { self.own_call(run, call, context) } else { Some(converted) };
                let cause = "Vitest cannot be handed these flags through that script";
                call.map_or(Verdict::Left(cause), Verdict::Converted)
            }
            _ if has_own_config && config.is_none() && is_concerned(inner) => {
                Verdict::Left("the Jest config that it names could not be found")
            }
            _ if has_own_config && (is_concerned(run) || is_concerned(inner)) => {
                Verdict::Left("it hands its config to a script that does not run Vitest alone")
            }
            _ => Verdict::Unconcerned,
        }
    }

    /// What Vitest is told by this run, if it runs Vitest alone from now on.
    fn options_of(&self, run: &Run) -> Option<Vec<String>> {
        match self.of_run(run, &self.commands.lines[run.id.0].text, self.commands.call(run.id)) {
            Verdict::Converted(converted) => Some(converted.options),
            _ => None,
        }
    }

    /// Starts Vitest in the place of a script that does nothing but start Jest.
    fn own_call(&self, run: &Run, call: &Call, context: &Context) -> Option<Converted> {
        let (outer, packages) = (&self.commands.lines[run.id.0], &self.migration.layout.packages);
        let mut text = String::new();
        for (depth, step) in self.commands.chain(run).enumerate() {
            let (line, own) = (&self.commands.lines[step.id.0], self.commands.call(step.id));
            let is_all = depth == 0 || is_whole_script(line, own, self.migration);
            (is_all && own.reach.is_here() && (depth == 0 || step.inner.is_none() || own.prefix.is_empty()))
                .then_some(())?;
            let handed: String = own.arguments.iter().map(|word| format!(" {}", word.spelling(&line.text))).collect();
            text.insert_str(0, if step.inner.is_some() { &handed } else { &line.text });
        }
        let merged = runs::calls_in(&text, outer.folder.as_deref(), packages).pop()?;
        let (variables, wrappers): (Vec<_>, Vec<_>) =
            merged.prefix.iter().partition(|it| script::variable(it).is_some());
        let needs_npx = !has_commands_in_reach(outer);
        // Hooks have no shell to set variables, and the others find no wrapper.
        let has_shell = outer.script().is_some() || needs_npx || !wrappers.is_empty() || variables.is_empty();
        (has_shell && (!needs_npx || wrappers.is_empty())).then_some(())?;
        let converted = command::direct(&text, &merged, context, needs_npx);
        Some(Converted { edits: vec![(call.range(), converted.text(&text, &merged))], ..converted })
    }

    /// What goes with a conversion that is written: its diagnostics, and the packages that its flags need.
    pub fn follow_up(&self, id: CallId, converted: &Converted, changes: &mut Changes) {
        let place = || place_of(self.migration, &self.commands.lines[id.0], self.commands.call(id));
        for lost in &converted.lost {
            let message = format!("Vitest has no flag like `{}`, so it was left out", lost.flag);
            match lost.is_vital {
                true => changes.manual(&place(), LOST_FLAG, message, "Set the same in the Vitest config."),
                false => {
                    changes.note(&place(), LOST_FLAG, message, "If it is needed, set the same in the Vitest config.")
                }
            }
        }
        for context in self.commands.runs_of(id).filter_map(|run| self.contexts.get(&self.config_of(run)?)) {
            let sonar = format!("--reporter={}", reporters::SONAR);
            for (flag, name) in [("--coverage", COVERAGE_PACKAGE), (&sonar, reporters::SONAR)] {
                if converted.options.iter().any(|option| option == flag) {
                    packages::add_known(self.migration, &context.config.home, name, changes);
                }
            }
            if let Some(Tool::Unread { name, is_plain }) = &self.commands.call(id).tool {
                let message = format!("This now starts Vitest itself, without any settings that `{name}` gave Jest");
                let help = "Compare with what the old command prints for `--showConfig`, and add what is missing.";
                match *is_plain || context.config.file.is_some() {
                    true => changes.note(&place(), TOOL_NOT_READ, message, help),
                    false => changes.manual(&place(), TOOL_NOT_READ, message, help),
                }
            }
        }
    }
}

fn has_commands_in_reach(line: &Line) -> bool {
    !matches!(line.origin, Origin::File { format, .. } if !matches!(format, Format::Hooks | Format::Manifest))
}

fn is_whole_script(line: &Line, call: &Call, migration: &Migration) -> bool {
    let Origin::Script { package, name } = &line.origin else { return false };
    let has_hook = |start: &str| migration.layout.packages[*package].has_script(&format!("{start}{name}"));
    call.whole() == (0..line.text.len()) && !has_hook("pre") && !has_hook("post")
}

/// Where a call stands, in its file as that was read.
pub fn place_of(migration: &Migration, line: &Line, call: &Call) -> Place {
    match &line.origin {
        Origin::Script { package, name } => place_of_script(&migration.layout.packages[*package], name),
        Origin::File { place, embedded, .. } => place.with_range(embedded.in_file(call.range()).unwrap_or_default()),
        Origin::Target(target) => {
            let text = encoding::text_of(&target.file);
            let start = text.find(&format!("\"{}\":", target.name)).unwrap_or_default();
            Place::start_of(&target.file, text).with_range(start..start)
        }
    }
}
