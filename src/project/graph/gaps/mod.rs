//! Where Vitest would load another file than Jest does, or could not load it, and what closes each gap.
//!
//! Jest has one loader for the project and its packages. Vitest has Vite for the project's imports, and leaves packages
//! and every `require()` to Node, which knows no mapping and takes an ES module only as the standard has it.

mod builds;
mod entries;
mod loads;
mod rounds;
mod sources;
mod walk;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ModuleId;
use super::installed::Owner;
use crate::paths;
use crate::text::lists;

#[derive(Clone, Debug, Default)]
pub struct Gaps {
    /// The specifiers that Vite must be led to Jest's file for.
    pub redirects: BTreeMap<String, PathBuf>,
    /// Those that would need a redirect, but name several files.
    pub ambiguous: BTreeSet<String>,
    /// The specifiers whose mapping only served Jest.
    pub unmapped: BTreeSet<String>,
    /// The entries for Vitest of the packages that the config lists among its set-up files.
    pub setup_entries: BTreeMap<String, String>,
    /// The builtins that Vite would take an installed polyfill for.
    pub shadowed_builtins: BTreeSet<String>,
    /// Whether Vite must take the builds for browsers, as Jest does under jsdom.
    pub takes_browser_builds: bool,
    /// The packages whose CommonJS build an import must get.
    pub pinned: BTreeSet<String>,
    /// The packages that Vite must load in Node's stead.
    pub inlined: BTreeSet<String>,
    /// The names of all that are loaded.
    pub packages: BTreeSet<String>,
    /// The extensions of the style sheets and images that are loaded with `require()`, and need no mapping.
    pub required_assets: BTreeSet<String>,
    /// Whether a package's `require()` needs the config's mappings.
    pub maps_requires: bool,
    /// The ES packages that only Vite can load and that are required too, so that tests must hand them to Node.
    pub handed_over: BTreeSet<String>,
    /// Each package that requires such a one which tests cannot name, and that one.
    pub unloadable: BTreeSet<(String, String)>,
    /// The project's CommonJS source that is loaded with `require()`.
    pub required_files: BTreeSet<PathBuf>,
    /// The folders that the workspace's packages are built into, where it is their CommonJS build that is loaded.
    pub built_folders: BTreeSet<PathBuf>,
    /// The imported CommonJS files whose `module.exports` is marked as an ES module's.
    pub marked_files: BTreeSet<PathBuf>,
    /// The workspace's packages whose build is not there, and whose source cannot stand in for it.
    pub unbuilt: BTreeSet<String>,
    /// Whether Jest's way of loading had `require.resolve` find TypeScript files.
    pub resolves_typescript: bool,
    /// What files that Vite loads read from `module`, besides its exports.
    pub module_fields: BTreeSet<String>,
    /// The folders of fixtures in which Node must look for packages.
    pub fixture_folders: BTreeSet<PathBuf>,
    /// All that any test mocks by a call.
    pub mocked: FxHashSet<ModuleId>,
    /// Whether source may `require()` TypeScript files by a computed path.
    pub requires_typescript: bool,
    /// Whether any builtin is mocked.
    pub mocks_builtins: bool,
    /// The inner files of packages that tests mock, in either build.
    pub(super) mocked_files: FxHashMap<Arc<Path>, ModuleId>,
}

/// A load of an installed package by the project.
struct Entry {
    from: PathBuf,
    /// With the config's mappings applied.
    specifier: String,
    is_require: bool,
}

impl Gaps {
    /// How `server.deps.inline` names a package, given that it takes a name for the start of others.
    pub fn inline_entry(&self, name: &str) -> String {
        let is_taken_along = |other: &String| other != name && other.starts_with(name) && !self.inlined.contains(other);
        if self.packages.iter().any(is_taken_along) { format!("{name}/") } else { name.into() }
    }
}

fn is_asset(file: &Path) -> bool {
    const EXTENSIONS: &str =
        "css scss sass less styl svg png jpg jpeg gif webp avif ico woff woff2 ttf otf eot mp3 mp4";
    lists(EXTENSIONS, paths::extension(file))
}

/// An installed file by the way through the link that `from` finds its package by, since its real path holds a version.
fn visible_path(from: &Path, file: &Path) -> PathBuf {
    let through_link = || {
        let owner = Owner::of(file)?;
        let modules =
            from.ancestors().flat_map(|folder| [folder.join("node_modules"), folder.join(super::lookup::HOISTED)]);
        let mut links = modules.map(|modules| paths::join(&modules, &owner.name));
        let link = links.find(|link| paths::canonical(link).is_ok_and(|real| real == owner.folder))?;
        Some(link.join(file.strip_prefix(&owner.folder).ok()?))
    };
    through_link().unwrap_or_else(|| file.into())
}
