//! The modules that a walk has come to.

use super::ModuleId;

#[derive(Clone, Default)]
pub struct Reach {
    /// Nearest first, in an order that is the same on every run.
    pub modules: Vec<ModuleId>,
    has: Vec<bool>,
}

impl Reach {
    pub fn contains(&self, id: ModuleId) -> bool {
        self.has.get(id.0) == Some(&true)
    }

    /// Says whether it was new.
    pub fn add(&mut self, id: ModuleId) -> bool {
        let is_new = !self.contains(id);
        if is_new {
            self.has.resize(self.has.len().max(id.0 + 1), false);
            self.has[id.0] = true;
            self.modules.push(id);
        }
        is_new
    }
}
