//! A Vitest config in the making, with all that must come along with it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::needs::Need;
use crate::paths;
use crate::plan::{Diagnostic, Severity};
use crate::project::config::{Config, Place, Setting};
use crate::project::jest::Options;
use crate::project::jest::defaults::FRAMEWORK_KEY;
use crate::project::{Layout, Suite, jest, package};
use crate::setup::SuiteOutcome;
use crate::setup::js::Js;
use crate::source::encoding;

pub const WRITE_CONFIG: &str = "vitest-config";
pub const UNSUPPORTED: &str = "config-option-unsupported";
pub const DROPPED: &str = "config-option-dropped";

/// One Jest suite, and what is known about it.
pub struct JestSuite<'s> {
    pub layout: &'s Layout,
    pub config: &'s Config,
    pub suite: &'s Suite,
    pub outcome: &'s SuiteOutcome,
    pub settings: &'s Setting,
    pub options: Options<'s>,
    /// The folder of the new config.
    pub home: &'s Path,
}

impl JestSuite<'_> {
    pub fn version_of(&self, name: &str) -> Option<(u32, u32)> {
        package::version_of(&self.layout.packages, self.home, name)
    }

    /// Whether this framework, such as Next.js, makes the Jest config.
    pub fn is_made_by(&self, framework: &str) -> bool {
        self.settings.text_of(FRAMEWORK_KEY) == Some(framework)
    }

    /// The project's file that an entry of the config names.
    pub fn own_file(&self, entry: &str) -> Option<PathBuf> {
        jest::own_file(entry, &self.options.root)
    }

    pub fn declares(&self, name: &str) -> bool {
        self.layout.packages_of(self.home).any(|package| package.declared(name).is_some())
    }

    /// Whether a file that the tests load has one of the words.
    pub fn mentions(&self, words: &[&str]) -> bool {
        let has_word = |file: &PathBuf| {
            let text = encoding::text_of(file);
            words.iter().any(|word| text.contains(word))
        };
        self.outcome.loaded.iter().filter(|file| paths::is_script(file)).any(has_word)
    }

    /// Whether the tests load such a file, be it one that is not found.
    pub fn loads_file_of_kind(&self, extension: &str) -> bool {
        let is_such = |specifier: &str| paths::extension(Path::new(specifier)) == extension;
        self.outcome.loads_extension(&[extension]) || self.outcome.specifiers().any(is_such)
    }

    /// `None` unless the tests load Vue components that a transformer compiles.
    pub fn vue_version(&self) -> Option<(u32, u32)> {
        let is_compiled = self.options.transformer("vue").is_some() && self.loads_file_of_kind("vue");
        is_compiled.then(|| self.version_of("vue").unwrap_or((3, 0)))
    }

    /// An expression for an absolute path, or the name of a package as it is.
    pub fn location(&self, target: &str) -> Js {
        if !Path::new(target).is_absolute() {
            return target.into();
        }
        let path = paths::between(self.home, Path::new(target));
        let path = path.replace('\\', r"\\").replace('`', r"\`").replace("${", r"\${");
        let slash = if target.ends_with('/') && !path.is_empty() { "/" } else { "" };
        Js::code(format!("`${{import.meta.dirname}}/{path}{slash}`"))
    }
}

pub fn project_name(settings: &Setting) -> Option<String> {
    settings.text_of("displayName").or(settings.text_of("displayName.name")).map(String::from)
}

/// Imports and statements, written with single quotes, semicolons and two spaces.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Script {
    /// The kinds of file whose `require()` its code serves.
    pub served_extensions: BTreeSet<String>,
    pub imports: Vec<String>,
    pub blocks: Vec<String>,
}

impl Script {
    pub fn import(&mut self, statement: impl Into<String>) {
        push_new(&mut self.imports, statement.into());
    }

    pub fn add(&mut self, block: impl Into<String>) {
        push_new(&mut self.blocks, block.into().trim().to_string());
    }

    /// Adds the code that declares a constant, and returns its name. Projects of one config may each need their own.
    pub fn declare(&mut self, name: &str, code: impl Fn(&str) -> String) -> String {
        let is_free =
            |name: &String| self.blocks.iter().all(|it| *it == code(name) || !it.contains(&format!("const {name} =")));
        let numbered = (2..).map(|count: u32| format!("{name}{count}"));
        let name = [name.to_string()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        self.add(code(&name));
        name
    }

    pub fn is_empty(&self) -> bool {
        self.imports.is_empty() && self.blocks.is_empty()
    }

    /// Imports of names from one module become one statement.
    pub fn joined_imports(&self) -> Vec<String> {
        let mut named: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        fn split(statement: &str) -> Option<(&str, &str)> {
            statement.strip_prefix("import {")?.split_once("} from ")
        }
        for (names, module) in self.imports.iter().filter_map(|statement| split(statement)) {
            named.entry(module.trim_end_matches(';')).or_default().extend(names.split(',').map(str::trim));
        }
        let joined = |statement: &String| match split(statement).map(|(_, module)| module.trim_end_matches(';')) {
            Some(module) => named
                .remove(module)
                .map(|names| format!("import {{ {} }} from {module};", Vec::from_iter(names).join(", "))),
            None => Some(statement.clone()),
        };
        self.imports.iter().filter_map(joined).collect()
    }

    pub fn text(&self) -> String {
        let parts = [self.joined_imports().join("\n")].into_iter().chain(self.blocks.iter().cloned());
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n") + "\n"
    }
}

fn push_new(list: &mut Vec<String>, item: String) {
    if !item.is_empty() && !list.contains(&item) {
        list.push(item);
    }
}

#[derive(Debug, Default)]
pub struct Draft {
    /// What stands above the config's export.
    pub head: Script,
    /// By file name: the generated scripts that go beside the config.
    pub scripts: BTreeMap<String, Script>,
    /// Those that concern files and packages, each with its rule.
    pub needs: BTreeMap<Need, String>,
    /// The packages that go with the runner, whose versions `dependencies` knows.
    pub packages: BTreeSet<&'static str>,
    /// The rules whose needs are met, each with the generated script that meets it, or `None` for the config.
    pub credits: Vec<(Option<String>, String)>,
    /// The globs that keep Vitest to its share of the tests.
    pub share: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Draft {
    pub fn need(&mut self, need: Need) {
        self.needs.entry(need).or_insert_with(|| WRITE_CONFIG.into());
    }

    /// With the range that the package data has under this name.
    pub fn add_package(&mut self, old: &JestSuite, name: &str) {
        self.need(old.layout.libraries.addition(name));
    }

    pub fn unsupported(&mut self, place: &Place, message: String, help: &str) {
        self.diagnostics.push(place.diagnostic(UNSUPPORTED, Severity::Manual, message, help.into()));
    }

    pub fn dropped(&mut self, place: &Place, message: String, help: &str) {
        self.diagnostics.push(place.diagnostic(DROPPED, Severity::Note, message, help.into()));
    }

    /// Saves a script under the first name that is free or already has the same one, and returns the name.
    pub fn add_script(&mut self, names: impl IntoIterator<Item = String>, script: Script) -> String {
        let name = names.into_iter().find(|name| self.scripts.get(name).is_none_or(|other| *other == script));
        let name = name.unwrap_or_default();
        self.scripts.insert(name.clone(), script);
        name
    }
}
