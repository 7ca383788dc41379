use proptest::prelude::*;
use serde_json::{Map, Value};

use super::*;

fn edited(text: &str, edit: impl FnOnce(&mut Literal) -> bool) -> String {
    let mut literal = Literal::json(text.into());
    assert!(edit(&mut literal));
    literal.into_text()
}

#[test]
fn a_new_key_keeps_to_the_order_the_indentation_and_the_line_ends() {
    let before = "{\r\n\t\"a\": \"1\",\r\n\t\"c\": \"3\"\r\n}";
    assert_eq!(
        edited(before, |json| json.set_sorted(&["b"], &"2".into()) && json.set(&["d", "e"], &true.into())),
        "{\r\n\t\"a\": \"1\",\r\n\t\"b\": \"2\",\r\n\t\"c\": \"3\",\r\n\t\"d\": {\r\n\t\t\"e\": true\r\n\t}\r\n}"
    );
}

#[test]
fn comments_stay_with_their_members() {
    let before = "{\n  // one\n  \"a\": [\"x\", \"y\"], // two\n  \"b\": 1 // three\n}\n";
    assert_eq!(
        edited(before, |json| json.remove(&["a", "1"]) && json.set(&["c"], &2.0.into())),
        "{\n  // one\n  \"a\": [\"x\"], // two\n  \"b\": 1, // three\n  \"c\": 2\n}\n"
    );
}

#[test]
fn the_last_member_takes_the_comma_before_it_along() {
    assert_eq!(edited("{\n  \"a\": 1,\n  \"b\": 2\n}", |json| json.remove(&["b"])), "{\n  \"a\": 1\n}");
    assert_eq!(edited("{ \"a\": 1, \"b\": 2 }", |json| json.remove(&["b"])), "{ \"a\": 1 }");
    assert_eq!(edited("{ \"a\": [\n  1\n] }", |json| json.remove(&["a", "0"])), "{ \"a\": [] }");
}

proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn edits_mean_what_they_would_to_the_parsed_object(
        keys in prop::collection::btree_set("[a-d]", 0..4),
        gaps in prop::collection::vec(prop::sample::select(vec!["", " ", "\n  ", "\r\n\t", " /* , */ ", " // }\n"]), 16),
        edits in prop::collection::vec(("[a-e]", prop::option::of("[ -~é\n]{0,5}")), 1..5),
    ) {
        let members = keys.iter().zip(gaps.chunks(3)).map(|(key, gap)| format!("{}\"{key}\":{}0{}", gap[0], gap[1], gap[2]));
        let mut literal = Literal::json(format!("{{{}{}}}", members.collect::<Vec<_>>().join(","), gaps[15]));
        let mut expected: Map<String, Value> = keys.into_iter().map(|key| (key, Value::Null)).collect();
        for (key, value) in edits {
            match value {
                Some(text) => {
                    prop_assert!(literal.set_sorted(&[&key], &text.as_str().into()), "{}", literal.text());
                    expected.insert(key, text.into());
                }
                None => prop_assert_eq!(literal.remove(&[&key]), expected.remove(&key).is_some(), "{}", literal.text()),
            }
        }
        let members = literal.node(&[]).unwrap().members.into_iter();
        prop_assert_eq!(members.map(|member| (member.key.unwrap(), member.text.into())).collect::<Map<_, _>>(), expected);
    }
}
