//! What a file's name and place say that it is.

use std::path::Path;

pub const SCRIPT_EXTENSIONS: [&str; 8] = ["js", "jsx", "ts", "tsx", "mjs", "cjs", "mts", "cts"];

pub fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

pub fn is_script(path: &Path) -> bool {
    SCRIPT_EXTENSIONS.contains(&extension(path))
}

pub fn is_typescript(path: &Path) -> bool {
    matches!(extension(path), "ts" | "tsx" | "mts" | "cts")
}

pub fn is_declaration(path: &Path) -> bool {
    path.file_stem().and_then(|stem| Path::new(stem).extension()).is_some_and(|extension| extension == "d")
}

pub fn is_installed(file: &Path) -> bool {
    file.iter().any(|part| part == "node_modules")
}

pub fn name(file: &Path) -> &str {
    file.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}
