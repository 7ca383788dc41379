id: vitest-types
message: Jest's types are in the `jest` namespace, and take a result and arguments in place of a function
why: They come from `@types/jest`.
on:
  api:
    [Mock, MockInstance, SpyInstance, MockContext, MockResult, Mocked, MockedFunction, MockedClass, MockedObject,
     MatcherState, MatcherResult, MatchersObject, SnapshotSerializer, TestAPI, SuiteAPI]
action: vitest-type
examples:
  - path: example.test.ts
    from: |
      import type { Mock, MockInstance } from 'vitest';
      export let length: Mock<(text: string) => number>;
      export let random: MockInstance<typeof Math.random>;
    to: |
      export let length: jest.Mock<number, [text: string]>;
      export let random: jest.SpiedFunction<typeof Math.random>;
untouched:
  - path: example.test.ts
    from: |
      import type { Mock } from './doubles';
      export let send: Mock;
---
id: vi-fn-type-arguments
message: '`jest.fn` takes a result and arguments in place of a function type'
why: So `@types/jest` declares it.
when: { typescript: true }
on: { api: [vi.fn, vi.spyOn] }
action: jest-fn-type-arguments
examples:
  - path: example.test.ts
    from: |
      const send = vi.fn<Send>();
      let spy: ReturnType<typeof vi.spyOn>;
    to: |
      const send = jest.fn<ReturnType<Send>, Parameters<Send>>();
      let spy: jest.SpyInstance;
untouched:
  - path: example.test.ts
    from: const send = vi.fn(() => cache.get<string>('a'));
---
id: mocked-options
message: '`jest.mocked` is always deep, and never partial'
why: A partial mock becomes a cast.
on: { api: [vi.mocked] }
rule: { pattern: '$API($VALUE, $OPTIONS)' }
action: mocked-options
examples:
  - path: example.test.ts
    from: |
      vi.mocked(api, { deep: true }).users.name.mockClear();
      vi.mocked(plan, { partial: true }).mockReturnValue({});
    to: |
      jest.mocked(api).users.name.mockClear();
      (plan as jest.Mock).mockReturnValue({});
untouched:
  - vi.mocked(api).mockClear();
---
id: jest-matcher-types
message: Custom matchers are declared on `jest.Matchers`
why: There is no `vitest` module to extend.
when: { typescript: true }
words: [vitest]
on: { file: true }
action: jest-matcher-types
examples:
  - path: example.test.ts
    from: |
      export {};
      declare module 'vitest' {
        interface Assertion<T = any> {
          toBeEven(): T;
        }
      }
    to: |
      export {};
      declare global {
        namespace jest {
          interface Matchers<R> {
            toBeEven(): R;
          }
        }
      }
untouched:
  - path: example.test.ts
    from: |
      import 'vitest';
      declare module 'shop' { interface Assertion {} }
