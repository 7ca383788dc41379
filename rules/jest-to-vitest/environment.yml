id: environment-docblock
message: Vitest knows an environment by its short name, and obeys the pragma anywhere in a file
why: Jest reads it only from a block comment at the very top, so one further down is removed.
when: { role: [test] }
stage: first
words: ['@jest-environment']
on: { file: true }
action: convert-docblock
examples:
  - from: |
      /**
       * @jest-environment jest-environment-jsdom
       * @jest-environment-options {"url":
       *   "https://shop.test/"}
       */
      open();
    to: |
      /**
       * @vitest-environment jsdom
       * @vitest-environment-options {"url": "https://shop.test/"}
       */
      open();
  - from: |
      const header = '/** @jest-environment jsdom */';
      // @jest-environment jsdom
      open();
    to: |
      // @vitest-environment node
      const header = '/** @jest-environment jsdom */';
      open();
  - from: /** @jest-environment node-single-context */
    to: /** @vitest-environment node */
  - from: /** @jest-environment ./database-environment.js */
    reports: [1]
untouched:
  - |
    /** Needs no @jest-environment*/
    open();
---
id: jsdom-hidden-globals
message: Under Vitest, jsdom tests have Node's `fetch`, `setImmediate` and `TextEncoder`
why: Code that asks whether one is there would take another path, so the set-up file removes that one.
when: { role: [test] }
mends:
  - { error: '^fails|fetch failed', fact: needed, guess: true }
on: { file: true }
action: hide-node-globals
examples:
  - from: |
      /** @jest-environment jsdom */
      if (!window.fetch) window.fetch = jest.fn();
    results: { vitest.setup.mjs: delete globalThis.fetch }
untouched:
  - |
    /** @jest-environment jsdom */
    fetch('/cart');
---
id: jsdom-event-view
message: Under Vitest, `window` is not jsdom's own, which an event's `view` must be
why: jsdom throws a TypeError for any other object. For production code, the set-up file marks `window` as one.
mends:
  - { error: 'member view is not of type Window', fact: needed }
on: { file: true }
action: give-real-window
examples:
  - from: |
      /** @jest-environment jsdom */
      new MouseEvent('click', { view: window });
    to: |
      /** @vitest-environment jsdom */
      new MouseEvent('click', { view: globalThis.jsdom.window });
untouched:
  - "new MouseEvent('click', { view: window });"
---
id: jsdom-errors
message: Under Vitest, jsdom's errors go past a spy on `console.error`
why: Jest prints `Not implemented` and uncaught errors there. Where a test expects a call, the set-up file does too.
words: [console]
mends:
  - { error: 'expected "error" to (?:be|have been)', fact: needed, guess: true }
on: { file: true }
action: forward-jsdom-errors
examples:
  - from: |
      /** @jest-environment jsdom */
      const log = jest.spyOn(console, 'error');
      expect(log).toHaveBeenCalled();
    results: { vitest.setup.mjs: jsdomError }
untouched:
  - |
    /** @jest-environment jsdom */
    const log = jest.spyOn(console, 'error');
    expect(log).not.toHaveBeenCalled();
---
id: jsdom-timer-ids
message: Under Vitest, a timer's id is an object even in jsdom tests
why: Where a test expects a number, the set-up file has the timers return one.
when: { role: [test] }
words: [number, Number]
mends:
  - { error: 'Timeout ?\{|''object'' to (?:be|equal) ''number''', fact: needed }
on: { file: true }
where:
  $FILE:
    environment: dom
    any:
      - called-for: true
      - has:
          on: { assertion: [toBe, toEqual, toHaveBeenCalledWith] }
          where:
            $EXPECTED: { regex: '^.?number.?$|any\(Number\)$' }
            $SUBJECT: { regex: '(?i)timer|timeout|interval|handle|id' }
        code-uses: { global: [setTimeout, setInterval] }
        not: { has: { on: { api: [jest.useFakeTimers] } } }
needs:
  - setup-code:
      code: |-
        // As in a browser, and under Jest's jsdom, a timer's id is a number.
        for (const name of globalThis.jsdom ? ['setTimeout', 'setInterval'] : []) {
          const start = globalThis[name];
          globalThis[name] = (...args) => Number(start(...args));
        }
as-action: number-timer-ids
examples:
  - from: |
      /** @jest-environment jsdom */
      test('has an id', () => { expect(typeof setTimeout(() => {})).toBe('number'); });
    results: { vitest.setup.mjs: Number(start(...args)) }
untouched:
  - |
    /** @jest-environment jsdom */
    test('counts', () => { expect(typeof count()).toBe('number'); });
---
id: worker-id
message: Vitest sets `VITEST_POOL_ID` where Jest sets `JEST_WORKER_ID`
why: If code that is not a test reads it too, the set-up file sets the old name.
mends:
  - { error: '^fails|^the file fails', fact: needed, guess: true }
on: { file: true }
action: convert-worker-id
examples:
  - from: const database = `shop_${process.env.JEST_WORKER_ID}`;
    to: const database = `shop_${process.env.VITEST_POOL_ID}`;
  - from: import './port';
    files: { port.js: 'export const port = 4000 + Number(process.env.JEST_WORKER_ID);' }
    results: { vitest.setup.mjs: process.env.JEST_WORKER_ID = process.env.VITEST_POOL_ID }
untouched:
  - const database = settings.JEST_WORKER_ID;
---
id: undeclared-variable
message: Vitest runs tests in strict mode, where assigning to an undeclared name throws
why: Under Jest it made a global, so the rewrite says that.
when: { typescript: false }
stage: first
on: { file: true }
action: assign-to-global
examples:
  - from: beforeEach(() => { cart = []; });
    to: beforeEach(() => { globalThis.cart = []; });
untouched:
  - fetch = jest.fn();
---
id: fail-global
message: Vitest has no global `fail`
why: Jest's types declare it, and calling it fails the test. A `throw` does the same, and narrows types as it did.
on: { global: [fail] }
where: { $API: { not: { any: [position: type, anywhere: { position: [assigned, probed] }] } } }
cases:
  - rule: { pattern: $API($$$) }
    where: { $MATCH: { position: statement } }
    cases:
      - rule: { pattern: $API() }
        fix: throw new Error('Failed')
      - rule: { pattern: '$API($ERROR, $$$)' }
        where: { $ERROR: { not: { is: text } } }
        fix: throw $ERROR
      - edits: [replace: { $API: throw new Error }]
  - rule: { pattern: '$API($ERROR, $$$)' }
    where: { $ERROR: { not: { is: text } } }
    edits: [replace: { $API: $expect.fail, $ERROR: String($ERROR) }]
  - edits: [replace: { $API: $expect.fail }]
as-action: fail-to-throw
examples:
  - from: |
      if (!port) fail('no port');
      connect().catch(fail);
    to: |
      if (!port) throw new Error('no port');
      connect().catch(expect.fail);
untouched:
  - import { fail } from 'node:assert'; fail('no');
---
id: jasmine-globals
message: Vitest has nothing like this part of Jasmine
why: Until version 27, Jest ran tests on Jasmine and had its globals. Its matchers and its timeout are converted.
help: Use `vi.fn` and `vi.spyOn` for spies, `vi.useFakeTimers` for the clock, and the config for reporters.
on: { global: [jasmine] }
where:
  $API: { not: { any: [position: [type, assigned], anywhere: { position: probed }] } }
  $FILE: { suite: jasmine }
cases:
  - rule: { pattern: $API.$MEMBER }
    where: { $MEMBER: { name: [any, anything, objectContaining, arrayContaining, stringMatching] } }
    edits: [replace: { $API: $expect }]
  - rule: { pattern: $API.DEFAULT_TIMEOUT_INTERVAL = $LIMIT }
    where: { $API: { not: { position: in-function } } }
    fix: '$vi.setConfig({ testTimeout: $LIMIT, hookTimeout: $LIMIT })'
  - report: manual
as-action: convert-jasmine
examples:
  - from: |
      expect(id).toEqual(jasmine.any(Number));
      jasmine.getEnv().addReporter(reporter);
    files: { package.json: '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^26.0.0" } }' }
    to: |
      expect(id).toEqual(expect.any(Number));
      jasmine.getEnv().addReporter(reporter);
    reports: [2]
untouched:
  - expect(id).toEqual(jasmine.any(Number));
---
id: replace-property
message: Vitest has no `replaceProperty`
why: A spy on the getter gives the value, and `restoreAllMocks` undoes it as before.
on: { api: [jest.replaceProperty] }
rule: { pattern: '$API($OWNER, $KEY, $VALUE)' }
action: spy-on-getter
examples:
  - from: |
      const size = jest.replaceProperty(settings, 'size', 10);
      size.replaceValue(2).restore();
    to: |
      const size = vi.spyOn(settings, 'size', 'get').mockReturnValue(10);
      size.mockReturnValue(2).mockRestore();
  - from: |
      jest.replaceProperty(counter, 'count', 10);
      counter.count += 1;
    to: |
      vi.spyOn(counter, 'count', 'get');
      // The spy only restores it: the value must stay writable, and outlast a reset.
      Object.defineProperty(counter, 'count', { value: 10, writable: true });
      counter.count += 1;
untouched:
  - sandbox.replaceProperty(settings, 'size', 10);
---
id: environment-torn-down
message: Vitest has no `isEnvironmentTornDown`
why: Its workers end with their environment, so no code runs afterwards.
on: { api: [jest.isEnvironmentTornDown] }
rule: { pattern: $API($$$) }
fix: 'false'
as-action: never-torn-down
examples:
  - from: if (!jest.isEnvironmentTornDown()) poll();
    to: if (!false) poll();
untouched:
  - if (!runtime.isEnvironmentTornDown()) poll();
---
id: define-on-env
message: Node's own `process.env` takes only a string with a complete descriptor
why: Jest's is a copy that takes any. A descriptor is completed, and for anything else the test makes a copy too.
after: [replace-property]
on: { member: [defineProperty, defineProperties] }
rule: { pattern: '$API($OWNER, $$$)' }
where: { $OWNER: { is: process-env } }
action: define-on-env
examples:
  - from: "Object.defineProperty(process.env, 'NODE_ENV', { value: 'production', writable: false });"
    to: "Object.defineProperty(process.env, 'NODE_ENV', { value: 'production', writable: true, configurable: true, enumerable: true });"
  - from: "Object.defineProperty(process.env, 'TOKEN', { get: nextToken });"
    to: |
      // Node's own `process.env` would refuse this, and a copy does not.
      process.env = { ...process.env };
      Object.defineProperty(process.env, 'TOKEN', { get: nextToken });
untouched:
  - "Object.defineProperty(process, 'platform', { value: 'win32' });"
---
id: jsdom-permanent-member
message: Under Jest 30, `window`, `document` and `location` cannot be deleted, and under Vitest they can
why: The statement did nothing, so it goes.
stage: early
on: { member: [window, top, document, location] }
rule: { pattern: delete $API }
action: drop-idle-delete
examples:
  - from: |
      /** @jest-environment jsdom */
      open();
      delete global.document;
    to: |
      /** @vitest-environment jsdom */
      open();
    reports: [3]
untouched:
  - delete global.document;
---
id: jsdom-read-only-member
message: Under Jest, assigning to `localStorage`, `document` and their like does nothing, and under Vitest it replaces them
why: The tests passed with jsdom's own, so the set-up file has that member ignore the assignment.
on:
  member: [window, top, document, location, history, navigator, localStorage, sessionStorage, customElements, crypto]
  global: [window, document, location, navigator, localStorage, sessionStorage]
action: ignore-window-write
examples:
  - from: |
      /** @jest-environment jsdom */
      global.localStorage = { getItem: jest.fn() };
    results: { vitest.setup.mjs: 'get: () => localStorage, set() {}' }
untouched:
  - |
    /** @jest-environment jsdom */
    delete window.localStorage;
    window.localStorage = { getItem: jest.fn() };
---
id: jsdom-member-descriptor
message: Under Vitest, a member of the window that is defined anew turns read-only, and must stay deletable
why: Vitest's copy is an accessor, which it deletes as the file ends.
on: { member: [defineProperty] }
rule: { pattern: '$API($OWNER, $KEY, $DESCRIPTOR)' }
action: complete-window-descriptor
examples:
  - from: |
      /** @jest-environment jsdom */
      delete window.history;
      Object.defineProperty(window, 'history', { value: {} });
      Object.defineProperty(window, 'innerWidth', { value: 320 });
      window.innerWidth = 640;
    to: |
      /** @vitest-environment jsdom */
      delete window.history;
      Object.defineProperty(window, 'history', { value: {}, configurable: true });
      Object.defineProperty(window, 'innerWidth', { value: 320, writable: true });
      window.innerWidth = 640;
untouched:
  - |
    Object.defineProperty(window, 'innerWidth', { value: 320 });
    window.innerWidth = 640;
---
id: jsdom-page-globals
message: Under Vitest, a script in the page and the test do not share a window
why: The set-up file forwards each global that such a script sets.
when: { role: [test] }
on: { file: true }
action: share-page-globals
examples:
  - from: |
      /** @jest-environment jsdom */
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.visits = [];' }));
    results: { vitest.setup.mjs: 'get: () => page.visits' }
untouched:
  - |
    /** @jest-environment jsdom */
    document.head.append(document.createElement('style'));
---
id: jsdom-window-getter
message: Under Vitest, `window` is a plain value, so a spy on its getter gives `undefined`
why: The set-up file makes it a getter, which the spy calls until it is told otherwise.
on: { api: [jest.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $ACCESS)' }
action: give-window-a-getter
examples:
  - from: |
      /** @jest-environment jsdom */
      const spy = jest.spyOn(global, 'window', 'get');
    results: { vitest.setup.mjs: 'get: () => window' }
untouched:
  - |
    /** @jest-environment jsdom */
    const spy = jest.spyOn(global, 'innerWidth', 'get');
---
id: stubbed-cwd
message: Under Vitest, a stub of `process.cwd` also reaches Node's own `path.resolve`
why: Under Jest it is on a copy of `process`. The set-up file has `path` go on using the real folder.
words: [cwd]
mends:
  - { error: 'ENOENT', fact: needed, guess: true }
on: { file: true }
where:
  $FILE:
    any:
      - called-for: true
      - has: { on: { member: [cwd] }, where: { $API: { position: assigned }, $OBJECT: { is: process } } }
      - has:
          on: { api: [jest.spyOn], member: [defineProperty] }
          rule: { pattern: '$API($OWNER, $KEY, $$$)' }
          where: { $KEY: { equals: cwd }, $OWNER: { is: process } }
needs:
  - setup-code:
      imports: ["import { syncBuiltinESMExports } from 'node:module';", "import path from 'node:path';"]
      code: |-
        // Tests stub `process.cwd`. As under Jest, Node's own `path` goes on using the real one.
        const { cwd } = process;
        const { resolve: resolvePath } = path;
        path.resolve = (...parts) => resolvePath(cwd(), ...parts);
        syncBuiltinESMExports();
as-action: keep-real-cwd
examples:
  - from: jest.spyOn(process, 'cwd').mockReturnValue('/shop');
    results: { vitest.setup.mjs: 'resolvePath(cwd(), ...parts)' }
untouched:
  - options.cwd = process.cwd();
---
id: captured-console
message: Under a verbose Jest, what `console` prints reaches a test that captures `process.stdout`
why: Vitest collects it elsewhere. The set-up file gives the tests a `console` that prints there, errors too.
on: { file: true }
action: print-console-directly
examples:
  - from: const write = jest.spyOn(process.stdout, 'write');
    files: { jest.config.json: '{ "verbose": true }' }
    results: { vitest.setup.mjs: new Console(process.stdout) }
untouched:
  - from: const write = jest.spyOn(process.stdout, 'write');
    files: { jest.config.json: '{ "verbose": false }' }
---
id: jasmine-functions
message: Vitest has none of Jasmine's global functions
why: Until version 27, Jest ran tests on Jasmine. Its spies call nothing by default, and end with their test.
help: Use `vi.spyOn` with `mockImplementation` and `restoreMocks`, `expect(promise).resolves`, or the context's `skip()`.
on: { global: [spyOn, spyOnProperty, pending, expectAsync] }
rule: { pattern: $API($$$) }
where: { $FILE: { suite: jasmine } }
report: manual
as-action: report-jasmine-global
examples:
  - from: spyOn(mail, 'send').and.returnValue(true);
    files: { package.json: '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^26.0.0" } }' }
    reports: [1]
untouched:
  - spyOn(mail, 'send');
---
id: names-jest-command
message: This names Jest's command, which goes with its package
why: A test that needs some installed program often takes its own runner for one.
help: If the file must exist, name `vitest` or another installed program, or keep `jest` in `package.json`.
stage: first
words: [.bin/jest]
rule: { kind: string_fragment, regex: 'node_modules/\.bin/jest$' }
report: note
examples:
  - from: expect(isProgram('./node_modules/.bin/jest')).toBe(true);
    reports: [1]
untouched:
  - expect(isProgram('./node_modules/.bin/jest-preview')).toBe(true);
