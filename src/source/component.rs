//! The scripts of a single-file component, as one module.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashSet;

use super::{Source, encoding, quoted};
use crate::paths::{self, is_script};
use crate::text::capitalised;

static SCRIPT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?s)<!--.*?-->|<script\b(?<attributes>(?:"[^"]*"|'[^']*'|[^>"'])*?)(?:/>|>(?<code>.*?)</script>)"#)
        .expect("a valid regular expression")
});
static ATTRIBUTE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"\b(lang|src)=["']([^"']*)["']"#).expect("a valid regular expression"));

pub(super) fn is_component(path: &Path) -> bool {
    matches!(paths::extension(path), "vue" | "svelte")
}

/// A name beside the component that tells the scripts' dialect, and their code. What the markup reads of their
/// imports is read by a statement at the end.
pub(super) fn as_script(path: &Path, text: &str) -> (PathBuf, String) {
    let (mut code, mut extension) = (String::new(), "js");
    for block in SCRIPT.captures_iter(text) {
        let attributes = block.name("attributes").map_or("", |it| it.as_str());
        for (_, [name, value]) in ATTRIBUTE.captures_iter(attributes).map(|it| it.extract()) {
            match (name, value) {
                ("src", _) => code.push_str(&format!("export {{ default }} from {};\n", quoted(value, '\''))),
                (_, "ts" | "typescript") => extension = "ts",
                (_, "tsx") => extension = "tsx",
                _ => {}
            }
        }
        code.extend([block.name("code").map_or("", |it| it.as_str()), "\n;\n"]);
    }
    let script = PathBuf::from(format!("{}.{extension}", path.display()));
    let words = words_of(&SCRIPT.replace_all(text, ""));
    if let Ok(source) = Source::parse(&script, code.clone()) {
        let imports = source.bindings().filter(|it| it.imported().is_some() && words.contains(it.name()));
        code.extend(imports.flat_map(|it| [it.name(), ";\n"]));
    }
    if !code.contains("export default") && !code.contains("export { default }") {
        code.push_str("export default {};\n");
    }
    (script, code)
}

/// The names that markup may stand for: `<date-picker>` for `DatePicker`, `v-focus` for `vFocus`, `$user` for `user`.
fn words_of(markup: &str) -> FxHashSet<String> {
    let mut words = FxHashSet::default();
    for word in markup.split(|it: char| !it.is_alphanumeric() && !matches!(it, '_' | '-')) {
        let joined: String = word.split('-').map(capitalised).collect();
        let camel = word.chars().take(1).chain(joined.chars().skip(1)).collect();
        words.extend(word.split('-').map(String::from).chain([joined, camel]));
    }
    words
}

/// A module's code, and the path to parse it under. `None` for what is neither a script nor a component.
pub fn read_script(path: &Path) -> Option<Result<(PathBuf, String), String>> {
    let script = |text: String| if is_script(path) { (path.into(), text) } else { as_script(path, &text) };
    (is_script(path) || is_component(path)).then(|| Ok(script(encoding::read(path)?.text)))
}
