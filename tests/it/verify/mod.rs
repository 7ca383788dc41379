//! `mockmod verify`, `migrate --verify` and `--keep-green`.

mod comparing;
#[cfg(unix)]
mod failing_runners;
mod migrating;

const RECORD: &str = ".mockmod/record.json";
const RECORD_OF_VERSION_1: &str = include_str!("../../../fixtures/records/version-1.json");
