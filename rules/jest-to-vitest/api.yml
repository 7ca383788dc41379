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
