//! The platforms whose presets mock, compile or drive everything through Jest's own interfaces.

use crate::plan::{Diagnostic, Severity};
use crate::project::config::{Data, Setting};
use crate::project::jest;
use crate::project::specifier::package_name;
use crate::text::lists;

/// No option of Jest: it holds the platform's name, and stands where the config first names one of its packages.
const KEY: &str = "(bound)";
const PLATFORMS: [(&str, &str); 7] = [
    ("React Native", "react-native @react-native/jest-preset @testing-library/react-native @rnx-kit/jest-preset"),
    ("Expo", "jest-expo"),
    ("Detox", "detox"),
    ("Stencil", "@stencil/core"),
    ("Lightning Web Components", "@lwc/jest-preset @lwc/jest-transformer @salesforce/sfdx-lwc-jest"),
    ("jest-puppeteer", "jest-puppeteer jest-environment-puppeteer"),
    ("jest-playwright", "jest-playwright-preset"),
];

/// Marks a config that is for such a platform, and returns whether it is one.
pub(super) fn recognise(settings: &mut Setting) -> bool {
    let platform = |entry: &Setting| {
        let name = jest::specifier(entry.plugin_name()?);
        let only_extends = name.ends_with("extend-expect") || name.ends_with("cleanup-after-each");
        let (title, _) = PLATFORMS.iter().find(|(_, names)| !only_extends && lists(names, package_name(name)))?;
        Some(Setting::new(Data::Text((*title).into()), &entry.place))
    };
    let listed = ["preset", "setupFiles", "testEnvironment"].into_iter().flat_map(|key| settings.items_of(key));
    let transformers = settings.get("transform").into_iter().flat_map(Setting::entries).map(|(_, entry)| entry);
    let Some(mark) = listed.chain(transformers).find_map(platform) else { return false };
    settings.set(KEY, mark);
    true
}

/// Why the tests of a suite with these settings cannot move to Vitest, if they cannot.
pub fn obstacle(settings: &Setting) -> Option<Diagnostic> {
    let mark = settings.get(KEY)?;
    let message = format!("These tests stay on Jest, since Vitest cannot run the set-up of {}", mark.as_text()?);
    let help = "Keep Jest for them. Tests that do not need it can move once a config without it runs them.";
    Some(mark.place.diagnostic("platform-stays-on-jest", Severity::Manual, message, help.into()))
}
