//! What a rewritten file asks of the project's set-up.

pub mod angular;
pub mod support;

use serde::{Deserialize, Serialize};

/// Rules collect these and `setup` meets them, so neither knows the other. Equal needs count once.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Need {
    /// A setting of the target's config: a dotted key from its top, and a value in JavaScript.
    /// A setting carried over from the old config wins over it.
    Option { key: String, value: String },
    /// One more item of a list in the target's config.
    ListItem { key: String, value: String },
    /// Code at the top of the target's config, such as a function that its settings call.
    ConfigCode { code: String },
    /// Code for the generated set-up file, which runs before the project's own set-up files.
    SetupCode {
        /// Whole `import` statements.
        #[serde(default)]
        imports: Vec<String>,
        code: String,
    },
    /// A file to write beside the config. One marked `setup` runs before every other set-up file.
    SupportFile { name: String, text: String, setup: bool },
    /// An installed package that the target must compile and load as it does the project's own files.
    Compile { package: String },
    /// A development dependency, added unless the project has it.
    AddPackage {
        name: String,
        #[serde(default)]
        range: String,
    },
    /// A package that goes when the old runner does.
    RemovePackage { name: String },
    /// A package that must stay although the old runner goes.
    KeepPackage { name: String },
    /// An entry for `types` in `tsconfig.json`, where that list exists.
    Types { name: String },
}

impl Need {
    pub fn option(key: &str, value: &str) -> Self {
        Self::Option { key: key.into(), value: value.into() }
    }

    pub fn setup_code(imports: &[&str], code: &str) -> Self {
        Self::SetupCode { imports: imports.iter().map(ToString::to_string).collect(), code: code.into() }
    }

    /// A support file that runs only when something loads it.
    pub fn file(name: &str, text: &str) -> Self {
        Self::SupportFile { name: name.into(), text: text.into(), setup: false }
    }

    /// An item of Vite's `plugins`.
    pub fn plugin(code: String) -> Self {
        Self::ListItem { key: "plugins".into(), value: code }
    }

    pub fn is_file(&self, wanted: &str) -> bool {
        matches!(self, Self::SupportFile { name, .. } if name == wanted)
    }
}
