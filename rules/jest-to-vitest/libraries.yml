id: packages-that-expect-jest
message: Some packages use the runner's globals themselves
why: >-
  Testing Library cleans up only if `afterEach` is a global, and jest-when looks for `expect`, so the config turns the
  globals on. For a package that calls `jest`, the set-up file defines it. One that loads `@jest/globals` or extends
  `expect` is swapped for its entry for Vitest, or else given Vitest's API. Installed packages are read to find out.
on: { file: true }
action: serve-packages
examples:
  - from: import { render } from '@testing-library/react';
    results: { vitest.config.mjs: 'globals: true' }
  - from: import 'storage-double';
    files: { node_modules/storage-double/index.js: 'globalThis.drawer = { put: jest.fn() };' }
    results: { vitest.setup.mjs: 'globalThis.jest = {' }
  - from: import 'spy-kit';
    files: { node_modules/spy-kit/index.js: "const { jest } = require('@jest/globals');" }
    results: { vitest.setup.mjs: 'jest: vitest.vi' }
  - from: import 'queue-matchers';
    to: import 'queue-matchers/vitest';
    files:
      node_modules/queue-matchers/index.js: require('expect').expect.extend({});
      node_modules/queue-matchers/vitest.mjs: import { expect } from 'vitest';
  - from: import 'spy-kit';
    files: { node_modules/spy-kit/index.js: "exports.real = (name) => jest.requireActual(name);" }
    reports: [1]
untouched:
  - from: import 'slugs';
    files:
      node_modules/slugs/index.js: exports.slug = (text) => text;
---
id: jest-dom
message: The main entry of jest-dom needs a global `expect`, and has types for Jest only
why: From version 6 it has an entry for Vitest, which `require()` cannot load. Otherwise the config turns the globals on.
on:
  import: ['@testing-library/jest-dom', '@testing-library/jest-dom/extend-expect', '@testing-library/jest-dom/jest-globals']
cases:
  - when: { shared: false }
    edits: [swap-package: $MODULE]
  - needs: [option: { key: test.globals, value: 'true' }]
as-action: import-jest-dom
examples:
  - from: import '@testing-library/jest-dom';
    to: import '@testing-library/jest-dom/vitest';
untouched:
  - import matchers from '@testing-library/jest-dom/matchers';
---
id: mock-extended
message: jest-mock-extended cannot load outside Jest
why: vitest-mock-extended has the same API.
on: { import: [jest-mock-extended, jest-mock-extended/*] }
edits: [swap-package: $MODULE]
as-action: swap-mock-extended
examples:
  - from: import { mock } from 'jest-mock-extended';
    to: import { mock } from 'vitest-mock-extended';
untouched:
  - import { mock } from './jest-mock-extended';
---
id: jest-extended
message: jest-extended registers its matchers on a global `expect`, and types them for Jest only
why: The matchers themselves work under Vitest.
on: { import: [jest-extended, jest-extended/all] }
action: type-jest-extended
examples:
  - path: example.test.ts
    from: import 'jest-extended';
    to: |
      import 'jest-extended';

      declare module 'vitest' {
        interface Matchers<R, T> extends CustomMatchers<R> {}
      }
untouched:
  - import 'jest-extended';
---
id: local-storage-mock
message: Under Vitest, jest-localstorage-mock does not reach jsdom's storage
why: It replaces a field of the global, which is no longer jsdom's window. The set-up file has storage read from there.
when: { role: [test] }
on: { file: true }
where: { $FILE: { environment: dom, loads: jest-localstorage-mock } }
needs:
  - setup-code:
      code: |-
        // jest-localstorage-mock replaces the fields from which jsdom's window reads its storage.
        for (const name of globalThis.jsdom ? ['localStorage', 'sessionStorage'] : []) {
          Object.defineProperty(globalThis, name, { get: () => globalThis[`_${name}`], set() {}, configurable: true });
        }
as-action: read-storage-from-global
examples:
  - from: |
      /** @jest-environment jsdom */
      import 'jest-localstorage-mock';
    results: { vitest.setup.mjs: "['localStorage', 'sessionStorage']" }
untouched:
  - import 'jest-localstorage-mock';
---
id: needless-import
message: This import only adds to Jest what Vitest has already
why: "`import 'jest'` brings in types, and Vitest's `expect` takes a message as it is."
on: { import: [jest, '@types/jest', jest-expect-message] }
rule:
  any:
    - { kind: import_statement, not: { has: { kind: identifier, stopBy: end } } }
    - { pattern: require($MODULE), inside: { kind: expression_statement } }
edits: [remove: $MATCH]
as-action: drop-import
examples:
  - from: |
      import 'jest';
      run();
    to: run();
untouched:
  - import { runCLI } from 'jest';
---
id: custom-snapshot-matchers
message: jest-snapshot works only on the state of Jest
why: Vitest has the matchers that custom ones are built on as `Snapshots`.
help: Build on `Snapshots.toMatchSnapshot` from `vitest`, or call `expect(value).toMatchSnapshot()` in a helper.
on: { import: [jest-snapshot] }
action: use-snapshot-matchers
examples:
  - from: |
      import { toMatchSnapshot } from 'jest-snapshot';

      function toMatchTrimmed(text) { return toMatchSnapshot.call(this, text.trim()); }
    to: |
      function toMatchTrimmed(text) { return Snapshots.toMatchSnapshot.call(this, text.trim()); }
  - from: import { SnapshotState } from 'jest-snapshot';
    reports: [1]
untouched:
  - import { toMatchSnapshot } from './jest-snapshot';
---
id: read-only-global
message: Node's own `crypto` and `navigator` cannot be assigned to
why: Under Jest they can, so a set-up file makes the one that a test replaces writable.
on: { member: [crypto, navigator] }
where: { $API: { global: true, position: assigned } }
cases:
  - when: { source-version: { below: 29 } }
    where: { $API: { name: crypto } }
    needs:
      - setup-code:
          code: |-
            // Tests assign `crypto`, which Node makes read-only.
            Object.defineProperty(globalThis, 'crypto', { value: globalThis.crypto, writable: true, configurable: true });
  # Under jsdom, the assignment did nothing under Jest too.
  - needs:
      - setup-code:
          code: |-
            // Tests assign `$NAME`, which Node makes read-only.
            if (!globalThis.jsdom) Object.defineProperty(globalThis, '$NAME', { value: globalThis.$NAME, writable: true, configurable: true });
as-action: make-global-writable
examples:
  - from: |
      const page = global;
      page.crypto = { getRandomValues() {} };
    results:
      vitest.setup.mjs: Object.defineProperty(globalThis, 'crypto'
untouched:
  - options.crypto = fake;
---
id: jsdom-window-spread
message: Under Vitest, a spread of `window` leaves out jsdom's members
why: They are not enumerable there, so they are copied by the names that jsdom's own window has.
stage: last
on: { global: [window] }
rule: { kind: spread_element, has: { pattern: $API }, inside: { kind: object } }
where: { $API: { position: spread }, $FILE: { environment: dom } }
cases:
  - when: { typescript: true }
    fix: '...Object.fromEntries(Object.keys((globalThis as any).jsdom.window).map((key) => [key, (globalThis as any)[key]])), $MATCH'
  - fix: '...Object.fromEntries(Object.keys(globalThis.jsdom.window).map((key) => [key, globalThis[key]])), $MATCH'
as-action: spread-real-window
examples:
  - from: |
      const copy = { ...window };
    to: |
      const copy = { ...Object.fromEntries(Object.keys(globalThis.jsdom.window).map((key) => [key, globalThis[key]])), ...window };
    files:
      jest.config.js: "module.exports = { testEnvironment: './environment' };"
      environment.js: |
        module.exports = class extends require('jest-environment-jsdom').default {
          setup() {
            this.global.TextEncoder = TextEncoder;
          }
        };
untouched:
  - const copy = { ...window };
