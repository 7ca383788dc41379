//! Reads the built-in rules and the user's, and refuses a bad file with its path, line and cause.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use ast_grep_config::SerializableRuleCore;
use include_dir::{Dir, include_dir};
use rayon::prelude::*;

use super::pattern::Pattern;
use super::rule::{Declaration, Untouched};
use super::{Action, Ending, Example, Rule};
use crate::settings::{RuleChoice, RuleSet};
use crate::source::api::Api;
use crate::source::encoding;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/rules");
const API_FILE: &str = "api.yml";

/// Finds an action by the name that rule files give it.
pub type Actions = fn(&str) -> Option<Action>;

pub struct Rules {
    pub api: Api,
    /// In the order in which they run.
    pub all: Vec<Rule>,
    choice: RuleChoice,
}

struct RuleFile {
    path: PathBuf,
    text: String,
    is_built_in: bool,
    set: Option<RuleSet>,
}

impl Rules {
    pub fn load(choice: &RuleChoice, actions: Actions) -> Result<Self> {
        let mut files = Vec::new();
        for folder in &choice.folders {
            files.extend(user_files(folder)?);
        }
        built_in_files(&BUILT_IN, &mut files);
        let parsed: Vec<Result<Vec<(Rule, u64)>>> = files.par_iter().map(|file| file.rules(actions)).collect();
        let mut all: Vec<Rule> = Vec::new();
        let mut ids = BTreeSet::new();
        // From the end, so that a clash with a built-in rule names the user's file.
        for (file, rules) in files.iter().zip(parsed).rev() {
            for (rule, line) in rules?.into_iter().rev() {
                if !ids.insert(rule.id.clone()) {
                    bail!("{}:{line}: another rule has the id `{}`", file.path.display(), rule.id);
                }
                all.push(rule);
            }
        }
        all.reverse();
        all.sort_by_key(|rule| rule.stage);
        if let Some(unknown) = choice.only.iter().chain(&choice.skip).find(|id| !ids.contains(*id)) {
            bail!("there is no rule `{unknown}`; `mockmod rules` lists them");
        }
        let api = BUILT_IN.get_file(API_FILE).and_then(|file| file.contents_utf8()).unwrap_or_default();
        Ok(Self { api: ast_grep_config::from_str(api)?, all, choice: choice.clone() })
    }

    pub fn get(&self, id: &str) -> Option<&Rule> {
        self.all.iter().find(|rule| rule.id == id)
    }

    pub fn is_enabled(&self, id: &str) -> bool {
        let names = |ids: &[String]| ids.iter().any(|other| other == id);
        (self.choice.only.is_empty() || names(&self.choice.only)) && !names(&self.choice.skip)
    }

    /// The enabled rules that run on each file for this set.
    pub fn of(&self, set: RuleSet) -> Vec<&Rule> {
        let runs = |rule: &&Rule| rule.set.is_none_or(|own| own == set) && !matches!(rule.ending, Ending::Step);
        self.all.iter().filter(runs).filter(|rule| self.is_enabled(&rule.id)).collect()
    }
}

fn set_of(path_in_folder: &Path) -> Option<RuleSet> {
    RuleSet::ALL.into_iter().find(|set| path_in_folder.starts_with(set.name()))
}

fn built_in_files(folder: &Dir, files: &mut Vec<RuleFile>) {
    for entry in folder.entries() {
        match (entry.as_dir(), entry.as_file().and_then(|file| file.contents_utf8())) {
            (Some(inner), _) => built_in_files(inner, files),
            (_, Some(text)) if entry.path() != Path::new(API_FILE) => {
                let (path, set) = (Path::new("rules").join(entry.path()), set_of(entry.path()));
                files.push(RuleFile { path, text: text.into(), is_built_in: true, set });
            }
            _ => {}
        }
    }
}

fn user_files(folder: &Path) -> Result<Vec<RuleFile>> {
    let mut files = Vec::new();
    for entry in
        ignore::WalkBuilder::new(folder).standard_filters(false).hidden(true).sort_by_file_path(Ord::cmp).build()
    {
        let path =
            entry.map_err(|error| anyhow!("cannot read the rules in {}: {error}", folder.display()))?.into_path();
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("yml") || it.eq_ignore_ascii_case("yaml")) {
            let text = encoding::read(&path).map_err(|cause| anyhow!("{}: {cause}", path.display()))?.text;
            let set = path.strip_prefix(folder).ok().and_then(set_of);
            files.push(RuleFile { path, text, is_built_in: false, set });
        }
    }
    Ok(files)
}

impl RuleFile {
    /// Each rule, with its line.
    fn rules(&self, actions: Actions) -> Result<Vec<(Rule, u64)>> {
        let refuse = |(line, cause): (u64, String)| anyhow!("{}:{line}: {cause}", self.path.display());
        let declarations: Vec<Declaration> = ast_grep_config::from_multiple(&self.text).map_err(|error| {
            refuse((error.location().map_or(1, |at| at.line()), error.without_snippet().to_string()))
        })?;
        declarations.into_iter().map(|declaration| self.check(declaration, actions).map_err(refuse)).collect()
    }

    fn check(&self, declared: Declaration, actions: Actions) -> Result<(Rule, u64), (u64, String)> {
        let (id, line) = (declared.id.value, declared.id.referenced.line());
        let refuse = |cause: &str| Err((line, format!("rule `{id}` {cause}")));
        if id.is_empty() || !id.chars().all(|character| character.is_alphanumeric() || "-_./".contains(character)) {
            return refuse("needs an id of letters, digits, `-`, `_`, `.` and `/`");
        }
        let has_requests = !declared.needs.is_empty() || !declared.imports.is_empty();
        let template_line = declared.fix.as_ref().map_or(line, |fix| fix.referenced.line());
        let ending = match (declared.fix, declared.action, declared.report, declared.step) {
            (Some(template), None, None, None) => Ending::Template(template.value),
            (None, Some(name), None, None) => Ending::Action(
                actions(&name.value).ok_or((name.referenced.line(), format!("there is no action `{}`", name.value)))?,
            ),
            (None, None, Some(severity), None) => Ending::Report(severity),
            (None, None, None, Some(_)) if self.is_built_in => Ending::Step,
            (None, None, None, None) if has_requests => Ending::Requests,
            _ => return refuse("must end in exactly one of `fix`, `action` and `report`"),
        };
        if declared.rule.is_some() != declared.on.is_empty() && !matches!(ending, Ending::Step) {
            return refuse("must match by exactly one of `rule` and `on`");
        }
        if declared.rule.is_none() && (!declared.facts.is_empty() || declared.constraints.is_some()) {
            return refuse("has `where` or `constraints`, which need a `rule`");
        }
        if declared.on.file && matches!(ending, Ending::Template(_)) {
            return refuse("would replace the whole file");
        }
        if let Some(error) = declared.mends.iter().filter(|_| !self.is_built_in).find_map(|it| it.pattern().err()) {
            return refuse(&format!("has an `error` that is no regular expression: {error}"));
        }
        let mut pattern = None;
        if let Some(rule) = declared.rule {
            let (constraints, utils, transform) = (declared.constraints, declared.utils, declared.transform);
            let core = SerializableRuleCore { rule: rule.value, constraints, utils, transform };
            let unchecked = pattern.insert(Pattern::new(core, declared.facts));
            // The built-in patterns are checked by their examples, and compiled only if a file needs them.
            if !self.is_built_in {
                unchecked.check().map_err(|cause| (rule.referenced.line(), cause))?;
                if let Ending::Template(template) = &ending {
                    unchecked.check_template(template).map_err(|cause| (template_line, cause))?;
                }
            }
        }
        let words = match &pattern {
            Some(pattern) if declared.words.is_empty() => pattern.longest_word().into_iter().collect(),
            _ => declared.words,
        };
        let untouched = declared.untouched.into_iter().map(|untouched| match untouched {
            Untouched::Code(from) => Example { from, ..Example::default() },
            Untouched::Example(example) => example,
        });
        let rule = Rule {
            id,
            set: declared.set.or(self.set),
            is_built_in: self.is_built_in,
            message: declared.message,
            why: declared.why.trim().into(),
            help: declared.help.trim().into(),
            ending,
            examples: declared.examples,
            untouched: untouched.collect(),
            stage: declared.stage,
            on: declared.on,
            pattern,
            words,
            when: declared.when,
            imports: declared.imports,
            needs: declared.needs,
            mends: declared.mends,
            keeps: declared.keep,
            is_fresh: declared.fresh,
        };
        Ok((rule, line))
    }
}
