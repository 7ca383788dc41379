id: mock-path-as-import
message: Jest takes a string for the path of a mock
why: Vitest also takes `import('./a')`, for its types.
stage: first
on: { api: [vi.mock, vi.doMock, vi.unmock, vi.doUnmock] }
rule: { pattern: '$API($LOAD, $$$)' }
constraints: { LOAD: { pattern: import($PATH) } }
edits: [replace: { $LOAD: $PATH }]
as-action: mock-path-to-string
examples:
  - from: vi.mock(import('os'));
    to: jest.mock('os');
untouched:
  - vi.mock('os', () => import('./os'));
---
id: nested-mock-rises
message: Before Vitest 5, `vi.mock` applies to the whole file wherever it stands
why: Jest's rises only to the top of its block, so it moves to the top level.
stage: first
when: { source-version: { below: 5 } }
on: { api: [vi.mock, vi.unmock] }
rule: { pattern: '$API($PATH, $$$)' }
where: { $API: { not: { position: top-level } }, $MATCH: { position: statement } }
edits: [remove: $STATEMENT, insert-at-top: "$STATEMENT\n\n"]
as-action: lift-nested-mock
examples:
  - files:
      package.json: '{ "devDependencies": { "vitest": "^3.0.0" } }'
    from: |
      describe('host', () => {
        vi.mock('os');
        test('runs', () => {});
      });
    to: |
      jest.mock('os');

      describe('host', () => {
        test('runs', () => {});
      });
untouched:
  - from: vi.mock('os');
    files:
      package.json: "{ \"devDependencies\": { \"vitest\": \"^3.0.0\" } }"
---
id: import-original
message: Jest hands a factory no `importOriginal`
why: '`jest.requireActual` gives the real module at once. A builtin or a CommonJS module has no `default` there.'
stage: early
fresh: true
on: { api: [vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: import-original
examples:
  - from: |
      vi.mock('os', async (importOriginal) => {
        const actual = await importOriginal();
        return { default: { ...actual.default, EOL: '|' } };
      });
    to: |
      jest.mock('os', () => {
        const actual = jest.requireActual('os');
        return { __esModule: true, default: { ...actual, EOL: '|' } };
      });
untouched:
  - "vi.mock('os', () => ({ EOL: '|' }));"
---
id: import-actual
message: Jest's `requireActual` and `requireMock` are synchronous
why: There is no promise to await.
stage: early
after: [import-original]
on: { api: [vi.importActual, vi.importMock] }
rule: { pattern: '$API($PATH, $$$)' }
action: require-actual-or-mock
examples:
  - path: example.test.ts
    from: |
      test('charges', async () => (await vi.importMock<Gateway>('gateway')).charge());
    to: |
      test('charges', async () => jest.requireMock<jest.Mocked<Gateway>>('gateway').charge());
  - from: "vi.mock('os', async () => ({ ...(await vi.importActual('os')), EOL: '|' }));"
    to: "jest.mock('os', () => ({ ...jest.requireActual('os'), EOL: '|' }));"
untouched:
  - const os = loader.importActual('os');
---
id: import-to-require
message: Jest cannot await an `import()` in a factory, or while it collects tests
why: '`require()` loads the module at once, and sees the same mocks.'
stage: early
after: [import-actual]
words: [import]
on: { file: true }
action: import-to-require
examples:
  - from: "const { default: os } = await import('os');"
    to: const os = require('os');
untouched:
  - test('loads', async () => await import('os'));
---
id: synchronous-factory
message: Jest does not wait for a factory
why: It would export the promise.
stage: early
after: [import-actual, import-original, import-to-require]
fresh: true
on: { api: [vi.mock, vi.doMock, vi.hoisted] }
action: synchronous-callback
examples:
  - from: "vi.mock('os', async () => ({ EOL: '|' }));"
    to: "jest.mock('os', () => ({ EOL: '|' }));"
  - from: "vi.mock('os', async () => ({ EOL: await fetchEnding() }));"
    reports: [1]
untouched:
  - "vi.mock('os', () => ({ uptime: async () => await measure() }));"
---
id: default-needs-es-module
message: Under Jest, a factory's `default` is the default export only with `__esModule`
why: Spreading the real module does not copy that mark.
after: [class-implementation]
fresh: true
on: { api: [vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: mark-es-module
examples:
  - from: "vi.mock('os', () => ({ default: {} }));"
    to: "jest.mock('os', () => ({ __esModule: true, default: {} }));"
untouched:
  - "vi.mock('os', () => ({ EOL: '|' }));"
---
id: spy-option
message: 'Jest has no `{ spy: true }`, and takes only an inline function for a factory'
why: '`mockObject`, from a short file beside the config, wraps each function of the real module in a mock that calls it.'
after: [default-needs-es-module]
on: { api: [vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
cases:
  - where: { $FACTORY.spy: { is: 'true' } }
    edits: [replace: { $FACTORY: '() => $mockObject(jest.requireActual($PATH), $FACTORY)' }]
  - where: { $FACTORY: { value: { is: [object, undefined] } } }
    edits: [remove: $FACTORY]
  - where: { $API: { api: vi.mock }, $FACTORY: { not: { is: function } } }
    edits: [replace: { $FACTORY: () => $FACTORY() }]
as-action: inline-factory
examples:
  - from: "vi.mock('os', { spy: true });"
    to: |
      const { mockObject } = require('./jest.mocks.cjs');

      jest.mock('os', () => mockObject(jest.requireActual('os'), { spy: true }));
untouched:
  - "vi.mock('os', () => ({ spy: true }));"
---
id: mock-of-absent-module
message: 'Jest mocks a module that does not exist only with `{ virtual: true }`'
why: Vitest needs no such option.
after: [spy-option]
fresh: true
on: { api: [vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY)' }
where: { $FACTORY: { not: { is: [object, undefined] } }, $PATH: { is: missing-module } }
edits: [append: { $MATCH: '{ virtual: true }' }]
as-action: virtual-mock
examples:
  - from: vi.mock('./generated', () => ({}));
    to: "jest.mock('./generated', () => ({}), { virtual: true });"
untouched:
  - vi.mock('os', () => ({}));
---
id: automock-of-actual
message: An automock of a real module is `jest.createMockFromModule`
why: Vitest builds one from `mockObject` and `importActual`.
after: [mock-of-absent-module]
fresh: true
on: { api: [vi.mockObject] }
rule: { pattern: $API($ACTUAL) }
action: create-mock-from-module
examples:
  - from: const os = vi.mockObject((await vi.importActual('os')).default);
    to: const os = jest.createMockFromModule('os');
untouched:
  - const shop = vi.mockObject({ open() {} });
---
id: do-unmock
message: Jest calls `doUnmock` `dontMock`
why: Neither is hoisted.
after: [automock-of-actual]
on: { api: [vi.doUnmock] }
fix: dontMock
examples:
  - from: vi.doUnmock('os');
    to: jest.dontMock('os');
untouched:
  - vi.unmock('os');
---
id: second-do-mock
message: Jest serves a mock's first result until the modules are reset
why: Under Vitest, each `doMock` replaces the one before.
after: [do-unmock]
on: { file: true }
words: [doMock]
action: reset-before-do-mock
examples:
  - from: |
      test('is light', () => {
        vi.doMock('os', () => ({ theme: 'light' }));
      });
      test('is dark', () => {
        vi.doMock('os', () => ({ theme: 'dark' }));
      });
    to: |
      test('is light', () => {
        jest.doMock('os', () => ({ theme: 'light' }));
      });
      test('is dark', () => {
        jest.resetModules();
        jest.doMock('os', () => ({ theme: 'dark' }));
      });
untouched:
  - "test('is light', () => { vi.doMock('os', () => ({ theme: 'light' })); });"
---
id: mocks-outlast-reset-modules
message: After `resetModules`, Jest makes each mock anew
why: Vitest keeps them, so the mock that the file imported goes on seeing the calls.
after: [second-do-mock]
fresh: true
when: { role: [test] }
on: { file: true }
action: keep-mocks-across-resets
examples:
  - from: |
      import { hostname } from 'os';
      vi.mock('os');

      beforeEach(() => vi.resetModules());
    to: |
      import { hostname } from 'os';
      jest.mock('os');

      // The same mocks are served after `jest.resetModules()`.
      jest.setMock('os', jest.requireMock('os'));

      beforeEach(() => jest.resetModules());
untouched:
  - |
    import { hostname } from 'os';
    vi.mock('os');
    beforeEach(() => vi.clearAllMocks());
---
id: root-mock-is-opt-in
message: Jest applies a package's manual mock to every test
why: Vitest does so only where `vi.mock` asks for it, so the other tests opt out.
after: [mocks-outlast-reset-modules]
when: { role: [test] }
on: { file: true }
action: unmock-root-mocks
examples:
  - files:
      __mocks__/short-id.js: export const id = () => 'fixed';
    from: |
      import { id } from 'short-id';

      test('is real', () => expect(id()).not.toBe('fixed'));
    to: |
      import { id } from 'short-id';

      jest.unmock('short-id');

      test('is real', () => expect(id()).not.toBe('fixed'));
untouched:
  - from: |
      import { id } from 'short-id';
      vi.mock('short-id');
      id();
    files:
      __mocks__/short-id.js: export const id = () => 'fixed';
---
id: imports-below-hoisted
message: '`vi.hoisted` runs before the imports, and under Jest nothing but a mock does'
why: The imports that need its values or its effects become `require()` calls below it.
after: [root-mock-is-opt-in]
fresh: true
words: [hoisted]
on: { file: true }
action: imports-below-hoisted
examples:
  - from: |
      import { port } from './settings';

      vi.hoisted(() => {
        process.env.PORT = '8123';
      });

      test('is read', () => expect(port).toBe(8123));
    to: |
      process.env.PORT = '8123';

      const { port } = require('./settings');

      test('is read', () => expect(port).toBe(8123));
  - from: |
      import shell from 'shelljs';

      const mockRead = vi.hoisted(() => vi.fn());
      vi.mock('fs', () => ({ readFileSync: mockRead }));

      test('lists', () => expect(shell.ls()).toEqual([]));
    results:
      example.test.js: require('shelljs')
  - files:
      disk.js: module.exports = { ...require('fs') };
    from: |
      const mockDisk = vi.hoisted(() => require('./disk'));
      vi.mock('fs', () => mockDisk);
    reports: [1]
untouched:
  - |
    import { hostname } from 'os';
    const mocks = vi.hoisted(() => ({ name: vi.fn() }));
    vi.mock('os', () => ({ hostname: () => mocks.name() }));
---
id: unwrap-hoisted
message: Jest has no `hoisted`
why: Its code stands in its place.
after: [imports-below-hoisted]
fresh: true
on: { api: [vi.hoisted] }
rule: { pattern: '$API($CALLBACK, $$$)' }
action: unwrap-hoisted
examples:
  - from: |
      const { user, seen } = vi.hoisted(() => {
        const user = { role: 'guest' };
        return { user, seen: vi.fn() };
      });
    to: |
      const user = { role: 'guest' };
      const seen = jest.fn();
untouched:
  - const flag = mast.hoisted(() => 1);
---
id: top-level-await
message: Jest collects a file's tests without waiting
why: What is awaited at the top level, or in a `describe`, moves into `beforeAll`.
stage: late
fresh: true
words: [await, async]
on: { file: true }
action: await-in-before-all
examples:
  - from: |
      const speller = await createSpeller();

      test('spells', () => expect(speller.has('cat')).toBe(true));
    to: |
      let speller;
      beforeAll(async () => {
        speller = await createSpeller();
      });

      test('spells', () => expect(speller.has('cat')).toBe(true));
  - from: |
      const rows = await loadRows();
      test.each(rows)('handles %s', () => {});
    reports: [2]
untouched:
  - test('spells', async () => { await createSpeller(); });
---
id: actual-in-import-cycle
message: The real module is imported back by a file that it imports
why: >-
  Jest would run the factory again, on a module that is half loaded. `mockOriginal`, from a short file beside the
  config, lifts the mock for as long as the real module loads.
stage: late
after: [top-level-await]
fresh: true
on: { api: [jest.requireActual] }
rule: { pattern: '$API($PATH, $$$)' }
action: actual-in-cycle
examples:
  - files:
      core.js: export { token } from './oidc';
      oidc.js: export { log as token } from './core';
    from: |
      import { vi } from 'vitest';
      vi.mock('./core', async (importOriginal) => ({ ...(await importOriginal()) }));
    to: |
      import { mockOriginal } from './jest.mocks.cjs';

      jest.mock('./core', () => ({ ...mockOriginal(jest, './core') }));
untouched:
  - from: vi.mock('./core', async (importOriginal) => ({ ...(await importOriginal()) }));
    files:
      core.js: export const token = 1;
---
id: mock-prefix
message: babel-jest lets a factory read only outer variables whose names start with `mock`
why: The variable is renamed at each reference.
stage: late
after: [actual-in-import-cycle]
fresh: true
on: { api: [jest.mock, vi.mock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { is: function } }
action: prefix-captures
examples:
  - from: |
      const send = vi.fn();
      vi.mock('os', () => ({ open: () => ({ send }) }));
    to: |
      const mockSend = jest.fn();
      jest.mock('os', () => ({ open: () => ({ send: mockSend }) }));
  - from: |
      export const navigateMock = vi.fn();
      vi.mock('os', () => ({ open: () => navigateMock }));
      vi.mock('fs', () => ({ open: () => navigateMock }));
    to: |
      const mockNavigate = jest.fn();
      export { mockNavigate as navigateMock };
      jest.mock('os', () => ({ open: () => mockNavigate }));
      jest.mock('fs', () => ({ open: () => mockNavigate }));
untouched:
  - |
    const mockSend = vi.fn();
    vi.mock('os', () => ({ open: () => ({ send: mockSend }) }));
