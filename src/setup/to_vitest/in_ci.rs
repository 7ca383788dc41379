//! Keeps the conditions of a config that has other settings in CI.

use super::draft::{Draft, JestSuite};
use super::tools::TOOLS;
use super::{coverage, options, reporters};
use crate::project::jest;
use crate::setup::js::Js;
use crate::setup::style::CodeStyle;

pub fn add(root: &JestSuite, members: &[JestSuite], is_whole: bool, config: &mut Js, draft: &mut Draft) {
    if root.config.in_ci.is_empty() {
        return;
    }
    let mut settings = root.settings.clone();
    root.config.in_ci.iter().for_each(|(key, value)| settings.set(key, value.clone()));
    let options = jest::Options::new(&settings, root.config, root.suite.version);
    let in_ci = JestSuite { settings: &settings, options, ..*root };
    let [elsewhere, in_ci] = [root, &in_ci].map(|old| {
        let mut side = Js::empty();
        options::add_run_options(old.settings, &mut side);
        options::add_limits(old.settings, &mut side);
        reporters::add(old, &mut side, draft);
        coverage::add(old, members, is_whole, &mut side, draft);
        side
    });
    add_differences("test", elsewhere.get("test"), in_ci.get("test"), config);
}

fn add_differences(path: &str, elsewhere: Option<&Js>, in_ci: Option<&Js>, config: &mut Js) {
    if ["test", "test.coverage"].contains(&path) {
        let sides = [elsewhere, in_ci].into_iter().flatten();
        for key in sides.filter_map(|side| if let Js::Object(map) = side { Some(map.keys()) } else { None }).flatten() {
            let [elsewhere, in_ci] = [elsewhere, in_ci].map(|side| side?.get(key));
            add_differences(&format!("{path}.{key}"), elsewhere, in_ci, config);
        }
        return;
    }
    let unset = path.rsplit('.').next().and_then(|key| TOOLS.unset_options.get(key)).map(String::as_str);
    let spell = |side: Option<&Js>| {
        side.map_or(unset.unwrap_or("undefined").into(), |value| value.on_one_line(&CodeStyle::default()))
    };
    // These say how coverage is measured, and do nothing where it is off.
    let describes_coverage = unset.is_none() && path.starts_with("test.coverage.") && !path.ends_with("thresholds");
    match (elsewhere, in_ci) {
        _ if elsewhere == in_ci => {}
        (None, Some(value)) if *value == true.into() => config.set(path, Js::code("Boolean(process.env.CI)")),
        (None, Some(value)) if describes_coverage => config.set(path, value.clone()),
        _ => config.set(path, Js::code(format!("process.env.CI ? {} : {}", spell(in_ci), spell(elsewhere)))),
    }
}
