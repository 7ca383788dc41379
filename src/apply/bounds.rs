//! Where a run may write.

use std::path::{Component, Path, PathBuf};

use crate::{git, paths};

#[derive(Clone, Debug)]
pub struct Bounds {
    /// Outermost first.
    projects: Vec<PathBuf>,
    /// The folder that holds the journal during a write.
    pub(super) home: PathBuf,
}

impl Bounds {
    /// The projects that hold `chosen`, which are canonical paths.
    pub fn around(chosen: &[PathBuf]) -> Self {
        let mut projects: Vec<PathBuf> = chosen.iter().map(|path| project_of(path).to_path_buf()).collect();
        projects.sort();
        projects.dedup();
        let home = chosen.first().map(|path| {
            let folder = paths::folder_of(path);
            packages_above(folder).next().unwrap_or(folder).to_path_buf()
        });
        Self { projects, home: home.unwrap_or_default() }
    }

    /// Why `file` may not be written, worded to follow its name.
    pub fn objection(&self, file: &Path) -> Option<&'static str> {
        let inside = self.projects.iter().find_map(|project| file.strip_prefix(project).ok());
        let Some(inside) = inside.filter(|way| way.components().all(|step| matches!(step, Component::Normal(_))))
        else {
            return Some("it is outside the project");
        };
        let passes = |folder: &str| inside.iter().any(|name| name.eq_ignore_ascii_case(folder));
        if passes("node_modules") {
            Some("it is in node_modules")
        } else if passes(".git") {
            Some("it belongs to git")
        } else if file.ancestors().take(inside.iter().count()).any(Path::is_symlink) {
            Some("the way to it leads through a symbolic link")
        } else {
            None
        }
    }
}

/// A package's config may stand at the top of its workspace or repository.
fn project_of(path: &Path) -> &Path {
    let folder = paths::folder_of(path);
    git::top(folder).or_else(|| packages_above(folder).last()).unwrap_or(folder)
}

fn packages_above(folder: &Path) -> impl Iterator<Item = &Path> {
    git::ancestors(folder).filter(|folder| folder.join("package.json").is_file())
}
