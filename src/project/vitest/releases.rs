//! The releases of Vitest and Vite, and which of them a project can install and run.

use std::path::Path;

use crate::frameworks::Runner;
use crate::project::layout::Layout;
use crate::project::node_pins::Pin;
use crate::project::package::{Package, version_of};

type Version = (u32, u32);

/// As its own manifest has it.
pub struct Release {
    pub major: u32,
    /// The oldest release of each line of Node that it takes. From the last on, it takes all.
    nodes: &'static [Version],
}

/// The newest first.
pub const VITEST: [Release; 3] = [
    Release { major: 5, nodes: &[(22, 12), (24, 0), (26, 0)] },
    Release { major: 4, nodes: &[(20, 0), (22, 0), (24, 0)] },
    Release { major: 3, nodes: &[(18, 0), (20, 0), (22, 0)] },
];
pub const VITE: [Release; 3] = [
    Release { major: 8, nodes: &[(20, 19), (22, 12)] },
    Release { major: 7, nodes: &[(20, 19), (22, 12)] },
    Release { major: 6, nodes: &[(18, 0), (20, 0), (22, 0)] },
];
/// The oldest that Vitest 5 takes.
pub const OLDEST_PEER_VITE: Version = (6, 4);
/// No release that is chosen unasked runs on an older Node, so such a pin has to move anyway.
const OLDEST_NODE: u32 = 20;

impl Release {
    pub fn runs_on(&self, pin: &Pin) -> bool {
        let version = (pin.major, pin.minor.unwrap_or(u32::MAX));
        let is_in_line = |oldest: &Version| oldest.0 == pin.major && *oldest <= version;
        self.nodes.iter().any(is_in_line) || self.nodes.last().is_some_and(|last| *last <= version)
    }

    pub fn oldest_node(&self) -> Version {
        self.nodes.first().copied().unwrap_or_default()
    }
}

fn binding_pins(layout: &Layout) -> impl Iterator<Item = &Pin> {
    layout.node_pins.iter().filter(|pin| !pin.is_floor && pin.major >= OLDEST_NODE)
}

/// The pin that keeps the project from the newest Vitest.
pub fn limiting_pin(layout: &Layout) -> Option<&Pin> {
    binding_pins(layout).find(|pin| !VITEST[0].runs_on(pin))
}

/// The Vite that the project asks for, itself or as the peer of a plugin. One that only came with another package does not count.
pub fn own_vite(layout: &Layout, home: &Path) -> Option<Version> {
    let version = version_of(&layout.packages, home, "vite")?;
    let asks = |package: &Package| package.dependencies().any(|name| name.contains("vite") && !name.contains("vitest"));
    layout.packages_of(home).any(asks).then_some(version)
}

/// Whether the project's Vite is one that Vitest 4 cannot run on.
pub fn has_old_vite(layout: &Layout, home: &Path) -> bool {
    layout.target_version == 4 && own_vite(layout, home).is_some_and(|(major, _)| major < 6)
}

/// The major version of Vitest for a project that has none.
pub fn fitting(layout: &Layout) -> u32 {
    let mut homes = layout.suites.iter().filter(|suite| suite.runner == Runner::Jest).map(|suite| &suite.home);
    let is_held_back = homes.any(|home| own_vite(layout, home).is_some_and(|vite| vite < OLDEST_PEER_VITE));
    if is_held_back || limiting_pin(layout).is_some() { VITEST[1].major } else { VITEST[0].major }
}

/// The Vite that is added to a project that has none.
pub fn new_vite(layout: &Layout) -> &'static Release {
    let suits_vitest = |vite: &&Release| vite.major < 8 || layout.target_version >= 4;
    let mut fitting = VITE.iter().filter(suits_vitest).filter(|vite| binding_pins(layout).all(|pin| vite.runs_on(pin)));
    fitting.next().unwrap_or(&VITE[2])
}

impl Layout {
    /// The major version of the Vite that Vitest will run on, for the tests in `home`.
    pub fn vite_major(&self, home: &Path) -> u32 {
        match own_vite(self, home) {
            _ if has_old_vite(self, home) => VITE[1].major,
            Some((major, _)) => major,
            None => new_vite(self).major,
        }
    }
}
