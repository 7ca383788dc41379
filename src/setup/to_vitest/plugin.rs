//! The small Vite plugins that a config may need.

use super::draft::Draft;
use crate::project::escape;
use crate::setup::js::Js;

const IN_PACKAGE: &str = " || id.includes('/node_modules/')";

pub struct Plugin {
    name: &'static str,
    why: &'static str,
    hook: String,
}

impl Plugin {
    /// `hook` is a whole method.
    pub fn new(name: &'static str, why: &'static str, hook: String) -> Self {
        Self { name, why, hook: if hook.contains("await ") { format!("async {hook}") } else { hook } }
    }

    /// `body` gets the `code` and `id` of each of the project's files for which `passes_over` is false.
    pub fn transform(name: &'static str, why: &'static str, passes_over: &str, body: &str) -> Self {
        let hook = format!("transform(code, id) {{\n    if ({passes_over}{IN_PACKAGE}) return;\n    {body}\n  }}");
        Self::new(name, why, hook)
    }

    /// `body` returns the code that stands for a file with one of the extensions.
    pub fn load(name: &'static str, why: &'static str, extensions: &[&str], body: &str) -> Self {
        let endings = extensions.iter().map(|extension| escape(extension)).collect::<Vec<_>>().join("|");
        Self::new(name, why, format!("load(id) {{\n    if (!/\\.({endings})$/.test(id)) return;\n    {body}\n  }}"))
    }

    /// Has it take the files of inlined packages as well.
    pub fn in_packages_too(self) -> Self {
        Self { hook: self.hook.replacen(IN_PACKAGE, "", 1), ..self }
    }

    pub fn add(self, config: &mut Js, draft: &mut Draft) {
        let Self { name, why, hook } = self;
        let dashed = |letter: char| letter.is_uppercase().then_some('-').into_iter().chain(letter.to_lowercase());
        let title: String = name.chars().flat_map(dashed).collect();
        let code =
            |name: &str| format!("// {why}\nconst {name} = {{\n  name: '{title}',\n  enforce: 'pre',\n  {hook},\n}};");
        config.push("plugins", Js::code(draft.head.declare(name, code)));
    }
}
