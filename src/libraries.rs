//! What is known of each package: the `packages` of `rules/packages.yml`, and of a team's own rule files.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::frameworks::Runner;
use crate::needs::Need;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Library {
    /// The range with which it is added.
    range: Option<String>,
    /// Its marks, which `docs/rule-reference.md` explains.
    is: Vec<String>,
    /// What takes its place under a runner.
    twin: BTreeMap<Runner, String>,
    /// Its first major version that has the twin.
    twin_from: u32,
}

/// By a package's name, by one of its entries, or by the start of a name and `*`.
#[derive(Clone, Debug, Default)]
pub struct Libraries(BTreeMap<String, Library>);

impl Libraries {
    /// A later entry adds its marks to an earlier one's, and replaces what else it names.
    pub fn add(&mut self, more: &BTreeMap<String, Library>) {
        for (name, given) in more {
            let library = self.0.entry(name.clone()).or_default();
            library.range = given.range.clone().or(library.range.take());
            library.is.extend(given.is.iter().cloned());
            library.twin.extend(given.twin.clone());
            library.twin_from = library.twin_from.max(given.twin_from);
        }
    }

    /// The entries that speak of a specifier, the most exact first.
    fn entries<'l>(&'l self, specifier: &str) -> impl Iterator<Item = &'l Library> {
        let starts = specifier.rmatch_indices(['/', '-']).map(|(end, _)| format!("{}*", &specifier[..=end]));
        let names = [specifier, package_name(specifier)].into_iter().filter_map(|name| self.0.get(name));
        let is_listed = names.clone().next().is_some();
        names.chain(starts.take_while(move |_| !is_listed).filter_map(|start| self.0.get(&start)))
    }

    /// Whether a specifier names this package, or one with this mark.
    pub fn is(&self, specifier: &str, wanted: &str) -> bool {
        package_name(specifier) == wanted || self.entries(specifier).any(|it| it.is.iter().any(|mark| mark == wanted))
    }

    pub fn marked<'l>(&'l self, mark: &'l str) -> impl Iterator<Item = &'l str> {
        self.0.iter().filter(move |(_, it)| it.is.iter().any(|own| own == mark)).map(|(name, _)| name.as_str())
    }

    /// `version` gives the package's major version in the project, if that is known.
    pub fn twin(&self, specifier: &str, runner: Runner, version: impl FnOnce() -> Option<u32>) -> Option<&str> {
        let (library, twin) = self.entries(specifier).find_map(|it| Some((it, it.twin.get(&runner)?)))?;
        (twin != specifier && version().is_none_or(|major| major >= library.twin_from)).then_some(twin)
    }

    pub fn range(&self, name: &str) -> Option<&str> {
        self.0.get(name)?.range.as_deref()
    }

    /// The range for one major version of a package.
    pub fn range_of(&self, name: &str, major: u32) -> String {
        self.range(&format!("{name}@{major}")).map_or_else(|| format!("^{major}.0.0"), String::from)
    }

    /// `name` may be followed by `@` and a major version, for a package that has several entries.
    pub fn addition(&self, name: &str) -> Need {
        let package = name.rsplit_once('@').map(|(package, _)| package).filter(|it| !it.is_empty()).unwrap_or(name);
        Need::AddPackage { name: package.into(), range: self.range(name).unwrap_or("latest").into() }
    }

    /// What `package.json` needs when a package goes, or gives way to a twin that is not just another of its entries.
    pub fn swap(&self, name: &str, twin: Option<&str>) -> Vec<Need> {
        let twin = twin.map(package_name);
        let needs = twin.map(|twin| self.addition(twin)).into_iter().chain([Need::RemovePackage { name: name.into() }]);
        needs.filter(|_| twin != Some(name)).collect()
    }

    /// Gives a package that a rule adds without a range the one from here.
    pub fn completed(&self, need: Need) -> Need {
        match need {
            Need::AddPackage { name, range } if range.is_empty() => self.addition(&name),
            other => other,
        }
    }
}

/// `@scope/name` for `@scope/name/inner`.
pub fn package_name(specifier: &str) -> &str {
    let end = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    end.map_or(specifier, |(end, _)| &specifier[..end])
}
