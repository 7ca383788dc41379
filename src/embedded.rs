//! Code and data that stand in files of their own, and are built into the program.

/// The code in a file of `support/snippets/`, without the white space around it.
macro_rules! snippet {
    ($name:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/support/snippets/", $name)).trim_ascii()
    };
}

/// A `LazyLock` of what a YAML file holds, so that it is parsed only by a run that needs it.
macro_rules! table {
    ($path:literal) => {
        std::sync::LazyLock::new(|| {
            let text = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $path));
            serde_saphyr::from_str(text).expect("the built-in file is valid")
        })
    };
}

pub(crate) use {snippet, table};
