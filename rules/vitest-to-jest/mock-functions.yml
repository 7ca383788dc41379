id: reset-keeps-implementation
message: A reset brings back a Vitest mock's first implementation, and leaves Jest's returning `undefined`
why: >-
  The implementation is set again after the reset. Where that cannot be written in place, as after `resetAllMocks`, the
  mock is marked with `mockWithDefault`, from a short file beside the config.
stage: early
fresh: true
words: [fn, spyOn, AllMocks]
on: { file: true }
action: keep-first-implementation
examples:
  - from: |
      const isOn = vi.fn(() => true);
      afterEach(() => {
        isOn.mockReset();
      });
    to: |
      const isOn = jest.fn(() => true);
      afterEach(() => {
        isOn.mockReset().mockImplementation(() => true);
      });
  - from: |
      import { vi } from 'vitest';
      import { run } from './run';

      const isOn = vi.fn(() => true);
      afterEach(() => {
        vi.resetAllMocks();
      });
    to: |
      import { mockWithDefault, restoreDefaults } from './jest.mocks.cjs';
      import { run } from './run';

      const isOn = mockWithDefault(jest.fn(() => true));
      afterEach(() => {
        jest.resetAllMocks();
        restoreDefaults();
      });
  - from: |
      import { vi } from 'vitest';
      import { run } from './run';

      const isOn = vi.fn(() => true);
      afterEach(() => {
        if (run.isDirty) vi.resetAllMocks();
      });
    to: |
      import { mockWithDefault, restoreDefaults } from './jest.mocks.cjs';
      import { run } from './run';

      const isOn = mockWithDefault(jest.fn(() => true));
      afterEach(() => {
        if (run.isDirty) restoreDefaults(jest.resetAllMocks());
      });
untouched:
  - |
    afterEach(() => vi.resetAllMocks());
    test('runs', () => run(vi.fn(() => true)));
---
id: restoring-also-resets
message: Before Vitest 4, `restoreAllMocks` also resets the mocks that are no spies
why: Jest's restores only spies, so calls and implementations would carry over to the next test.
stage: late
when: { source-version: { below: 4 } }
on: { api: [vi.restoreAllMocks] }
cases:
  - rule: { pattern: $API($$$) }
    cases:
      - where: { $MATCH: { position: block-statement } }
        edits: [insert-before: jest.resetAllMocks();]
      - edits: [rename: { $API: resetAllMocks().restoreAllMocks }]
  - edits: [replace: { $API: (() => void jest.resetAllMocks().restoreAllMocks()) }]
as-action: reset-when-restoring
examples:
  - files:
      package.json: '{ "devDependencies": { "vitest": "^3.0.0" } }'
    from: |
      afterEach(() => {
        vi.restoreAllMocks();
      });
    to: |
      afterEach(() => {
        jest.resetAllMocks();
        jest.restoreAllMocks();
      });
untouched:
  - afterEach(() => { vi.restoreAllMocks(); });
---
id: class-implementation
message: Jest calls a mock's implementation without `new`
why: A class refuses that, so it is constructed by a function.
on: { api: [vi.fn], member: [mockImplementation, mockImplementationOnce] }
rule: { pattern: '$API($CLASS, $$$)' }
where: { $CLASS: { defined-as: { is: class } } }
edits: [replace: { $CLASS: '(...$NEW_ARGS$TS{: any[]}) => Reflect.construct($CLASS, $NEW_ARGS)' }]
as-action: class-implementation
examples:
  - from: const Client = vi.fn(class {});
    to: const Client = jest.fn((...args) => Reflect.construct(class {}, args));
untouched:
  - const Client = vi.fn(function () {});
---
id: spy-on-plain-property
message: Jest spies on a getter only where there is one
why: Vitest makes one of a plain property, and so does `spyOnProperty`, from a short file beside the config.
stage: late
on: { api: [vi.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $ACCESS)' }
action: spy-on-property
examples:
  - from: vi.spyOn(settings, 'port', 'get');
    to: |
      const { spyOnProperty } = require('./jest.mocks.cjs');

      spyOnProperty(settings, 'port', 'get');
untouched:
  - |
    const settings = { get port() { return 1; } };
    vi.spyOn(settings, 'port', 'get');
---
id: spy-on-re-export-under-jest
message: Jest cannot spy on an export that a module only passes on
why: It is compiled to a getter that cannot be redefined. A mock that copies the module makes it a plain property.
on: { api: [vi.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $$$)' }
action: copy-re-exports
examples:
  - files:
      nav.js: export * from 'location';
    from: |
      import * as nav from './nav';

      vi.spyOn(nav, 'path');
    to: |
      import * as nav from './nav';

      jest.mock('./nav', () => ({ __esModule: true, ...jest.requireActual('./nav') }));

      jest.spyOn(nav, 'path');
untouched:
  - from: |
      import * as nav from './nav';
      vi.spyOn(nav, 'path');
    files:
      nav.js: export const path = () => '/';
---
id: mock-throw
message: Jest's mocks have no `mockThrow`
why: An implementation that throws does the same.
on: { member: [mockThrow, mockThrowOnce] }
rule: { pattern: '$API($ERROR, $$$)' }
edits:
  - rename: { $API: { mockThrow: mockImplementation, mockThrowOnce: mockImplementationOnce } }
  - replace:
      $ERROR: |
        () => {
          throw $ERROR;
        }
as-action: mock-throw
examples:
  - from: send.mockThrowOnce(error);
    to: |
      send.mockImplementationOnce(() => {
        throw error;
      });
untouched:
  - const { mockThrow } = options;
