//! What the project's files ask of the loader besides modules.

use std::path::Path;
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::Gaps;
use crate::paths;
use crate::project::graph::scan::{is_in_comment, pattern, text};
use crate::project::graph::{Graph, ModuleId};
use crate::project::package;
use crate::source::encoding;

const COMPILER_HOOKS: [&str; 4] = ["ts-node/register", "esbuild-register", "tsx/cjs", "@swc-node/register"];

pub(super) fn read(graph: &Graph, file: ModuleId, path: &Path, gaps: &mut Gaps) {
    static SIGNS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        [r#"require\.resolve\(\s*["'`](\.[^"'`]*)["'`]"#, r"[^.\w]module\.(paths|path|filename|id|parent|require)\b"]
            .map(pattern)
    });
    let facts = graph.facts(file);
    let loads_own_files = facts.has_computed_require && facts.globals.contains("__dirname");
    let installs_hook =
        facts.dependencies.iter().any(|it| COMPILER_HOOKS.iter().any(|hook| it.specifier.starts_with(hook)));
    gaps.requires_typescript |= facts.is_typescript && facts.api.is_empty() && (loads_own_files || installs_hook);
    // In a file that is rewritten, the path gets its ending.
    let may_resolve = facts.api.is_empty() && facts.globals.contains("require");
    let may_read_module = facts.globals.contains("module") && !gaps.required_files.contains(path);
    if !may_resolve && !may_read_module {
        return;
    }
    let ([resolve, field], code) = (&*SIGNS, encoding::read_bytes(path).unwrap_or_default());
    let found = |sign: &Regex, is_wanted: bool| -> Vec<String> {
        let groups = sign.captures_iter(&code).take_while(|_| is_wanted).filter_map(|it| it.get(1));
        groups.filter(|it| !is_in_comment(&code, it.start())).map(|it| text(it.as_bytes())).collect()
    };
    let is_typescript = |it: &String| graph.path(graph.resolve(file, it)).is_some_and(paths::is_typescript);
    gaps.resolves_typescript |= found(resolve, may_resolve).iter().any(|it| !it.ends_with(".ts") && is_typescript(it));
    gaps.module_fields.extend(found(field, may_read_module));
}

/// A test may hand code the name of a package among its fixtures, which Jest finds with no link to it.
pub(super) fn add_fixture_packages(graph: &Graph, gaps: &mut Gaps) {
    let suite = graph.suite;
    let is_fixture = |name: &str, folder: &Path| {
        paths::name(folder) == name
            && paths::between(&suite.home, folder).contains("fixtures")
            && package::installed(&suite.home, name).is_none()
    };
    for (name, folder) in graph.resolver.by_name.iter().filter(|(name, folder)| is_fixture(name, folder)) {
        let is_near = |test: &&std::path::PathBuf| folder.starts_with(paths::parent(test));
        let mut texts = suite.tests.iter().filter(is_near).map(|test| encoding::text_of(test));
        if texts.any(|text| text.contains(&format!("'{name}'")) || text.contains(&format!("\"{name}\""))) {
            gaps.fixture_folders.insert(paths::parent(folder).into());
        }
    }
}
