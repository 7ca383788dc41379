//! What a rewritten file asks of the project's set-up.

use serde::{Deserialize, Serialize};

pub const COMMONJS_SUPPORT: &str = "vitest.commonjs.mjs";
/// The set-up code for packages that call the global `jest`, which need it only once.
pub const GLOBAL_JEST: &str = "// Some packages call the global `jest` themselves.\nglobalThis.jest = vi;";

/// Rules collect these and `setup` meets them, so neither knows the other. Equal needs count once.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Need {
    /// A setting of the target's config: a dotted key from its top, and a value in JavaScript.
    /// A setting carried over from the old config wins over it.
    Option { key: String, value: String },
    /// One more item of a list in the target's config.
    ListItem { key: String, value: String },
    /// Code for the generated set-up file, which runs before the project's own set-up files.
    SetupCode {
        /// Whole `import` statements.
        #[serde(default)]
        imports: Vec<String>,
        code: String,
    },
    /// A file to write beside the config. One marked `setup` runs before every other set-up file.
    SupportFile { name: String, text: String, setup: bool },
    /// A development dependency, added unless the project has it.
    AddPackage { name: String, range: String },
    /// A package that goes when the old runner does.
    RemovePackage { name: String },
    /// A package that must stay although the old runner goes.
    KeepPackage { name: String },
    /// An entry for `types` in `tsconfig.json`, where that list exists.
    Types { name: String },
}

impl Need {
    /// The set-up file that extends mocks and mappings to `require()`.
    pub fn commonjs_support() -> Self {
        let text = include_str!("../support/vitest.commonjs.mjs").into();
        Self::SupportFile { name: COMMONJS_SUPPORT.into(), text, setup: true }
    }
}
