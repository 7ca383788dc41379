//! Test environments, under the names that each runner has for them.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::embedded::table;
use crate::text::lists;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Environment {
    /// Vitest's name for it.
    pub name: String,
    /// As Jest's `testEnvironment` has it.
    pub jest_name: String,
    pub vitest_package: Option<String>,
    pub jest_package: Option<String>,
    /// Other environments of Jest's that it can stand in for.
    #[serde(default)]
    variants: String,
}

pub static ALL: LazyLock<Vec<Environment>> = table!("rules/frameworks/environments.yml");

/// The one that either runner calls so.
pub fn named(name: &str) -> Option<&'static Environment> {
    let name = name.strip_prefix("jest-environment-").unwrap_or(name);
    ALL.iter().find(|it| it.name == name || it.jest_name == name || lists(&it.variants, name))
}

/// One that is not known keeps its name.
pub fn jest_name(name: &str) -> &str {
    named(name).map_or(name, |environment| &environment.jest_name)
}

/// Node has these, and the window of Jest's jsdom does not. Vitest takes none of them away.
pub const HIDDEN_BY_JSDOM: &str = "BroadcastChannel CompressionStream DecompressionStream MessageChannel MessagePort \
    ReadableStream Request Response TextDecoder TextDecoderStream TextEncoder TextEncoderStream TransformStream \
    WritableStream fetch setImmediate structuredClone";
/// Under Jest, these are jsdom's or a realm's own copies, or were missing until some release.
pub const REPLACED_BY_JSDOM: &str = "AbortController AbortSignal ArrayBuffer Blob Buffer Crypto CryptoKey File \
    FormData Headers SubtleCrypto URL URLSearchParams Uint8Array Uint32Array clearImmediate crypto";

/// Whether assigning to this member of the window does nothing under this major version of Jest.
pub fn is_read_only_in_jsdom(name: &str, jest: u32) -> bool {
    const ALWAYS: &str = "window top document location history navigator localStorage sessionStorage customElements";
    lists(ALWAYS, name) || name == "crypto" && jest >= 29
}

/// Whether deleting it does nothing either.
pub fn is_permanent_in_jsdom(name: &str, jest: u32) -> bool {
    jest >= 30 && ["window", "top", "document", "location"].contains(&name)
}
