//! Jest, Vitest, TypeScript and a Node that suits them, installed from npm once for each lock file.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A project in any folder below the toolchain's finds its packages.
#[derive(Clone, Copy, Default)]
pub struct Toolchain<'a> {
    /// A folder of `tests/toolchain`, such as `jest-26`, whose packages stand in front of the newest.
    pub older: Option<&'a str>,
}

impl Toolchain<'_> {
    pub fn install(self) -> PathBuf {
        // Outside the checkout, whose git repository and package.json would count as the projects' own.
        self.sources().fold(std::env::temp_dir(), |parent, source| install(&source, &parent))
    }

    /// The range that a `package.json` would give for each of its packages.
    pub fn ranges(self) -> BTreeMap<String, String> {
        let dependencies = self.sources().flat_map(|source| {
            let mut manifest: serde_json::Value =
                serde_json::from_slice(&fs::read(source.join("package.json")).unwrap()).unwrap();
            serde_json::from_value::<BTreeMap<String, String>>(manifest["dependencies"].take()).unwrap()
        });
        dependencies.map(|(name, version)| (name, format!("^{version}"))).collect()
    }

    fn sources(self) -> impl Iterator<Item = PathBuf> {
        let newest = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/toolchain");
        let older = self.older.map(|name| newest.join(name));
        [newest].into_iter().chain(older)
    }
}

/// `PATH` as npm gives it to a script of the project at `root`.
pub fn search_path(root: &Path) -> OsString {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let installed = root.ancestors().map(|folder| folder.join("node_modules/.bin"));
    std::env::join_paths(installed.chain(std::env::split_paths(&inherited))).unwrap()
}

fn install(source: &Path, parent: &Path) -> PathBuf {
    let lock_file = fs::read(source.join("package-lock.json")).unwrap();
    let mut hasher = DefaultHasher::new();
    lock_file.hash(&mut hasher);
    let folder = parent.join(format!("mockmod-toolchain-{:016x}", hasher.finish()));
    fs::create_dir_all(&folder).unwrap();
    // Another test may be installing it.
    let guard = File::create(folder.join("installing")).unwrap();
    guard.lock().unwrap();
    if !folder.join("ready").exists() {
        fs::copy(source.join("package.json"), folder.join("package.json")).unwrap();
        fs::write(folder.join("package-lock.json"), lock_file).unwrap();
        let is_outermost = parent == std::env::temp_dir();
        if is_outermost {
            // Marks the workspace root, so that Vite serves the packages installed above each project.
            fs::write(folder.join("lerna.json"), "{}").unwrap();
        }
        let npm = Command::new("npm")
            .args(["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"])
            // An older runner finds its peers in the folder above.
            .args((!is_outermost).then_some("--legacy-peer-deps"))
            .current_dir(&folder)
            .output()
            .expect("the tests need npm");
        assert!(npm.status.success(), "npm ci failed:\n{}", String::from_utf8_lossy(&npm.stderr));
        fs::write(folder.join("ready"), "").unwrap();
    }
    folder.canonicalize().unwrap()
}
