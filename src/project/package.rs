//! A folder with a `package.json`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::pattern::Globs;
use super::script::{self, Call, Reach, Surroundings};
use crate::frameworks::Runner;
use crate::source::encoding;
use crate::{git, paths};

pub const MANIFEST: &str = "package.json";
pub const PNPM_WORKSPACE: &str = "pnpm-workspace.yaml";
pub const DEPENDENCY_LISTS: [&str; 2] = ["devDependencies", "dependencies"];
const OTHER_RUNNERS: [&str; 10] =
    ["mocha", "ava", "jasmine", "karma", "tap", "tape", "uvu", "qunit", "@japa/runner", "@web/test-runner"];

#[derive(Clone, Debug)]
pub struct Package {
    pub folder: PathBuf,
    pub manifest: Value,
}

impl Package {
    /// The error is the cause, worded to follow the file's name.
    pub fn read(folder: &Path) -> Result<Self, String> {
        let text = encoding::read(&folder.join(MANIFEST))?.text;
        match serde_json::from_str(&text) {
            Ok(manifest @ Value::Object(_)) => Ok(Self { folder: folder.to_path_buf(), manifest }),
            Ok(_) => Err("it is not a JSON object".into()),
            Err(error) => Err(format!("it is not valid JSON: {error}")),
        }
    }

    pub fn manifest_path(&self) -> PathBuf {
        self.folder.join(MANIFEST)
    }

    /// The range that it asks for.
    pub fn declared(&self, name: &str) -> Option<&str> {
        DEPENDENCY_LISTS.iter().find_map(|list| self.manifest[list][name].as_str())
    }

    /// As `declared`, with a `catalog:` looked up.
    pub fn range_of(&self, name: &str) -> Option<String> {
        let range = self.declared(name)?;
        let Some(catalog) = range.strip_prefix("catalog:") else { return Some(range.into()) };
        let entry = |settings: &Value| {
            let of_default = settings["catalog"][name].as_str().filter(|_| ["", "default"].contains(&catalog));
            let named = if catalog.is_empty() { "default" } else { catalog };
            of_default.or(settings["catalogs"][named][name].as_str()).map(String::from)
        };
        git::ancestors(&self.folder).find_map(|folder| {
            let [pnpm, yarn, bun] = [PNPM_WORKSPACE, ".yarnrc.yml", MANIFEST].map(|file| yaml_in(&folder.join(file)));
            [&pnpm, &yarn, &bun, &bun["workspaces"]].into_iter().find_map(entry)
        })
    }

    pub fn dependencies(&self) -> impl Iterator<Item = &str> {
        let lists = DEPENDENCY_LISTS.iter().filter_map(|list| self.manifest[list].as_object());
        lists.flat_map(|list| list.keys().map(String::as_str))
    }

    pub fn is_es_module(&self) -> bool {
        self.manifest["type"] == "module"
    }

    /// Without those that serve as comments.
    pub fn scripts(&self) -> impl Iterator<Item = (&str, &str)> {
        let scripts = self.manifest["scripts"].as_object().into_iter().flatten();
        let scripts = scripts.filter(|(name, _)| !name.starts_with(['/', '#']));
        scripts.filter_map(|(name, line)| Some((name.as_str(), line.as_str()?)))
    }

    pub fn calls_in(&self, line: &str) -> Vec<Call> {
        let has_script = |reach: &Reach, name: &str| reach.is_here() && self.has_script(name);
        script::calls(line, Surroundings { folder: &self.folder, has_script: &has_script })
    }

    /// A script such as `"nx": "nx"` is only another way to the tool.
    pub fn has_script(&self, name: &str) -> bool {
        self.manifest["scripts"][name].as_str().is_some_and(|line| line != name || name == "jest")
    }

    /// Each call of `runner` with the name of its script, those of `test` first.
    pub fn calls_of(&self, runner: Runner) -> Vec<(&str, Call)> {
        let all = self.scripts().flat_map(|(name, line)| self.calls_in(line).into_iter().map(move |call| (name, call)));
        let mut calls: Vec<_> = all.filter(|(_, call)| call.runner() == Some(runner)).collect();
        calls.sort_by_key(|(name, _)| *name != "test");
        calls
    }

    pub fn uses_other_runner(&self) -> bool {
        let built_in =
            |line: &str| ["node --test", "tsx --test", "bun test", "deno test"].iter().any(|call| line.contains(call));
        OTHER_RUNNERS.iter().any(|name| self.declared(name).is_some()) || self.scripts().any(|(_, line)| built_in(line))
    }

    /// Which folders, relative to this one, are its workspaces.
    pub fn workspaces(&self) -> Option<Globs> {
        let listed = |file: &str| yaml_in(&self.folder.join(file))["packages"].as_array().cloned();
        let own = &self.manifest["workspaces"];
        let globs = own.as_array().or(own["packages"].as_array()).cloned();
        let globs = globs.or_else(|| listed(PNPM_WORKSPACE)).or_else(|| listed("lerna.json"))?;
        let plain = |glob: &str| glob.trim_start_matches("./").replace("!./", "!").trim_end_matches('/').to_string();
        Some(Globs::new(globs.iter().filter_map(Value::as_str).map(plain)))
    }

    /// Whether the package in `folder` is one of its workspaces.
    pub fn has_member(&self, folder: &Path) -> bool {
        self.workspaces().is_some_and(|workspaces| workspaces.is_match(&paths::between(&self.folder, folder)))
    }
}

/// `Null` for a file that is missing or cannot be read.
pub fn yaml_in(file: &Path) -> Value {
    encoding::read(file).ok().and_then(|decoded| serde_saphyr::from_str(&decoded.text).ok()).unwrap_or_default()
}

/// The packages that hold `path`, the nearest first. `packages` is sorted by folder.
pub fn enclosing<'p>(packages: &'p [Package], path: &'p Path) -> impl Iterator<Item = usize> + 'p {
    path.ancestors().filter_map(|folder| packages.binary_search_by(|package| package.folder.as_path().cmp(folder)).ok())
}

/// The first two numbers of a version or of a range.
pub fn version_in(text: &str) -> Option<(u32, u32)> {
    let text = text.rsplit('@').next()?.trim_start_matches(['^', '~', '>', '=', 'v', ' ']);
    let mut numbers = text.split(|letter: char| !letter.is_ascii_digit()).map(|number| number.parse().ok());
    Some((numbers.next()??, numbers.next().flatten().unwrap_or(0)))
}

pub fn installed(folder: &Path, name: &str) -> Option<Package> {
    let folders = folder.ancestors().map(|folder| paths::join(&folder.join("node_modules"), name));
    folders.filter(|folder| folder.is_dir()).find_map(|folder| Package::read(&folder).ok())
}

/// The installed version, else the declared one. A copy installed above all of `packages` may be another
/// project's, so it comes last.
pub fn version_of(packages: &[Package], folder: &Path, name: &str) -> Option<(u32, u32)> {
    let holders: Vec<_> = enclosing(packages, folder).map(|index| &packages[index]).collect();
    let copy = installed(folder, name);
    let is_own = copy.as_ref().is_some_and(|copy| holders.iter().any(|holder| copy.folder.starts_with(&holder.folder)));
    let installed = copy.and_then(|copy| version_in(copy.manifest["version"].as_str()?));
    let declared = holders.iter().find_map(|holder| version_in(&holder.range_of(name)?));
    if is_own { installed.or(declared) } else { declared.or(installed) }
}
