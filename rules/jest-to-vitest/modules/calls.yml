id: chained-module-calls
message: '`vi.mock` and its like return nothing to chain on'
why: Each call of a chain becomes a statement of its own.
stage: first
on: { api: [jest.mock, jest.doMock, jest.unmock, jest.dontMock, jest.setMock, jest.deepUnmock, jest.resetModules, jest.useFakeTimers, jest.disableAutomock, jest.enableAutomock] }
rule: { pattern: $API($$$).$NEXT($$$) }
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
id: computed-mock-path
message: A hoisted `vi.mock` cannot work out its path from an import, or with Node's `require.resolve`
why: A path that is made of constants is written out. An import or a constant that only it needed goes.
stage: first
words: [require.resolve, __dirname, '${', +]
on: { file: true }
action: write-out-path
examples:
  - from: |
      import path from 'path';
      import { send } from './mail';

      jest.mock(path.join(__dirname, 'mail'));
      jest.mock(require.resolve('./sms'));
      jest.mock(`${__dirname}/../fax`);
    to: |
      import { send } from './mail';

      vi.mock('./mail');
      vi.mock('./sms');
      vi.mock('../fax');
untouched:
  - jest.doMock(path.resolve('mail'));
---
id: computed-factory
message: What this factory returns cannot be seen where it is given
why: A function that calls it takes its place, so that the result can be given the shape of a namespace.
stage: first
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { not: { any: [is: [object, undefined, 'null'], value: { is: function }] } } }
edits: [replace: { $FACTORY: () => $FACTORY() }]
as-action: call-factory
examples:
  - from: |
      import { fakeMail } from './fakes';
      jest.doMock('./mail', fakeMail);
    to: |
      import { fakeMail } from './fakes';
      vi.doMock('./mail', () => fakeMail());
    files:
      fakes.js: 'export const fakeMail = () => ({ send() {} });'
untouched:
  - |
    const fakeMail = () => ({ send() {} });
    jest.doMock('./mail', fakeMail);
---
id: repeated-mock
message: A second mock of a module replaces the first under Vitest, and not under Jest
why: >-
  Jest keeps the earlier factory when a call gives none, and keeps a mock that it has made until the modules are reset.
  A call that changed nothing is removed. One that follows an `unmock` gets the earlier factory.
stage: first
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $$$)' }
action: repeated-mock
examples:
  - from: |
      jest.mock('./keys', () => ({ issue: () => 'spare' }));
      jest.mock('./keys');
    to: |
      vi.mock('./keys', () => ({ issue: () => 'spare' }));
  - from: |
      jest.mock('./keys', () => ({ issue: () => 'spare' }));
      beforeAll(() => jest.dontMock('./keys'));
      afterAll(() => jest.doMock('./keys'));
    to: |
      vi.mock('./keys', () => ({ issue: () => 'spare' }));
      beforeAll(() => vi.doUnmock('./keys'));
      afterAll(() => vi.doMock('./keys', () => ({ issue: () => 'spare' })));
untouched:
  - |
    jest.mock('./keys');
    jest.mock('./keys', () => ({ issue: () => 'spare' }));
---
id: mock-beside-helper
message: A helper's mock of the same module would replace the test's own
why: The helper is loaded before the module is, and where the test's factory must win, before the test's mocks.
stage: first
when: { role: [test] }
on: { api: [jest.mock] }
rule: { pattern: '$API($PATH, $$$)' }
where: { $API: { position: top-level } }
action: mock-beside-helper
examples:
  - from: |
      import { issue } from './keys';
      import './mocks';
      jest.mock('./keys');
    to: |
      import './mocks';
      import { issue } from './keys';
      vi.mock('./keys');
    files:
      keys.js: export const issue = () => 1;
      mocks.js: jest.mock('./keys');
untouched:
  - from: |
      import { issue } from './keys';
      import './mocks';
      jest.mock('./keys');
    files:
      keys.js: export const issue = () => 1;
      mocks.js: jest.mock('os');
---
id: set-mock
message: Vitest has no `setMock`
why: '`doMock` with a factory that returns the value does the same.'
stage: first
on: { api: [jest.setMock] }
edits: [rename: { $API: doMock }]
cases:
  # A factory would make the call later, and anew after each reset.
  - rule: { pattern: '$API($PATH, $VALUE, $$$)' }
    where: { $VALUE: { is: call }, $MATCH: { position: statement } }
    edits:
      - insert-before: const $NEW_MOCKED = $VALUE;
      - replace: { $VALUE: () => $NEW_MOCKED }
  - rule: { pattern: '$API($PATH, $VALUE, $$$)' }
    edits: [replace: { $VALUE: () => $VALUE }]
  - rule: { pattern: $API($PATH) }
    edits: [append: { $MATCH: '() => ({})' }]
as-action: set-mock
examples:
  - from: "jest.setMock('./mail', { send() {} });"
    to: "vi.doMock('./mail', () => ({ send() {} }));"
  - from: jest.setMock('./register');
    to: vi.doMock('./register', () => ({}));
untouched:
  - registry.setMock('./mail', {});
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
untouched:
  - jest.unmock('./mail');
---
id: deep-unmock
message: Vitest has no `deepUnmock`
why: It differs from `unmock` only under `automock`, and there the modules below it are left unmocked.
stage: early
on: { api: [jest] }
rule: { pattern: $API.deepUnmock }
fix: $API.unmock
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
on: { api: [jest] }
rule: { pattern: $API.resetModuleRegistry }
fix: $API.resetModules
examples:
  - from: jest.resetModuleRegistry();
    to: vi.resetModules();
untouched:
  - loader.resetModuleRegistry();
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
untouched:
  - loader.unstable_mockModule('./stock.js', () => ({}));
---
id: virtual-module
message: Under jsdom, Vite must resolve every import, even of a module that is mocked
why: A plugin of one line resolves a package that is not installed.
stage: first
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $$$)' }
action: resolve-virtual-module
examples:
  - from: |
      /** @jest-environment jsdom */
      import { beep } from 'kiosk-host';
      jest.mock('kiosk-host', () => ({ beep }), { virtual: true });
    results:
      vitest.config.mjs: "(id === 'kiosk-host' ? id : null)"
untouched:
  - |
    import { beep } from 'kiosk-host';
    jest.mock('kiosk-host', () => ({ beep }), { virtual: true });
---
id: mock-options
message: '`vi.mock` takes no `virtual` option and no type argument'
why: Vitest mocks a module that does not exist without being told, and either would be a type error.
stage: first
after: [set-mock]
on: { api: [jest.mock, jest.doMock, jest.unstable_mockModule] }
cases:
  - edits: [remove: $TYPES]
    continue: true
  - rule: { pattern: '$API($PATH, $FACTORY, $OPTIONS)' }
    cases:
      - where: { $FACTORY: { not: { is: [undefined, 'null'] } } }
        edits: [remove: $OPTIONS]
      - rule: { pattern: '$API($PATH, $$$REST)' }
        edits: [remove: $$$REST]
as-action: drop-mock-options
examples:
  - path: example.test.ts
    from: "jest.mock<Host>('kiosk-host', () => ({ beep() {} }), { virtual: true });"
    to: "vi.mock('kiosk-host', () => ({ beep() {} }));"
untouched:
  - "jest.mock('kiosk-host', () => ({ virtual: true }));"
---
id: nested-mock
message: Vitest allows `mock` and `unmock` at the top level only
why: >-
  Jest lifts such a call to the top of its own block, where it affects later loads only. So it becomes `doMock` or
  `doUnmock`, and moves above the first statement of that block that loads something.
stage: first
after: [automock-imports, chained-module-calls, repeated-mock]
on: { api: [jest.mock, jest.unmock] }
rule: { pattern: '$API($PATH, $$$)' }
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
---
id: hoisted-line-end
message: Vitest joins a hoisted call that has no semicolon to the next, unless its line ends right after it
why: The file would not parse. A comment behind the call moves above it.
stage: last
after: [jest-object]
when: { typescript: false }
on: { api: [jest.mock, jest.unmock, vi.mock, vi.hoisted] }
action: end-hoisted-line
examples:
  - from: |
      jest.mock('./shelf') // no disk
      jest.mock('./clerk') // eslint-disable-line
      jest.mock('./till')
    to: |
      // no disk
      vi.mock('./shelf')
      vi.mock('./clerk'); // eslint-disable-line
      vi.mock('./till')
untouched:
  - |
    jest.mock('./shelf'); // no disk
    jest.mock('./till');
