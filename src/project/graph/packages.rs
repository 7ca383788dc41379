//! What an installed package loads from outside itself. Packages can be huge, so they are scanned and not parsed.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::LazyLock;

use regex::bytes::Regex;
use rustc_hash::FxHashSet;

use super::{Graph, ModuleId, Target};
use crate::paths::is_script;
use crate::source::encoding;

/// The nearest files are scanned first.
const MAX_FILES: usize = 250;

/// A package or a builtin that is loaded somewhere below a package.
#[derive(Debug)]
pub struct InnerLoad {
    pub module: ModuleId,
    /// The packages on the way, if all of it is `import`s. `None` if any step is a `require()`.
    pub imported_through: Option<Vec<String>>,
}

static LOAD: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?-u)(require\(|from ?|import ?)["']([\w@.][\w@./:-]*)["']"#).expect("a valid regular expression")
});

impl Graph<'_> {
    pub fn inner_loads(&self, package: ModuleId) -> &[InnerLoad] {
        self.modules[package.0].inner_loads.get_or_init(|| self.scan(package))
    }

    fn scan(&self, package: ModuleId) -> Vec<InnerLoad> {
        let target = self.target(package);
        let (Target::Package { specifier, entry: Some(entry) }, Some(name)) = (target, target.package_name()) else {
            return Vec::new();
        };
        let entry = self
            .resolver
            .lookup
            .entry_for_import(&self.suite.home.join("index.js"), specifier)
            .unwrap_or(entry.clone());
        let mut seen: FxHashSet<PathBuf> = FxHashSet::from_iter([entry.clone()]);
        let mut queue = VecDeque::from([(entry, Some(vec![name.to_string()]))]);
        let mut loads: Vec<InnerLoad> = Vec::new();
        while let Some((file, through)) = queue.pop_front() {
            for found in LOAD.captures_iter(&encoding::read_bytes(&file).unwrap_or_default()) {
                let specifier = String::from_utf8_lossy(&found[2]);
                let mut through = through.clone().filter(|_| !found[1].starts_with(b"require"));
                let target = self.resolver.lookup.find(&file, &specifier);
                let mut next = target.file().map(PathBuf::from);
                if !specifier.starts_with('.') {
                    let module = self.intern(target.clone());
                    if !loads.iter().any(|it| it.module == module && it.imported_through.is_some() == through.is_some())
                    {
                        loads.push(InnerLoad { module, imported_through: through.clone() });
                    }
                    if let Some(packages) = &mut through {
                        packages.extend(target.package_name().map(String::from));
                        next = self.resolver.lookup.entry_for_import(&file, &specifier).or(next);
                    }
                }
                queue.extend(
                    next.filter(|it| is_script(it) && seen.len() < MAX_FILES && seen.insert(it.clone()))
                        .map(|it| (it, through)),
                );
            }
        }
        loads
    }
}
