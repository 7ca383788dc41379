//! How a Jest project is read.

mod compilers;
mod computed;
mod corrections;
pub mod defaults;
pub mod launchers;
mod merging;
mod options;
mod overrides;
pub mod platforms;
mod presets;
mod reading;
pub mod release;
mod suite;

pub use compilers::compiler_named;
pub use computed::JEST_ONLY_OPTIONS;
pub use corrections::map_as_observed;
pub use options::{Options, ROOT_DIR, environment, own_file, root_of, specifier, with_root};
pub use overrides::is_override;
pub use reading::Jest;
pub use suite::{snapshot_path, version};
