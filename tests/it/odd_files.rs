//! Files as people save them, and files that cannot be read.

use crate::support::Project;

const TO_VITEST: &[&str] = &["migrate", "--to", "vitest", "--format", "json"];
const BEFORE: &str = "// café\njest.mock('./b', () => ({\n\t...jest.requireActual('./b'),\n}));";
const AFTER: &str = "import { vi } from 'vitest';\n\n// café\nvi.mock('./b', async () => ({\n\t...(await vi.importActual('./b')),\n}));";

#[test]
fn a_file_keeps_the_form_in_which_it_was_saved() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("#!/usr/bin/env node\n{text}\n").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for form in forms {
        let project = Project::new().file("größe/a.test.js", form(BEFORE));
        project.mockmod(TO_VITEST).exits(0);
        assert_eq!(project.tree()["größe/a.test.js"], form(AFTER));
    }
}

#[test]
fn a_file_past_a_limit_is_named_and_stays_whole_while_the_others_go_on() {
    let faults = [
        (format!("jest.fn({}", "(".repeat(1_000_000)), "nested"),
        (format!("jest.fn({}1);", "a=>".repeat(500_000)), "nested"),
        (format!("jest.fn({}{});", "[".repeat(2_500), "]".repeat(2_500)), "nested"),
        (format!("jest.fn(); //{}", "x".repeat(9 << 20)), "larger than 8 MiB"),
        ("<<<<<<< HEAD\njest.fn();\n=======\n>>>>>>> other\n".into(), "conflict"),
        ("jest.fn(;\n".into(), "syntax error"),
    ];
    for (text, cause) in faults {
        let project = Project::new().file("bad.test.js", &text).file("good.test.js", "jest.fn();\n");
        let report = project.mockmod(TO_VITEST).exits(1).json();
        let diagnostic = &report["diagnostics"][0];
        assert_eq!(diagnostic["path"], "bad.test.js");
        assert!(diagnostic["message"].as_str().unwrap().contains(cause), "{diagnostic}");
        assert!(project.read("bad.test.js") == text);
        assert!(project.read("good.test.js").contains("vi.fn()"));
    }
}

#[test]
fn code_nested_to_the_limit_migrates() {
    let text = format!("{}jest.fn();{}", "describe('a', () => {".repeat(1_990), "});".repeat(1_990));
    let project = Project::new().file("deep.test.js", text);
    project.mockmod(TO_VITEST).exits(0);
    assert!(project.read("deep.test.js").contains("vi.fn()"));
}

#[test]
fn production_code_that_does_not_parse_is_only_a_note() {
    let flow = "// @flow\nimport { a } from './a';\nexport type B = {| c: ?string |};\n";
    let project = Project::new().file("b.js", flow).file("b.test.js", "import './b';\njest.fn();\n");
    let report = project.mockmod(TO_VITEST).exits(0).json();
    assert_eq!(report["diagnostics"][0]["severity"], "note");
    assert_eq!(project.read("b.js"), flow);
}

#[test]
fn modules_resolve_beside_a_manifest_in_utf16() {
    let manifest: Vec<u8> = "\u{feff}{ \"name\": \"café\" }".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let project = Project::new().fixture("sample").file("package.json", manifest);
    project.mockmod(TO_VITEST).exits(0);
    assert!(project.read("src/checkout.test.js").contains("vi.fn(function () {"));
}
