//! One place where test code replaces a module's exports.

use crate::project::graph::ModuleId;
use crate::source::NodeId;

/// The object of a module that is in hand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    /// The namespace, or all that `require()` gives.
    Whole,
    /// The default export of a module that is not compiled from an ES module of the project.
    Default,
    /// `fs.promises`, which is a module too.
    Promises,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// `module.key = …` in this file, or an assignment to an imported name. The node is what is assigned to.
    Assigned(NodeId),
    /// A spy, or a property that is defined anew.
    Redefined,
    /// Any other write, such as `Object.assign` or an assignment in another file.
    Written,
    /// The module goes where it cannot be followed.
    Unknown,
}

#[derive(Clone)]
pub struct Change {
    pub module: ModuleId,
    pub specifier: String,
    /// Whether `require()` gave the module.
    pub is_required: bool,
    pub part: Part,
    /// `None` if it may be any.
    pub key: Option<String>,
    pub way: Way,
    /// Where in this file the module is changed or handed on.
    pub site: NodeId,
    /// The identifier that first holds the module in this file.
    pub holder: Option<NodeId>,
}
