//! What the tests of a whole platform need of the config.

mod angular;
mod next;
mod react_app;
mod svelte;
pub mod variables;
mod vue;

pub use self::angular::is_compiled as is_angular;
pub use self::vue::has_vue_jsx;
use super::draft::{Draft, JestSuite, Script};
use crate::setup::js::Js;

/// The transformers whose work is done here.
pub const TRANSFORMERS: &str =
    "@vue/vue3-jest @vue/vue2-jest vue-jest vue3-jest jest-vue-preprocessor svelte-jester jest-transform-svelte";

pub fn add(old: &JestSuite, setup: &mut Script, config: &mut Js, draft: &mut Draft) {
    angular::add(old, setup, config, draft);
    vue::add(old, config, draft);
    svelte::add(old, config, draft);
    next::add(old, setup);
    react_app::add(old, setup, draft);
}
