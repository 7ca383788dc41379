//! A file that tests on both runners load cannot be rewritten yet. If `vi` standing in for `jest` is not enough for
//! it, Vitest is served a migrated copy in its place.

use std::collections::BTreeSet;
use std::path::Path;

use crate::needs::Need;
use crate::paths::slashed;
use crate::source::quoted;

pub const SHARED_COPY: &str = "side-by-side-copy";
/// The globals of the stand-in do what these rules do.
const SERVED_BY_GLOBALS: [&str; 4] = ["import-globals", "jest-object", "jest-types", "fn-type-arguments"];

/// `migrated` is what `rules` made of the file. Empty if it needs no copy.
pub fn needs(home: &Path, file: &Path, migrated: &str, rules: &BTreeSet<String>) -> Vec<Need> {
    if rules.iter().all(|rule| SERVED_BY_GLOBALS.contains(&rule.as_str())) {
        return Vec::new();
    }
    let path = slashed(home, file);
    // Its extension keeps compilers, linters and both runners from taking it for a file of the project.
    let name = format!("vitest.shared.{}.txt", path.replace("../", "up.").replace('/', "."));
    let (original, copy) = (quoted(&format!("/{}", path.trim_start_matches("../")), '\''), quoted(&name, '\''));
    let plugin = format!(
        "{{\n  name: {copy},\n  enforce: 'pre',\n  async load(id) {{\n    if (!id.endsWith({original})) return null;\n    \
         return (await import('node:fs')).readFileSync(new URL({copy}, import.meta.url), 'utf8');\n  }},\n}}"
    );
    let text = migrated.replace("\r\n", "\n");
    vec![Need::SupportFile { name, text, setup: false }, Need::plugin(plugin)]
}
