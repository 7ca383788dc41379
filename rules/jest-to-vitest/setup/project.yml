id: test-scripts
message: Scripts start Vitest, with its names for the flags
why: >-
  Vitest refuses flags that it does not know, watches unless it is told to `run`, and takes paths as plain text where
  Jest takes regular expressions. Variables and other commands in a script stay.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      package.json: |
        { "scripts": { "test": "TZ=UTC jest --ci -i --coverage", "dev": "jest --watchAll" } }
    results:
      package.json: |
        "test": "TZ=UTC vitest run --no-file-parallelism --coverage", "dev": "vitest --watch"
---
id: script-flag-dropped
message: A flag of Jest's was left out of a command
why: Vitest has nothing like it, and would refuse to start with it.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      package.json: |
        { "scripts": { "test": "jest --testFailureExitCode=3" } }
    reports: [1]
---
id: workflow-commands
message: Workflows, git hooks and shell scripts start Vitest
why: They would fail without Jest, and so would those that hand Jest's flags to a script that now runs Vitest.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      .github/workflows/ci.yml: |
        steps:
          - run: npx jest --ci --shard=${{ matrix.shard }}/4
          - run: npm test -- --runInBand
    results:
      .github/workflows/ci.yml: |
        steps:
          - run: npx vitest run --shard=${{ matrix.shard }}/4
          - run: npm test -- --no-file-parallelism
  - from: |
      test('runs', () => {});
    files:
      .lintstagedrc: |
        { "*.js": ["eslint", "jest --bail --findRelatedTests"] }
    results:
      .lintstagedrc: |
        ["eslint", "vitest related --run --bail=1"]
---
id: still-names-jest
message: A tool's settings still name Jest
why: Jest is no longer installed, so this tool may fail.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      .vscode/launch.json: |
        { "configurations": [{ "program": "${workspaceFolder}/node_modules/.bin/jest" }] }
    reports: [1]
---
id: node-too-old
message: The project allows a Node that the newest Vitest refuses
why: >-
  Vitest 5 needs Node 22.12, and Vitest 4 needs Node 20. A project whose tests run on a Node that only Vitest 4 takes gets
  that one.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      .nvmrc: "20"
    reports: [1]
---
id: coverage-thresholds
message: Coverage thresholds may no longer be met
why: They are carried over as they are. Vitest counts some branches that Jest does not, such as a missing `else` in TypeScript.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: 'module.exports = { coverageThreshold: { global: { branches: 100 } } };'
    reports: [1]
---
id: eslint-reads-imports
message: ESLint is told that the CommonJS tests are now modules
why: They import from `vitest`, which is a syntax error to an ESLint that reads them as scripts.
step: setup
examples:
  - from: |
      test('runs', () => jest.fn());
    files:
      eslint.config.mjs: |
        export default [{ languageOptions: { sourceType: 'commonjs' } }];
    results:
      eslint.config.mjs: |
        { files: ['**/*.test.js'], languageOptions: { sourceType: 'module', ecmaVersion: 2022 } }
  - from: |
      test('runs', () => jest.fn());
    files:
      .eslintrc.json: |
        { "extends": ["plugin:jest/recommended"] }
    results:
      .eslintrc.json: |
        "globalPackage": "vitest" } }, "overrides": [{ "files": ["**/*.test.js"], "parserOptions": { "sourceType": "module",
---
id: eslint-plugin-jest-settings
message: eslint-plugin-jest is told how to work without Jest
why: >-
  The plugin fails where it cannot find Jest's version, and it checks only functions that come from Jest. With these
  two settings the project's rules hold as before, until someone moves them to @vitest/eslint-plugin.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      eslint.config.mjs: |
        import jest from 'eslint-plugin-jest';
        export default defineConfig(
          jest.configs['flat/recommended'],
        );
    results:
      eslint.config.mjs: |
        jest.configs['flat/recommended'],
          { settings: { jest: { version: 30, globalPackage: 'vitest' } } },
        );
  - from: |
      test('runs', () => {});
    files:
      .eslintrc.json: |
        { "extends": ["plugin:jest/recommended"] }
    results:
      .eslintrc.json: |
        "settings": { "jest": { "version": 30, "globalPackage": "vitest" } }
---
id: test-script-unknown
message: A script may still start Jest
why: >-
  It runs a tool or a file of the project's own, and the tests that this finds are now written for Vitest. Jest and its
  config stay until a person has changed it.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      package.json: |
        { "scripts": { "test": "node scripts/test.js" } }
    reports: [1]
untouched:
  - from: |
      test('runs', () => {});
    files:
      package.json: |
        { "scripts": { "test": "tsdx test --ci" } }
    results:
      package.json: |
        "test": "vitest run"
---
id: command-not-converted
message: A command runs tests that have moved, and could not be converted
why: >-
  It would fail, or pass without running them. Where it starts Jest itself, Jest and its config stay until a person has
  changed it.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      package.json: |
        {
          "scripts": {
            "test": "jest",
            "test:some": "jest --config $SUITE"
          },
          "devDependencies": { "jest": "^30.0.0" }
        }
    reports: [4]
    results:
      package.json: |
        "jest": "^30.0.0"
---
id: tool-settings-not-read
message: A tool that started Jest was taken out of a command
why: Such a tool may give Jest settings that no config of the project shows, and the Vitest config lacks those.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      package.json: |
        { "scripts": { "test": "TZ=GMT house-scripts jest --coverage" } }
    reports: [1]
    results:
      package.json: |
        "test": "TZ=GMT vitest run --coverage"
---
id: launcher-replaced
message: A script that started Jest through code now starts Vitest itself
why: >-
  Only `--verify` does this. It sees in the first run which settings and variables the launcher gave Jest, and carries
  them over. A variable that may be secret is reported, and its value is not copied.
step: engine
