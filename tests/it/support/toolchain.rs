//! Jest, Vitest, TypeScript and a Node that suits them, installed from npm once for each lock file.

use std::ffi::OsString;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

const MANIFEST: &str = include_str!("../../toolchain/package.json");
const LOCK_FILE: &str = include_str!("../../toolchain/package-lock.json");

/// A project in any folder below this one finds the toolchain's packages.
pub fn folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(install);
    &FOLDER
}

/// `PATH`, with the toolchain's commands first.
pub fn search_path() -> OsString {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let folders = [folder().join("node_modules/.bin")].into_iter().chain(std::env::split_paths(&inherited));
    std::env::join_paths(folders).unwrap()
}

/// The range that a `package.json` would give for one of the toolchain's packages.
pub fn range_of(package: &str) -> String {
    let manifest: serde_json::Value = serde_json::from_str(MANIFEST).unwrap();
    let version = manifest["dependencies"][package].as_str();
    format!("^{}", version.unwrap_or_else(|| panic!("{package} is not in tests/toolchain/package.json")))
}

fn install() -> PathBuf {
    let mut hasher = DefaultHasher::new();
    LOCK_FILE.hash(&mut hasher);
    // Outside the checkout, whose git repository and package.json would count as the projects' own.
    let folder = std::env::temp_dir().join(format!("mockmod-toolchain-{:016x}", hasher.finish()));
    fs::create_dir_all(&folder).unwrap();
    // Another test process may be installing it.
    let guard = File::create(folder.join("installing")).unwrap();
    guard.lock().unwrap();
    if !folder.join("ready").exists() {
        fs::write(folder.join("package.json"), MANIFEST).unwrap();
        fs::write(folder.join("package-lock.json"), LOCK_FILE).unwrap();
        // Marks the workspace root, so that Vite serves the packages installed above each project.
        fs::write(folder.join("lerna.json"), "{}").unwrap();
        let npm = Command::new("npm")
            .args(["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"])
            .current_dir(&folder)
            .output()
            .expect("the tests need npm");
        assert!(npm.status.success(), "npm ci failed:\n{}", String::from_utf8_lossy(&npm.stderr));
        fs::write(folder.join("ready"), "").unwrap();
    }
    folder.canonicalize().unwrap()
}
