//! The runner's API, as it is called under the runner that a file has.

use crate::engine::Context;

/// The API path of a function that both runners have, such as `jest.mock` or `vi.mock` for `mock`.
pub fn api(cx: &Context, name: &str) -> String {
    format!("{}.{name}", cx.file.suite.runner.framework().api.object)
}

/// How this file spells the runner's object.
pub fn runner_object<'a>(cx: &Context<'a>) -> &'a str {
    let name = cx.file.suite.runner.framework().api.object.as_str();
    cx.api_nodes(name).next().map_or(name, |node| node.text())
}
