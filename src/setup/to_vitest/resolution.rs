//! How specifiers find their modules: aliases, module folders and extensions.

use std::collections::BTreeSet;
use std::path::Path;

use super::draft::{Draft, JestSuite};
use super::redirects;
use crate::paths;
use crate::project::config::Setting;
use crate::project::graph::Conditions;
use crate::project::{Pattern, escape, fill_groups, jest, package, specifier, vitest, walk};
use crate::setup::js::Js;

const CLASS_NAME_PROXY: &str = "identity-obj-proxy";

/// `for_require` passes the same on to the support file that extends mocks to `require()`.
pub fn add(old: &JestSuite, for_require: bool, config: &mut Js, draft: &mut Draft) {
    let mut for_node = Vec::new();
    let mut add_alias = |pattern: String, target: String, config: &mut Js| {
        push_alias(&pattern, old.location(&target), config);
        let is_path = Path::new(&target).is_absolute();
        for_node.push((pattern, if is_path { paths::dotted(old.home, Path::new(&target)) } else { target }));
    };
    let mappings = || old.settings.get("moduleNameMapper").into_iter().flat_map(Setting::entries);
    let patterns: Vec<_> = mappings().filter_map(|(pattern, _)| Pattern::new(pattern)).collect();
    for (pattern, setting) in mappings() {
        let texts = setting.items().iter().filter_map(Setting::as_text);
        let targets: Vec<_> = texts.map(|target| jest::with_root(target, &old.options.root)).collect();
        let (Some(matcher), Some(first)) = (Pattern::new(pattern), targets.first()) else { continue };
        let used: Vec<_> = old.outcome.specifiers().filter(|specifier| matcher.is_match(specifier)).collect();
        let only_served_jest = !used.is_empty() && used.iter().all(|it| old.outcome.gaps.unmapped.contains(*it));
        if only_served_jest || is_extension_swap(&matcher, &targets) {
            continue;
        }
        if first == CLASS_NAME_PROXY && !old.declares(first) && used.iter().all(|it| it.contains(".module.")) {
            if !used.is_empty() {
                config.set("test.css.modules.classNameStrategy", "non-scoped");
            }
            continue;
        }
        if first.starts_with("next/dist/") && used.is_empty() {
            continue;
        }
        let whole = whole_specifier(old, pattern, &matcher, &used);
        // An alias has one target, so the specifiers that need one of Jest's later targets are named.
        for (index, target) in targets.iter().enumerate().skip(1) {
            let needing = used.iter().filter(|specifier| target_of(old, &matcher, &targets, specifier) == index);
            let names: BTreeSet<_> = needing.map(|specifier| escape(specifier)).collect();
            if !names.is_empty() {
                let only = format!("^(?=(?:{})$)", Vec::from_iter(names).join("|"));
                add_alias(whole.replacen('^', &only, 1), jest::specifier(target).into(), config);
            }
        }
        // That is how a config makes Jest take a package's CommonJS build.
        let maps_to_itself = whole == format!("^{}$", escape(first))
            && patterns.iter().filter(|other| other.is_match(first)).count() == 1;
        if !maps_to_itself {
            add_alias(whole, first.clone(), config);
        }
    }
    for (pattern, target) in old.suite.babel.module_resolver(old.home).0 {
        let Some(matcher) = Pattern::new(&pattern) else { continue };
        let is_unmapped = |specifier: &str| !patterns.iter().any(|other| other.is_match(specifier));
        if old.outcome.specifiers().any(|specifier| matcher.is_match(specifier) && is_unmapped(specifier)) {
            add_alias(pattern, target, config);
        }
    }
    for (pattern, target) in redirects::aliases(old, draft) {
        add_alias(pattern, target, config);
    }
    if let Some((pattern, target)) = redirects::builtins(old) {
        push_alias(&pattern, target.into(), config);
    }
    add_module_folders(old, config);
    add_extensions(old, config);
    for condition in Conditions::of(old.suite).custom() {
        // Vite resolves for jsdom as it does for a browser, and for Node as it does for a server.
        let key = if old.suite.environment == "node" { "ssr.resolve.conditions" } else { "resolve.conditions" };
        config.push(key, condition);
    }
    if for_require && !for_node.is_empty() {
        let aliases = for_node.iter().map(|(pattern, target)| (pattern.as_str(), target.as_str()));
        config.set("test.provide.requireAliases", Js::object(aliases));
    }
    if for_require && old.suite.version < 30 && old.outcome.gaps.mocks_builtins {
        config.set("test.provide.requirePrefixApart", true);
    }
    for folder in old.suite.module_folders.iter().filter(|_| for_require) {
        config.push("test.provide.requirePaths", paths::dotted(old.home, folder));
    }
    if let Some(resolver) = old.settings.get("resolver") {
        super::custom_resolver::check(old, resolver, draft);
    }
}

pub fn push_alias(pattern: &str, replacement: Js, config: &mut Js) {
    config.push("test.alias", Js::object([("find", Js::regex(pattern)), ("replacement", replacement)]));
}

/// Whether it only lets `./a.js` find `a.ts`, as Vite does anyway.
fn is_extension_swap(matcher: &Pattern, targets: &[String]) -> bool {
    let mapped = matcher.matches("./a.js").next().map(|(_, groups)| fill_groups(&targets[0], &groups));
    mapped.is_some_and(|mapped| ["./a", "./a.js", "./a.ts"].contains(&mapped.as_str())) && !matcher.is_match("@a/b")
}

/// The index of the first target that exists. What is not there may be a package that is yet to be installed.
fn target_of(old: &JestSuite, matcher: &Pattern, targets: &[String], specifier: &str) -> usize {
    let groups = matcher.matches(specifier).next().map(|(_, groups)| groups).unwrap_or_default();
    let exists = |target: &String| old.layout.modules.find(old.home, &fill_groups(target, &groups)).is_some();
    let is_package = |target: &String| !Path::new(target).is_absolute() || paths::is_installed(Path::new(target));
    targets.iter().position(exists).or_else(|| targets.iter().position(is_package)).unwrap_or_default()
}

/// Jest replaces the whole specifier, and Vite only what the pattern matches.
fn whole_specifier(old: &JestSuite, pattern: &str, matcher: &Pattern, used: &[&str]) -> String {
    let mut depth = 0;
    let has_choice = pattern.replace(r"\\", "").replace(r"\(", "").replace(r"\)", "").chars().any(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == '|' && depth == 0
    });
    let body = if has_choice { format!("(?:{pattern})") } else { pattern.into() };
    let at_start = |specifier: &&str| matcher.matches(specifier).next().is_some_and(|(range, _)| range.start == 0);
    let is_name = body.starts_with(|letter: char| letter.is_alphanumeric() || "@~#".contains(letter));
    let head = match () {
        () if body.starts_with('^') => "",
        () if body.starts_with(".*") || body.starts_with(".+") || (is_name && used.iter().all(at_start)) => "^",
        () if body.starts_with(r"\.") && body.ends_with('$') && !body.contains(['*', '+']) => "^.*",
        () => "^.*?",
    };
    let tail = match () {
        () if body.ends_with('$') && !body.ends_with(r"\$") => "",
        () if [".*", ".*)", ".+", ".+)"].iter().any(|end| body.ends_with(end)) => "$",
        () => ".*$",
    };
    let whole = format!("{head}{body}{tail}");
    // Vite puts the absolute paths of tests and of what they load through the aliases too.
    let files = old.outcome.moved.iter().chain(&old.suite.setup_files).chain(&old.outcome.loaded);
    let mut scripts = files.filter(|file| paths::is_script(file));
    let takes_paths = Pattern::new(&whole).is_some_and(|whole| scripts.any(|file| whole.is_match(&paths::text(file))));
    if takes_paths { whole.replacen('^', "^(?!/)", 1) } else { whole }
}

fn add_module_folders(old: &JestSuite, config: &mut Js) {
    let directories = old.options.texts("moduleDirectories");
    let before_packages = directories.iter().take_while(|name| !name.contains("node_modules"));
    let before_packages: Vec<_> = before_packages.map(|name| old.options.path(name)).collect();
    let mut taken = BTreeSet::new();
    for folder in &old.suite.module_folders {
        let is_here = |specifier: &&str| {
            let name = specifier::package_name(specifier);
            let is_package = || old.declares(name) || package::installed(old.home, name).is_some();
            !specifier.starts_with(['.', '/'])
                && !specifier::is_builtin(specifier)
                && old.suite.alias_of(specifier).is_none()
                && (before_packages.contains(folder) || !is_package())
                && old.layout.modules.find(folder, &format!("./{specifier}")).is_some()
        };
        let names = old.outcome.specifiers().filter(is_here).map(|it| escape(specifier::package_name(it)));
        let names: BTreeSet<_> = names.filter(|name| taken.insert(name.clone())).collect();
        if !names.is_empty() {
            let pattern = format!("^({})(?=/|$)", Vec::from_iter(names).join("|"));
            push_alias(&pattern, old.location(&paths::text(&folder.join("$1"))), config);
        }
    }
}

/// Only where Vite's own list would find another file, or none.
fn add_extensions(old: &JestSuite, config: &mut Js) {
    let first_found = |stem: &str, extensions: &mut dyn Iterator<Item = &str>| {
        extensions.map(|extension| format!("{stem}{extension}")).find(|file| Path::new(file).is_file())
    };
    let differs = |file: &std::path::PathBuf| {
        let path = paths::text(file);
        let Some(stem) = old.suite.extensions.iter().find_map(|extension| path.strip_suffix(extension)) else {
            return false;
        };
        let folder = stem.strip_suffix("/index").unwrap_or(stem);
        let names_it = |specifier: &str| {
            let tail = specifier.trim_start_matches(['.', '/']);
            let after_alias = tail.split_once('/').filter(|_| !specifier.starts_with('.')).map(|(_, rest)| rest);
            !tail.is_empty() && [stem, folder].iter().any(|path| Path::new(path).ends_with(after_alias.unwrap_or(tail)))
        };
        first_found(stem, &mut vitest::VITE_EXTENSIONS.into_iter()).as_ref() != Some(&path)
            && first_found(stem, &mut old.suite.extensions.iter().map(String::as_str)).as_ref() == Some(&path)
            && old.outcome.specifiers().any(names_it)
            && !old.outcome.specifiers().any(|specifier| specifier.ends_with(paths::name(file)))
    };
    let is_usual = |extension: &String| {
        paths::SCRIPT_EXTENSIONS.contains(&&extension[1..]) || [".json", ".node"].contains(&&**extension)
    };
    let unusual: Vec<_> = old.suite.extensions.iter().filter(|extension| !is_usual(extension)).collect();
    let files = walk::under(&old.layout.files, old.home).iter().filter(|_| !unusual.is_empty());
    let others = files.filter(|file| unusual.iter().any(|extension| paths::name(file).ends_with(*extension)));
    let loaded = walk::under(&old.outcome.loaded, old.home);
    if loaded.iter().chain(others).any(differs) {
        let extensions = old.suite.extensions.iter().map(String::as_str).filter(|extension| *extension != ".node");
        extensions.chain([".mjs", ".js", ".json"]).for_each(|extension| config.push("resolve.extensions", extension));
    }
}
