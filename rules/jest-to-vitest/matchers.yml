id: errors-equal-by-message
message: Jest compares errors by their messages, and Vitest by their names and fields too
why: >-
  Where a test expects an error, the set-up file adds an equality tester. `toThrow` also takes what is no error, so a
  built-in error or an object that is written there becomes a matcher for what Jest compared.
words: [Err, err, Exception, exception, toThrow]
mends:
  - { error: '(?:to deeply equal|called with arguments|called with|expected a thrown error to be)[^\n]*\b\w*(?:Error|Exception)\b', fact: needed }
on:
  member:
    [toThrow, toThrowError, toEqual, toStrictEqual, toMatchObject, toContainEqual, toHaveProperty,
     toHaveBeenCalledWith, toBeCalledWith, toHaveBeenLastCalledWith, lastCalledWith, toHaveBeenNthCalledWith,
     nthCalledWith, toHaveReturnedWith, toHaveLastReturnedWith, toHaveNthReturnedWith]
action: compare-errors-by-message
examples:
  - from: |
      expect(run).toThrow(new Error('sold out'));
      expect(run).toThrow(new RangeError('too many'));
      expect(run).toThrow({ message: 'closed', code: 1 });
    to: |
      expect(run).toThrow(expect.objectContaining({ message: 'sold out' }));
      expect(run).toThrow(expect.objectContaining({ constructor: RangeError, message: 'too many' }));
      expect(run).toThrow(expect.objectContaining({ message: 'closed' }));
  - from: test.each([[-1, new Error('negative')]])('refuses %i', (age, error) => { expect(() => check(age)).toThrow(error); });
    results: { vitest.setup.mjs: a.message === b.message }
  - from: "expect(log).toHaveBeenCalledWith({ error: new Error('late') });"
    results: { vitest.setup.mjs: function byMessage }
  - from: |
      import { failures } from './failures';
      expect(run).toThrow(failures.soldOut);
    files: { failures.js: "export const failures = { soldOut: new Refusal('sold out') };" }
    results: { vitest.setup.mjs: a.message === b.message }
untouched:
  - |
    const error = 'offline';
    expect(state).toEqual({ error, errorMessage });
    expect(run).toThrow(RangeError);
---
id: throw-with-empty-message
message: Vitest 4 takes `toThrow('')` to mean that the message is empty
why: Jest takes any message.
when: { target-version: { below: 5 } }
on: { assertion: [toThrow, toThrowError] }
rule: { pattern: '$API($MESSAGE, $$$)' }
where: { $MESSAGE: { equals: '' } }
edits: [remove: $MESSAGE]
as-action: drop-empty-message
examples:
  - from: expect(run).toThrow('');
    to: expect(run).toThrow();
    runner-version: 4
untouched:
  - from: |
      expect(run).toThrow('sold out');
      check(run).toThrow('');
    runner-version: 4
---
id: resolves-subject
message: Vitest's `resolves` takes no function, and its `toThrow` no error that a promise resolved to
why: The function is called, and the error is handed on as one that is thrown.
on: { assertion: [resolves] }
cases:
  - where: { $MATCHER: { regex: '\.toThrow\w*$', modifiers: [resolves] }, $SUBJECT: { not: { regex: throw error } } }
    cases:
      - where: { $SUBJECT: { defined-as: { is: function } } }
        edits: [replace: { $SUBJECT: '$SUBJECT().then((error) => () => { throw error; })' }]
      - edits: [replace: { $SUBJECT: '$SUBJECT.then((error) => () => { throw error; })' }]
  - where: { $SUBJECT: { defined-as: { is: function } } }
    edits: [replace: { $SUBJECT: $SUBJECT() }]
as-action: adapt-resolves
examples:
  - from: |
      await expect(async () => load()).resolves.toBe(1);
      await expect(tryLoad()).resolves.toThrow('offline');
    to: |
      await expect((async () => load())()).resolves.toBe(1);
      await expect(tryLoad().then((error) => () => { throw error; })).resolves.toThrow('offline');
untouched:
  - await expect(load()).resolves.not.toThrow();
---
id: promise-matcher-type-arguments
message: In Vitest 4, a matcher after `resolves` or `rejects` takes no type argument
why: It would be a type error.
when: { typescript: true, target-version: { below: 5 } }
on: { assertion: [resolves, rejects] }
edits: [remove: $TYPES]
as-action: drop-type-arguments
examples:
  - path: example.test.ts
    from: await expect(load()).resolves.toEqual<string>('a');
    to: await expect(load()).resolves.toEqual('a');
    runner-version: 4
untouched:
  - path: example.test.ts
    from: expect(name).toEqual<string>('a');
    runner-version: 4
---
id: unawaited-assertion
message: Vitest fails a test that does not await a `resolves` or `rejects` assertion
why: If other code follows, which may be what settles the promise, the assertion is awaited at the end of the test.
stage: late
on: { member: [resolves, rejects] }
action: await-assertion
examples:
  - from: |
      test('finds', () => {
        expect(find(1)).resolves.toBe('Ada');
      });
      test('gives up', () => {
        expect(wait()).rejects.toThrow();
        abort();
      });
    to: |
      test('finds', async () => {
        await expect(find(1)).resolves.toBe('Ada');
      });
      test('gives up', async () => {
        const assertion = expect(wait()).rejects.toThrow();
        abort();
        await assertion;
      });
  - from: test('finds', () => { void expect(find(1)).resolves.toBe('Ada'); });
    to: test('finds', () => { void expect(find(1)).resolves.toBe('Ada').then(); });
untouched:
  - test('finds', () => expect(find(1)).resolves.toBe('Ada'));
---
id: rejection-asserted-later
message: Vitest fails the run for a rejection that has no handler while the test waits for something else
why: An empty handler marks it as expected. The assertion still sees it.
on: { member: [rejects] }
action: handle-rejection-early
examples:
  - from: |
      test('gives up', async () => {
        const outcome = connect();
        await sleep(50);
        await expect(outcome).rejects.toThrow();
      });
    to: |
      test('gives up', async () => {
        const outcome = connect();
        outcome.catch(() => {}); // It is asserted below.
        await sleep(50);
        await expect(outcome).rejects.toThrow();
      });
    reports: [3]
untouched:
  - test('fails', async () => { const outcome = connect(); await expect(outcome).rejects.toThrow(); });
---
id: array-of
message: Vitest has no `expect.arrayOf`
why: The set-up file defines it.
on: { api: [expect.arrayOf, expect.not.arrayOf] }
action: define-array-of
examples:
  - from: expect(tags).toEqual(expect.arrayOf(expect.any(String)));
    results: { vitest.setup.mjs: 'arrayOf(received, sample)' }
untouched:
  - const tags = schema.arrayOf(String);
---
id: byte-arrays
message: Under Jest a Buffer equals a Uint8Array with the same bytes, and under Vitest it does not
why: Where a test may compare the two, the set-up file adds an equality tester.
words: [Uint8Array, TextEncoder, Buffer]
mends:
  - { error: 'Uint8Array', fact: needed }
on: { file: true }
action: equate-byte-arrays
examples:
  - from: expect(read()).toEqual(new Uint8Array([1]));
    results: { vitest.setup.mjs: expect.addEqualityTesters }
untouched:
  - expect(read()).toEqual(Buffer.from('a'));
---
id: matcher-utils
message: A custom matcher finds fewer helpers on `this.utils` under Vitest
why: The others come from `jest-matcher-utils`, which works under any runner.
words: [pluralize, ensure, matcherErrorMessage, getLabelPrinter, highlightTrailingWhitespace]
on: { member: [utils] }
action: import-matcher-utils
examples:
  - from: expect.extend({ toBeFew(count) { this.utils.ensureNumbers(count, 3, 'toBeFew'); } });
    to: |
      import { ensureNumbers } from 'jest-matcher-utils';
      import { expect } from 'vitest';

      expect.extend({ toBeFew(count) { ensureNumbers(count, 3, 'toBeFew'); } });
untouched:
  - this.utils.printReceived(ensure);
---
id: matcher-result
message: The error of a failed assertion has no `matcherResult` under Vitest
why: It carries `message`, `actual` and `expected` itself.
help: Read `error.message`, `error.actual` or `error.expected`.
on: { member: [matcherResult] }
report: manual
examples:
  - from: try { expect(1).toBe(2); } catch (error) { log(error.matcherResult.pass); }
    reports: [1]
---
id: unbound-expect-member
message: Vitest's `expect.any` and its like need `expect` as their `this`
why: Where one is handed on, an arrow calls it.
stage: late
on:
  api:
    [expect.any, expect.anything, expect.arrayContaining, expect.objectContaining, expect.stringContaining,
     expect.stringMatching, expect.closeTo, expect.assertions, expect.hasAssertions]
where: { $API: { not: { position: [called, accessed, assigned, probed, type] } } }
cases:
  - where: { $API: { name: [anything, hasAssertions] } }
    edits: [replace: { $API: (() => $API()) }]
  # An argument gets its types from the function that takes it.
  - where: { $API: { position: argument } }
    edits:
      - replace:
          $API:
            assertions: ((count) => $API(count))
            closeTo: ((value, digits) => $API(value, digits))
            '*': ((value) => $API(value))
  - edits:
      - replace:
          $API:
            assertions: '((count$TS{?: any}) => $API(count))'
            closeTo: '((value$TS{?: any}, digits$TS{?: any}) => $API(value, digits))'
            '*': '((value$TS{?: any}) => $API(value))'
as-action: bind-expect-member
examples:
  - from: |
      beforeEach(expect.hasAssertions);
      expect(rows).toEqual(wanted.map(expect.objectContaining));
    to: |
      beforeEach(() => expect.hasAssertions());
      expect(rows).toEqual(wanted.map((value) => expect.objectContaining(value)));
untouched:
  - expect(id).toEqual(expect.any(Number));
  - path: example.test.ts
    from: "let matcher: typeof expect.objectContaining;"
---
id: uncalled-matcher
message: A chain on `expect` that calls no matcher does nothing under Jest, and may throw under Vitest
why: Vitest's `resolves` checks its subject at once, and Chai refuses a name that it does not know. The chain goes.
stage: early
on: { api: [expect] }
action: drop-uncalled-matcher
examples:
  - from: |
      await expect(await fill()).resolves;
      expect(isFull).toBeTrue;
    to: |
      await expect(await fill());
      expect(isFull);
    reports: [1, 2]
untouched:
  - expect(send).not.toHaveBeenCalled;
---
id: empty-key-in-path
message: Vitest's `toHaveProperty` passes over an empty key in a path
why: The object that holds the last key becomes the subject.
on: { member: [toHaveProperty] }
rule: { pattern: '$API($PATH, $$$)' }
action: split-property-path
examples:
  - from: |
      expect(lock).toHaveProperty('packages..version', '2.0.0');
      expect(lock).toHaveProperty(['packages', '']);
    to: |
      expect(lock.packages['']).toHaveProperty('version', '2.0.0');
      expect(lock.packages).toHaveProperty('');
  - from: expect(lock).not.toHaveProperty('packages..version');
    reports: [1]
untouched:
  - expect(lock).toHaveProperty('packages.tea');
---
id: assertion-guard-after-test
message: Vitest counts a test's assertions before its `afterEach` hooks, so a guard there does nothing
why: It does the same from a `beforeEach`.
stage: early
on: { api: [expect.hasAssertions, expect.assertions] }
action: count-before-hooks
examples:
  - from: afterEach(expect.hasAssertions);
    to: beforeEach(() => expect.hasAssertions());
  - from: |
      afterEach(() => {
        expect.hasAssertions();
        close();
      });
    to: |
      beforeEach(() => {
        expect.hasAssertions();
      });

      afterEach(() => {
        close();
      });
  - from: afterEach(() => { if (isStrict) expect.hasAssertions(); });
    reports: [1]
untouched:
  - beforeEach(() => { expect.hasAssertions(); });
---
id: assertions-in-after-hooks
message: Jest's `expect.assertions` also counts the assertions of `afterEach` hooks
why: Vitest's does not, so the number is lowered by those.
on: { api: [expect.assertions] }
rule: { pattern: $API($COUNT) }
action: discount-hook-assertions
examples:
  - from: |
      afterEach(() => { expect(errors).toEqual([]); });
      test('loads', () => { expect.assertions(2); expect(load()).toBe(1); });
    to: |
      afterEach(() => { expect(errors).toEqual([]); });
      test('loads', () => { expect.assertions(1); expect(load()).toBe(1); });
untouched:
  - |
    afterEach(() => { close(); });
    test('loads', () => { expect.assertions(1); expect(load()).toBe(1); });
---
id: dom-node-as-list
message: Until version 30, Jest's `toContain` takes a DOM node for an empty list, and Vitest's throws for a text
why: The negated assertion could never fail. It stays so, with a note on what was probably meant.
when: { source-version: { below: 30 } }
on: { assertion: [toContain] }
cases:
  - where: { $API: { modifiers: [not] }, $FILE: { environment: dom }, $SUBJECT: { is: dom-node } }
    edits: [replace: { $SUBJECT: 'Array.from($SUBJECT$TS{ as any})' }]
    report: note
    at: $SUBJECT
    message: Jest takes a DOM node for an empty list here, so this assertion cannot fail. It was kept so
    help: Write `not.toHaveTextContent(…)` or `not.toContainElement(…)` to check what was meant.
as-action: list-dom-subject
examples:
  - from: |
      /** @jest-environment jsdom */
      const banner = screen.getByRole('alert');
      expect(banner).not.toContain('expired');
    to: |
      /** @vitest-environment jsdom */
      const banner = screen.getByRole('alert');
      expect(Array.from(banner)).not.toContain('expired');
    files: { package.json: '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^29.7.0" } }' }
    reports: [3]
untouched:
  - from: |
      /** @jest-environment jsdom */
      expect(document.body.textContent).not.toContain('expired');
    files: { package.json: '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^29.7.0" } }' }
