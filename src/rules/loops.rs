//! Refuses `utils` and `rewriters` that could call each other without end, which would overflow the stack.

use std::collections::BTreeSet;

use serde_json::Value;

/// The ways in which a rule has moved from the node that it started at.
const MOVES: [(&str, u8); 4] = [("has", DOWN), ("inside", 2), ("precedes", 4), ("follows", 8)];
const DOWN: u8 = 1;

/// The caller, the one that it calls, and the moves in between.
type Call<'v> = (&'v str, &'v str, u8);

/// `keys` are those of an ast-grep rule.
pub fn check(keys: &Value) -> Result<(), String> {
    let rewriters = || keys["rewriters"].as_array().into_iter().flatten();
    let utils = std::iter::once(keys).chain(rewriters()).filter_map(|it| it["utils"].as_object()).flatten();
    let uses = utils.flat_map(|(name, rule)| texts(rule, "matches", 0).into_iter().map(|it| (&**name, it.0, it.1)));
    let ids: Vec<&str> = rewriters().filter_map(|it| it["id"].as_str()).collect();
    let rewrites = rewriters().zip(&ids).flat_map(|(rewriter, id)| rewrites_of(rewriter, id, &ids));
    for (kind, calls) in [("util", Vec::from_iter(uses)), ("rewriter", rewrites.collect())] {
        if let Some((name, ..)) = calls.iter().find(|(name, ..)| comes_back(name, &calls)) {
            return Err(format!("the {kind} `{name}` can call itself on the same node, and would never end"));
        }
    }
    Ok(())
}

/// Each text under this key, however deep, with the moves that lead there.
fn texts<'v>(value: &'v Value, wanted: &str, moves: u8) -> Vec<(&'v str, u8)> {
    let entry = |(key, value): (&String, &'v Value)| match value.as_str() {
        Some(text) => Vec::from_iter((key == wanted).then_some((text, moves))),
        None => texts(value, wanted, MOVES.iter().filter(|it| it.0 == key).fold(moves, |moves, it| moves | it.1)),
    };
    let items = value.as_array().into_iter().flatten().flat_map(|item| texts(item, wanted, moves));
    items.chain(value.as_object().into_iter().flatten().flat_map(entry)).collect()
}

fn rewrites_of<'v>(rewriter: &'v Value, id: &'v str, ids: &[&'v str]) -> Vec<Call<'v>> {
    let mut calls = Vec::new();
    for transform in rewriter["transform"].as_object().into_iter().flat_map(|it| it.values()).map(Value::to_string) {
        let words: Vec<&str> = transform.split(|it: char| "\"'()[]{},:= ".contains(it)).collect();
        let source = words.iter().find(|word| word.starts_with('$')).copied().unwrap_or_default();
        let may_be_whole = |&(pattern, moves): &(&str, u8)| {
            moves & !DOWN != 0 && pattern.contains(source) || moves == 0 && pattern.trim() == source
        };
        let moves = if texts(&rewriter["rule"], "pattern", 0).iter().any(may_be_whole) { 0 } else { DOWN };
        calls.extend(ids.iter().filter(|other| words.contains(other)).map(|other| (id, *other, moves)));
    }
    calls
}

/// A round of calls ends if it moves, and never moves back.
fn comes_back(start: &str, calls: &[Call]) -> bool {
    let (mut open, mut seen) = (vec![(start, 0)], BTreeSet::new());
    while let Some((caller, moves)) = open.pop() {
        let next = calls.iter().filter(|call| call.0 == caller).map(|call| (call.1, moves | call.2));
        open.extend(next.filter(|state| seen.insert(*state)));
    }
    seen.iter().any(|&(name, moves)| name == start && (moves == 0 || moves & 3 == 3 || moves & 12 == 12))
}
