id: commonjs-mocks
message: '`vi.mock` does not reach `require()`'
why: >-
  A set-up file, `vitest.commonjs.mjs`, extends mocks, resets and aliases to Node's `require()`, in the project and inside
  packages. It is written only where a test depends on that. Helpers that Node loads stay CommonJS.
stage: late
mends:
  - { error: '(?m)^(?:Required module:|\s*Requiring|.*require\(\) of ES Module) (?<file>.+?)(?: from .*)?\s*$', fact: required }
on: { file: true }
action: extend-mocks-to-require
examples:
  - from: |
      const verify = require('./verify');
      jest.mock('./verify', () => jest.fn());
    to: |
      const verify = require('./verify');
      vi.mock('./verify', () => vi.fn());
    files:
      verify.js: module.exports = () => true;
    results:
      vitest.config.mjs: ./vitest.commonjs.mjs
untouched:
  - from: const verify = require('./verify');
    files:
      verify.js: module.exports = () => true;
---
id: inline-package
message: A mock does not reach the imports of a package that Node loads
why: An ES module package that imports the mocked module is listed in `server.deps.inline`, so that Vite loads it.
stage: late
on: { file: true }
action: inline-packages
examples:
  - from: |
      import 'config-home';
      jest.mock('os');
    files:
      node_modules/config-home/index.js: import { homedir } from 'os';
    results:
      vitest.config.mjs: "inline: ['config-home']"
untouched:
  - from: |
      import 'config-home';
      jest.mock('fs');
    files:
      node_modules/config-home/index.js: import { homedir } from 'os';
---
id: commonjs-instance
message: A CommonJS file that is both imported and required would be loaded twice
why: Jest has one instance. The import is given the one that `require()` has.
stage: late
when: { role: [test] }
on: { file: true }
action: share-instance
examples:
  - from: |
      import './install';
      import registry from './registry';
    to: |
      import { requireActual } from './vitest.commonjs.mjs';
      import './install';
      import registry from './registry';

      vi.mock('./registry', () => requireActual('./registry'));
    files:
      install.js: require('./registry').push(1);
      registry.js: module.exports = [];
untouched:
  - from: import registry from './registry';
    files:
      registry.js: module.exports = [];
---
id: required-source
message: Node's `require()` cannot load a file that needs compiling
why: >-
  Where production code or a package requires TypeScript, JSX or an ES module, the test imports that file first and
  hands it over.
stage: late
after: [commonjs-instance]
when: { role: [test] }
words: [require, import, requireActual, requireMock, createMockFromModule]
on: { file: true }
action: hand-over-compiled
examples:
  - from: const { total } = require('./invoice');
    to: |
      const { total } = require('./invoice');

      // Node's require() cannot compile these, so it is handed what an import gets.
      await vi.hoisted(async () => {
        for (const path of ['./tax']) {
          const loaded = await import(path);
          vi.doMock(path, () => loaded);
        }
      });
    files:
      invoice.js: exports.total = require('./tax').withTax;
      tax.ts: export const withTax = 1;
untouched:
  - from: const { total } = require('./invoice');
    files:
      invoice.js: exports.total = require('./tax').withTax;
      tax.js: exports.withTax = 1;
---
id: package-state
message: '`vi.resetModules` does not load a package anew'
why: >-
  Jest does. A package that holds variables, a registry or what it read from `process.env` is inlined if it is an ES
  module, and otherwise given to the test through `require()`, whose cache the support file empties.
stage: late
after: [commonjs-mocks, mock-after-reset]
when: { role: [test] }
on: { file: true }
action: reload-packages
examples:
  - from: |
      import './seed';

      test('starts anew', async () => {
        jest.resetModules();
        await import('tally');
      });
    to: |
      import { requireActual } from './vitest.commonjs.mjs';
      import './seed';

      vi.mock('tally', () => requireActual('tally'));

      test('starts anew', async () => {
        vi.resetModules();
        await import('tally');
      });
    files:
      node_modules/tally/index.js: |
        let count = 0;
        exports.next = () => ++count;
untouched:
  - from: test('counts', async () => { await import('tally'); });
    files:
      node_modules/tally/index.js: let count = 0; exports.next = () => ++count;
---
id: builtin-prefix
message: Before version 30, Jest mocks `os` and `node:os` apart
why: >-
  Vitest gives the mock to imports of either spelling, so a file that imports the other one is reported. For
  `require()`, the support file keeps the two apart.
stage: early
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $$$)' }
action: check-builtin-prefix
examples:
  - from: |
      import './scratch';
      jest.mock('os');
    reports: [2]
    files:
      package.json: '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^29.7.0" } }'
      scratch.js: |
        import { tmpdir } from 'node:os';
        tmpdir();
untouched:
  - from: |
      import './scratch';
      jest.mock('os');
    files:
      scratch.js: import { tmpdir } from 'node:os'; tmpdir();
---
id: automock-commonjs-names
message: Vitest's automock of a CommonJS package has only the names that Node finds in its text
why: Where code imports another, as of lodash or fs-extra, a factory mocks `module.exports` as a whole.
stage: late
words: [mock]
on: { file: true }
action: automock-whole-exports
examples:
  - from: |
      import { twice } from 'belt';
      jest.mock('belt');
      twice(1);
    to: |
      import { twice } from 'belt';
      vi.mock('belt', async (importOriginal) => {
        const mocked = vi.mockObject((await importOriginal()).default);
        return { ...mocked, default: mocked };
      });
      twice(1);
    files:
      node_modules/belt/index.js: for (const name of ['twice']) exports[name] = () => {};
untouched:
  - from: |
      import { twice } from 'belt';
      jest.mock('belt');
      twice(1);
    files:
      node_modules/belt/index.js: exports.twice = () => {};
