//! What the new Vitest and Vite ask of the project's Node and of its other packages.

use std::path::Path;

use serde_json::Value;

use super::tools::TOOLS;
use crate::project::config::Place;
use crate::project::vitest::releases::{self, Release};
use crate::project::{Package, package, version_in};
use crate::setup::changes::Changes;
use crate::setup::dependencies::{self, DEPENDENCIES};
use crate::setup::literal::Literal;
use crate::setup::migration::Migration;
use crate::source::encoding;

const NODE_TYPES: &str = "@types/node";
const NODE_TOO_OLD: &str = "node-too-old";

/// `None` for a project that has Vitest already, and has settled all this.
fn new_release(migration: &Migration, holder: &Package) -> Option<&'static Release> {
    let release = releases::VITEST.iter().find(|release| release.major == migration.layout.target_version);
    release.filter(|_| holder.declared("vitest").is_none())
}

/// npm refuses to install a package beside a version of one of its optional peers that it does not take.
pub fn settle(migration: &Migration, holder: &Package, installed_in: &Path, changes: &mut Changes) {
    let Some((release, root)) = new_release(migration, holder).zip(migration.package_of(installed_in)) else { return };
    // Newer types have syntax that an older TypeScript cannot read, and the project's build must go on.
    match package::version_of(&migration.layout.packages, &holder.folder, "typescript").filter(|it| it.0 < 5) {
        Some(_) => allow_older_types(release, holder, root, changes),
        None => lift_types(release, holder, root, changes),
    }
    allow_older_peers(holder, root, changes);
    allow_as_peer(release, &migration.layout.libraries.range_of("vitest", release.major), holder, root, changes);
}

/// Yarn 1 fails to link Vitest 4.1 where that would get another Vite than the project has.
pub fn share_vite(migration: &Migration, holder: &Package, installed_in: &Path, added: &str, changes: &mut Changes) {
    let layout = migration.layout;
    let Some(root) = layout.packages_of(installed_in).next() else { return };
    let is_newest =
        holder.declared("vite").is_none() && added == layout.libraries.range_of("vite", releases::VITE[0].major);
    let has_both = new_release(migration, holder).is_some_and(|release| release.major == 4);
    if has_both && !is_newest && !releases::has_old_vite(layout, &holder.folder) {
        let range = holder.declared("vite").unwrap_or(added);
        dependencies::edit(root, changes, |manifest| manifest.set(&["resolutions", "**/vitest/vite"], &range.into()));
    }
}

/// The range to take in the place of `own`, if Vite and Vitest refuse that.
fn lifted(release: &Release, own: &str) -> Option<String> {
    let oldest = release.oldest_node().0.max(20);
    let (major, minor) = version_in(own).filter(|_| !own.starts_with('>'))?;
    let can_rise = own.starts_with('^') || !own.contains('.') || own.contains(".x");
    let is_accepted = major >= 24 || (major >= oldest && major.is_multiple_of(2) && (minor >= 19 || can_rise));
    (!is_accepted).then(|| format!("^{}.19.0", major.min(22).next_multiple_of(2).max(oldest)))
}

fn allow_older_types(release: &Release, holder: &Package, root: &Package, changes: &mut Changes) {
    if let Some(range) = holder.declared(NODE_TYPES).filter(|range| lifted(release, range).is_some()) {
        ["vite", "vitest"].into_iter().for_each(|host| allow(root, host, NODE_TYPES, range, changes));
    }
}

/// Has npm give `host` the project's own version of its peer `name`.
fn allow(root: &Package, host: &str, name: &str, range: &str, changes: &mut Changes) {
    let own = if root.declared(name).is_some() { format!("${name}") } else { range.into() };
    if !root.manifest["overrides"][host].is_string() {
        dependencies::edit(root, changes, |manifest| manifest.set(&["overrides", host, name], &own.into()));
    }
}

fn lift_types(release: &Release, holder: &Package, root: &Package, changes: &mut Changes) {
    let lifted = |own: &str| lifted(release, own);
    let own = holder.declared(NODE_TYPES).and_then(lifted);
    if let Some(range) = own.as_deref() {
        let list =
            if holder.manifest["devDependencies"][NODE_TYPES].is_string() { "devDependencies" } else { "dependencies" };
        dependencies::edit(holder, changes, |manifest| manifest.set(&[list, NODE_TYPES], &range.into()));
    }
    // An override must say the same as the dependency.
    let overriding = root.manifest["overrides"][NODE_TYPES].as_str().filter(|range| !range.starts_with('$'));
    if let Some(range) = overriding.and_then(|range| own.or_else(|| lifted(range))) {
        dependencies::edit(root, changes, |manifest| manifest.set(&["overrides", NODE_TYPES], &range.into()));
    }
}

fn allow_older_peers(holder: &Package, root: &Package, changes: &mut Changes) {
    // Vitest 4 brings a Vite of its own where the project's is too old.
    let has_vite = holder.declared("vite").is_some_and(|range| version_in(range).is_none_or(|(major, _)| major >= 6));
    for (host, name, oldest) in TOOLS.peers.iter().filter(|(host, ..)| host != "vite" || !has_vite) {
        let Some((range, version)) = holder.declared(name).and_then(|range| Some((range, version_in(range)?))) else {
            continue;
        };
        let can_rise = range.starts_with('>') || (range.starts_with('^') && version.0 == oldest.0 && version.0 > 0);
        if version < *oldest && !can_rise {
            allow(root, host, name, range, changes);
        }
    }
}

/// Some packages, such as Angular's builder, have another Vitest as an optional peer.
fn allow_as_peer(release: &Release, range: &str, holder: &Package, root: &Package, changes: &mut Changes) {
    const BUILDER: &str = "@angular/build";
    let text = encoding::text_of(&root.folder.join("package-lock.json"));
    let lock: Value =
        text.contains("\"vitest\"").then(|| serde_json::from_str(&text).ok()).flatten().unwrap_or_default();
    let locked = lock["packages"].as_object().into_iter().flatten();
    let locked = locked.filter_map(|(path, entry)| Some((path.rsplit_once("node_modules/")?.1, entry)));
    let builder = package::installed(&holder.folder, BUILDER).map(|it| it.manifest).unwrap_or_default();
    let takes_ours = |range: &str| {
        let is_open = range.contains('>') && !range.contains('<');
        is_open || range.split("||").any(|part| version_in(part.trim()).is_none_or(|(major, _)| major == release.major))
    };
    for (name, manifest) in locked.chain([(BUILDER, &builder)]) {
        if manifest["peerDependencies"]["vitest"].as_str().is_some_and(|range| !takes_ours(range))
            && !root.manifest["overrides"][name].is_string()
        {
            let own = if root.folder == holder.folder { "$vitest" } else { range };
            dependencies::edit(root, changes, |manifest| manifest.set(&["overrides", name, "vitest"], &own.into()));
        }
    }
}

/// Says why the project does not get the newest Vitest, and where its Node is too old for the one that it gets. `Some`
/// if there was something to say.
pub fn note_versions(migration: &Migration, holder: &Package, changes: &mut Changes) -> Option<()> {
    let layout = migration.layout;
    let release = new_release(migration, holder).filter(|_| migration.settings.runner_version.is_none())?;
    let (major, newest) = (release.major, releases::VITEST[0].major);
    let help = format!("To get Vitest {newest}, raise it, or pass `--runner-version {newest}`.");
    let mut unsupported = layout.node_pins.iter().filter(|pin| !release.runs_on(pin));
    if let Some(pin) = unsupported.find(|pin| !pin.is_floor || pin.major < release.oldest_node().0) {
        let message = format!("Vitest {major} does not support Node {pin}, which this allows");
        let help = "Run the tests on Node 24. Vitest 4 also runs on Node 20 and 22.";
        changes.note(&pin.place, NODE_TOO_OLD, message, help);
    } else if let Some(pin) = releases::limiting_pin(layout) {
        let message = format!("Vitest {newest} does not run on Node {pin}, so the project gets Vitest {major}");
        changes.note(&pin.place, NODE_TOO_OLD, message, &help);
    } else {
        releases::own_vite(layout, &holder.folder)
            .filter(|vite| *vite < releases::OLDEST_PEER_VITE && major < newest)?;
        let manifest = Literal::json(encoding::text_of(&holder.manifest_path()));
        let node = package::DEPENDENCY_LISTS.iter().find_map(|list| manifest.node(&[list, "vite"]));
        let start = Place::start_of(&holder.manifest_path(), manifest.into_text());
        let message = format!("Vitest {newest} needs Vite 6.4 or later, so the project gets Vitest {major}");
        changes.note(&start.with_range(node.map(|node| node.whole).unwrap_or_default()), DEPENDENCIES, message, &help);
    }
    Some(())
}
