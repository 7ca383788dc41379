//! Where the project's tests can tell a package's builds apart.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use regex::bytes::Regex;

use super::{Entry, Gaps, visible_path};
use crate::paths::is_installed;
use crate::project::graph::installed::Owner;
use crate::project::graph::scan::pattern;
use crate::project::graph::ways::Way;
use crate::project::graph::{Graph, ModuleId, Target};
use crate::project::specifier::{is_builtin, is_path, package_name};
use crate::source::encoding;

/// How many of a package's files are searched.
const MAX_OWN_FILES: usize = 300;

/// Whether the ES build lacks an export that is read. Of the CommonJS one, `default` is all of `module.exports`.
pub(super) fn lacks_name(graph: &Graph, package: ModuleId, names: &BTreeSet<&str>) -> bool {
    static SIGNS: LazyLock<[Regex; 2]> =
        LazyLock::new(|| [r"export\s+default\b|export\s*\{[^}]*\bdefault\s*[,}]", r"export\s*\*"].map(pattern));
    let (Some(required), Some(imported)) = (graph.target(package).file(), graph.imported_entry(package)) else {
        return false;
    };
    let is_es_module = |file: &Path| graph.installed.scan(file).is_es_module;
    if *required == *imported || is_es_module(required) || !is_es_module(&imported) {
        return false;
    }
    let ([default, star], code) = (&*SIGNS, encoding::read_bytes(&imported).unwrap_or_default());
    names.iter().any(|name| match *name {
        "default" => !default.is_match(&code),
        _ => memchr::memmem::find(&code, name.as_bytes()).is_none() && !star.is_match(&code),
    })
}

/// A mock of a package's inner file holds only if the build that is loaded has that file.
pub(super) fn add_mocked_file(graph: &Graph, module: ModuleId, entries: &[Entry], gaps: &mut Gaps) {
    let Target::Package { specifier, entry: Some(in_jest) } = graph.target(module) else { return };
    let Some(in_vite) = graph.imported_entry(module).filter(|_| package_name(specifier) != specifier) else { return };
    let in_jest: Arc<Path> = in_jest.as_path().into();
    gaps.mocked_files.insert(in_vite.clone(), module);
    if gaps.mocked_files.insert(in_jest.clone(), module).is_some() && in_jest != in_vite {
        return;
    }
    let name = package_name(specifier);
    let ways = &graph.resolver.lookup.ways;
    let misses_mock = |entry: &Entry| {
        let builds = [Way::Require, Way::Vite].map(|way| ways.find(way, &entry.from, &entry.specifier));
        matches!(&builds, [Some(required), Some(imported)] if required != imported
            && graph.own_files(required, MAX_OWN_FILES).contains(&in_jest)
            && !graph.own_files(imported, MAX_OWN_FILES).contains(&in_vite))
    };
    let mut own = entries.iter().filter(|it| !it.is_require && package_name(&it.specifier) == name);
    if !graph.suite.native_esm && own.any(misses_mock) {
        gaps.pinned.insert(name.into());
    }
}

/// Under jsdom Jest takes a package's build for browsers. One that packages load too stays with Node's, as they do.
pub(super) fn add_browser_builds(graph: &Graph, entries: &[Entry], shared: &BTreeSet<String>, gaps: &mut Gaps) {
    let suite = graph.suite;
    let environments = || {
        let own = suite.tests.iter().map(|test| graph.facts(graph.file(test)).environment.as_ref());
        own.map(|it| it.unwrap_or(&suite.environment).contains("dom"))
    };
    if !environments().any(|is_page| is_page) {
        return;
    }
    let ways = &graph.resolver.lookup.ways;
    let differs = |entry: &Entry, one: Way, other: Way| {
        ways.find(one, &entry.from, &entry.specifier) != ways.find(other, &entry.from, &entry.specifier)
    };
    let is_shared = |entry: &Entry| shared.contains(package_name(&entry.specifier));
    let imported = || entries.iter().filter(|it| !it.is_require && !is_path(&it.specifier));
    let wanted: Vec<&Entry> =
        imported().filter(|it| !is_shared(it) && differs(it, Way::Jest, Way::JestInPage)).collect();
    let follows_condition = |entry: &Entry| differs(entry, Way::Vite, Way::ViteInPage);
    gaps.takes_browser_builds =
        wanted.iter().any(|it| follows_condition(it)) && !imported().any(|it| is_shared(it) && follows_condition(it));
    if !environments().all(|is_page| is_page) {
        return;
    }
    let is_served = gaps.takes_browser_builds;
    for entry in wanted.into_iter().filter(|it| !(is_served && follows_condition(it))) {
        let [Some(in_page), Some(in_node)] =
            [Way::JestInPage, Way::Vite].map(|way| ways.find(way, &entry.from, &entry.specifier))
        else {
            continue;
        };
        // A build that does the same job with Node's own modules has them under Vitest.
        let uses_node = |file: &Arc<Path>| graph.installed.scan(file).loads.iter().any(|it| is_builtin(&it.specifier));
        let is_same_package = is_installed(&in_page) && Owner::of(&in_page) == Owner::of(&in_node);
        if is_same_package && in_page != in_node && !graph.own_files(&in_node, MAX_OWN_FILES).iter().any(uses_node) {
            gaps.redirects.entry(entry.specifier.clone()).or_insert_with(|| visible_path(&entry.from, &in_page));
        }
    }
}
