//! The small Vite plugins that a config may need.

use super::draft::Draft;
use crate::setup::js::Js;

pub struct Plugin {
    name: &'static str,
    why: &'static str,
    hook: String,
}

impl Plugin {
    /// `body` gets the `code` and `id` of each of the project's files for which `passes_over` is false.
    pub fn transform(name: &'static str, why: &'static str, passes_over: &str, body: &str) -> Self {
        let hook = format!(
            "transform(code, id) {{\n    if ({passes_over} || id.includes('/node_modules/')) return;\n    {body}\n  }}"
        );
        Self { name, why, hook }
    }

    /// `body` returns the code that stands for a file with one of the extensions.
    pub fn load(name: &'static str, why: &'static str, extensions: &[&str], body: &str) -> Self {
        let endings: Vec<_> = extensions.iter().map(|extension| crate::project::pattern::escape(extension)).collect();
        let hook = format!("load(id) {{\n    if (!/\\.({})$/.test(id)) return;\n    {body}\n  }}", endings.join("|"));
        Self { name, why, hook }
    }

    pub fn add(self, config: &mut Js, draft: &mut Draft) {
        let Self { name, why, hook } = self;
        let title: String = name
            .chars()
            .flat_map(|letter| letter.is_uppercase().then_some('-').into_iter().chain(letter.to_lowercase()))
            .collect();
        let code =
            |name: &str| format!("// {why}\nconst {name} = {{\n  name: '{title}',\n  enforce: 'pre',\n  {hook},\n}};");
        // Projects of one config may need the same plugin with other options.
        let is_free = |name: &String| {
            draft.head.blocks.iter().all(|block| *block == code(name) || !block.contains(&format!("const {name} =")))
        };
        let mut names = [name.to_string()].into_iter().chain((2..).map(|count: u32| format!("{name}{count}")));
        let name = names.find(is_free).unwrap_or_default();
        draft.head.add(code(&name));
        config.push("plugins", Js::code(name));
    }
}
