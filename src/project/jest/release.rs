//! Behaviour that only some releases within one major version of Jest have.

use crate::project::suite::Suite;
use crate::source::encoding;

/// Whether `restoreAllMocks` also resets plain mocks, as it does from Jest 29.4.3 to 29.6.2.
pub fn restoring_also_resets(suite: &Suite) -> bool {
    let is_affected = |version: &str| {
        let parts: Vec<u32> = version.split('.').map_while(|part| part.parse().ok()).collect();
        (vec![29, 4, 3]..vec![29, 6, 3]).contains(&parts)
    };
    let field = |file: &str, pointer: &str| {
        suite.home.ancestors().find_map(|folder| {
            let json: serde_json::Value = serde_json::from_str(&encoding::read(&folder.join(file)).ok()?.text).ok()?;
            json.pointer(pointer)?.as_str().map(String::from)
        })
    };
    suite.version == 29
        && field("node_modules/jest-mock/package.json", "/version")
            .or_else(|| field("node_modules/jest/package.json", "/version"))
            .or_else(|| field("package-lock.json", "/packages/node_modules~1jest-mock/version"))
            .or_else(|| field("package.json", "/devDependencies/jest"))
            .is_some_and(|version| is_affected(&version))
}
