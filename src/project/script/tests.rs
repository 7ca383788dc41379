use super::*;

fn calls_of(line: &str) -> Vec<Call> {
    calls(line, Surroundings { folder: Path::new("/nowhere"), has_script: &|_, name| name == "test" })
}

fn heads(line: &str) -> Vec<&str> {
    calls_of(line).into_iter().map(|call| &line[call.head]).collect()
}

#[test]
fn finds_the_runner_behind_variables_and_wrappers() {
    assert_eq!(heads("tsc && cross-env A=1 npx jest --ci"), ["jest"]);
    assert_eq!(heads("secrets run -- vitest run; react-scripts test"), ["vitest", "react-scripts test"]);
    assert_eq!(heads("node -r a node_modules/.bin/jest -i"), ["node -r a node_modules/.bin/jest"]);
    assert_eq!(heads("npm test -- -u || yarn test -u || yarn jest"), ["npm test --", "yarn test", "jest"]);
    assert_eq!(
        heads("env-cmd -e test jest; timeout 9 jest; bun run jest; npx -p jest jest@29"),
        ["jest", "jest", "jest", "jest@29"]
    );
    assert_eq!(heads("concurrently -n a,b \"tsc -w\" 'jest --watch'; if ! jest; then exit 1; fi"), ["jest", "jest"]);
}

#[test]
fn a_mere_mention_is_no_call() {
    assert!(heads("echo jest && eslint --env jest . && yarn add jest && node scripts/jest.js").is_empty());
    assert!(heads("turbo run jest && upload --flag jest && npm i jest").is_empty());
}

#[test]
fn an_unknown_tool_that_is_handed_jest_is_not_taken_for_a_wrapper() {
    for line in ["node tools/x.js jest", "npx house jest --ci", "nodemon --exec jest"] {
        assert_eq!(Vec::from_iter(calls_of(line).into_iter().map(|call| call.program)), [Program::Unknown], "{line}");
    }
}

#[test]
fn only_what_reaches_the_script_counts_as_its_arguments() {
    let lines = [
        "npm test --workspaces --if-present -- --ci",
        "npm -w a run test -- --ci",
        "pnpm -r --filter a test --ci",
        "yarn workspace a test --ci",
        "yarn workspaces foreach -A -j 2 run test --ci",
        "npx lerna run test --scope a --stream -- -- --ci",
        "pnpm turbo run lint test --concurrency 2 -- --ci",
        "nx affected -t lint test --parallel=3 --ci --base main",
    ];
    for line in lines {
        let call = calls_of(line).pop().unwrap();
        assert!(matches!(&call.program, Program::Script(name) | Program::Target(name) if name == "test"), "{line}");
        assert!(call.reach.members.is_some(), "{line}");
        assert_eq!(Vec::from_iter(call.arguments.iter().map(|word| &word.text)), ["--ci"], "{line}");
    }
}

#[test]
fn a_subshell_leaves_its_folder() {
    let calls = calls_of("(cd a && jest) && cd b && jest && npm --prefix c test");
    assert_eq!(Vec::from_iter(calls.iter().map(|call| &call.reach.folder)), ["a/", "b/", "b/c/"]);
}
