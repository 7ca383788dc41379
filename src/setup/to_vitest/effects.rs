//! Carries over what the Jest config does as it loads.

use std::path::Path;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::draft::{Draft, JestSuite, Script};
use crate::paths;
use crate::plan::Severity;
use crate::project::config::evaluate::Effect;
use crate::project::config::{Place, Setting};
use crate::setup::style::CodeStyle;
use crate::source::{Kind, Source};

const NOT_CARRIED: &str = "config-side-effect";
/// These patch the process that they run in, and Vitest runs tests in other processes than its config.
const FOR_WORKERS: [&str; 4] = ["nock", "process.stdout", "process.stderr", "mitm"];
/// These set variables, which workers inherit.
const FOR_CONFIG: [&str; 4] = ["process.env", "dotenv", "@dotenvx/", "@next/env"];
/// These serve the config itself, or Jest's loader.
const NEEDLESS: [&str; 7] =
    ["console", "ts-node", "tsx", "@babel/register", "esbuild-register", "tsconfig-paths", "global.Error"];

/// Returns the code for the generated set-up file.
pub fn carry(old: &JestSuite, draft: &mut Draft) -> Script {
    let mut setup = Script::default();
    for effect in &old.config.effects {
        let concerns = |names: &[&str]| names.iter().any(|name| effect.target.starts_with(name));
        let script = match () {
            () if concerns(&NEEDLESS) => continue,
            () if concerns(&FOR_CONFIG) || (concerns(&["global."]) && !effect.target.ends_with(')')) => {
                Some(&mut draft.head)
            }
            () if concerns(&FOR_WORKERS) => Some(&mut setup),
            () => None,
        };
        if script.and_then(|script| copy(old, effect, script)).is_none() {
            let message = "The Jest config does this as it loads, and the Vitest config does not".into();
            let help = "Move it to a `globalSetup` file to run it once, or to one of `setupFiles` to run it for each test file.";
            draft.diagnostics.push(effect.statement.diagnostic(NOT_CARRIED, Severity::Manual, message, help.into()));
        }
    }
    super::platforms::variables::add(old, &mut draft.head);
    setup
}

/// The code of a function in a config, if it uses nothing of the file around it.
pub fn standalone_function(setting: &Setting) -> Option<String> {
    let source = Source::parse(Path::new("a.js"), format!("({{{}}})", setting.place.text())).ok()?;
    let function = source.nodes_of(Kind::ObjectProperty).next()?.last_child().filter(|it| it.is_function())?;
    let code = if function.is_method() { format!("function {}", function.text()) } else { function.text().into() };
    source.globals().next().is_none().then_some(code)
}

static REQUIRES: LazyLock<Option<[Regex; 2]>> = LazyLock::new(|| {
    let call = r#"require\((['"]([^'"\\]+)['"])\)"#;
    let declaration = format!(r"^(?:const|let|var)\s+([\w$]+|\{{[\w$\s,]+\}})\s*=\s*{call};?$");
    Some([Regex::new(&declaration).ok()?, Regex::new(call).ok()?])
});

/// As an ES module in the config's folder; `None` where it would not work there.
fn copy(old: &JestSuite, effect: &Effect, script: &mut Script) -> Option<()> {
    let [declaration, call] = REQUIRES.as_ref()?;
    let is_at_home = paths::parent(effect.statement.path()) == old.home;
    let mut copied = script.clone();
    let mut lines = Vec::new();
    for place in effect.needs.iter().chain([&effect.statement]) {
        let mut text = in_two_spaces(place)
            .replace("__dirname", "import.meta.dirname")
            .replace("__filename", "import.meta.filename");
        let has_types = paths::extension(place.path()).ends_with("ts") && !is_javascript(&text);
        let loads_own_file =
            ["require('.", "require(\".", "from '.", "from \"."].iter().any(|start| text.contains(start));
        let exports = text.starts_with("export ") || text.contains("exports");
        if has_types || loads_own_file || exports || (!is_at_home && text.contains("import.meta")) {
            return None;
        }
        if let Some(found) = declaration.captures(&text) {
            text = format!("import {} from {};", &found[1], &found[2]);
        } else if let Some(found) = call.captures(&text).filter(|found| found[0] == *text.trim_end_matches(';')) {
            text = format!("import {};", &found[1]);
        }
        let text = call.replace_all(&text, |found: &Captures| {
            let name: String =
                found[2].trim_start_matches("node:").chars().filter(char::is_ascii_alphanumeric).collect();
            copied.import(format!("import {name} from {};", &found[1]));
            name
        });
        let is_complete = text.ends_with(';') || (text.ends_with('}') && !text.contains('='));
        let text = if is_complete { text.into_owned() } else { format!("{text};") };
        match text {
            _ if text.contains("require(") || text.contains("require.") => return None,
            _ if text.starts_with("import ") => copied.import(text),
            _ if copied.blocks.iter().any(|block| block.contains(&text)) => {}
            _ => lines.push(text),
        }
    }
    copied.add(lines.join("\n"));
    *script = copied;
    Some(())
}

fn is_javascript(code: &str) -> bool {
    let allocator = oxc_allocator::Allocator::default();
    oxc_parser::Parser::new(&allocator, code, oxc_span::SourceType::mjs()).parse().diagnostics.is_empty()
}

fn in_two_spaces(place: &Place) -> String {
    let unit = CodeStyle::of_code(&place.document.text).indent;
    let reindent = |line: &str| {
        let body = line.trim_start_matches(&unit);
        "  ".repeat((line.len() - body.len()) / unit.len()) + body
    };
    place.text().lines().map(reindent).collect::<Vec<_>>().join("\n")
}
