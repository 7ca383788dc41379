//! Which functions a test file ran and which it mocked, and what a change in these means.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

/// A module is `./src/a.js`, `node:fs` or the name of a package.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Activity {
    /// For each module that was loaded, the functions that ran. Of a package, only those that matter to a mock.
    pub ran: BTreeMap<String, BTreeSet<String>>,
    pub stand_ins: Vec<StandIn>,
    /// The names of the spies that were called.
    pub called: BTreeSet<String>,
}

/// The mock of a module, or a spy on one of its functions.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct StandIn {
    pub module: String,
    /// Those that it replaces. Of a builtin, only the ones that were called.
    pub functions: BTreeSet<String>,
    /// The packages that loaded it.
    pub users: BTreeSet<String>,
    pub is_spy: bool,
}

/// As the probe writes it.
#[derive(Deserialize)]
pub struct Reported {
    pub path: PathBuf,
    /// Who loaded which specifier, and the file that it led to.
    #[serde(default)]
    pub resolutions: Vec<(PathBuf, String, PathBuf)>,
    #[serde(flatten)]
    pub activity: Activity,
}

pub struct Lost<'a> {
    pub stand_in: &'a StandIn,
    /// Those that ran for real. Never empty.
    pub functions: Vec<&'a str>,
}

pub fn is_own(module: &str) -> bool {
    module.starts_with("./")
}

/// The runners may load different builds of a workspace's package, such as `index.js` and `index.mjs`.
fn is_same(module: &str, other: &str) -> bool {
    module == other || is_own(module) && Path::new(module).with_extension("") == Path::new(other).with_extension("")
}

impl Activity {
    /// The names that a later run must look out for in packages.
    pub fn watched(&self) -> impl Iterator<Item = &String> {
        self.stand_ins.iter().flat_map(|it| it.functions.iter().chain([&it.module])).filter(|name| !is_own(name))
    }

    /// The mocks of this run behind which a real function ran in `later`.
    pub fn lost_in<'a>(&'a self, later: &'a Self) -> Vec<Lost<'a>> {
        let lost = self.stand_ins.iter().map(|stand_in| Lost { stand_in, functions: self.unguarded(stand_in, later) });
        let mut modules = BTreeSet::new();
        lost.filter(|it| !it.functions.is_empty() && modules.insert(&it.stand_in.module)).collect()
    }

    fn unguarded<'a>(&'a self, stand_in: &'a StandIn, later: &'a Self) -> Vec<&'a str> {
        let StandIn { module, functions, is_spy, .. } = stand_in;
        let is_still_mocked = later.mocks(module);
        if module.starts_with("node:") {
            // No profile tells a test's call of a builtin from the runner's, so a mock that gets no call is the sign.
            let is_taken_over = |name: &str| later.called.contains(name) && (*is_spy || !self.called.contains(name));
            let is_idle = |name: &&String| !is_taken_over(name) && (*is_spy || !is_still_mocked);
            return functions.iter().filter(is_idle).map(String::as_str).collect();
        }
        // Each file of a package has a function of such a name.
        let is_replaced = |name: &&str| functions.contains(*name) && (is_own(module) || *name != "default");
        let replaced: Vec<&str> = later.beyond(self, module).filter(is_replaced).collect();
        if !replaced.is_empty() || *is_spy {
            return replaced;
        }
        if !self.ran.contains_key(module) && later.beyond(self, module).next().is_some() {
            return later.beyond(self, module).collect();
        }
        // An index file or a package's front has its functions elsewhere, and a workspace's build has them in its source.
        let is_loaded = later.ran.keys().any(|it| is_same(it, module));
        let package = Path::new(module).ancestors().nth(2).filter(|it| is_own(module) && it.components().count() > 1);
        let is_its_source = |other: &str| {
            package.is_some_and(|it| Path::new(other).starts_with(it))
                && !self.ran.contains_key(other)
                && !later.mocks(other)
        };
        let is_behind =
            |other: &&String| if is_loaded { is_own(other) == is_own(module) } else { is_its_source(other) };
        let others = later.ran.keys().filter(|other| !is_still_mocked && is_behind(other));
        let elsewhere = others.flat_map(|other| later.beyond(self, other)).filter(is_replaced);
        elsewhere.filter(|name| *name != "default").collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn mocks(&self, module: &str) -> bool {
        self.stand_ins.iter().any(|it| !it.is_spy && is_same(&it.module, module))
    }

    /// The functions of a module that ran here, and not in `other`.
    pub fn beyond<'a>(&'a self, other: &'a Self, module: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let known = other.ran.get(module);
        let own = self.ran.get(module).into_iter().flatten();
        own.filter(move |name| known.is_none_or(|known| !known.contains(*name))).map(String::as_str)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn lost(before: Value, after: Value) -> Vec<String> {
        let [before, after]: [Activity; 2] = [before, after].map(|it| serde_json::from_value(it).unwrap());
        before.lost_in(&after).iter().map(|it| format!("{} {}", it.stand_in.module, it.functions.join(","))).collect()
    }

    #[test]
    fn loading_a_module_proves_nothing_and_running_a_replaced_function_does() {
        let mock = json!([{ "module": "./mail.js", "functions": ["send"] }]);
        let before = || json!({ "ran": { "./mail.js": ["connect"] }, "standIns": mock });
        assert_eq!(lost(before(), json!({ "ran": { "./mail.js": ["connect", "format"] } })), [""; 0]);
        assert_eq!(lost(before(), json!({ "ran": { "./mail.js": ["connect", "send"] } })), ["./mail.js send"]);
    }

    #[test]
    fn a_function_behind_an_index_file_counts_only_once_the_mock_is_gone() {
        let mock = json!([{ "module": "./index.js", "functions": ["send"] }]);
        let ran = json!({ "./index.js": [], "./mail.js": ["send"] });
        assert_eq!(lost(json!({ "standIns": mock }), json!({ "ran": ran, "standIns": mock })), [""; 0]);
        assert_eq!(lost(json!({ "standIns": mock }), json!({ "ran": ran })), ["./index.js send"]);
    }

    #[test]
    fn a_mock_of_a_workspaces_build_is_lost_when_its_source_runs() {
        let before = || json!({ "standIns": [{ "module": "./mail/dist/mail.cjs.js", "functions": ["send"] }] });
        assert_eq!(lost(before(), json!({ "ran": { "./shop/src/index.ts": ["send"] } })), [""; 0]);
        assert_eq!(
            lost(before(), json!({ "ran": { "./mail/src/index.ts": ["send"] } })),
            ["./mail/dist/mail.cjs.js send"]
        );
    }

    #[test]
    fn a_spy_on_a_builtin_must_still_be_called() {
        let before = || json!({ "standIns": [{ "module": "node:fs", "functions": ["rmSync"], "isSpy": true }] });
        assert_eq!(lost(before(), json!({ "called": ["rmSync"] })), [""; 0]);
        assert_eq!(lost(before(), json!({})), ["node:fs rmSync"]);
    }

    #[test]
    fn only_a_new_spy_takes_over_from_the_mock_of_a_builtin() {
        let (mock, spy) = (json!([{ "module": "node:fs", "functions": ["readdir"] }]), json!(["readdir"]));
        assert_eq!(lost(json!({ "standIns": mock }), json!({ "called": spy })), [""; 0]);
        assert_eq!(lost(json!({ "standIns": mock, "called": spy }), json!({ "called": spy })), ["node:fs readdir"]);
    }
}
