//! The rules by which each loader finds the file for a specifier. Jest has one loader, and Vitest three.

use std::path::Path;
use std::sync::Arc;

use oxc_resolver::{ResolveOptions, Resolver};

use super::answers::Answers;
use crate::frameworks::Behaviour;
use crate::paths;
use crate::project::suite::Suite;
use crate::project::vitest;
use crate::text::lists;

/// Those that tell of the loader or the platform, and are not a project's own.
const USUAL_CONDITIONS: &str = "node node-addons require import default module development browser";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// Jest, in the `node` environment.
    Jest,
    /// Jest, under jsdom.
    JestInPage,
    Vite,
    /// Vite, with the condition `browser` added.
    ViteInPage,
    /// Node's `import`, but with endings and folders tried.
    Import,
    /// Node's `require()` in a test.
    Require,
    /// Node's `require()` in the config, where `development` is not set.
    RequireInConfig,
}

/// What of a suite's config decides which of a package's builds is taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conditions {
    /// What the config sets in the place of the environment's own.
    stated: Option<Vec<String>>,
    imports: bool,
    /// Jest reads `exports` from version 28.
    reads_exports: bool,
    /// From version 30, Jest's `require()` has `node` in any environment.
    is_always_node: bool,
}

impl Conditions {
    pub fn of(suite: &Suite) -> Self {
        const KEY: &str = "testEnvironmentOptions.customExportConditions";
        let texts = || suite.settings.texts_of(KEY).into_iter().filter(|it| !it.is_empty()).map(String::from).collect();
        Self {
            stated: suite.settings.find(KEY).map(|_| texts()),
            imports: suite.native_esm,
            reads_exports: !suite.has(Behaviour::IgnoresExports),
            is_always_node: suite.version >= 30 && !suite.native_esm,
        }
    }

    /// The project's own, which the new config passes on.
    pub fn custom(&self) -> impl Iterator<Item = &str> {
        self.stated.iter().flatten().map(String::as_str).filter(|it| !lists(USUAL_CONDITIONS, it))
    }

    fn names(&self, way: Way) -> Vec<String> {
        let in_jest = |usual: &str| {
            let names = self.stated.clone().unwrap_or_else(|| usual.split(' ').map(String::from).collect());
            let own = [if self.imports { "import" } else { "require" }]
                .into_iter()
                .chain(self.is_always_node.then_some("node"));
            names.into_iter().chain(own.map(String::from)).collect()
        };
        let usual = match way {
            Way::Jest => {
                let names: Vec<String> = in_jest("node node-addons");
                return names.into_iter().filter(|it| it != "browser").collect();
            }
            Way::JestInPage => return in_jest("browser"),
            Way::Vite => "node development import",
            Way::ViteInPage => "browser node development import",
            Way::Import => "node development module-sync import",
            Way::Require => "node development module-sync require",
            Way::RequireInConfig => return ["node", "module-sync", "require"].map(String::from).into(),
        };
        usual.split(' ').chain(self.custom()).map(String::from).collect()
    }
}

pub(super) struct Ways(Vec<(Way, Resolver, Answers<Found>)>);

type Found = Option<Arc<Path>>;

impl Ways {
    /// `in_jest` has the extensions that the suite's own files are found with.
    pub fn new(conditions: &Conditions, in_jest: &ResolveOptions, disk: &Resolver) -> Self {
        use Way::*;

        let make = |way: Way| {
            let mut options = ResolveOptions {
                condition_names: conditions.names(way),
                modules: vec!["node_modules".into()],
                ..in_jest.clone()
            };
            match way {
                Jest | JestInPage if conditions.reads_exports => {}
                Jest | JestInPage => options.exports_fields.clear(),
                Vite | ViteInPage => options.extensions = vitest::VITE_EXTENSIONS.map(String::from).into(),
                Import | Require | RequireInConfig => {
                    options.extensions = [".js", ".json", ".node"].map(String::from).into();
                    options.extension_alias.clear();
                }
            }
            options.extensions.retain(|extension| extension != ".d.ts");
            (way, disk.clone_with_options(options), Answers::new())
        };
        Self([Jest, JestInPage, Vite, ViteInPage, Import, Require, RequireInConfig].map(make).into())
    }

    /// `None` also for a builtin.
    pub fn find(&self, way: Way, from: &Path, specifier: &str) -> Option<Arc<Path>> {
        let (_, resolver, answers) = self.0.iter().find(|(its, ..)| *its == way)?;
        let search = || Some(resolver.resolve(paths::parent(from), specifier).ok()?.path().into());
        answers.get(from, specifier, search)
    }
}
