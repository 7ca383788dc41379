//! What an installed script loads and exports. Packages can be huge, so they are searched and not parsed.

use std::path::Path;
use std::sync::LazyLock;

use regex::bytes::Regex;

use crate::paths::{extension, is_script};
use crate::source::encoding;

/// How far back the start of a line is looked for. A minified file has no comments to mind.
const MAX_LINE: usize = 240;

#[derive(Debug, Default)]
pub struct Scanned {
    pub loads: Vec<ScannedLoad>,
    pub is_es_module: bool,
    /// Whether it is compiled from an ES module, by its mark `__esModule`.
    pub has_es_module_mark: bool,
    /// Whether it is an ES module that counts on a bundler for `require` or `__dirname`.
    pub needs_commonjs_names: bool,
}

#[derive(Debug)]
pub struct ScannedLoad {
    pub specifier: String,
    pub is_require: bool,
    /// The exports that an import asks for by name, but for `default`.
    pub names: Vec<String>,
    /// Whether it imports `default` and counts on a compiler to unwrap it.
    pub trusts_default: bool,
    /// Whether the module is loaded only for its effect.
    pub is_bare: bool,
    /// Whether it is an import with a `type`, as Node demands for JSON.
    pub has_attributes: bool,
}

pub(super) fn pattern(source: &str) -> Regex {
    Regex::new(&format!("(?-u){source}")).expect("a valid regular expression")
}

pub(super) fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

impl Scanned {
    pub fn of(path: &Path) -> Self {
        static EXPORT: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"export(?:\s*\{|\s+(?:default|const|let|var|function|class|async)\b)"));
        static COMMONJS: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"module\.exports\b|exports\.\w+ ?=[^=]|defineProperty\(exports,"));
        static COMMONJS_NAME: LazyLock<Regex> =
            LazyLock::new(|| pattern(r#"__require\(["']|\n(?:const|let|var) [\w${}, ]+ = require\(|\b__dirname\b"#));
        if !is_script(path) {
            return Self::default();
        }
        let code = encoding::read_bytes(path).unwrap_or_default();
        let imports = imports(&code);
        let first_export = || EXPORT.find_iter(&code).map(|it| it.start()).find(|&at| starts_statement(&code, at));
        // A generator of code has both kinds of text, and its own comes first.
        let is_es_module = match extension(path) {
            "mjs" => true,
            "cjs" => false,
            _ => imports.first().map(|(at, _)| *at).or_else(first_export).is_some_and(|at| {
                let above = code.get(..at).unwrap_or_default();
                COMMONJS.find_iter(above).all(|it| is_in_comment(&code, it.start()))
            }),
        };
        let mut loads = if is_es_module { imports.into_iter().map(|(_, load)| load).collect() } else { Vec::new() };
        loads.extend(requires(&code));
        let has = |word: &str| memchr::memmem::find(&code, word.as_bytes()).is_some();
        let needs_commonjs_names = is_es_module
            && COMMONJS_NAME.find_iter(&code).any(|it| !is_in_comment(&code, it.start()))
            && !["createRequire", "import.meta", "typeof __dirname"].into_iter().any(has);
        Self { loads, is_es_module, has_es_module_mark: has("__esModule"), needs_commonjs_names }
    }
}

fn imports(code: &[u8]) -> Vec<(usize, ScannedLoad)> {
    static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"(?:import|export)\b\s*(?:([\w$*{},\s]+?)\s*from\s*)?["']([^"'\s]+)["'](\s*(?:with|assert)\s*\{)?"#)
    });
    let load = |found: regex::bytes::Captures| {
        let at = found.get(0).map(|it| it.start()).filter(|&at| starts_statement(code, at))?;
        let clause = found.get(1).map(|it| text(it.as_bytes())).unwrap_or_default();
        let (outside, inside) = clause.split_once('{').unwrap_or((&clause, ""));
        let mut names: Vec<String> =
            inside.split([',', '}']).filter_map(|item| item.split_whitespace().next()).map(String::from).collect();
        let passes_default_on = names.iter().any(|name| name == "default");
        names.retain(|name| name != "default");
        let local = outside.split(',').next().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('*'));
        let unwraps = |local: &str| memchr::memmem::find(code, format!("{local}.default").as_bytes()).is_some();
        let load = ScannedLoad {
            specifier: text(found.get(2)?.as_bytes()),
            is_require: false,
            trusts_default: passes_default_on || local.is_some_and(|it| !it.contains('.') && !unwraps(it)),
            names,
            is_bare: clause.is_empty(),
            has_attributes: found.get(3).is_some(),
        };
        Some((at, load))
    };
    IMPORT.captures_iter(code).filter_map(load).collect()
}

fn requires(code: &[u8]) -> impl Iterator<Item = ScannedLoad> {
    static REQUIRE: LazyLock<Regex> = LazyLock::new(|| pattern(r#"require\(\s*["'`]([^"'`\s$]+)["'`]\s*\)"#));
    REQUIRE.captures_iter(code).filter_map(move |found| {
        let whole = found.get(0).filter(|it| !is_in_comment(code, it.start()))?;
        let is_read = matches!(code.get(whole.end()), Some(b'.' | b'[' | b'('));
        Some(ScannedLoad {
            specifier: text(found.get(1)?.as_bytes()),
            is_require: true,
            names: Vec::new(),
            trusts_default: false,
            is_bare: !is_read
                && (starts_statement(code, whole.start()) || line_before(code, whole.start()).ends_with(b",")),
            has_attributes: false,
        })
    })
}

fn line_before(code: &[u8], at: usize) -> &[u8] {
    let near = code.get(at.saturating_sub(MAX_LINE)..at).unwrap_or_default();
    memchr::memrchr(b'\n', near).and_then(|end| near.get(end + 1..)).unwrap_or(near).trim_ascii()
}

pub(super) fn is_in_comment(code: &[u8], at: usize) -> bool {
    let line = line_before(code, at);
    let is_block = line.starts_with(b"*") || line.starts_with(b"/*");
    line.starts_with(b"//") || is_block && memchr::memmem::find(line, b"*/").is_none()
}

fn starts_statement(code: &[u8], at: usize) -> bool {
    matches!(line_before(code, at).last(), None | Some(b';' | b'}' | b'/')) && !is_in_comment(code, at)
}

/// The names that Node finds in a CommonJS file without running it, which are all that an import may ask for.
#[derive(Debug, Default)]
pub struct Lexed {
    pub names: Vec<String>,
    /// The modules whose names it passes on.
    pub reexports: Vec<String>,
}

impl Lexed {
    pub fn of(path: &Path) -> Self {
        static NAME: LazyLock<Regex> =
            LazyLock::new(|| pattern(r#"exports(?:\.([\w$]+)\s*=|\[["']([\w$]+)["']\]\s*=|,\s*["']([\w$]+)["']\s*,)"#));
        // Node reads a literal up to the first value that is more than a name.
        static LITERAL: LazyLock<Regex> = LazyLock::new(|| {
            let item = r#"(?:[\w$"']+(?:\s*:\s*[\w$]+)?|\.\.\.[\w$]+(?:\([^)]*\))?)\s*,\s*"#;
            pattern(&format!(r#"module\.exports\s*=\s*\{{\s*((?:{item}|//[^\n]*\s*)*[\w$"']*)"#))
        });
        static REEXPORT: LazyLock<Regex> = LazyLock::new(|| {
            let direct = r#"(?:module\.exports\s*=\s*|\.\.\.|__exportStar\(|__export\()require\(["']([^"']+)["']\)"#;
            pattern(&format!(r#"{direct}|= require\(["']([^"']+)["']\);\s*Object\.keys\("#))
        });
        let code = encoding::read_bytes(path).unwrap_or_default();
        let groups = |regex: &Regex| -> Vec<String> {
            let group = |found: regex::bytes::Captures| Some(text(found.iter().skip(1).flatten().next()?.as_bytes()));
            regex.captures_iter(&code).filter_map(group).collect()
        };
        let mut names = groups(&NAME);
        for items in groups(&LITERAL) {
            let keys = items.split([',', '\n']).filter_map(|item| item.split(':').next());
            names.extend(keys.map(|key| key.trim().trim_matches(['"', '\'']).to_string()));
        }
        names.sort();
        Self { names, reexports: groups(&REEXPORT) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_file<T>(name: &str, code: &str, read: fn(&Path) -> T) -> T {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), code).unwrap();
        read(&folder.path().join(name))
    }

    #[test]
    fn finds_loads_in_minified_code_but_not_in_comments() {
        let code = "/**\n * import x from 'doc';\n */\nimport a,{b as c}from\"one\";export*from'two';import'three.css'";
        let scanned = with_file("a.js", code, Scanned::of);
        let specifiers: Vec<_> = scanned.loads.iter().map(|it| it.specifier.as_str()).collect();
        assert_eq!(specifiers, ["one", "two", "three.css"]);
        assert!(scanned.is_es_module && scanned.loads[0].trusts_default && scanned.loads[2].is_bare);
        assert_eq!(scanned.loads[0].names, ["b"]);
    }

    #[test]
    fn a_generator_of_imports_is_no_es_module() {
        let scanned = with_file("a.js", "exports.make = () => `\nimport a from 'a';\n`;", Scanned::of);
        assert!(!scanned.is_es_module && scanned.loads.is_empty());
    }

    #[test]
    fn lexes_a_literal_as_far_as_node_does() {
        let lexed = with_file("a.js", "module.exports = { a, b: c, d: make(), e };\nexports.f = 1;", Lexed::of);
        assert_eq!(lexed.names, ["a", "b", "d", "f"]);
    }
}
