id: vi-chain
message: Calls that are chained on `vi` become statements
why: Several of Jest's functions return nothing to chain on, and some need a rewrite of their own.
stage: first
on: { api: [vi] }
rule: { pattern: $API.$FIRST($$$).$SECOND($$$) }
action: split-vi-chain
examples:
  - from: vi.runAllTimers().useRealTimers();
    to: |
      jest.runAllTimers();
      jest.useRealTimers();
untouched:
  - vi.fn().mockReturnValue(1);
---
id: commonjs-support-removal
message: The functions of `vitest.commonjs.mjs` are Jest's own again
why: That file only made Vitest do what Jest does.
stage: first
words: [vitest.commonjs.mjs]
on: { file: true }
action: commonjs-support-functions
examples:
  - from: |
      import { requireActual } from './vitest.commonjs.mjs';
      const os = requireActual('os');
    to: const os = jest.requireActual('os');
untouched:
  - |
    // See vitest.commonjs.mjs.
    import { requireActual } from './helpers.mjs';
---
id: vi-object
message: Jest calls the `vi` object `jest`
why: Most of its functions keep their names.
stage: last
on: { api: [vi, vitest] }
where: { $API: { not: { regex: ^jest$ } } }
edits: [replace: { $API: jest }]
as-action: vi-to-jest
examples:
  - from: |
      import { vi } from 'vitest';
      const tools = { vi, send: vi.fn() };
    to: 'const tools = { vi: jest, send: jest.fn() };'
untouched:
  - function run(vi) { vi.fn(); }
---
id: vitest-import
message: '`vitest` cannot be loaded under Jest'
why: Jest has `describe`, `test`, `expect` and the hooks as globals. What it has not is reported.
stage: last
after: [vi-object]
fresh: true
when: { shared: false }
on: { import: [vitest] }
action: remove-vitest-import
examples:
  - from: |
      import { expect, it as check, suite } from 'vitest';
      import { add } from './add';

      suite('add', () => check('adds', () => expect(add(1, 1)).toBe(2)));
    to: |
      import { add } from './add';

      describe('add', () => it('adds', () => expect(add(1, 1)).toBe(2)));
  - from: |
      import { inject } from 'vitest';
      const port = inject('port');
    reports: [2]
untouched:
  - import { shop } from './vitest';
---
id: file-stays-a-module
message: A TypeScript file with no import left gets `export {}`
why: Otherwise its names would be global, and clash with those of other tests.
stage: last
after: [vitest-import]
fresh: true
when: { typescript: true }
on: { file: true }
action: keep-a-module
examples:
  - path: example.test.ts
    from: |
      import { test } from 'vitest';

      const port = 1;
    to: |
      const port = 1;

      export {};
untouched:
  - path: example.test.ts
    from: |
      import { test } from 'vitest';
      import { port } from './settings';
      const url = port;
---
id: side-by-side-shared-file
message: A file that tests on both runners load still imports `vitest`
why: Under Jest, that import gets a small stand-in until the last test has moved.
when: { shared: true }
on: { import: [vitest, '@testing-library/jest-dom/vitest'] }
action: serve-shared-file
untouched:
  - import { test } from 'vitest';
---
id: vitest-libraries
message: A library has another entry, or a twin, for Jest
why: The entry for Vitest loads `vitest`.
on: { import: ['@testing-library/jest-dom/vitest'] }
edits: [swap-package: $MODULE]
examples:
  - from: import '@testing-library/jest-dom/vitest';
    to: import '@testing-library/jest-dom';
untouched:
  - import '@testing-library/jest-dom/matchers';
---
id: vitest-mock-extended
message: vitest-mock-extended has a twin for Jest
why: The two have the same functions.
on: { import: [vitest-mock-extended] }
edits: [swap-package: $MODULE]
needs: [add-package: { name: '@jest/globals' }]
examples:
  - from: import { mock } from 'vitest-mock-extended';
    to: import { mock } from 'jest-mock-extended';
untouched:
  - import { mock } from './vitest-mock-extended';
---
id: vitest-only-package
message: This package works only under Vitest
why: It loads `vitest`, which throws under Jest.
help: Use the library's version for Jest.
stage: late
on: { import: ['vitest/*', 'vitest-*', '@vitest/*'] }
report: manual
examples:
  - from: import { when } from 'vitest-when';
    reports: [1]
