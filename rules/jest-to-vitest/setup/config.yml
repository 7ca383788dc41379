id: vitest-config
message: A Vitest config takes over the Jest config's settings
why: >-
  Vitest reads nothing of Jest's, and several of its defaults differ: it clears mocks before each test, finds other
  files and opens jsdom at another address. The new config has only the lines that this project needs. A Vitest config
  that is already there gains them.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = { testEnvironment: 'jsdom', moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' } };
    results:
      vitest.config.mjs: |
        export default defineConfig({
          test: {
            environment: 'jsdom',
            environmentOptions: { jsdom: { url: 'http://localhost/' } },
            alias: [
              { find: /^@\/(.*)$/, replacement: `${import.meta.dirname}/src/$1` },
            ],
            clearMocks: false,
          },
        });
---
id: separate-vitest-config
message: The moved tests get a Vitest config of their own
why: >-
  The Vitest config that is there has settings under which the moved tests would behave differently, or has tests
  that their settings would disturb, or is built in a way that cannot be edited.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      vitest.config.mjs: |
        export default { test: { root: 'web' } };
    reports: [1]
    results:
      package.json: vitest run --config vitest.migrated.config.mjs
---
id: jest-config-removal
message: Jest's config goes once no test uses it
why: >-
  So do the base configs that only it loads, and the `jest` key of `package.json`. A config with a part that needs a
  person stays, for that person to read and then delete.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.json: |
        { "clearMocks": true }
---
id: config-option-unsupported
message: Vitest has no counterpart to a Jest option that tests depend on
why: >-
  A resolver, a transformer, an environment or a runner is code written against Jest's own interfaces. What it does
  must be done again in a Vite plugin or a set-up file.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = {
          resolver: './resolver.js',
        };
    reports: [2]
untouched:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = { testEnvironment: './environment.js' };
      environment.js: |
        module.exports = class extends require('jest-environment-jsdom').TestEnvironment {
          async setup() {
            await super.setup();
            this.global.TextEncoder = TextEncoder;
          }
        };
    results:
      vitest.config.mjs: "environment: 'jsdom'"
---
id: config-option-dropped
message: A Jest option was left out
why: Vitest has nothing like it, and whether a test passes does not depend on it.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = { reporters: ['default', 'jest-html-reporters'] };
    reports: [1]
untouched:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = { watchman: false, testRunner: 'jest-circus/runner' };
---
id: config-value-unknown
message: A part of the Jest config could not be worked out
why: It is computed, and the config could not be run or was not allowed to. The Vitest config lacks that part.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        const { aliases } = require('build-tools');
        module.exports = { moduleNameMapper: aliases() };
    reports: [2]
---
id: config-side-effect
message: The Jest config does something as it loads
why: >-
  Variables that it sets, `dotenv`, and patches to the network or the output are carried over. Anything else may have
  to run once or for each test file, and only a person can tell which.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        require('child_process').execSync('make fixtures');
        module.exports = {};
    reports: [1]
untouched:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        process.env.TZ = 'UTC';
        module.exports = {};
    results:
      vitest.config.mjs: process.env.TZ = 'UTC';
---
id: config-reads-variable
message: The Jest config depends on an environment variable
why: >-
  It is converted as it is when the variable is not set, unless the script that starts Jest sets it. Only where
  reporters, coverage or limits depend on `CI` does the new config keep the condition.
step: setup
examples:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = { roots: [process.env.SUITE ?? '.'] };
    reports: [1]
untouched:
  - from: |
      test('runs', () => {});
    files:
      jest.config.js: |
        module.exports = { bail: Boolean(process.env.CI) };
    results:
      vitest.config.mjs: "bail: process.env.CI ? 1 : 0"
---
id: config-finds-no-tests
message: A Jest config finds none of the tests beside it
why: To remove Jest on that evidence could leave the tests with no runner, so the project stays as it is.
step: setup
examples:
  - from: |
      test('runs', () => jest.fn());
    files:
      jest.config.js: |
        module.exports = { roots: ['elsewhere'] };
    reports: [1]
