id: jest-environment-docblock
message: Jest reads the environment from a docblock at the top of the file
why: Vitest finds its pragma in any comment.
words: ['@vitest-environment']
on: { file: true }
action: environment-docblock-for-jest
examples:
  - from: |
      // @vitest-environment jsdom
      test('renders', () => {});
    to: |
      /**
       * @jest-environment jsdom
       */
      test('renders', () => {});
untouched:
  - const pragma = ['@vitest-environment', name].join('=');
---
id: node-globals-in-jsdom
message: Jest's jsdom hides `fetch` and other globals of Node's
why: Where the code reads one, a generated set-up file puts them back.
when: { role: [test] }
on: { file: true }
where:
  $FILE:
    environment: ^jsdom$
    any:
      - loads: reads-node-globals
      - code-uses:
          global:
            [fetch, Request, Response, TextEncoder, TextDecoder, structuredClone, setImmediate, clearImmediate,
             ReadableStream, WritableStream, TransformStream, MessageChannel, MessagePort, BroadcastChannel, CompressionStream]
needs:
  - setup-code:
      code: |-
        // Jest's jsdom hides these globals of Node's, and Vitest's did not.
        const nodeGlobal = require('node:vm').runInThisContext('globalThis');
        for (const name of [
          'fetch',
          'Request',
          'Response',
          'TextEncoder',
          'TextDecoder',
          'structuredClone',
          'setImmediate',
          'clearImmediate',
          'ReadableStream',
          'WritableStream',
          'TransformStream',
          'MessageChannel',
          'MessagePort',
          'BroadcastChannel',
          'CompressionStream',
        ]) {
          globalThis[name] ??= nodeGlobal[name];
        }
as-action: node-globals-in-jsdom
examples:
  - files:
      vitest.config.mjs: "export default { test: { environment: 'jsdom' } };"
    from: new TextEncoder();
    results:
      jest.generated-setup.cjs: globalThis[name] ??= nodeGlobal[name];
untouched:
  - new TextEncoder();
---
id: import-meta
message: Jest runs files as CommonJS, which has no `import.meta`
why: The file's own folder and name have CommonJS names. For the rest, a small Babel plugin goes beside the config.
words: [import.meta]
on: { file: true }
action: import-meta
examples:
  - from: read(import.meta.dirname);
    to: read(__dirname);
  - from: read(import.meta.url);
    results:
      jest.config.cjs: require.resolve('./jest.import-meta.cjs')
  - from: import.meta.glob('./*.json');
    reports: [1]
untouched:
  - const advice = 'Use import.meta.url';
---
id: vitest-worker-id
message: Jest numbers its workers in `JEST_WORKER_ID`
why: Vitest's variables are not set.
on: { member: [VITEST_POOL_ID, VITEST_WORKER_ID] }
where: { $OBJECT: { is: process-env } }
fix: JEST_WORKER_ID
as-action: vitest-variable
examples:
  - from: connect(process.env.VITEST_POOL_ID);
    to: connect(process.env.JEST_WORKER_ID);
untouched:
  - connect(settings.VITEST_POOL_ID);
---
id: stubs-and-waiting
message: Jest has no `stubGlobal`, `stubEnv`, `waitFor`, `waitUntil`, `mockObject` or `onTestFinished`
why: A short file beside the config has functions that do the same.
stage: late
on:
  api:
    [vi.stubGlobal, vi.stubEnv, vi.unstubAllGlobals, vi.unstubAllEnvs, vi.waitFor, vi.waitUntil,
     vi.dynamicImportSettled, vi.mockObject, onTestFinished]
cases:
  - where: { $API: { name: onTestFinished } }
    edits: [replace: { $API: $onTestFinished }]
    needs: [setup-code: { code: "afterEach(() => require('./jest.stubs.cjs').finishTest());" }]
  - edits:
      - replace:
          $API:
            stubGlobal: $stubGlobal
            stubEnv: $stubEnv
            unstubAllGlobals: $unstubAllGlobals
            unstubAllEnvs: $unstubAllEnvs
            waitFor: $waitFor
            waitUntil: $waitUntil
            dynamicImportSettled: $dynamicImportSettled
            mockObject: $mockObject
as-action: call-support-function
examples:
  - from: |
      vi.stubEnv('STAGE', 'canary');
    to: |
      const { stubEnv } = require('./jest.stubs.cjs');

      stubEnv('STAGE', 'canary');
    results:
      jest.stubs.cjs: function stubEnv(name, value) {
untouched:
  - await screen.waitFor(() => {});
---
id: unstub-by-config
message: Jest has no `unstubGlobals` or `unstubEnvs` option
why: A hook in a generated set-up file undoes the stubs before each test.
on: { api: [vi.stubGlobal, vi.stubEnv] }
support: [stubs]
cases:
  - where: { $API: { name: stubGlobal }, $FILE: { option: unstubGlobals } }
    needs: [setup-code: { code: "beforeEach(() => require('./jest.stubs.cjs').unstubAllGlobals());" }]
  - where: { $API: { name: stubEnv }, $FILE: { option: unstubEnvs } }
    needs: [setup-code: { code: "beforeEach(() => require('./jest.stubs.cjs').unstubAllEnvs());" }]
as-action: undo-stubs
examples:
  - files:
      vitest.config.mjs: 'export default { test: { unstubEnvs: true } };'
    from: vi.stubEnv('STAGE', 'canary');
    results:
      jest.generated-setup.cjs: beforeEach(() => require('./jest.stubs.cjs').unstubAllEnvs());
untouched:
  - vi.stubEnv('STAGE', 'canary');
---
id: jest-snapshot-keys
message: Jest's snapshot files have another header and other keys
why: It joins titles with a space, and keeps only the message of a thrown error.
stage: first
when: { role: [test] }
mends:
  - { error: '(?i)snapshot|^not checked', fact: titles }
on: { file: true }
action: jest-snapshot-file
examples:
  - from: |
      describe('a > b', () => {
        test('throws', () => expect(run).toThrowErrorMatchingSnapshot());
      });
    files:
      __snapshots__/example.test.js.snap: |
        // Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html

        exports[`a > b > throws 1`] = `[TypeError: no title]`;
    results:
      __snapshots__/example.test.js.snap: exports[`a > b throws 1`] = `"no title"`;
untouched:
  - test('adds', () => expect(1).toMatchInlineSnapshot(`1`));
---
id: jest-inline-snapshot
message: Jest prints thrown errors and spies in its own way
why: It keeps only an error's message, and gives a spy no name.
stage: first
on: { member: [toThrowErrorMatchingInlineSnapshot, toMatchInlineSnapshot] }
action: jest-inline-snapshot
examples:
  - from: 'expect(run).toThrowErrorMatchingInlineSnapshot(`[TypeError: no title]`);'
    to: expect(run).toThrowErrorMatchingInlineSnapshot(`"no title"`);
untouched:
  - 'expect(error).toMatchInlineSnapshot(`[TypeError: no title]`);'
