id: chained-module-calls
message: '`vi.mock` and its like return nothing to chain on'
why: Each call of a chain becomes a statement of its own.
stage: first
on: { api: [jest.mock, jest.doMock, jest.unmock, jest.dontMock, jest.setMock, jest.deepUnmock, jest.resetModules, jest.useFakeTimers, jest.disableAutomock, jest.enableAutomock] }
action: split-chain
examples:
  - from: |
      jest
        .mock('./mail')
        .mock('./sms');
    to: |
      vi.mock('./mail');
      vi.mock('./sms');
untouched:
  - jest.mock('./mail');
---
id: set-mock
message: Vitest has no `setMock`
why: '`doMock` with a factory that returns the value does the same.'
stage: first
on: { api: [jest.setMock] }
action: set-mock
examples:
  - from: "jest.setMock('./mail', { send() {} });"
    to: "vi.doMock('./mail', () => ({ send() {} }));"
  - from: jest.setMock('./register');
    to: vi.doMock('./register', () => ({}));
---
id: dont-mock
message: Vitest calls this `doUnmock`
why: Like `dontMock`, it is not hoisted, and makes later loads real.
stage: first
on: { api: [jest.dontMock, jest.unstable_unmockModule] }
fix: doUnmock
examples:
  - from: jest.dontMock('./mail');
    to: vi.doUnmock('./mail');
---
id: deep-unmock
message: Vitest has no `deepUnmock`
why: It differs from `unmock` only under `automock`, and there the modules below it are left unmocked.
stage: early
rule: { pattern: $JEST.deepUnmock }
where: { $JEST: { api: jest } }
fix: $JEST.unmock
examples:
  - from: jest.deepUnmock('./mail');
    to: vi.unmock('./mail');
untouched:
  - registry.deepUnmock('./mail');
---
id: reset-module-registry
message: '`resetModuleRegistry` is the old name of `resetModules`'
why: Jest dropped it in version 27, and Vitest never had it.
stage: first
rule: { pattern: $JEST.resetModuleRegistry }
where: { $JEST: { api: jest } }
fix: $JEST.resetModules
examples:
  - from: jest.resetModuleRegistry();
    to: vi.resetModules();
---
id: native-esm-mock
message: Vitest calls `unstable_mockModule` `doMock`
why: It is not hoisted, and its factory may read the variables around it, so `vi.mock` would not do.
stage: late
on: { api: [jest.unstable_mockModule] }
fix: doMock
examples:
  - from: |
      jest.unstable_mockModule('./stock.js', () => ({ count }));
      const { soldOut } = await import('./shelf.js');
    to: |
      vi.doMock('./stock.js', () => ({ count }));
      const { soldOut } = await import('./shelf.js');
---
id: virtual-module
message: Under jsdom, Vite must resolve every import, even of a module that is mocked
why: A plugin of one line resolves a package that is not installed.
stage: first
on: { api: [jest.mock, jest.doMock] }
action: resolve-virtual-module
examples:
  - from: |
      /** @jest-environment jsdom */
      import { beep } from 'kiosk-host';
      jest.mock('kiosk-host', () => ({ beep }), { virtual: true });
    results:
      vitest.config.mjs: "(id === 'kiosk-host' ? id : null)"
---
id: mock-options
message: '`vi.mock` takes no `virtual` option and no type argument'
why: Vitest mocks a module that does not exist without being told, and either would be a type error.
stage: first
on: { api: [jest.mock, jest.doMock, jest.unstable_mockModule] }
action: drop-mock-options
examples:
  - path: example.test.ts
    from: "jest.mock<Host>('kiosk-host', () => ({ beep() {} }), { virtual: true });"
    to: "vi.mock('kiosk-host', () => ({ beep() {} }));"
---
id: nested-mock
message: Vitest allows `mock` and `unmock` at the top level only
why: >-
  Jest lifts such a call to the top of its own block, where it affects later loads only. So it becomes `doMock` or
  `doUnmock`, and moves above the first statement of that block that loads something.
stage: first
on: { api: [jest.mock, jest.unmock] }
action: nested-mock
examples:
  - from: |
      test('is real', async () => {
        const { salt } = await import('./salt');
        jest.unmock('./salt');
      });
    to: |
      test('is real', async () => {
        vi.doUnmock('./salt');
        const { salt } = await import('./salt');
      });
untouched:
  - jest.mock('./salt');
---
id: on-generate-mock
message: Vitest has no hook for the automocks that it makes
why: Tests that rely on what the hook adds would get plain automocks.
help: Give each mock that the hook changes a factory.
on: { api: [jest.onGenerateMock] }
report: manual
keep: true
examples:
  - from: jest.onGenerateMock((path, mock) => mock);
    reports: [1]
