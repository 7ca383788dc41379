id: require-to-import
message: Under Vitest `require()` is Node's, which compiles nothing and sees no mock
why: >-
  A `require()` of ES module or TypeScript source, or of a mocked module, becomes an import. `async` spreads to the
  helpers and tests that must wait. Where a caller expects a value, the module is loaded once further out; if a reset
  makes that wrong, it is reported. CommonJS source keeps its `require()`.
stage: early
after: [inherited-mock-after-reset]
fresh: true
on: { global: [require] }
rule: { any: [pattern: '$API($PATH, $$$)', pattern: '$API.resolve($PATH, $$$)'] }
action: require-to-import
examples:
  - from: |
      const load = () => require('./seats');

      test('has seats', () => {
        jest.resetModules();
        expect(load().seats).toBe(1);
        expect(() => require('./seats')).not.toThrow();
      });
    to: |
      const load = async () => await import('./seats');

      test('has seats', async () => {
        vi.resetModules();
        expect((await load()).seats).toBe(1);
        await expect(import('./seats')).resolves.not.toThrow();
      });
    files:
      seats.js: export const seats = 1;
  - from: |
      jest.mock('./seats');
      const { seats: free } = require('./seats');
    to: |
      vi.mock('./seats');
      import { seats as free } from './seats';
    files:
      seats.js: export const seats = 1;
  - from: |
      afterEach(() => jest.resetModules());
      const counts = [1, 2].map(() => require('./seats').seats);
    reports: [2]
    files:
      seats.js: export const seats = 1;
untouched:
  - from: const { seats } = require('./seats');
    files:
      seats.js: exports.seats = 1;
---
id: require-mock
message: Vitest has no `requireMock`
why: An import gives the very mock that the code under test sees, where `importMock` would build a second one.
stage: early
after: [require-to-import]
fresh: true
on: { api: [jest.requireMock] }
action: require-mock
examples:
  - from: |
      jest.mock('./rates')
      jest.requireMock('./rates').rate.mockReturnValue(3)
    to: |
      vi.mock('./rates')
      ;(await import('./rates')).rate.mockReturnValue(3)
untouched:
  - registry.requireMock('./rates');
---
id: import-equals
message: Vite turns `import x = require()` into Node's `require()`
why: That can neither load nor mock TypeScript source, so it becomes a plain import.
stage: early
when: { typescript: true }
words: [require]
on: { file: true }
action: import-equals
examples:
  - path: example.test.ts
    from: import sensor = require('./sensor');
    to: import * as sensor from './sensor';
    files:
      sensor.ts: export const celsius = 1;
untouched:
  - path: example.test.ts
    from: |
      import Point = Geometry.Point;
      const reason = 'require';
---
id: declared-const-enum
message: ts-jest writes in the value of a `const enum`, and Vite imports it from a package that lacks it
why: The value is written in, with its name beside it.
help: Write the member's value here.
when: { typescript: true }
on: { file: true }
action: inline-const-enum
examples:
  - path: example.test.ts
    from: |
      import { Force, classify } from 'wind';
      classify(Force.Gale);
    to: |
      import { classify } from 'wind';
      classify(8 /* Force.Gale */);
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      node_modules/wind/index.js: exports.classify = () => 1;
      node_modules/wind/index.d.ts: export declare const enum Force { Breeze = 7, Gale }
untouched:
  - path: example.test.ts
    from: |
      import { Force } from 'wind';
      classify(Force.Gale);
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      node_modules/wind/index.js: "exports.Force = { Gale: 8 };"
      node_modules/wind/index.d.ts: export declare enum Force { Gale = 8 }
---
id: await-helper
message: This helper now loads its module with `await import()`, and its caller cannot wait
why: An exported helper that called `require()` turns async, so each call of it in another file is awaited.
help: Make the calling function `async`, and await the helper.
stage: early
on: { file: true }
action: await-helper
examples:
  - from: |
      import { load } from './load';
      test('counts', () => {
        [1, 2].forEach((start) => {
          expect(load().count(start)).toBe(1);
        });
      });
    to: |
      import { load } from './load';
      test('counts', async () => {
        for (const start of [1, 2]) {
          expect((await load()).count(start)).toBe(1);
        }
      });
    files:
      load.js: export function load() { jest.resetModules(); return require('./counter'); }
      counter.js: export const count = () => 1;
    results:
      load.js: export async function load() { vi.resetModules(); return await import('./counter'); }
untouched:
  - from: |
      import { load } from './load';
      test('counts', () => { load(); });
    files:
      load.js: export function load() { jest.resetModules(); }
---
id: module-not-found-message
message: This expects Jest's own wording for a module that cannot be found
why: Node and Vite name the module too, but not with `from` and the importer's relative path.
help: Expect `Cannot find module 'name'` alone.
words: [Cannot find module, Cannot resolve module]
rule:
  any: [{ kind: string }, { kind: template_string }, { kind: regex }]
  regex: Cannot (find|resolve) module .* from ('|paths)
  inside:
    kind: arguments
    inside: { kind: call_expression, has: { field: function, regex: '\.toThrow\w*$' } }
report: manual
examples:
  - from: expect(load).toThrow("Cannot find module 'a' from 'lib/load.js'");
    reports: [1]
  - from: expect(load).toThrow(/^Cannot resolve module 'a' from paths/);
    reports: [1]
untouched:
  - expect(load).toThrow("Cannot find module 'a'");
---
id: lazy-import
message: Compiled for Jest, an `import()` settles within the microtasks, and under Vitest some turns later
why: Where the code under test has one, a test that lets a turn pass also waits for the imports.
words: [await]
when: { role: [test] }
on: { file: true }
action: wait-for-lazy-imports
examples:
  - from: |
      import { finish } from './finish';
      test('celebrates', async () => {
        finish();
        await new Promise(process.nextTick);
      });
    to: |
      import { finish } from './finish';
      test('celebrates', async () => {
        finish();
        await new Promise(process.nextTick);
        await vi.dynamicImportSettled();
      });
    files:
      finish.js: export function finish() { import('./confetti').then((it) => it.burst()); }
untouched:
  - from: |
      import { finish } from './finish';
      test('ends', async () => { await new Promise(process.nextTick); });
    files:
      finish.js: export function finish() {}
