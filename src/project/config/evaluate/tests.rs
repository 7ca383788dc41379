use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;

fn read(name: &str, text: &str) -> Result<Evaluated, String> {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join(name);
    std::fs::write(&file, text).unwrap();
    evaluate(&file, Surroundings { cwd: scratch.path(), boundary: scratch.path(), variables: &[] })
}

#[test]
fn follows_functions_destructuring_and_changes_to_an_object() {
    let config = "function make({ a, b = 2, ...rest }, ...more) { return { sum: a + b, ...rest, more }; }
        const config = make({ a: 1, c: 'x-y'.replace(/(\\w)-(\\w)/, '$2$1'), d: 0 }, [1, 2].filter((n) => n > 1).join());
        for (const key of ['e']) config[key] ??= process.env.UNSET?.trim() || null;
        delete config.d;
        config.more.push(`${config.sum}`);
        module.exports = config;";
    assert_eq!(
        read("a.js", config).unwrap().settings.to_json(),
        json!({ "sum": 3, "c": "yx", "more": ["2", "3"], "e": null })
    );
}

#[test]
fn a_statement_that_cannot_be_followed_is_not_passed_over_in_silence() {
    for statement in ["if (require('ci').on) config.a = 1;", "while (false) {}", "require('base').roots.push('a');"] {
        let evaluated = read("a.js", &format!("const config = {{}}; {statement} module.exports = config;")).unwrap();
        assert_eq!(evaluated.skipped.as_ref().map(Place::text), Some(statement));
    }
}

fn json_values() -> impl Strategy<Value = Value> {
    let leaves = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i32>().prop_map(Value::from),
        ".{0,6}".prop_map(Value::from)
    ];
    leaves.prop_recursive(3, 16, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::vec(("[a-z /\"]{1,4}", inner), 0..4).prop_map(Value::from_iter),
        ]
    })
}

fn expressions() -> impl Strategy<Value = String> {
    let leaves =
        Vec::from_iter("a f 1 -1 'é' '' /(/ /é|/g [] null process.env require('path') Object JSON module".split(' '));
    let names = [
        "map", "slice", "replace", "split", "join", "push", "reduce", "assign", "entries", "parse", "resolve",
        "exports", "length",
    ];
    prop::sample::select(leaves).prop_map(String::from).prop_recursive(4, 24, 3, move |inner| {
        let shapes = prop::sample::select(vec![
            "(X).N(Y)",
            "(X).N(Y, X)",
            "(X)[Y]",
            "[...X, Y]",
            "({ ...X, [Y]: a })",
            "((a) => X)(Y)",
            "((X).N = Y)",
            "(X + Y)",
            "f(X)",
        ]);
        (shapes, prop::sample::select(names.to_vec()), inner.clone(), inner).prop_map(|(shape, name, x, y)| {
            shape
                .chars()
                .map(|letter| match letter {
                    'X' => x.clone(),
                    'Y' => y.clone(),
                    'N' => name.into(),
                    _ => letter.into(),
                })
                .collect()
        })
    })
}

proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn json_reads_as_itself_in_every_kind_of_file(value in json_values()) {
        let config = json!({ "key": value });
        for (name, start) in [("a.json", ""), ("a.cjs", "module.exports = "), ("a.ts", "export default ")] {
            prop_assert_eq!(&read(name, &format!("{start}{config:#}")).unwrap().settings.to_json(), &config);
        }
    }

    #[test]
    fn any_expression_gives_a_result_and_leaves_the_rest_intact(expression in expressions()) {
        let config = format!("const a = [1], f = (b) => [a, b]; const x = {expression}; module.exports = {{ x, known: 1 }};");
        let settings = read("a.js", &config).unwrap().settings;
        prop_assert!(!settings.is_map() || settings.to_json()["known"] == 1 || expression.contains("module"));
    }
}
