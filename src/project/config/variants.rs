//! Names the configs of one folder, so that each gets a file of its own under the other runner.

use std::collections::BTreeSet;

use super::{Config, standard_file};
use crate::text::lists;

/// In each folder the config of the `test` script is the main one, or else the one with the usual name.
pub fn name(configs: &mut [Config]) {
    let mut order: Vec<usize> = (0..configs.len()).collect();
    order.sort_by_cached_key(|index| {
        let config = &configs[*index];
        let is_usual =
            config.file.as_ref().is_none_or(|file| standard_file(&config.home, config.runner).as_ref() == Some(file));
        (!is_usual, !config.calls.iter().any(|(script, _)| script == "test"), !config.overrides.is_empty())
    });
    let mut taken = BTreeSet::new();
    for index in order {
        let config = &mut configs[index];
        let telling = |name: &str| {
            let words = name.split(|letter: char| !letter.is_alphanumeric());
            let words: Vec<_> =
                words.filter(|word| !word.is_empty() && !lists("jest vitest vite config test package", word)).collect();
            Some(words.join("-")).filter(|name| !name.is_empty())
        };
        let of_file = config.file.as_ref().and_then(|file| telling(file.file_stem()?.to_str()?));
        let of_script = config.calls.first().and_then(|(script, _)| telling(script));
        let names = [None, of_file, of_script].into_iter().chain((2..).map(|count: u32| Some(count.to_string())));
        config.variant =
            names.into_iter().find(|name| taken.insert((config.runner, config.home.clone(), name.clone()))).flatten();
    }
}
