id: manual-mock-location
message: Vitest would not find this manual mock
why: >-
  It looks for a package's mock in the root only, and for a file's beside that file. Elsewhere it would make an
  automock without a word, so a factory names the file.
stage: early
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: $API($PATH) }
action: name-manual-mock
examples:
  - from: jest.mock('tracker');
    to: vi.mock('tracker', () => import('./src/__mocks__/tracker'));
    files:
      src/__mocks__/tracker.js: export const track = () => {};
untouched:
  - from: jest.mock('tracker');
    files:
      __mocks__/tracker.js: export const track = () => {};
---
id: automatic-package-mock
message: Jest applies a package's manual mock unasked, and Vitest does not
why: One `vi.mock` in a set-up file applies it to every test. A test's own factory or `unmock` still wins.
when: { role: [test] }
on: { file: true }
action: apply-package-mocks
examples:
  - from: import { locate } from 'geo';
    files:
      __mocks__/geo.js: export const locate = () => {};
    results:
      vitest.setup.mjs: vi.mock('geo');
untouched:
  - from: import { readFileSync } from 'fs';
    files:
      __mocks__/fs.js: export const readFileSync = () => {};
---
id: manual-mock-default
message: Vitest makes whatever is assigned to `module.exports` the default export, even if it is marked `__esModule`
why: Setting the keys one by one keeps its own `default`.
when: { role: [mock] }
on: { global: [module] }
rule: { pattern: $API.exports = $VALUE }
action: keep-marked-default
examples:
  - path: __mocks__/chart.js
    from: 'module.exports = { __esModule: true, default: () => null };'
    to: 'Object.assign(module.exports, { __esModule: true, default: () => null });'
    files:
      example.test.js: import chart from 'chart';
untouched:
  - path: __mocks__/chart.js
    from: "module.exports = { draw: () => null };"
    files:
      example.test.js: import chart from 'chart';
