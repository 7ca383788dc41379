//! Each fact of `where`, on code of which it holds and on code of which it does not.

use super::{diagnostics, migrate};
use crate::support::Project;

/// The facts, a file in which they hold, and one in which they do not.
type Row = (&'static str, &'static str, &'static str);

/// `rule` has `FACTS` in the place of each row's.
#[track_caller]
fn assert_told_apart(project: Project, rule: &str, rows: &[Row]) {
    let mut rules = String::new();
    for (index, (facts, holds, fails)) in rows.iter().enumerate() {
        let matching = rule.replace("FACTS", facts);
        rules += &format!("---\nid: row-{index}\nstage: first\nfiles: [{index}/*]\n{matching}\n");
        project.write(&format!("{index}/holds.test.ts"), holds);
        project.write(&format!("{index}/fails.test.ts"), fails);
    }
    let found = diagnostics(&migrate(&project.file("team/facts.yml", rules)));
    let fires = |index: usize, name: &str| {
        found.iter().any(|it| it.starts_with(&format!("{index}/{name}.")) && it.contains(&format!(" row-{index}:")))
    };
    let wrong = rows.iter().enumerate().filter(|(index, _)| !fires(*index, "holds") || fires(*index, "fails"));
    assert_eq!(wrong.map(|(_, row)| row).collect::<Vec<_>>(), [] as [&Row; 0]);
}

#[test]
fn facts_tell_what_an_expression_is() {
    let project = Project::new().file("lib.ts", "export class Shop {}\nexport const size = 1;\n");
    let rows = [
        ("api: jest.fn", "import { jest as j } from '@jest/globals'; f(j.fn)", "const jest = {}; f(jest.fn)"),
        ("api: it.*", "f(it.only.each)", "f(it)"),
        ("global: true", "f(window.a)", "let a; f(a)"),
        ("global: false", "let a; f(a)", "f(a)"),
        ("imported-from: kit", "const { a } = require('kit'); f(a)", "import a from 'kite'; f(a)"),
        ("name: [a, b]", "f(x.b)", "f(b.x)"),
        ("member-of: vitest", "f(jest.fn)", "f(jest.getSeed)"),
        ("regex: ^on", "f(onSave)", "f(button)"),
        ("equals: fs", "f(`fs`)", "f(fs)"),
        ("below: 10", "const n = 9; f(n)", "f(10)"),
        ("package: flushes", "f('flush-promises')", "f('lodash')"),
        ("package: lodash", "f('lodash/get')", "f('lodash-es')"),
        ("not: { is: string, equals: a }", "f('b')", "f('a')"),
        ("any: [is: class, equals: a]", "f('a')", "f('b')"),
        ("value: { is: object }", "const a = {}; f(a)", "let a = {}; a = 1; f(a)"),
        (
            "defined-as: { is: class }",
            "import { Shop } from '../lib'; f(Shop)",
            "import { size } from '../lib'; f(size)",
        ),
        ("anywhere: { position: called }", "let a; a(); f(a)", "let a; { let a; a() } f(a)"),
        ("is: function", "f(() => 1)", "const a = () => 1; f(a)"),
        ("is: call", "f(a())", "f(a)"),
        ("is: text", "const a = 'b' + c; f(a)", "f(1)"),
        ("is: 'true'", "f(true)", "f(false)"),
        ("is: 'null'", "f(null)", "f(undefined)"),
        ("is: undefined", "f(undefined)", "f(null)"),
        ("is: mock", "f(jest.fn().mockReturnValue(1))", "f(jest.fn)"),
        ("is: process", "import p from 'node:process'; f(p)", "f(process.env)"),
        ("is: process-env", "const { env } = process; f(env)", "f(process)"),
        ("is: dom-node", "f(screen.getByRole('a'))", "f(screen)"),
        ("is: missing-module", "f('../gone')", "f('../lib')"),
    ];
    assert_told_apart(project, "on: { global: [f] }\nrule: { pattern: $API($A) }\nwhere: { $A: { FACTS } }", &rows);
}

#[test]
fn facts_tell_callbacks_and_assertions_apart() {
    let callbacks = [
        ("is: synchronous-callback", "it('a', () => { b(); })", "it('a', (done) => { done(); })"),
        ("is: describe-callback", "describe('a', () => {})", "it('a', () => {})"),
    ];
    let rule = "on: { declaration: [test, describe] }\nwhere: { $CALLBACK: { FACTS } }";
    assert_told_apart(Project::new(), rule, &callbacks);
    let assertions = [
        ("modifiers: [rejects]", "expect(a).rejects.toBe(1)", "expect(a).rejects.not.toBe(1)"),
        ("modifiers: []", "expect(a).toBe(1)", "expect(a).not.toBe(1)"),
    ];
    assert_told_apart(Project::new(), "on: { assertion: [toBe] }\nwhere: { $API: { FACTS } }", &assertions);
}

#[test]
fn facts_tell_where_an_expression_stands() {
    let rows = [
        ("statement", "if (a) k.x;", "f(k.x)"),
        ("block-statement", "if (a) { k.x; }", "if (a) k.x;"),
        ("top-level", "f(k.x)", "{ f(k.x) }"),
        ("in-function", "f(() => k.x)", "f(k.x)"),
        ("collection", "describe('a', () => { k.x })", "it('a', () => { k.x })"),
        ("argument", "f(k.x)", "k.x(f)"),
        ("value", "f({ a: k.x })", "f(k.x)"),
        ("value", "const a = k.x", "k.x = a"),
        ("value", "a = k.x", "a + k.x"),
        ("spread", "f(...k.x)", "f(k.x)"),
        ("called", "k.x()", "k.x.y()"),
        ("accessed", "k.x.y", "k.x()"),
        ("assigned", "k.x = 1", "a = k.x"),
        ("probed", "typeof k.x", "void k.x"),
        ("type", "let a: jest.Mock", "let a = jest.Mock"),
    ];
    let rule = "on: { member: [x], api: [jest.Mock] }\nwhere: { $API: { position: FACTS } }";
    assert_told_apart(Project::new(), rule, &rows);
}

#[test]
fn facts_tell_of_the_file_and_its_suite() {
    let project = Project::new()
        .file("0/__snapshots__/holds.test.ts.snap", "exports[`a 1`] = `[MockFunction]`;\n")
        .file("lib.ts", "import 'msw';\nexport const load = () => fetch('/');\n");
    let rows = [
        ("snapshots: MockFunction", "a()", "a()"),
        ("environment: dom", "/** @jest-environment jsdom */\na()", "a()"),
        ("loads: msw", "import '../lib'", "a()"),
        ("code-uses: { global: [fetch] }", "import '../lib'", "a()"),
        ("code-uses: { api: [jest.spyOn] }", "jest.spyOn(a, 'b')", "jest.fn()"),
        ("code-uses: { automock: true }", "jest.mock('../lib')", "jest.mock('../lib', () => ({}))"),
        ("has: { on: { global: [f] }, rule: { pattern: $API($A) }, where: { $A: { is: string } } }", "f('a')", "f(1)"),
    ];
    assert_told_apart(project, "on: { file: true }\nwhere: { $FILE: { FACTS } }", &rows);

    let rule = "id: a\non: { file: true }\nwhere: { $FILE: { option: clearMocks, suite: fakes-timers } }\n";
    for (clears, fakes) in [(true, true), (true, false), (false, true)] {
        let config =
            format!("module.exports = {{ clearMocks: {clears}, fakeTimers: {{ enableGlobally: {fakes} }} }};\n");
        let project = super::with_rules(rule, "a();\n").manifest("jest", &["jest"]).file("jest.config.js", config);
        assert_eq!(diagnostics(&migrate(&project)).contains(&"a.test.js:1 note a: a".into()), clears && fakes);
    }
}
