//! Whether something puts a wrapper of its own in the place of the global `it`, `describe`, `expect` or a hook.
//! A test that imported them from the runner would go round it.

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::Answer;
use crate::engine::Context;
use crate::project::graph::{Dependency, ModuleId, Target};
use crate::source::{Kind, LoadKind, Node, encoding};

const NAMES: [&str; 8] = ["describe", "it", "test", "expect", "beforeAll", "beforeEach", "afterAll", "afterEach"];
const MOST_FILES_READ: usize = 12;

pub fn are_globals_wrapped(cx: &Context) -> Answer {
    struct Wrapped(Answer);
    cx.file_memo(|| Wrapped(find_wrapper(cx))).0
}

fn find_wrapper(cx: &Context) -> Answer {
    let (graph, suite, own) = (cx.file.graph, cx.file.suite, cx.file.module);
    // Angular's builder may load zone.js unseen.
    if cx.file.libraries.marked("wraps-globals").any(|name| cx.declares(name)) || assigns_global(cx) {
        return Answer::Yes;
    }
    let is_for_effects = |(load, module): (&Dependency, ModuleId)| {
        (load.uses.is_empty() && load.kind != LoadKind::Type).then_some(module)
    };
    let roots = (suite.setup_files.iter().map(|file| graph.file(file)))
        .chain(suite.setup_packages.iter().map(|entry| cx.resolve(entry)))
        .chain(graph.edges(own).filter_map(is_for_effects));
    let set_up = graph.running(roots, &FxHashSet::default());
    let is_helper = |&&id: &&ModuleId| graph.path(id).is_some() && !graph.facts(id).api.is_empty();
    let reach = cx.reach();
    let modules = set_up.modules.iter().chain(reach.modules.iter().filter(is_helper));
    Answer::any(modules.filter(|&&id| id != own).map(|&id| wraps(cx, id)))
}

fn wraps(cx: &Context, module: ModuleId) -> Answer {
    // Every test asks about the same few files.
    static KNOWN: LazyLock<Mutex<FxHashMap<PathBuf, Answer>>> = LazyLock::new(Mutex::default);
    let (graph, known) = (cx.file.graph, || KNOWN.lock().unwrap_or_else(PoisonError::into_inner));
    let target = graph.target(module);
    match target.package_name() {
        Some(name) if cx.file.libraries.is(name, "wraps-globals") || name == "jest-preset-angular" => {
            return Answer::Yes;
        }
        Some(name) if cx.file.libraries.is(name, "built-into-vitest") || name.starts_with("@jest/") => {
            return Answer::No;
        }
        _ => {}
    }
    let Some(path) = target.file() else { return Answer::No };
    if let Some(&answer) = known().get(path) {
        return answer;
    }
    let answer = match target {
        Target::File(_) => {
            let globals = &graph.facts(module).globals;
            let may_assign = NAMES.iter().chain(&["global", "globalThis", "window"]).any(|it| globals.contains(*it));
            (may_assign && cx.in_module(module, assigns_global) == Some(true)).into()
        }
        _ => package_wraps(cx, path),
    };
    known().insert(path.into(), answer);
    answer
}

fn assigns_global(cx: &Context) -> bool {
    let is_name = |key: &str| NAMES.contains(&key);
    let lists_names = || {
        let mut strings =
            cx.source.nodes_of(Kind::StringLiteral).filter(|it| it.parent_of(Kind::ArrayExpression).is_some());
        strings.any(|it| it.string().is_some_and(|text| is_name(&text)))
    };
    let assigns = |global: Node| {
        if global.whole_global().global_name().is_some_and(is_name) {
            return global.whole_global().assignment().is_some();
        }
        if !matches!(global.text(), "global" | "globalThis" | "window") {
            return false;
        }
        // As in `Object.assign(global, { it })` and `Object.defineProperty(global, 'it', …)`.
        if let Some(second) = global.passed_to().filter(|(_, place)| *place == 0).and_then(|it| it.0.argument(1)) {
            let mut keys = second.resolved().children().filter_map(Node::key).chain(second.string());
            return keys.any(|key| is_name(&key));
        }
        let computed = global.outer().parent_of(Kind::ComputedMemberExpression).filter(|it| it.member().is_none());
        computed.and_then(Node::assignment).is_some() && lists_names()
    };
    cx.source.globals().any(assigns)
}

/// A package is only searched, since it can be large. What looks like an assignment may be none.
fn package_wraps(cx: &Context, entry: &Path) -> Answer {
    static SIGN: LazyLock<Regex> = LazyLock::new(|| {
        let (objects, names) = ("_?global|globalThis|window|self|root|env|context|g", NAMES.join("|"));
        let assigned = format!(r#"\b(?:{objects})(?:\.|\[['"])(?:{names})(?:['"]\])?\s*=[\s\w(]"#);
        let listed = r#"['"](?:it|test|beforeEach)['"]\s*,\s*['"](?:it|test|fit|xit|describe|afterEach|beforeAll)['"]"#;
        Regex::new(&format!("(?-u){assigned}|{listed}")).expect("the pattern is valid")
    });
    static RELATIVE_LOAD: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"(?:require\(|from |import )['"](\.[^'"]*)['"]"#).expect("the pattern is valid"));
    let (graph, mut files, mut next) = (cx.file.graph, vec![entry.to_path_buf()], 0);
    while let Some(path) = files.get(next).filter(|_| next < MOST_FILES_READ).cloned() {
        let text = encoding::text_of(&path);
        if SIGN.is_match(&text) {
            return Answer::Unknown;
        }
        for load in RELATIVE_LOAD.captures_iter(&text).take(MOST_FILES_READ) {
            let file = graph.target(graph.resolve(graph.file(&path), &load[1])).file();
            files.extend(file.map(PathBuf::from).filter(|file| !files.contains(file)));
        }
        next += 1;
    }
    Answer::No
}
