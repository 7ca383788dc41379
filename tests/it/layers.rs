//! The shape of the crate: data moves one way, and shared code does not ask which runner it has.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

/// The order of the table in `docs/architecture.md`, from its last row up.
const LAYERS: [&[&str]; 17] = [
    &["answer", "embedded", "paths", "text", "git", "digest"],
    &["frameworks"],
    &["observed"],
    &["settings", "plan", "needs"],
    &["source", "libraries"],
    &["project"],
    &["snapshot"],
    &["engine"],
    &["analysis"],
    &["actions"],
    &["rules"],
    &["setup"],
    &["planner"],
    &["apply"],
    &["report"],
    &["verify"],
    &["cli"],
];

fn files_under(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// The code of each module without its unit tests, under a path such as `crate::report::json`.
fn modules() -> BTreeMap<String, String> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |file: PathBuf| {
        let name = file.strip_prefix(&source).unwrap().to_str()?.strip_suffix(".rs")?.replace(['/', '\\'], "::");
        let path = format!("crate::{name}").trim_end_matches("::mod").replace("crate::main", "crate");
        let code = std::fs::read_to_string(&file).unwrap().split("#[cfg(test)]\nmod tests {").next()?.into();
        (!path.ends_with("::tests")).then_some((path, code))
    };
    files_under(&source).into_iter().filter_map(read).collect()
}

fn modules_named_in(text: &str) -> BTreeSet<String> {
    let path = Regex::new(r"\bcrate::(?:(\w+)|\{([^;]*)\};)").unwrap();
    let lists = path.captures_iter(text).map(|found| found.get(1).or(found.get(2)).unwrap().as_str());
    lists.flat_map(|list| list.split(',')).map(|item| item.split("::").next().unwrap().trim().into()).collect()
}

#[test]
fn a_module_names_only_earlier_layers() {
    let layer_of = |module: &str| LAYERS.iter().position(|layer| layer.contains(&module));
    let mut faults = Vec::new();
    for (module, code) in modules() {
        let Some(own) = module.split("::").nth(1) else { continue };
        let layer = layer_of(own).unwrap_or_else(|| panic!("`{own}` is in no layer"));
        let too_late = modules_named_in(&code).into_iter().filter(|it| it != own && layer_of(it) >= Some(layer));
        faults.extend(too_late.map(|named| format!("{module} names `{named}`")));
    }
    assert_eq!(faults, [""; 0]);
}

/// The paths that some code names, with `a::{b, c}` spelt out as `a::b` and `a::c`.
fn paths_in(code: &str) -> Vec<String> {
    static PATH: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"((?:\w+::)+)(?:\{([^;]*)\};|(\w+))").unwrap());
    let spell_out = |found: regex::Captures| {
        let (_, [start, ends]) = found.extract();
        Vec::from_iter(ends.split(',').map(|end| format!("{start}{}", end.trim())))
    };
    PATH.captures_iter(code).flat_map(spell_out).collect()
}

/// The module that defines what `from` names by `path`, which may lie behind a re-export.
fn home_of(path: &str, from: &str, named: &BTreeMap<&str, Vec<String>>) -> Option<String> {
    let mut module = from.to_owned();
    for (place, part) in path.split("::").enumerate() {
        match part {
            "self" => {}
            "crate" => module = part.into(),
            "super" => module.truncate(module.rfind("::")?),
            _ if named.contains_key(&*format!("{module}::{part}")) => module = format!("{module}::{part}"),
            _ if place == 0 => return None,
            _ => {
                let origin = named[&*module].iter().find(|it| it.ends_with(&format!("::{part}")));
                return origin.and_then(|origin| home_of(origin, &module, named)).or(Some(module));
            }
        }
    }
    Some(module)
}

#[test]
fn no_two_files_import_each_other() {
    let modules = modules();
    let (import, export) =
        (Regex::new(r"(?m)^(pub\S* )?use [^;]+;").unwrap(), Regex::new(r"(?m)^pub\S* use [^;]+;").unwrap());
    let imported = |code| import.find_iter(code).flat_map(|line| paths_in(line.as_str())).collect();
    let named = modules.iter().map(|(module, code)| (module.as_str(), imported(code))).collect();
    let mut edges = BTreeSet::new();
    for (module, code) in &modules {
        let paths = paths_in(&export.replace_all(code, ""));
        edges.extend(paths.iter().filter_map(|path| Some((module.clone(), home_of(path, module, &named)?))));
    }
    let pairs = edges.iter().filter(|(from, to)| from < to && edges.contains(&(to.clone(), from.clone())));
    assert_eq!(Vec::from_iter(pairs.map(|(from, to)| format!("{from} and {to}"))), [""; 0]);
}

#[test]
fn shared_code_compares_with_no_runner() {
    let of_a_runner = Regex::new(r"^crate::project::(jest|vitest)\b|to_(jest|vitest)\b").unwrap();
    let runner = r"Runner::(Jest|Vitest)\b";
    let comparison =
        Regex::new(&format!(r"[=!]=\s*[\w:&(]*{runner}|{runner}\)*\s*[=!]=|matches!\([^;{{]*{runner}")).unwrap();
    let mut faults = modules();
    faults.retain(|module, code| !of_a_runner.is_match(module) && comparison.is_match(code));
    assert_eq!(Vec::from_iter(faults.into_keys()), [""; 0]);
}
