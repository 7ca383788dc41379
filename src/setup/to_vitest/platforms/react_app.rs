//! What Create React App sets up before each test file.

use crate::embedded::snippet;
use crate::project::jest::defaults::REACT_SCRIPTS;
use crate::setup::to_vitest::draft::{Draft, JestSuite, Script};

const POLYFILL: &str = "react-app-polyfill/jsdom";

pub fn add(old: &JestSuite, setup: &mut Script, draft: &mut Draft) {
    let has_polyfill = old.is_made_by(REACT_SCRIPTS)
        || old.settings.texts_of("setupFiles").iter().any(|entry| entry.contains(POLYFILL));
    // The polyfill steps aside for a `fetch` that is there, as Node's is under Vitest.
    if has_polyfill && old.suite.environment == "jsdom" && old.mentions(&["fetch(", "new Response(", "fetchBaseQuery"])
    {
        draft.add_package(old, "whatwg-fetch");
        setup.import("import { fetch, Headers, Request, Response } from 'whatwg-fetch';");
        setup.add(snippet!("react-app-fetch.js"));
    }
}
