//! Knows the support files that a migration to Vitest wrote, and what takes their place under Jest.

use std::path::Path;

use crate::needs::support::{COMMONJS_SUPPORT, COMMONJS_TYPES};
use crate::paths;
use crate::project::specifier;
use crate::source::{Kind, Node, Source, encoding};

/// What Jest's config must say in the place of a statement.
pub enum Replacement {
    Nothing,
    SetupPackage(String),
    Switch(&'static str),
}

/// Whether the file only makes Vitest behave as Jest does, so that it is deleted and not rewritten.
pub fn is_support_for_vitest(file: &Path) -> bool {
    replacements(file).is_some()
}

/// `None` for a file that is the project's own, or that holds anything of the project's.
pub fn replacements(file: &Path) -> Option<Vec<Replacement>> {
    let name = paths::name(file);
    if [COMMONJS_SUPPORT, COMMONJS_TYPES].contains(&name) {
        return Some(Vec::new());
    }
    (name.starts_with("vitest.") && (name.ends_with("setup.mjs") || name.ends_with("fake-timers.mjs"))).then_some(())?;
    let source = Source::parse(file, encoding::read(file).ok()?.text).ok()?;
    source.root().children().map(replacement).collect()
}

fn replacement(statement: Node) -> Option<Replacement> {
    let code: String = statement.text().chars().filter(|it| !it.is_whitespace() && *it != ';').collect();
    if let Some(specifier) = statement.as_load().and_then(|load| load.specifier()) {
        let is_used = !statement.declared_bindings().is_empty();
        return if is_used {
            Some(Replacement::Nothing)
        } else {
            (!specifier.starts_with('.')).then(|| Replacement::SetupPackage(specifier.into()))
        };
    }
    let call = statement.of(Kind::ExpressionStatement).and_then(Node::value).filter(|it| it.is(Kind::CallExpression));
    // Jest applies a package's manual mock unasked.
    let applies_manual_mock = code.starts_with("vi.mock(")
        && call.and_then(|it| it.argument(0)?.string()).is_some_and(|name| {
            let is_at_root = ["js", "cjs", "mjs", "jsx", "ts", "tsx"]
                .iter()
                .any(|it| paths::parent(&statement.source.path).join(format!("__mocks__/{name}.{it}")).exists());
            !specifier::is_builtin(&name) && !name.starts_with('.') && (is_at_root || code.contains("__mocks__/"))
        });
    let imitates_jest = code.starts_with("globalThis.jest")
        || code.starts_with("process.env.JEST_WORKER_ID=")
        || code.starts_with("Module._load=")
        || code.starts_with("awaitimport(") && code.contains(".then((loaded)=>vi.doMock(")
        || code.starts_with("for(constextensionof") && code.contains("createRequire(")
        || code.contains("globalThis.jsdom")
        || code.starts_with("if(process.env.") && code.contains(")deleteprocess.env.")
        || code.starts_with("expect.extend({arrayOf");
    match code.as_str() {
        "vi.useFakeTimers()" => Some(Replacement::Switch("fakeTimers.enableGlobally")),
        "beforeEach(()=>{vi.resetModules()})" => Some(Replacement::Switch("resetModules")),
        _ => (applies_manual_mock || imitates_jest).then_some(Replacement::Nothing),
    }
}
