id: dependencies
message: The new runner's packages come, and the old one's go
why: >-
  `vite` comes with Vitest, since it is only a peer and Yarn installs no peers. A package of the old runner stays as
  long as a test runs on it or a script imports it.
step: setup
examples:
  - from: |
      test('runs', () => {});
    results:
      package.json: |
        "vitest": "^5.1.2"
---
id: tsconfig-types
message: "`types` in tsconfig.json names the new runner's declarations"
why: TypeScript fails on a name in that list whose package is gone, and matchers are declared for one runner only.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      tsconfig.json: |
        { "compilerOptions": { "types": ["jest", "node", "@testing-library/jest-dom"] } }
    results:
      tsconfig.json: |
        "types": ["node", "@testing-library/jest-dom/vitest"]
---
id: side-by-side
message: Both runners work side by side while some tests have not moved
why: >-
  Each test file belongs to one runner, and the scripts run both. `mockmod.progress.json` records what was added for
  that, so that the run which moves the last test can take it out again.
step: engine
---
id: config-was-run
message: A config was run to learn its settings
why: >-
  mockmod reads configs without running them. Only for a part that is really computed does it ask the project's Node,
  once, and never under `--no-exec`.
step: engine
---
id: config-not-read
message: A config could not be read in full
why: The runner's defaults stand in for what is missing, so the wrong files may be taken for tests.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = require('build-tools').jestConfig();
    reports: [1]
---
id: setup-file-not-changed
message: A set-up file needs a change that could not be made
why: It is behind a symbolic link, cannot be read, or is built in a way that cannot be edited.
step: engine
---
id: package-twin
message: This package has a twin for the other runner
why: It takes its place, in the import and in `package.json`. The twins are those of the package data, yours included.
on: { import: ['*'] }
where: { $MODULE: { not: { package: [has-own-rule, '@testing-library/jest-dom'] } } }
edits: [swap-package: $MODULE]
examples:
  - from: import 'jest-canvas-mock';
    to: import 'vitest-canvas-mock';
    results: { package.json: '"vitest-canvas-mock": "^1.2.0"' }
untouched:
  - import 'vitest-canvas-mock';
