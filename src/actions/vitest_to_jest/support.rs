//! The few functions that Jest lacks, as files that are written into the project.

use std::cell::Cell;

use crate::actions::factory_scope::is_in_checked_factory;
use crate::engine::{Context, Fix};
use crate::needs::Need;
use crate::paths;
use crate::source::Node;

pub struct Support {
    stem: &'static str,
    code: &'static str,
    types: &'static str,
}

macro_rules! support {
    ($stem:literal) => {
        Support {
            stem: $stem,
            code: include_str!(concat!("../../../support/jest/", $stem, ".cjs")),
            types: include_str!(concat!("../../../support/jest/", $stem, ".d.cts")),
        }
    };
}

pub const STUBS: Support = support!("jest.stubs");
pub const WAITING: Support = support!("jest.waiting");
pub const MOCKS: Support = support!("jest.mocks");

#[derive(Default)]
struct IsImported(Cell<bool>);

/// Whether the file is about to get an import of a support file.
pub fn is_imported(cx: &Context) -> bool {
    cx.file_memo(IsImported::default).0.get()
}

impl Support {
    /// The code that names one of its functions at `place`; the fix imports it.
    pub fn function(&self, cx: &Context, fix: &mut Fix, place: Node, name: &str) -> String {
        self.write(fix);
        if cx.source.is_typescript() {
            fix.need(Need::file(&format!("{}.d.cts", self.stem), self.types));
        }
        let file = cx.file.suite.home.join(format!("{}.cjs", self.stem));
        let path = paths::dotted(paths::parent(&cx.source.path), &file);
        if !name.starts_with("mock") && is_in_checked_factory(cx, place) {
            return format!("require({}).{name}", cx.style().string(&path));
        }
        if !cx.facts().has_esm {
            fix.import_by_require();
        }
        cx.file_memo(IsImported::default).0.set(true);
        // It takes the place of a name that is about to go.
        if place.name() == Some(name) {
            fix.import_as(&path, name, name);
            return name.into();
        }
        fix.import(cx, &path, name)
    }

    /// Has the generated set-up file call one of its functions from a hook.
    pub fn call_in_hook(&self, fix: &mut Fix, hook: &str, name: &str) {
        self.write(fix);
        let code = format!("{hook}(() => require('./{}.cjs').{name}());", self.stem);
        fix.need(Need::setup_code(&[], &code));
    }

    fn write(&self, fix: &mut Fix) {
        fix.need(Need::file(&format!("{}.cjs", self.stem), self.code));
    }
}

/// The code that names one of their functions at `place`.
pub fn import(cx: &Context, fix: &mut Fix, place: Node, name: &str) -> Option<String> {
    let declaration = format!("function {name}");
    let declares = |it: &Support| it.types.split(['(', '<']).any(|part| part.ends_with(&declaration));
    Some([STUBS, WAITING, MOCKS].into_iter().find(declares)?.function(cx, fix, place, name))
}

/// A file that tests on both runners load stays as it is, so under Jest its import of `vitest` gets a stand-in.
pub fn serve_shared_file(cx: &Context, specifier: Node) -> Option<Fix> {
    let mut fix = Fix::new();
    fix.need(Need::file("jest.vitest.cjs", include_str!("../../../support/jest/jest.vitest.cjs")));
    fix.need(Need::option("moduleNameMapper.^vitest$", "'<rootDir>/jest.vitest.cjs'"));
    let is_portable = |member: &Node| {
        member.member().is_some_and(|(_, name)| {
            cx.file.target.framework().has_member(name) && !name.to_lowercase().ends_with("mock")
        })
    };
    let is_vitest = specifier.string().is_some_and(|it| it == "vitest");
    if let Some(member) = cx.api_nodes("vi.*").find(|member| is_vitest && !is_portable(member)) {
        let message = format!("Tests on both runners load this file, and `{}` works only under Vitest", member.text());
        fix.manual(member, message, "Migrate the other tests that load it too.");
    }
    fix.done()
}
