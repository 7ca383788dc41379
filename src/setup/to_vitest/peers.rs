//! What the new Vitest and Vite ask of the project's Node and of its other packages.

use std::path::Path;

use super::packages::RELEASES;
use crate::project::config::setting::Place;
use crate::project::package::{MANIFEST, Package, version_in};
use crate::setup::changes::Changes;
use crate::setup::dependencies;
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::source::encoding;

const NODE_TYPES: &str = "@types/node";
/// Vite 8's optional peers, with the oldest version of each that it takes. Tests use none of them through Vite.
const VITE_PEERS: [(&str, (u32, u32)); 7] = [
    ("esbuild", (0, 27)),
    ("jiti", (1, 21)),
    ("less", (4, 0)),
    ("sass", (1, 70)),
    ("terser", (5, 16)),
    ("tsx", (4, 8)),
    ("yaml", (2, 4)),
];

/// `None` for a project that has Vitest already, and has settled all this.
fn oldest_node(migration: &Migration, holder: &Package) -> Option<u32> {
    let release = RELEASES.iter().find(|release| release.0 == migration.layout.target_version);
    release.map(|release| release.3).filter(|_| holder.declared("vitest").is_none())
}

/// Node's types are an optional peer of Vite and Vitest, and npm refuses to install beside older ones.
pub fn lift_types(migration: &Migration, holder: &Package, changes: &mut Changes) {
    let own = holder.declared(NODE_TYPES).filter(|range| !range.starts_with('>'));
    let (Some(oldest), Some(own), Some((major, minor))) =
        (oldest_node(migration, holder), own, own.and_then(version_in))
    else {
        return;
    };
    let is_accepted =
        major >= 24 || (major >= oldest && major.is_multiple_of(2) && (minor >= 19 || own.starts_with('^')));
    if !is_accepted {
        let range = format!("^{}.19.0", major.next_multiple_of(2).max(oldest).min(22));
        let list =
            if holder.manifest["devDependencies"][NODE_TYPES].is_string() { "devDependencies" } else { "dependencies" };
        dependencies::edit(holder, changes, |manifest| manifest.set(&[list, NODE_TYPES], &range.into()));
    }
}

/// npm refuses to install Vite beside an older version of one of its optional peers, unless it is overridden.
pub fn allow_older_peers(migration: &Migration, holder: &Package, installed_in: &Path, changes: &mut Changes) {
    let root = migration.layout.packages_of(installed_in).next();
    let Some(root) = root.filter(|_| holder.declared("vite").is_none()) else { return };
    for (name, oldest) in VITE_PEERS {
        let Some((range, version)) = holder.declared(name).and_then(|range| Some((range, version_in(range)?))) else {
            continue;
        };
        let can_rise = range.starts_with('>') || (range.starts_with('^') && version.0 == oldest.0 && version.0 > 0);
        if version < oldest && !can_rise && !root.manifest["overrides"]["vite"].is_string() {
            let own = if root.declared(name).is_some() { format!("${name}") } else { range.into() };
            dependencies::edit(root, changes, |manifest| manifest.set(&["overrides", "vite", name], &own.into()));
        }
    }
}

/// `Some` if it had something to say.
pub fn note_too_old(migration: &Migration, holder: &Package, changes: &mut Changes) -> Option<()> {
    let oldest = oldest_node(migration, holder).filter(|_| migration.settings.runner_version.is_none())?;
    let folders = migration.layout.packages_of(&holder.folder).map(|package| &package.folder);
    let files = folders.flat_map(|folder| [".nvmrc", ".node-version", MANIFEST].map(|name| folder.join(name)));
    let (pinned, place) = files.into_iter().find_map(|file| {
        let text = encoding::read(&file).ok()?.text;
        let (pin, range) = match file.ends_with(MANIFEST) {
            true => {
                let manifest = Literal::json(text.clone());
                let node = ["volta", "engines"].iter().find_map(|key| manifest.node(&[key, "node"]))?;
                (node.text?, node.whole)
            }
            false => (text.trim().into(), 0..0),
        };
        let (major, _) = version_in(&pin).filter(|(major, _)| *major < oldest)?;
        Some((major, Place::start_of(&file, text).with_range(range)))
    })?;
    let message = format!(
        "Vitest {} needs Node {oldest} or later, and this allows Node {pinned}",
        migration.layout.target_version
    );
    changes.note(
        &place,
        "node-too-old",
        message,
        "Run the tests on a newer Node, or pass `--runner-version 4`, which runs on Node 20.",
    );
    Some(())
}
