//! Reads a `.case` file. `tests/conformance/README.md` has the format.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;
use serde_json::json;

use crate::support::{BABEL_CONFIG, Project, Toolchain};

pub type Files = BTreeMap<String, String>;

pub struct Case {
    /// `GROUP/NAME`
    pub name: String,
    header: String,
    pub files: Files,
}

/// Every case, in the order of their names.
pub fn all() -> Vec<Case> {
    let entries = |folder: &Path| -> BTreeSet<PathBuf> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance/cases");
    let read = |path: PathBuf| {
        let name = path.strip_prefix(&root).unwrap().with_extension("").to_string_lossy().replace('\\', "/");
        Case::parse(name, &fs::read_to_string(path).unwrap())
    };
    entries(&root).iter().flat_map(|group| entries(group)).map(read).collect()
}

impl Case {
    fn parse(name: String, text: &str) -> Self {
        let mut header = String::new();
        let mut sections: Vec<(&str, String)> = Vec::new();
        for line in text.split_inclusive('\n') {
            match line.strip_prefix("-- ").and_then(|rest| rest.strip_suffix(" --\n")) {
                Some(title) => sections.push((title, String::new())),
                None => sections.last_mut().map_or(&mut header, |(_, text)| text).push_str(line),
            }
        }
        let mut case = Self { name, header, files: Files::new() };
        case.files = case.default_files();
        for (title, text) in sections {
            match title.split_once(": ") {
                Some(("without", name)) => case.files.remove(name),
                Some(("solved" | "removed", _)) => None,
                _ => case.files.insert(title.into(), text),
            };
        }
        if !case.files.contains_key("package.json") {
            case.files.insert("package.json".into(), case.default_manifest());
        }
        case
    }

    /// The values of a header that may be repeated.
    pub fn list(&self, key: &str) -> Vec<&str> {
        let values = self.header.lines().filter_map(|line| line.strip_prefix(key)?.strip_prefix(':'));
        values.map(str::trim).collect()
    }

    fn field(&self, key: &str) -> Option<&str> {
        self.list(key).first().copied()
    }

    pub fn says(&self, key: &str) -> bool {
        self.field(key) == Some("yes")
    }

    pub fn steps(&self) -> Vec<&str> {
        self.field("steps").unwrap_or("to-vitest").split(',').map(str::trim).collect()
    }

    /// The runner before the first step.
    pub fn start(&self) -> &str {
        self.field("start").unwrap_or(if self.steps()[0] == "to-jest" { "vitest" } else { "jest" })
    }

    /// Whether it must also survive the way back to Jest.
    pub fn makes_round_trip(&self) -> bool {
        const ONE_WAY: [&str; 6] = ["commands/", "observed/", "packages/", "platforms/", "projects/", "versions/"];
        let is_one_way = self.says("one-way") || ONE_WAY.iter().any(|group| self.name.starts_with(group));
        self.steps() == ["to-vitest"] && self.list("reports").is_empty() && !is_one_way
    }

    pub fn toolchain(&self) -> Toolchain<'_> {
        Toolchain { older: self.field("toolchain") }
    }

    pub fn project(&self) -> Project {
        let empty = Project::with_toolchain(self.toolchain());
        self.files.iter().fold(empty, |project, (name, text)| project.file(name, text))
    }

    /// The command line for one step, with a JSON report.
    pub fn arguments<'a>(&'a self, step: &'a str) -> Vec<&'a str> {
        let mut arguments = step.strip_prefix("to-").map_or(vec!["fix"], |runner| vec!["migrate", "--to", runner]);
        let version = self.toolchain().older.and_then(|older| older.strip_prefix("vitest-"));
        if let Some(version) = version.filter(|_| step == "to-vitest") {
            arguments.extend(["--runner-version", version]);
        }
        if self.says("verify") {
            arguments.extend(["--verify", "--no-install"]);
        }
        arguments.extend(["--format", "json"]);
        arguments
    }

    fn default_files(&self) -> Files {
        let mut files = Files::new();
        if self.start() == "jest" {
            files.insert("babel.config.cjs".into(), BABEL_CONFIG.into());
        }
        if self.says("types") {
            let types = if self.start() == "jest" { json!(["jest", "node"]) } else { json!(["node"]) };
            let config = json!({
                "compilerOptions": {
                    "strict": true, "target": "es2022", "module": "esnext", "moduleResolution": "bundler",
                    "jsx": "react-jsx", "esModuleInterop": true, "skipLibCheck": true, "types": types,
                },
                "include": ["src", "test", "__mocks__"],
            });
            files.insert("tsconfig.json".into(), format!("{config:#}\n"));
        }
        files
    }

    fn default_manifest(&self) -> String {
        let (script, own) = match self.start() {
            "jest" => ("jest", &["jest", "@types/jest"][..]),
            _ => ("vitest run", &["vitest"][..]),
        };
        let needed = packages_needed(&self.files);
        let mut ranges = self.toolchain().ranges();
        ranges.retain(|name, _| own.contains(&name.as_str()) || needed.contains(name));
        let manifest =
            json!({ "name": "case", "private": true, "scripts": { "test": script }, "devDependencies": ranges });
        format!("{manifest:#}\n")
    }
}

/// The JavaScript and TypeScript among `files`, as one text.
pub fn code_of(files: &Files) -> String {
    let is_script = |name: &str| ["js", "jsx", "ts", "tsx"].iter().any(|end| name.ends_with(end));
    files.iter().filter(|(name, _)| is_script(name)).flat_map(|(_, text)| [text, "\n"]).collect()
}

/// The toolchain's packages that these files import or configure.
pub fn packages_needed(files: &Files) -> BTreeSet<String> {
    const COME_WITH_A_RUNNER: [&str; 6] = ["jest", "vitest", "vite", "jsdom", "babel-jest", "@jest/globals"];
    let code = code_of(files);
    let is_named = |name: &str| {
        code.match_indices(name)
            .any(|(at, _)| code[..at].ends_with(['\'', '"']) && code[at + name.len()..].starts_with(['\'', '"', '/']))
    };
    let environments = [
        ("jsdom", r#"(?-u)\benvironment['"]?: *['"]jsdom|@vitest-environment jsdom"#),
        ("jest-environment-jsdom", r#"testEnvironment['"]?: *['"]jsdom|@jest-environment jsdom"#),
    ];
    let configured = environments.into_iter().filter(|(_, pattern)| Regex::new(pattern).unwrap().is_match(&code));
    (Toolchain::default().ranges().into_keys())
        .filter(|name| !COME_WITH_A_RUNNER.contains(&name.as_str()) && is_named(name))
        .chain(configured.map(|(name, _)| name.into()))
        .collect()
}
