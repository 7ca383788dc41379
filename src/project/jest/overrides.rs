//! The options that a script's flags set over those of its Jest config.

use std::path::Path;

use serde_json::Value;

use crate::frameworks::Runner;
use crate::paths;
use crate::project::config::Overrides;
use crate::project::script::flags::Flag;
use crate::text::lists;

/// Jest's flags that make another config of the one that they override.
const OVERRIDES: &str = "automock clearMocks coverageThreshold globalSetup globalTeardown globals injectGlobals \
    moduleDirectories moduleFileExtensions moduleNameMapper modulePathIgnorePatterns modulePaths preset projects \
    resetMocks resetModules resolver restoreMocks rootDir roots runner setupFiles setupFilesAfterEnv \
    snapshotSerializers testEnvironmentOptions testMatch testPathIgnorePatterns testRegex testRunner testURL timers \
    transform transformIgnorePatterns";

pub fn is_override(flag: &Flag) -> bool {
    // That is how a script lifts the thresholds while it runs only some of the tests.
    let lifts_thresholds = flag.name == "coverageThreshold" && flag.value() == Some("{}");
    lists(OVERRIDES, &flag.name) && !lifts_thresholds
}

pub fn of(flags: &[Flag], home: &Path) -> Overrides {
    let mut overrides = Overrides::new();
    for flag in flags.iter().filter(|flag| is_override(flag)) {
        let value = match flag.value() {
            _ if Runner::Jest.framework().flags.with_list.contains(&flag.name) => {
                let earlier = overrides.get(&flag.name).and_then(Value::as_array).cloned().unwrap_or_default();
                earlier.into_iter().chain(flag.values.iter().map(|word| word.text.as_str().into())).collect()
            }
            Some(path) if flag.name == "rootDir" => paths::text(&paths::join(home, path)).into(),
            Some(text) => serde_json::from_str(text).unwrap_or_else(|_| text.into()),
            None => true.into(),
        };
        overrides.insert(flag.name.clone(), value);
    }
    overrides
}
