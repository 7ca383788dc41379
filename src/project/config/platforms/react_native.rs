//! React Native and Expo, whose presets mock a whole platform through Jest's own loader.

use crate::plan::{Diagnostic, Severity};
use crate::project::config::jest;
use crate::project::config::setting::{Data, Setting};
use crate::project::specifier::package_name;
use crate::text::lists;

/// No option of Jest: it stands where the config first names the platform.
const KEY: &str = "(react-native)";
const PACKAGES: &str =
    "react-native @react-native/jest-preset jest-expo @testing-library/react-native @rnx-kit/jest-preset";

/// Marks a config that is for React Native, and returns whether it is one.
pub(super) fn recognise(settings: &mut Setting) -> bool {
    let is_native = |entry: &&Setting| {
        let name = entry.as_text().map(jest::specifier).unwrap_or_default();
        lists(PACKAGES, package_name(name)) && !name.ends_with("extend-expect") && !name.ends_with("cleanup-after-each")
    };
    let mut entries = ["preset", "setupFiles", "testEnvironment"].into_iter().flat_map(|key| settings.items_of(key));
    let Some(place) = entries.find(is_native).map(|entry| entry.place.clone()) else { return false };
    settings.set(KEY, Setting::new(Data::Bool(true), &place));
    true
}

/// Why the tests of a suite with these settings cannot move to Vitest, if they cannot.
pub fn obstacle(settings: &Setting) -> Option<Diagnostic> {
    Some(
        settings.get(KEY)?.place.diagnostic(
            "react-native-stays",
            Severity::Manual,
            "These tests stay on Jest, since Vitest cannot run React Native's preset".into(),
            "Keep Jest for them. Tests that need no React Native can move once a config without the preset runs them."
                .into(),
        ),
    )
}
