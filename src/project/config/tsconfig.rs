//! Reads TypeScript's options.

use std::path::{Path, PathBuf};

use super::evaluate::settings_in;
use super::setting::{Place, Setting};
use crate::paths::{self, relative};
use crate::project::pattern::with_star_as_group;
use crate::project::specifier;

const MAX_EXTENDS: usize = 8;

pub fn nearest(folder: &Path, boundary: &Path) -> Option<PathBuf> {
    let folders = folder.ancestors().take_while(|folder| folder.starts_with(boundary));
    folders
        .flat_map(|folder| ["tsconfig.json", "jsconfig.json"].map(|name| folder.join(name)))
        .find(|file| file.is_file())
}

/// Whether the nearest `tsconfig.json` takes in this file, going by its own `include` and `exclude`.
pub fn checks(file: &Path, boundary: &Path) -> bool {
    let Some(config_file) = nearest(paths::parent(file), boundary) else { return false };
    let folder = paths::parent(&config_file);
    let Some(config) = settings_in(&config_file, folder) else {
        return false;
    };
    let own = relative(folder, file);
    let lists = |key: &str| {
        let texts = config.texts_of(key).into_iter().map(|it| it.trim_start_matches("./").trim_end_matches('/'));
        let globs = texts.filter_map(|it| globset::Glob::new(it).ok());
        globs.map(|glob| glob.compile_matcher()).any(|glob| own.ancestors().any(|path| glob.is_match(path)))
    };
    (config.get("include").is_none() || lists("include")) && !lists("exclude")
}

/// With those that it inherits. Each option's place says which file set it.
pub fn compiler_options(file: &Path) -> Setting {
    let mut options = Setting::empty_map(&Place::start_of(file, String::new()));
    add_options(file, &mut options, &mut Vec::new());
    options
}

fn add_options(file: &Path, options: &mut Setting, seen: &mut Vec<PathBuf>) {
    if seen.len() >= MAX_EXTENDS || seen.iter().any(|other| other == file) {
        return;
    }
    seen.push(file.to_path_buf());
    let folder = paths::parent(file);
    let Some(config) = settings_in(file, folder) else { return };
    for base in config.texts_of("extends") {
        let candidates = [base.to_string(), format!("{base}.json"), format!("{base}/tsconfig.json")];
        let mut found = candidates.iter().filter_map(|candidate| specifier::resolve_module(folder, candidate));
        if let Some(base) = found.find(|file| paths::extension(file) == "json") {
            add_options(&base, options, seen);
        }
    }
    for (key, value) in config.get("compilerOptions").into_iter().flat_map(Setting::entries) {
        options.set(key, value.clone());
    }
}

/// The folder from which bare specifiers are looked up, if there is one.
pub fn base_url(options: &Setting) -> Option<PathBuf> {
    let base = options.get("baseUrl")?;
    Some(paths::join(paths::parent(base.place.path()), base.as_text()?))
}

/// `paths` in the form of Jest's `moduleNameMapper`.
pub fn path_mappings(options: &Setting) -> Vec<(String, Vec<String>)> {
    let Some(mappings) = options.get("paths") else { return Vec::new() };
    let base = base_url(options).unwrap_or_else(|| paths::parent(mappings.place.path()).into());
    let mapping = |(name, targets): (&str, &Setting)| {
        let pattern = with_star_as_group(name);
        let targets = targets.items().iter().filter_map(Setting::as_text);
        (
            format!("^{pattern}$"),
            targets.map(|target| paths::text(&paths::join(&base, target)).replace('*', "$1")).collect(),
        )
    };
    mappings.entries().filter(|(name, _)| *name != "*").map(mapping).collect()
}

/// Whether a class field with no value is set to `undefined`. `usual_target` stands in where the options name none.
pub fn defines_fields(options: &Setting, usual_target: &str) -> bool {
    let target = options.text_of("target").unwrap_or(usual_target).to_lowercase();
    let is_modern = target == "esnext" || target.strip_prefix("es20").is_some_and(|year| year >= "22");
    options.get("useDefineForClassFields").and_then(Setting::as_bool).unwrap_or(is_modern)
}
