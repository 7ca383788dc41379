//! Reads the built-in rules and the user's, and refuses a bad file with its path, line and cause.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use include_dir::{Dir, include_dir};
use rayon::prelude::*;

use super::case::Rewrite;
use super::declaration::{Declaration, Refusal, Surroundings};
use super::order;
use super::rule::Rule;
use crate::actions;
use crate::libraries::Libraries;
use crate::settings::{RuleChoice, RuleSet};
use crate::source::api::Api;
use crate::source::encoding;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/rules");

pub struct Rules {
    pub api: Api,
    pub libraries: Libraries,
    /// In the order in which they run.
    pub all: Vec<Rule>,
    choice: RuleChoice,
}

struct RuleFile {
    path: PathBuf,
    set: Option<RuleSet>,
    documents: Vec<Declaration>,
}

impl Rules {
    pub fn load(choice: &RuleChoice) -> Result<Self> {
        let built_in = built_in_files(&BUILT_IN).into_par_iter().map(|file| {
            let path = Path::new("rules").join(file.path());
            RuleFile::parse(path, set_of(file.path()), file.contents_utf8().unwrap_or_default())
        });
        let mut built_in: Vec<RuleFile> = built_in.collect::<Result<_>>()?;
        let mut own: Vec<RuleFile> =
            choice.folders.iter().flat_map(|folder| user_files(folder)).collect::<Result<_>>()?;
        let mut libraries = Libraries::default();
        for document in built_in.iter_mut().chain(&mut own).flat_map(|file| &mut file.documents) {
            libraries.add(&document.packages);
        }
        let actions = |name: &str| actions::find(name).map(Rewrite::Action);
        let mut built_in = rules_of(built_in, true, &actions, &libraries)?;
        order::sort_for_few_parses(&mut built_in);
        let callable = |name: &str| built_in.iter().find(|rule| rule.action.as_deref() == Some(name));
        let actions = |name: &str| callable(name).map(|rule| Rewrite::Call(rule.body.clone()));
        let own = rules_of(own, false, &actions, &libraries)?;
        let mut ids = BTreeSet::new();
        if let Some(rule) = built_in.iter().chain(&own).find(|rule| !ids.insert(&rule.id)) {
            bail!("{}: another rule has the id `{}`", rule.origin, rule.id);
        }
        if let Some(unknown) = choice.only.iter().chain(&choice.skip).find(|id| !ids.contains(id)) {
            bail!("there is no rule `{unknown}`; `mockmod rules` lists them");
        }
        let all = order::sorted(own.into_iter().chain(built_in).collect())?;
        Ok(Self { api: Api::of_all_runners(), libraries, all, choice: choice.clone() })
    }

    /// The same rules in another order that `stage` and `after` allow.
    #[cfg(test)]
    pub fn shuffled(mut self, seed: u64) -> Self {
        self.all
            .sort_by_key(|rule| crate::digest::digest(format!("{seed}{}{seed}", rule.id).as_bytes()).reverse_bits());
        Self { all: order::sorted(self.all).unwrap(), ..self }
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
        let runs = |rule: &&Rule| rule.set.is_none_or(|own| own == set) && rule.runs_on_files;
        self.all.iter().filter(runs).filter(|rule| self.is_enabled(&rule.id)).collect()
    }

    /// The API paths of users' rules that look misspelt. They still load, since a project may add to the API.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let own = self.all.iter().filter(|rule| !rule.is_built_in);
        own.flat_map(|rule| rule.body.on.api.iter().map(move |path| (rule, path))).filter_map(|(rule, path)| {
            let meant = Api::correction(path)?;
            Some(format!(
                "{}: no runner has `{path}`, so rule `{}` may never match. Is it `{meant}`?",
                rule.origin, rule.id
            ))
        })
    }
}

fn set_of(path_in_folder: &Path) -> Option<RuleSet> {
    RuleSet::ALL.into_iter().find(|set| path_in_folder.starts_with(set.name()))
}

fn built_in_files<'d>(folder: &'d Dir) -> Vec<&'d include_dir::File<'d>> {
    let inner = folder.dirs().filter(|it| it.path() != Path::new("frameworks")).flat_map(built_in_files);
    folder.files().chain(inner).collect()
}

fn user_files(folder: &Path) -> impl Iterator<Item = Result<RuleFile>> {
    let entries =
        ignore::WalkBuilder::new(folder).standard_filters(false).hidden(true).sort_by_file_path(Ord::cmp).build();
    let is_yaml = |path: &Path| {
        path.extension().is_some_and(|it| it.eq_ignore_ascii_case("yml") || it.eq_ignore_ascii_case("yaml"))
    };
    entries.filter(move |entry| entry.as_ref().ok().is_none_or(|it| is_yaml(it.path()))).map(move |entry| {
        let path =
            entry.map_err(|error| anyhow!("cannot read the rules in {}: {error}", folder.display()))?.into_path();
        let text = encoding::read(&path).map_err(|cause| anyhow!("{}: {cause}", path.display()))?.text;
        RuleFile::parse(path.clone(), path.strip_prefix(folder).ok().and_then(set_of), &text)
    })
}

impl RuleFile {
    fn parse(path: PathBuf, set: Option<RuleSet>, text: &str) -> Result<Self> {
        let documents = ast_grep_config::from_multiple(text).map_err(|error| {
            anyhow!("{}:{}: {}", path.display(), error.location().map_or(1, |at| at.line()), error.without_snippet())
        })?;
        Ok(Self { path, set, documents })
    }
}

/// The built-in patterns are checked along with their examples, and compiled only if a file needs them.
fn rules_of(
    files: Vec<RuleFile>,
    is_built_in: bool,
    actions: &(dyn Fn(&str) -> Option<Rewrite> + Sync),
    libraries: &Libraries,
) -> Result<Vec<Rule>> {
    let read = |RuleFile { path, set, documents }: RuleFile| {
        let (shown, stem) = (path.display().to_string(), path.file_stem().unwrap_or_default().to_string_lossy());
        let around = Surroundings { path: &shown, set, is_built_in, actions, libraries };
        let checked =
            |rule: Rule| if is_built_in || !rule.runs_on_files { Ok(rule) } else { rule.check().map(|()| rule) };
        let declared = documents.into_iter().filter(Declaration::is_rule);
        let rules =
            declared.map(|it| it.into_rule(&stem, &around).and_then(checked)).collect::<Result<Vec<_>, Refusal>>();
        rules.map_err(|(line, cause)| anyhow!("{shown}:{line}: {cause}"))
    };
    let read: Vec<Result<Vec<Rule>>> = files.into_par_iter().map(read).collect();
    Ok(read.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}
