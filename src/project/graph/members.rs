//! The source of a workspace's packages. Whether their builds are there, and how old, must not decide a migration.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::bytes::Regex;
use serde_json::Value;

use super::scan::{Scanned, is_in_comment, pattern, text};
use super::ways::{Way, Ways};
use crate::paths;
use crate::project::package::{self, Package};
use crate::project::specifier::{is_builtin, is_path, package_name};
use crate::source::encoding;
use crate::text::lists;

const MAX_STUB_BYTES: u64 = 2048;
const BUILD_FOLDERS: &str = "dist lib build out cjs commonjs";

/// The source behind an entry that only hands it on, as `preconstruct dev` writes them. Node could not load that.
pub(super) fn behind_stub(ways: &Ways, file: &Path) -> Option<PathBuf> {
    static FORWARD: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"(?m)^module\.exports = require\(["'](\.[^"']+)["']\);?\s*$"#));
    // All else that it may do is to install a compiler.
    static OTHER_WORK: LazyLock<Regex> = LazyLock::new(|| pattern(r"exports[.\[]|=>|function\b"));
    (matches!(paths::extension(file), "js" | "cjs") && file.metadata().ok()?.len() <= MAX_STUB_BYTES).then_some(())?;
    let code = encoding::read_bytes(file).ok().filter(|code| !OTHER_WORK.is_match(code))?;
    let source = ways.find(Way::Jest, file, &text(FORWARD.captures(&code)?.get(1)?.as_bytes()))?;
    let needs_compiling = paths::is_typescript(&source) || Scanned::of(&source).is_es_module;
    (needs_compiling && !paths::is_installed(&source)).then(|| source.to_path_buf())
}

/// A package of the workspace that is linked into `node_modules`, as another one names it.
pub(super) struct Member {
    package: Package,
    /// The file that Jest takes, from the package's folder. It need not be there.
    entry: String,
    is_main: bool,
}

impl Member {
    pub fn named(folder: &Path, specifier: &str) -> Option<Self> {
        let name = package_name(specifier);
        let mut links = folder.ancestors().map(|folder| paths::join(&folder.join("node_modules"), name));
        let home = paths::canonical(&links.find(|link| link.is_dir())?).ok()?;
        // A package that names itself means to test its build.
        (!paths::is_installed(&home) && !folder.starts_with(&home)).then_some(())?;
        let package = Package::read(&home).ok()?;
        let subpath = format!(".{}", specifier.get(name.len()..)?);
        let entry = match &package.manifest["exports"] {
            Value::Null if subpath == "." => package.manifest["main"].as_str()?.into(),
            Value::Null => subpath.clone(),
            exports => exported(exports, &subpath)?,
        };
        Some(Self { package, entry: entry.trim_start_matches("./").into(), is_main: subpath == "." })
    }

    /// Where its entry is, if a build writes that.
    pub fn build_folder(&self) -> Option<PathBuf> {
        self.entry.split('/').next().filter(|it| lists(BUILD_FOLDERS, it)).map(|it| self.package.folder.join(it))
    }

    /// The TypeScript file that its entry is built from.
    pub fn source(&self) -> Option<PathBuf> {
        let parts: Vec<&str> = self.entry.split('/').skip_while(|part| lists(BUILD_FOLDERS, part)).collect();
        let inside = self.build_folder().map(|_| parts.join("/"))?;
        let stem = [".js", ".cjs"].iter().find_map(|ending| inside.strip_suffix(ending)).unwrap_or(&inside);
        let stem = stem.trim_start_matches("src/").trim_end_matches(".cjs");
        let bundled = self.is_main.then(|| "src/index".to_string());
        let stems = [format!("src/{stem}"), format!("src/{stem}/index")].into_iter().chain(bundled);
        let files = stems.flat_map(|stem| ["ts", "tsx"].map(|ending| format!("{stem}.{ending}")));
        files.map(|file| paths::join(&self.package.folder, file)).find(|file| file.is_file())
    }

    pub fn manifest_path(&self) -> PathBuf {
        self.package.manifest_path()
    }

    /// Whether the source does what its build does: it needs no alias or constant of the build's, nor to lie there.
    /// One answer holds for all its entries, since a built one would load the builds of the others.
    pub fn runs_unbuilt(&self, ways: &Ways) -> bool {
        static NEEDS_BUILD: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"\b__(?:dirname|filename|[A-Z_]+__)\b|import\.meta|\.macro\b|\brequire[(.]"));
        let is_found = |from: &Path, specifier: &str| {
            let name = package_name(specifier);
            let types = format!("@types/{}", name.trim_start_matches('@').replace('/', "__"));
            match ways.find(Way::Vite, from, specifier) {
                Some(file) => !is_path(specifier) || paths::is_typescript(&file) || paths::extension(&file) == "json",
                None if is_path(specifier) => false,
                None => is_builtin(specifier) || [name, &types].iter().any(|it| package::installed(from, it).is_some()),
            }
        };
        let runs = |file: &PathBuf| {
            let code = encoding::read_bytes(file).unwrap_or_default();
            NEEDS_BUILD.find_iter(&code).all(|it| is_in_comment(&code, it.start()))
                && Scanned::of(file).loads.iter().all(|load| is_found(file, &load.specifier))
        };
        let is_for_tests =
            |name: &str| ["__", ".test.", ".spec.", ".stories.", "node_modules"].iter().any(|it| name.contains(it));
        let (mut files, mut folders) = (Vec::new(), vec![self.package.folder.join("src")]);
        while let Some(folder) = folders.pop() {
            for path in paths::names_in(&folder).iter().filter(|it| !is_for_tests(it)).map(|it| folder.join(it)) {
                if path.is_dir() && !path.is_symlink() {
                    folders.push(path);
                } else if paths::is_typescript(&path) && !paths::is_declaration(&path) {
                    files.push(path);
                }
            }
        }
        files.iter().all(runs)
    }
}

/// The specifiers of all entries of the workspace's packages that can be named from a folder.
pub(super) fn all_entries(folder: &Path) -> Vec<String> {
    let mut specifiers = Vec::new();
    for modules in folder.ancestors().map(|folder| folder.join("node_modules")) {
        let names = paths::names_in(&modules).into_iter().flat_map(|name| match name.starts_with('@') {
            true => paths::names_in(&modules.join(&name)).iter().map(|inner| format!("{name}/{inner}")).collect(),
            false => vec![name],
        });
        for name in names.filter(|name| modules.join(name).is_symlink()) {
            let home = paths::canonical(&modules.join(&name)).ok().filter(|home| !paths::is_installed(home));
            let Some(package) = home.and_then(|home| Package::read(&home).ok()) else { continue };
            let keys = package.manifest["exports"].as_object().into_iter().flat_map(|exports| exports.keys());
            let subpaths = keys.filter_map(|key| key.strip_prefix("./")).filter(|it| !it.contains('*'));
            specifiers.extend(subpaths.map(|subpath| format!("{name}/{subpath}")).chain([name.clone()]));
        }
    }
    specifiers
}

/// What `exports` gives `require()` for a subpath.
fn exported(exports: &Value, subpath: &str) -> Option<String> {
    fn chosen(target: &Value) -> Option<&str> {
        let conditions = target.as_object().into_iter().flatten();
        let mut met = conditions.filter(|(condition, _)| lists("node require default", condition));
        target.as_str().or_else(|| met.find_map(|(_, target)| chosen(target)))
    }
    let Some(subpaths) = exports.as_object().filter(|it| it.keys().any(|key| key.starts_with('.'))) else {
        return chosen(exports).filter(|_| subpath == ".").map(String::from);
    };
    let by_star = |(key, target): (&String, &Value)| {
        let (start, end) = key.split_once('*')?;
        Some(chosen(target)?.replace('*', subpath.strip_prefix(start)?.strip_suffix(end)?))
    };
    subpaths.get(subpath).and_then(chosen).map(String::from).or_else(|| subpaths.iter().find_map(by_star))
}
