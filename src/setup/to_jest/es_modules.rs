//! The installed packages that come only as ES modules, which Jest must compile.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::Value;

use super::draft::VitestSuite;
use crate::needs::Need;
use crate::project::{package, specifier};

#[derive(Default)]
pub struct EsModules {
    pub names: BTreeSet<String>,
    /// Whether one of them exports nothing to `require()`.
    pub has_import_only: bool,
}

impl EsModules {
    /// Those that the suite's files import, and those that these depend on.
    pub fn of(old: &VitestSuite) -> Self {
        let is_package =
            |specifier: &&str| !specifier.starts_with(['.', '/', '#']) && !specifier::is_builtin(specifier);
        // A plugin or a preset may be loaded by a computed name.
        let own = package::Package::read(&old.suite.home).map(|it| it.manifest).unwrap_or_default();
        let declared = own["dependencies"].as_object().into_iter().flatten().map(|(name, _)| name.as_str());
        let asked = old.needs.keys().filter_map(|need| match need {
            Need::Compile { package } => Some(package.as_str()),
            _ => None,
        });
        let set_up = old.suite.setup_packages.iter().map(String::as_str);
        let specifiers = old.outcome.specifiers().chain(declared).chain(asked.clone()).chain(set_up);
        let names = specifiers.filter(is_package).map(specifier::package_name);
        let names = names.filter(|name| !name.contains("vitest") && *name != "vite");
        let mut open: Vec<(PathBuf, String)> = names.map(|name| (old.suite.home.clone(), name.into())).collect();
        let (mut found, mut seen) = (Self::default(), BTreeSet::new());
        found.names.extend(asked.map(String::from));
        while let Some((from, name)) = open.pop() {
            let Some(package) = package::installed(&from, &name) else { continue };
            let folder = package.folder.canonicalize().unwrap_or(package.folder);
            if !seen.insert(folder.clone()) {
                continue;
            }
            let manifest = &package.manifest;
            let exports = manifest["exports"].get(".").unwrap_or(&manifest["exports"]);
            let for_require = target_of(exports, "require");
            let is_import_only = for_require.is_none() && target_of(exports, "import").is_some();
            let entry = for_require.or(manifest["main"].as_str()).unwrap_or_default();
            let has_own_build =
                exports.to_string().contains("\"require\"") && for_require != target_of(exports, "import");
            if is_import_only
                || entry.ends_with(".mjs")
                || manifest["type"] == "module" && !entry.ends_with(".cjs") && !has_own_build
            {
                found.names.insert(name);
                found.has_import_only |= is_import_only;
            }
            let dependencies = manifest["dependencies"].as_object().into_iter().flatten();
            open.extend(dependencies.map(|(name, _)| (folder.clone(), name.clone())));
        }
        found
    }
}

/// The file that an entry of `exports` gives to Node under `require` or `import`.
fn target_of<'v>(exports: &'v Value, condition: &str) -> Option<&'v str> {
    match exports {
        Value::Array(choices) => choices.iter().find_map(|choice| target_of(choice, condition)),
        Value::Object(conditions) => {
            let applies = |key: &str| [condition, "node", "default"].contains(&key) || key.starts_with("./");
            let mut applying = conditions.iter().filter(|(key, _)| applies(key) && *key != "./package.json");
            applying.find_map(|(_, it)| target_of(it, condition))
        }
        _ => exports.as_str(),
    }
}
