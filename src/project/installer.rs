//! The package manager that a project uses, and where it is run.

use std::path::{Path, PathBuf};

use super::package::{PNPM_WORKSPACE, Package};
use crate::git;
use crate::source::encoding;

/// Each lock file with its program. Where several stand together, the first counts: npm's is the likeliest stray.
const LOCK_FILES: [(&str, &str); 6] = [
    ("pnpm-lock.yaml", "pnpm"),
    ("yarn.lock", "yarn"),
    ("bun.lock", "bun"),
    ("bun.lockb", "bun"),
    ("npm-shrinkwrap.json", "npm"),
    ("package-lock.json", "npm"),
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Installer {
    /// The root of the workspace, or of the package if it is in none.
    pub folder: PathBuf,
    pub program: &'static str,
}

impl Installer {
    /// That of the package in `folder`: by the nearest `packageManager` field or lock file, else npm.
    pub fn of(folder: &Path) -> Self {
        // A lock file further up is another project's, unless this package is one of its workspaces.
        for above in git::ancestors(folder) {
            let package = Package::read(above).unwrap_or(Package { folder: above.into(), manifest: <_>::default() });
            let is_pnpm_workspace = above.join(PNPM_WORKSPACE).is_file();
            let is_workspace = is_pnpm_workspace || package.manifest.get("workspaces").is_some();
            if above != folder && !(is_workspace && package.has_member(folder)) {
                continue;
            }
            let locked = || LOCK_FILES.iter().find(|(name, _)| above.join(name).is_file()).map(|(_, program)| *program);
            if let Some(program) =
                declared_in(&package.manifest).or_else(locked).or(is_pnpm_workspace.then_some("pnpm"))
            {
                return Self { folder: above.to_path_buf(), program };
            }
        }
        Self { folder: folder.to_path_buf(), program: "npm" }
    }

    pub fn is_classic_yarn(&self) -> bool {
        self.program == "yarn" && is_classic_lock_file(&encoding::text_of(&self.folder.join("yarn.lock")))
    }

    /// As a person would type it.
    pub fn command(&self) -> String {
        format!("{} install", self.program)
    }

    /// The files that an install may write besides the packages, whether they exist or not.
    pub fn lock_files(&self) -> impl Iterator<Item = PathBuf> {
        LOCK_FILES.iter().filter(|(_, program)| *program == self.program).map(|(name, _)| self.folder.join(name))
    }
}

pub fn is_classic_lock_file(text: &str) -> bool {
    text.lines().take(4).any(|line| line.contains("yarn lockfile v1"))
}

fn declared_in(manifest: &serde_json::Value) -> Option<&'static str> {
    let name = manifest.get("packageManager")?.as_str()?.split('@').next()?;
    LOCK_FILES.iter().map(|(_, program)| *program).find(|program| *program == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_sign_within_the_workspace_decides() {
        let scratch = tempfile::tempdir().unwrap();
        let (root, package) = (scratch.path().join("app"), scratch.path().join("app/packages/a"));
        std::fs::create_dir_all(&package).unwrap();
        let after_writing = |path: PathBuf, text: &str| {
            std::fs::write(path, text).unwrap();
            let installer = Installer::of(&package);
            (installer.program, installer.folder)
        };
        assert_eq!(after_writing(scratch.path().join("yarn.lock"), ""), ("npm", package.clone()));
        after_writing(root.join("pnpm-lock.yaml"), "");
        assert_eq!(after_writing(root.join("package.json"), r#"{"workspaces":["apps/*"]}"#), ("npm", package.clone()));
        let workspace = r#"{"workspaces":["packages/*"]}"#;
        assert_eq!(after_writing(root.join("package.json"), workspace), ("pnpm", root.clone()));
        let declared = r#"{"workspaces":["packages/*"],"packageManager":"yarn@4.1.0"}"#;
        assert_eq!(after_writing(root.join("package.json"), declared), ("yarn", root));
    }
}
