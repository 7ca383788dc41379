//! Aliases for the specifiers that Vite would resolve to another file than Jest does, or to none.

use std::collections::BTreeMap;

use super::draft::{Draft, JestSuite};
use crate::paths;
use crate::project::escape;

/// Each pattern with its replacement.
pub fn aliases(old: &JestSuite, draft: &mut Draft) -> Vec<(String, String)> {
    let gaps = &old.outcome.gaps;
    // The packages of a workspace are laid out alike, so one alias serves many.
    let mut groups: BTreeMap<(&str, String), Vec<(&str, String)>> = BTreeMap::new();
    for (specifier, file) in &gaps.redirects {
        let (prefix, name) = specifier.split_at(specifier.rfind('/').map_or(0, |slash| slash + 1));
        let file = paths::text(file);
        let template = match file.rsplit_once(&format!("/{name}/")) {
            Some((before, after)) => format!("{before}/$1/{after}"),
            None => file.clone(),
        };
        groups.entry((prefix, template)).or_default().push((name, file));
    }
    let alias = |((prefix, template), members): ((&str, String), Vec<(&str, String)>)| match members.as_slice() {
        [(name, file)] => (format!("^{}{}$", escape(prefix), escape(name)), file.clone()),
        _ => (format!("^{}{}$", escape(prefix), any_of(members.iter().map(|(name, _)| *name))), template),
    };
    for specifier in &gaps.ambiguous {
        draft.unsupported(
            &old.settings.place,
            format!(
                "Vite would not find the file that Jest finds for `{specifier}`, which differs from folder to folder"
            ),
            "Resolve it in a Vite plugin's `resolveId`, or give each folder a project with an alias of its own.",
        );
    }
    groups.into_iter().map(alias).collect()
}

/// The alias that keeps Vite from the polyfills of builtins.
pub fn builtins(old: &JestSuite) -> Option<(String, String)> {
    let names = &old.outcome.gaps.shadowed_builtins;
    (!names.is_empty()).then(|| (format!("^{}$", any_of(names.iter().map(String::as_str))), "node:$1".into()))
}

fn any_of<'n>(names: impl Iterator<Item = &'n str>) -> String {
    format!("({})", names.map(escape).collect::<Vec<_>>().join("|"))
}
