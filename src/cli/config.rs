//! `mockmod.toml`, which holds a project's lasting choices.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;
use toml::Spanned;

use crate::source::{LineIndex, encoding};
use crate::{git, paths};

const NAME: &str = "mockmod.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Keys {
    rules: Vec<Spanned<PathBuf>>,
    skip: Vec<String>,
    exclude: Vec<Spanned<String>>,
}

pub struct Config {
    pub rule_folders: Vec<PathBuf>,
    pub skipped_rules: Vec<String>,
    pub excluded: Gitignore,
}

impl Config {
    /// The nearest one at or above `start`, within its repository. Errors name it by the way from `cwd`.
    pub fn find(start: &Path, cwd: &Path) -> Result<Self> {
        match git::ancestors(start).find(|folder| folder.join(NAME).exists()) {
            Some(folder) => Self::read(folder, &paths::slashed(cwd, &folder.join(NAME))),
            None => Ok(Self { rule_folders: Vec::new(), skipped_rules: Vec::new(), excluded: Gitignore::empty() }),
        }
    }

    fn read(folder: &Path, name: &str) -> Result<Self> {
        let text = encoding::read(&folder.join(NAME)).map_err(|cause| anyhow!("{name}: {cause}"))?.text;
        let refuse = |span: Range<usize>, cause: &str| {
            let line = LineIndex::new(&text).locate(span.start).0.line;
            anyhow!("{name}:{line}: {cause}")
        };
        let keys: Keys =
            toml::from_str(&text).map_err(|error| refuse(error.span().unwrap_or_default(), error.message()))?;

        let rule_folder = |entry: &Spanned<PathBuf>| {
            paths::canonical(&folder.join(entry.get_ref())).map_err(|error| {
                refuse(entry.span(), &format!("cannot open the rule folder {}: {error}", entry.get_ref().display()))
            })
        };
        let mut excluded = GitignoreBuilder::new(folder);
        for entry in &keys.exclude {
            // In a `.gitignore`, `./a` matches nothing, which nobody means.
            let pattern = entry.get_ref().strip_prefix('.').filter(|rest| rest.starts_with('/'));
            let added = excluded.add_line(None, pattern.unwrap_or(entry.get_ref()));
            added.map_err(|error| refuse(entry.span(), &error.to_string()))?;
        }
        Ok(Self {
            rule_folders: keys.rules.iter().map(rule_folder).collect::<Result<_>>()?,
            skipped_rules: keys.skip,
            excluded: excluded.build().map_err(|error| anyhow!("{name}: {error}"))?,
        })
    }
}
