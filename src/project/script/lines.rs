//! Gathers a project's shell lines from wherever they stand.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::embedded::Embedded;
pub use super::pipelines::{Format, format_of};
use super::{Call, Program, nx, pipelines};
use crate::paths;
use crate::project::config::Place;
use crate::project::package::{Package, enclosing};
use crate::source::encoding;

/// A file with none of these words starts no tests.
const HINTS: [&str; 6] = ["jest", "test", "npm", "yarn", "bun ", "nx "];

#[derive(Debug)]
pub enum Origin {
    Script {
        /// An index into `Layout::packages`.
        package: usize,
        name: String,
    },
    Target(nx::Target),
    File {
        place: Place,
        format: Format,
        embedded: Embedded,
    },
}

#[derive(Debug)]
pub struct Line {
    pub text: String,
    /// `None` if that is only known as it runs.
    pub folder: Option<PathBuf>,
    pub origin: Origin,
    pub calls: Vec<Call>,
}

impl Line {
    pub fn script(&self) -> Option<&str> {
        if let Origin::Script { name, .. } = &self.origin { Some(name) } else { None }
    }

    pub fn file_called_by(&self, call: &Call) -> Option<PathBuf> {
        let Program::File(path) = &call.program else { return None };
        Some(paths::join(&self.folder.as_ref()?.join(&call.reach.folder), path))
    }

    /// Whether the arguments that are handed to the line reach this call of it.
    pub fn hands_on_to(&self, call: &Call) -> bool {
        match &self.origin {
            Origin::File { .. } => call.arguments.iter().any(|word| ["$@", "$*", "${@}"].contains(&&*word.text)),
            Origin::Target(target) if target.is_configuration() => false,
            _ => self.text.get(call.end..).is_some_and(|rest| rest.trim().is_empty() || is_redirection(rest)),
        }
    }
}

fn is_redirection(rest: &str) -> bool {
    super::shell::commands(rest).is_empty() && !rest.contains([';', ')', '"', '\''])
}

/// With no calls as yet. Scripts come first, and of each package `test` does. `root` is that of the repository.
pub fn gather(packages: &[Package], files: &[&PathBuf], root: &Path) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, package) in packages.iter().enumerate() {
        let mut scripts: Vec<_> = package.scripts().collect();
        scripts.sort_by_key(|(name, _)| *name != "test");
        lines.extend(scripts.into_iter().map(|(name, text)| Line {
            text: text.into(),
            folder: Some(package.folder.clone()),
            origin: Origin::Script { package: index, name: name.into() },
            calls: Vec::new(),
        }));
    }
    for workspace in files.iter().filter(|file| paths::name(file) == nx::WORKSPACE_FILE).map(|it| paths::parent(it)) {
        let inside: Vec<_> = files.iter().copied().filter(|file| paths::is_within(file, workspace)).collect();
        lines.extend(nx::targets(workspace, &inside).into_iter().map(|target| Line {
            text: target.command.clone(),
            folder: Some(target.folder.clone()),
            origin: Origin::Target(target),
            calls: Vec::new(),
        }));
    }
    let pipelines = files.par_iter().filter_map(|file| Some((file, format_of(file)?)));
    lines.par_extend(pipelines.flat_map_iter(|(file, format)| in_file(file, format, packages, root)));
    lines
}

/// The lines of a file whose name does not say that it is a shell script, such as `script/test`.
pub fn in_called_file(file: &Path, packages: &[Package], root: &Path) -> Vec<Line> {
    let text = encoding::text_of(file);
    let is_shell = text.lines().next().is_some_and(|first| first.starts_with("#!") && first.contains("sh"));
    if is_shell && format_of(file).is_none() { in_file(file, Format::Shell, packages, root) } else { Vec::new() }
}

fn in_file(file: &Path, format: Format, packages: &[Package], root: &Path) -> Vec<Line> {
    let start = Place::read(file);
    let text = &start.document.text;
    if !HINTS.iter().any(|hint| text.contains(hint)) {
        return Vec::new();
    }
    let of_repository = file.ancestors().find(|folder| paths::name(folder) == ".github").map(paths::parent);
    let home = of_repository.or_else(|| enclosing(packages, file).next().map(|index| packages[index].folder.as_path()));
    let line = |step: pipelines::Step| {
        let (text, embedded) = Embedded::decode(text, step.range.clone(), step.quoting);
        let folder = paths::join(home.unwrap_or(root), &step.folder);
        let is_known = (step.folder.is_empty() || folder.is_dir()) && folder.starts_with(root);
        Line {
            text,
            folder: is_known.then_some(folder),
            origin: Origin::File { place: start.with_range(step.range), format, embedded },
            calls: Vec::new(),
        }
    };
    pipelines::steps(file, format, text).into_iter().map(line).collect()
}
