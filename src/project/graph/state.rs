//! What an installed package remembers once it is loaded, which matters to a test that resets its modules.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use regex::bytes::Regex;

use super::Graph;
use super::scan::{is_in_comment, pattern};
use crate::source::encoding;

const MAX_FILES: usize = 30;
/// Nearly any larger file has a variable of some kind, mostly a cache.
const MAX_SMALL_BYTES: usize = 8 * 1024;

#[derive(Debug, Default)]
pub struct State {
    /// Whether it reads variables as it loads, or makes the one instance that does.
    pub holds_environment: bool,
    /// Whether its entry has variables of its own that change.
    pub has_variables: bool,
    /// Whether it has one instance for all, and refuses a name that it has been given before.
    pub has_registry: bool,
}

impl Graph<'_> {
    /// Goes by the lines that are not indented, since they run as the package loads.
    pub fn state_of(&self, entry: &Path) -> Arc<State> {
        static SIGNS: LazyLock<[Regex; 5]> = LazyLock::new(|| {
            [
                r"process\.env(?:\.(?:[^N]|N[^O]|NO[^D]|NODE_[^E])|[^.])",
                r"(?m)^(?:if|const|let|var|exports|module)\b[^\n{>]{0,200}process\.env(?:[^.]|\.(?:[^N]|NODE_[^E]))",
                r"(?m)^[\w.= ]*export[\w.= ]* new [\w.]*[A-Z]\w*\(",
                r"(?m)^(?:(?:export )?let \w|(?:const|var) \w+ = (?:new (?:Map|Set)\(\)|\[\]|\{\};?$))",
                r"(?i)already (?:been|have|registered|defined|exists)|overwrite\w*error|cannot overwrite",
            ]
            .map(pattern)
        });
        let [reads_variable, reads_on_load, exports_instance, has_variable, refuses_twice] = &*SIGNS;
        self.installed.states.get(entry, |entry| {
            let files = self.own_files(entry, MAX_FILES);
            let texts: Vec<Vec<u8>> = files.iter().filter_map(|file| encoding::read_bytes(file).ok()).collect();
            let holds = |sign: &Regex, code: &[u8]| sign.find_iter(code).any(|it| !is_in_comment(code, it.start()));
            let any = |sign: &Regex| texts.iter().any(|code| holds(sign, code));
            let has_instance = any(exports_instance);
            State {
                holds_environment: any(reads_on_load) || has_instance && any(reads_variable),
                has_variables: texts.first().is_some_and(|it| it.len() <= MAX_SMALL_BYTES && holds(has_variable, it)),
                has_registry: has_instance && any(refuses_twice),
            }
        })
    }
}
