//! The program that the words of a command name.

use super::shell::Word;
use super::{Program, Tool};

/// A program, and how it was named.
pub struct Launch {
    pub program: Program,
    /// The index of the first word after its name.
    pub after: usize,
    pub node_options: Vec<String>,
    pub tool: Option<Tool>,
    /// `None` for all the words after its name.
    pub arguments: Option<Vec<Word>>,
    pub lacks_dashes: bool,
}

impl Launch {
    pub fn new(program: Program, after: usize) -> Self {
        Self { program, after, node_options: Vec::new(), tool: None, arguments: None, lacks_dashes: false }
    }
}

pub fn text_at(words: &[Word], index: usize) -> &str {
    words.get(index).map_or("", |word| word.text.as_str())
}

/// The name of an installed command, however the way to it is spelled. Any other word stays as it is.
pub fn command_name(text: &str) -> &str {
    let inner = text.strip_prefix("$(").and_then(|inner| inner.strip_suffix(')')).unwrap_or(text);
    let looked_up = ["yarn bin ", "which ", "command -v "].iter().find_map(|command| inner.strip_prefix(command));
    let in_folder = text.rsplit_once(['/', '\\']).filter(|(folder, _)| {
        let folder = folder.to_lowercase();
        folder.contains("node_modules") || (folder.contains("bin") && folder.contains(['$', ' ']))
    });
    match (looked_up, in_folder) {
        (Some(name), _) if !name.contains(['/', ' ']) => name,
        (_, Some((_, file))) => [".js", ".mjs", ".cjs", ".cmd"].iter().fold(file, |it, end| it.trim_end_matches(end)),
        _ => text.split_once('@').filter(|(name, _)| !name.is_empty()).map_or(text, |(name, _)| name),
    }
}
