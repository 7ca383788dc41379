//! What keeps mocks working where Node's own `require()` loads the code.

mod hand_over;
pub mod loaders;
mod packages;
pub mod sharing;
pub mod support_file;

use crate::engine::Table;

pub const ACTIONS: Table = &[
    ("hand-over-compiled", hand_over::hand_over_compiled),
    ("reload-packages", packages::reload_packages),
    ("automock-whole-exports", packages::automock_whole_exports),
    ("check-builtin-prefix", packages::check_builtin_prefix),
    ("extend-mocks-to-require", sharing::extend_mocks_to_require),
    ("inline-packages", sharing::inline_packages),
    ("share-instance", sharing::share_instance),
];
