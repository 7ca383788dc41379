//! `mockmod verify`, `migrate --verify` and `--keep-green`.

mod comparing;
#[cfg(unix)]
mod failing_runners;
mod mending;
mod migrating;
mod proving;

const RECORD: &str = ".mockmod/record.json";
const RECORD_OF_VERSION_1: &str = include_str!("../../../fixtures/records/version-1.json");
/// No rule can see this use of `jest`, so only a run shows that it breaks.
const UNMOVABLE: &str = "test('evaluates', () => {\n  expect(eval('typeof jest.fn')).toBe('function');\n});\n";

fn migrate<'a>(more: &[&'a str]) -> Vec<&'a str> {
    [&["migrate", "--to", "vitest"], more].concat()
}
