id: jest-object
message: Vitest calls the `jest` object `vi`
why: >-
  Most of its functions keep their names. Only the runner's own object is renamed, whether it is the global or comes
  from `@jest/globals`; a variable or parameter that happens to be called `jest` is left alone.
stage: last
on: { api: [jest] }
action: jest-to-vi
examples:
  - from: |
      const send = jest
        .fn(() => jest.fn())
        .mockName('send');
    to: |
      import { vi } from 'vitest';

      const send = vi
        .fn(() => vi.fn())
        .mockName('send');
  - from: |
      const vi = 'Tiếng Việt';
      const translate = jest.fn(() => vi);
    to: |
      import { vitest } from 'vitest';

      const vi = 'Tiếng Việt';
      const translate = vitest.fn(() => vi);
untouched:
  - function run(jest) { jest.fn(); }
  - |
    // mockmod-ignore
    const send = jest.fn();
---
id: jest-globals-import
message: '`@jest/globals` throws outside Jest'
why: The same names come from `vitest`.
stage: last
after: [jest-object]
fresh: true
on: { import: ['@jest/globals'] }
action: replace-jest-globals
examples:
  - from: |
      import { send } from './mail';
      import { it as check, jest } from '@jest/globals';

      check('sends', () => expect(send(jest.fn())).toBe(1));
    to: |
      import { send } from './mail';
      import { expect, it as check, vi } from 'vitest';

      check('sends', () => expect(send(vi.fn())).toBe(1));
untouched:
  - import { shop } from './globals';
---
id: wrapped-globals
message: A set-up file or a package wraps the global `it`, `describe`, `expect` or hooks
why: >-
  zone.js does so for Angular's `fakeAsync`. An import from `vitest` would go round the wrapper, so the tests go on using
  the globals, and the config turns them on.
stage: last
on: { file: true }
action: keep-wrapped-globals
examples:
  - from: |
      it('ticks', () => expect(jest.fn()).toBeDefined());
    to: |
      import { vi } from 'vitest';

      it('ticks', () => expect(vi.fn()).toBeDefined());
    files:
      jest.config.js: "module.exports = { setupFilesAfterEnv: ['./setup.js'] };"
      setup.js: "for (const name of ['it', 'test']) global[name] = inScope(global[name]);"
    results: { vitest.config.mjs: 'globals: true' }
  - path: example.test.ts
    from: |
      import 'scopes';

      xit('waits', () => {});
    to: |
      /// <reference types="vitest/globals" />

      import 'scopes';

      it.skip('waits', () => {});
    files:
      node_modules/scopes/index.js: require('./patch');
      node_modules/scopes/patch.js: "const env = globalThis; env['describe'] = inScope(env.describe);"
untouched:
  - global.fetch = jest.fn();
---
id: import-globals
message: Vitest has no globals unless its config asks for them
why: Each file imports what it uses, below its header comments and directives.
stage: last
on: { api: [describe, it, test, expect, beforeAll, beforeEach, afterAll, afterEach] }
action: import-from-vitest
examples:
  - from: |
      // Copyright the authors.

      // The slow path.
      test("adds", () => expect(1 + 1).toBe(2))
    to: |
      // Copyright the authors.

      import { expect, test } from "vitest"

      // The slow path.
      test("adds", () => expect(1 + 1).toBe(2))
untouched:
  - |
    import { test } from './fixtures';
    test('adds', () => {});
---
id: api-alias
message: A part of the runner's API goes by another name
why: It is spelled out, so that the other rules know it. Vitest's `expect` also loses its `this` when it is taken apart.
stage: first
on: { api: [jest, jest.*, expect, expect.*] }
action: spell-out-api-alias
examples:
  - from: |
      const { fn, setTimeout: limit } = jest;
      const { any } = expect;
      limit(9000);
      expect(fn()).toEqual(any(Function));
    to: |
      vi.setConfig({ testTimeout: 9000, hookTimeout: 9000 });
      expect(vi.fn()).toEqual(expect.any(Function));
  - path: example.test.ts
    from: |
      import Mock = jest.Mock;
      import clearAllMocks = jest.clearAllMocks;

      let send: Mock;
      clearAllMocks();
    to: |
      let send: Mock;
      vi.clearAllMocks();
untouched:
  - export const { fn } = jest;
---
id: escaped-jest
message: A member of `jest` is used where it cannot be rewritten
why: The object is handed on as `vi`, which lacks some members, and hoists only the calls that are spelled out.
stage: late
on: { api: [jest, jest.*] }
action: report-escaped-jest
examples:
  - from: |
      const load = (runner, path) => runner.requireActual(path);
      load(jest, './clock');
      export const { isolateModules } = jest;
    reports: [2, 3]
untouched:
  - "jest[isSlow ? 'useFakeTimers' : 'useRealTimers']();"
---
id: code-probes-runner
message: The project's own code asks whether `jest` or a hook is defined
why: Such code also runs outside tests, so it stays as it is. The set-up gives it what it asks for.
when: { role: [test] }
on: { file: true }
action: serve-probing-code
examples:
  - from: import './siren';
    files: { siren.js: "if (typeof jest === 'undefined') sound();" }
    results: { vitest.setup.mjs: 'globalThis.jest ??= {}' }
  - from: import './log';
    files: { log.js: "export const log = typeof jest !== 'undefined' ? jest.fn() : console.log; if (typeof afterEach === 'function') afterEach(flush);" }
    results: { vitest.setup.mjs: 'fn: vi.fn', vitest.config.mjs: 'globals: true' }
  - from: import './database';
    files: { database.js: "if (typeof jest !== 'undefined') jest.doMock('pg');" }
    reports: [1]
untouched:
  - from: import './siren';
    files:
      siren.js: if (typeof window === 'undefined') sound();
