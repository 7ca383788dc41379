//! Works out what a config file exports without running it.
//!
//! This is an interpreter for the part of JavaScript that configs are written in. It starts nothing and
//! writes nothing, and what it cannot work out becomes an unknown value.

mod effects;
mod expressions;
mod library;
mod methods;
mod modules;
mod statements;
mod tools;
mod value;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use oxc_allocator::Allocator;
use rustc_hash::FxHashMap;

pub use self::effects::Effect;
use self::value::{Value, default_export};
use super::setting::{Place, Setting};
use crate::paths;

/// Far more than any real config takes. They end loops and recursion that would not end.
const MAX_STEPS: usize = 300_000;
const MAX_DEPTH: usize = 120;
const MAX_LENGTH: usize = 1 << 16;

/// What a config can see of the world.
#[derive(Clone, Copy)]
pub struct Surroundings<'s> {
    pub cwd: &'s Path,
    /// No file outside this folder is read, but for installed packages.
    pub boundary: &'s Path,
    /// The variables that the script sets. All others count as unset.
    pub variables: &'s [(String, String)],
}

#[derive(Clone, Debug)]
pub struct Evaluated {
    pub settings: Setting,
    /// The other files that were loaded for it.
    pub loaded: BTreeSet<PathBuf>,
    pub effects: Vec<Effect>,
    /// The unset variables that it asked for, and where.
    pub variables_read: BTreeMap<String, Place>,
    /// A statement that could not be followed, and that may have changed the result.
    pub skipped: Option<Place>,
    /// For the reader to fill in: the options that are different in CI.
    pub in_ci: Vec<(String, Setting)>,
}

struct Evaluator<'a> {
    allocator: &'a Allocator,
    surroundings: Surroundings<'a>,
    modules: FxHashMap<PathBuf, Value<'a>>,
    variables: BTreeMap<String, Value<'a>>,
    variables_read: BTreeMap<String, Place>,
    effects: Vec<Effect>,
    /// What the statement in hand has reached outside the config, if anything.
    touched: Option<String>,
    /// Whether the function that the config exports is running.
    is_in_export: bool,
    skipped: Option<Place>,
    steps: usize,
    depth: usize,
}

/// The error is the cause, worded to follow the file's name.
pub fn evaluate(file: &Path, surroundings: Surroundings) -> Result<Evaluated, String> {
    let allocator = Allocator::default();
    let mut evaluator = Evaluator::new(&allocator, surroundings);
    let exported = evaluator.load(file)?;
    let mut config = default_export(&exported.value);
    if matches!(config, Value::Function(_)) {
        let mode = Value::from_json(&serde_json::json!({ "mode": "test", "command": "serve" }), &exported.place);
        // Vite passes a mode to a config's function, and Babel passes these.
        for name in ["env", "cache", "assertVersion"] {
            mode.put(name, Value::Foreign(format!("babel.{name}").into()).at(&exported.place));
        }
        evaluator.is_in_export = true;
        // The second is for the options of a Babel preset.
        config = evaluator.call(&config, vec![mode, Value::object([])], &exported.place);
    }
    Ok(Evaluated {
        settings: config.export(&exported.place),
        loaded: evaluator.modules.keys().filter(|path| *path != file).cloned().collect(),
        effects: evaluator.effects,
        variables_read: evaluator.variables_read,
        skipped: evaluator.skipped,
        in_ci: Vec::new(),
    })
}

/// The settings of another tool's config, which is run in its own folder and with no variable set.
pub fn settings_in(file: &Path, boundary: &Path) -> Option<Setting> {
    Some(evaluate(file, Surroundings { cwd: paths::parent(file), boundary, variables: &[] }).ok()?.settings)
}

/// What the function under a dotted key of the file's export returns, if it can be followed to its end.
pub fn result_of(file: &Path, boundary: &Path, dotted: &str, arguments: &[serde_json::Value]) -> Option<Setting> {
    let allocator = Allocator::default();
    let mut evaluator = Evaluator::new(&allocator, Surroundings { cwd: paths::parent(file), boundary, variables: &[] });
    let exported = evaluator.load(file).ok()?;
    let function = dotted.split('.').try_fold(default_export(&exported.value), |value, key| value.own(key))?;
    let arguments = arguments.iter().map(|argument| Value::from_json(argument, &exported.place)).collect();
    let result = evaluator.call(&function, arguments, &exported.place);
    evaluator.skipped.is_none().then(|| result.export(&exported.place))
}

/// Whether the file's `module.exports` is a function.
pub fn exports_function(file: &Path, surroundings: Surroundings) -> bool {
    let allocator = Allocator::default();
    let exported = Evaluator::new(&allocator, surroundings).load(file);
    exported.is_ok_and(|exported| matches!(exported.value, Value::Function(_)))
}

impl<'a> Evaluator<'a> {
    fn new(allocator: &'a Allocator, surroundings: Surroundings<'a>) -> Self {
        let given = surroundings.variables.iter().map(|(name, value)| (name.clone(), Value::text(value)));
        Self {
            allocator,
            surroundings,
            modules: FxHashMap::default(),
            variables: [("NODE_ENV".into(), Value::text("test"))].into_iter().chain(given).collect(),
            variables_read: BTreeMap::new(),
            effects: Vec::new(),
            touched: None,
            is_in_export: false,
            skipped: None,
            steps: 0,
            depth: 0,
        }
    }

    /// Runs one step, unless the evaluation has gone on too long or too deep.
    fn step<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.steps >= MAX_STEPS || self.depth >= MAX_DEPTH {
            return None;
        }
        self.steps += 1;
        self.depth += 1;
        let result = run(self);
        self.depth -= 1;
        Some(result)
    }

    /// Charges for the size of a new text or list, and gives up on one that is absurdly long.
    fn bounded<'v>(&mut self, value: Value<'v>) -> Value<'v> {
        let length = match &value {
            Value::Text(text) => text.len() / 16,
            Value::List(items) => items.borrow().len(),
            Value::Object(object) => object.slots.borrow().len(),
            _ => 0,
        };
        self.steps += length / 16;
        if length > MAX_LENGTH { Value::Unknown } else { value }
    }

    fn skip(&mut self, place: Place) {
        self.skipped.get_or_insert(place);
    }
}

#[cfg(test)]
mod tests;
