id: commonjs-mocks
message: '`vi.mock` does not reach `require()`'
why: >-
  A set-up file, `vitest.commonjs.mjs`, extends mocks, resets and aliases to Node's `require()`, in the project and inside
  packages. It is written only where a test depends on that. Helpers that Node loads stay CommonJS.
stage: late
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
---
id: required-source
message: Node's `require()` cannot load a file that needs compiling
why: >-
  Where production code requires TypeScript, JSX or an ES module, the test imports that file first and hands it over.
stage: late
when: { role: [test] }
words: [require, import]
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
