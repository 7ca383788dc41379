//! The versions of Node that a project's tests must run on.

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use regex::Regex;

use super::config::Place;
use super::installer::is_classic_lock_file;
use super::package::MANIFEST;
use super::script::lines::{Format, Origin};
use super::script::runs::Commands;
use super::script::yaml;
use crate::settings::Settings;
use crate::text::lists;
use crate::{git, paths};

const LTS_NAMES: [(&str, u32); 6] =
    [("erbium", 12), ("fermium", 14), ("gallium", 16), ("hydrogen", 18), ("iron", 20), ("jod", 22)];
const VERSION_KEYS: &str = "node node-version node_version nodeVersion NODE_VERSION node-versions node_js versionSpec";

/// After the name of an image, or of a tool in a list of tools.
static NAMED: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(
        r#"(?m)(?:(?:^FROM (?:--\S+ )*|(?:image|container): ["']?)(?:\S+/)?node:|^node(?:js)? +(?:= *["'])?)([\w./]+)"#,
    )
    .ok()
});

#[derive(Clone, Debug)]
pub struct Pin {
    pub major: u32,
    /// `None` for the newest of that major version.
    pub minor: Option<u32>,
    /// Whether newer ones are allowed too, as `engines` may say.
    pub is_floor: bool,
    pub place: Place,
}

impl fmt::Display for Pin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}", self.major)?;
        self.minor.map_or(Ok(()), |minor| write!(formatter, ".{minor}"))
    }
}

pub fn find(tops: &[PathBuf], boundary: &Path, commands: &Commands, settings: &Settings) -> Vec<Pin> {
    let mut pins = Vec::new();
    let mut folders: Vec<&Path> = tops.iter().flat_map(|top| git::ancestors(top)).collect();
    folders.retain(|folder| folder.starts_with(boundary));
    for folder in folders {
        for start in [".nvmrc", ".node-version"].map(|name| Place::read(&folder.join(name))) {
            pins.extend(pin(start.document.text.trim(), &start));
        }
        for name in [".tool-versions", "mise.toml", ".mise.toml"] {
            pins.extend(named_in(&Place::read(&folder.join(name))));
        }
        pins.extend(of_manifest(&Place::read(&folder.join(MANIFEST))));
        pins.extend(settings.may_run_project_code.then(|| of_classic_yarn(folder)).flatten());
    }
    // Yarn 1 refuses to install a package whose `engines` exclude the Node that runs it, so an install counts too.
    let is_strict = pins.iter().any(|pin| paths::name(pin.place.path()) == "yarn.lock");
    let mut files: Vec<(&Place, Format)> = Vec::new();
    for (index, line) in commands.lines.iter().enumerate() {
        let Origin::File { place, format, .. } = &line.origin else { continue };
        let runs_tests = || (0..line.calls.len()).any(|at| commands.may_run_tests((index, at)));
        let is_new = files.last().is_none_or(|(last, _)| last.path() != place.path());
        if is_new && (runs_tests() || (is_strict && line.text.contains("yarn"))) {
            files.push((place, *format));
        }
    }
    for (start, format) in files {
        pins.extend(named_in(start));
        let scalars = if format == Format::Pipeline { yaml::scalars(&start.document.text) } else { Vec::new() };
        let versions = scalars.iter().filter(|scalar| lists(VERSION_KEYS, scalar.key()));
        pins.extend(versions.filter_map(|scalar| pin(&scalar.value, &start.with_range(scalar.range.clone()))));
    }
    pins
}

fn pin(text: &str, place: &Place) -> Option<Pin> {
    let name = text.to_lowercase();
    let named = LTS_NAMES.iter().find(|(lts, _)| name.trim_start_matches("lts/") == *lts).map(|(_, major)| *major);
    let mut numbers = text.trim_start_matches(['v', '^', '~', '>', '=', ' ']).split(|it: char| !it.is_ascii_digit());
    let major = named.or_else(|| numbers.next()?.parse().ok())?;
    let is_floor = text.contains("||") || (text.starts_with('>') && !text.contains('<'));
    let minor = numbers.next().and_then(|minor| minor.parse().ok()).filter(|_| !text.starts_with(['^', '>']));
    Some(Pin { major, minor: minor.filter(|_| !is_floor), is_floor, place: place.clone() })
}

fn named_in(start: &Place) -> Vec<Pin> {
    let found = NAMED.iter().flat_map(|named| named.captures_iter(&start.document.text));
    found.filter_map(|found| found.get(1)).filter_map(|it| pin(it.as_str(), &start.with_range(it.range()))).collect()
}

fn of_manifest(start: &Place) -> Vec<Pin> {
    let scalars = yaml::scalars(&start.document.text);
    let versions = scalars.iter().filter(|it| it.path == ["volta", "node"] || it.path == ["engines", "node"]);
    versions.filter_map(|scalar| pin(&scalar.value, &start.with_range(scalar.range.clone()))).collect()
}

/// The Node of this machine, which is the one that will run the install.
fn of_classic_yarn(folder: &Path) -> Option<Pin> {
    let start = Place::read(&folder.join("yarn.lock"));
    if !is_classic_lock_file(&start.document.text) {
        return None;
    }
    let output = Command::new("node").arg("--version").stdin(Stdio::null()).output().ok()?;
    pin(String::from_utf8_lossy(&output.stdout).trim(), &start)
}
