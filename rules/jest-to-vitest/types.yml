id: jest-types
message: Vitest exports its types by name, and its mock types take a function type
why: The types of `@types/jest` take a result and a tuple of arguments. Those of `@jest/globals` keep their argument.
after: [assign-to-namespace, done-callback]
when: { typescript: true }
on: { api: [jest.*] }
action: convert-type
examples:
  - path: example.test.ts
    from: |
      let any: jest.Mock<any, any>;
      let next: jest.Mock<number>;
      let spy: jest.SpyInstance<string, [id: number]>;
      let size: jest.SpiedGetter<number>;
    to: |
      let any: Mock;
      let next: Mock<(...args: any[]) => number>;
      let spy: MockInstance<(id: number) => string>;
      let size: MockInstance<() => number>;
  - path: example.test.ts
    from: |
      import { Module } from '@nestjs/common';

      @Module({})
      export class Stubs { keys?: jest.FunctionPropertyNames<Stubs>; }
    results: { example.test.ts: "T[K] };\n\n@Module({})" }
  - path: example.test.ts
    from: 'let options: jest.FakeTimersConfig;'
    reports: [1]
untouched:
  - { path: example.test.ts, from: 'let options: jest.Options;' }
---
id: fn-type-arguments
message: '`vi.fn` takes one function type'
why: The `fn` of `@types/jest` takes a result and a tuple of arguments.
when: { typescript: true }
on: { api: [jest.fn] }
action: convert-fn-type-arguments
examples:
  - path: example.test.ts
    from: const format = jest.fn<string, [number, boolean?]>();
    to: 'const format = vi.fn<(...args: [number, boolean?]) => string>();'
untouched:
  - { path: example.test.ts, from: 'jest.fn<() => void>();' }
---
id: mocked-is-shallow
message: '`jest.mocked` types every level as a mock, and `vi.mocked` only the first'
why: The option is added where a mock is used further down.
on: { api: [jest.mocked] }
rule: { pattern: '$API($VALUE, $$$)' }
action: deepen-mocked
examples:
  - path: example.test.ts
    from: |
      const api = jest.mocked(client);
      api.users.count.mockReturnValue(1);
      jest.mocked(client, { shallow: true });
    to: |
      const api = vi.mocked(client, { deep: true });
      api.users.count.mockReturnValue(1);
      vi.mocked(client);
untouched:
  - { path: example.test.ts, from: jest.mocked(client).close.mockReturnValue(1); }
---
id: jest-package-types
message: The helpers and types of `ts-jest`, `jest-mock` and `expect` go with Jest
why: Vitest has its own.
on: { import: [ts-jest, ts-jest/*, jest-mock, expect] }
action: convert-imported-types
examples:
  - path: example.test.ts
    from: |
      import { mocked } from 'ts-jest/utils';
      import type { SpyInstance } from 'jest-mock';

      const spy: SpyInstance<() => void> = mocked(close);
    to: |
      const spy: MockInstance<() => void> = vi.mocked(close);
untouched:
  - path: example.test.ts
    from: |
      import { pathsToModuleNameMapper } from 'ts-jest';
      pathsToModuleNameMapper({});
---
id: matcher-types
message: Vitest reads the types of custom matchers from its own `Matchers` interface
why: It makes an asymmetric matcher of each one too, so the interfaces for those go.
when: { typescript: true }
words: [namespace jest, declare module]
on: { file: true }
action: augment-vitest
examples:
  - path: example.test.ts
    from: |
      import './even';

      declare global {
        namespace jest {
          interface Matchers<Result> {
            toBeEven(): Result;
          }
          interface Expect {
            toBeEven(): unknown;
          }
        }
      }
    to: |
      import './even';

      declare module 'vitest' {
        interface Matchers<R, T> {
          toBeEven(): R;
        }
      }
untouched:
  - path: example.test.ts
    from: declare module 'shop' { interface Matchers {} }
---
id: types-in-comments
message: JSDoc types and `reference` directives name Jest's types
why: '`tsc` reads them, and the types go with Jest.'
words: ['{jest.', '<jest.', '<reference']
on: { file: true }
action: convert-type-comments
examples:
  - from: |
      /// <reference types="jest" />
      // It was a jest.Mock.
      const send = /** @type {jest.Mock} */ (mail.send);
    to: |
      // It was a jest.Mock.
      const send = /** @type {import('vitest').Mock} */ (mail.send);
untouched:
  - // It is a {jest.Mock}.
