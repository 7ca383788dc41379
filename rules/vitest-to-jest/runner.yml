id: test-context
message: Jest hands a test no context
why: It would take the parameter for `done`, and wait until the test times out.
stage: first
on: { file: true }
action: test-context
examples:
  - from: test('adds', ({ expect }) => expect(1).toBe(1));
    to: test('adds', () => expect(1).toBe(1));
  - from: test('adds', ({ skip }) => skip());
    reports: [1]
untouched:
  - test.each([1])('adds', (expected) => expect(1).toBe(expected));
---
id: table-rows
message: '`for` hands over a row whole, and Jest passes `done` for a missing column'
why: '`each` spreads a row, so the parameters are unpacked, and short rows are filled with `undefined`.'
stage: first
words: [each, for]
on: { file: true }
action: table-rows
examples:
  - from: |
      test.for([[1, 2]])('adds', ([a, b]) => {});
      test.each([[1], [1, 2]])('pads', (a, b) => {});
    to: |
      test.each([[1, 2]])('adds', (a, b) => {});
      test.each([[1, undefined], [1, 2]])('pads', (a, b) => {});
untouched:
  - test.each([[1, 2], [2, 3]])('adds', (a, b) => {});
---
id: jest-row-number
message: Jest fills in no `$name` in a title that has `%#`
why: Rows would lose their names. `$#` gives the same number.
words: ['%#']
on: { file: true }
action: jest-row-number
examples:
  - from: |
      test.each([{ size: 2 }])('row %# is $size', ({ size }) => expect(size).toMatchSnapshot());
    to: |
      test.each([{ size: 2 }])('row $# is $size', ({ size }) => expect(size).toMatchSnapshot());
    files:
      __snapshots__/example.test.js.snap: |
        // Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html

        exports[`row 0 is 2 1`] = `2`;
    results:
      __snapshots__/example.test.js.snap: exports[`row 0 is 2 1`] = `2`;
untouched:
  - test.each([1])('row %# costs $5', () => {});
  - "test.each([{ size: 2 }])('row %#', () => {});"
---
id: test-result
message: Jest fails a test that returns anything but a promise
why: An `async` test returns one whatever its value is.
stage: first
after: [test-context]
on: { file: true }
action: test-result
examples:
  - from: test('renders', () => render());
    to: test('renders', async () => render());
untouched:
  - test('adds', () => expect(1).toBe(1));
---
id: after-hooks-reversed
message: Vitest runs a block's after-hooks from the last to the first
why: Jest runs them as they are written, so they change places.
stage: first
words: [afterEach, afterAll]
on: { file: true }
action: reverse-after-hooks
examples:
  - from: |
      afterEach(closeServer);
      afterEach(closeClient);
    to: |
      afterEach(closeClient);
      afterEach(closeServer);
untouched:
  - |
    afterEach(closeClient);
    afterAll(closeServer);
---
id: hook-returns-teardown
message: Vitest runs a function that a hook returns as its teardown, and Jest never does
why: It is kept in a variable for an after-hook.
stage: early
fresh: true
words: [beforeEach, beforeAll]
on: { file: true }
action: hook-teardown
examples:
  - from: |
      beforeEach(() => {
        return () => close();
      });
    to: |
      let teardown;
      beforeEach(() => {
        teardown = () => close();
      });
      afterEach(async () => {
        await teardown?.();
      });
untouched:
  - beforeEach(() => vi.clearAllMocks());
---
id: test-modifiers
message: Jest has no `skipIf`, `runIf`, `fails`, `for` or options object
why: A condition chooses between `test` and `test.skip`, and a timeout is the last argument.
stage: early
fresh: true
on: { api: [describe, suite, it, test] }
action: test-modifiers
examples:
  - from: |
      test.skipIf(slow)('adds', () => {})
      test.fails('is exact', { timeout: 4000 }, () => {})
      describe.concurrent.runIf(slow)('sums', () => {})
    to: |
      (slow ? test.skip : test)('adds', () => {})
      test.failing('is exact', () => {}, 4000)
      ;(slow ? describe : describe.skip)('sums', () => {})
untouched:
  - test.skip.each([1])('adds', () => {});
---
id: describe-timeout
message: Jest's `describe` takes no timeout
why: Each test in the block gets it.
fresh: true
on: { api: [describe, suite] }
action: describe-timeout
examples:
  - from: |
      describe('slow', { timeout: 9000 }, () => {
        test('waits', () => {});
      });
    to: |
      describe('slow', () => {
        test('waits', () => {}, 9000);
      });
untouched:
  - describe('slow', () => { test('waits', () => {}, 9000); });
---
id: set-config
message: Jest sets a file's timeout with `jest.setTimeout`
why: It can change no other option from a test file.
on: { api: [vi.setConfig] }
rule: { pattern: '$API($CONFIG, $$$)' }
where: { $CONFIG: { is: object } }
cases:
  - rule: { pattern: '$API($CONFIG, $$$)' }
    constraints:
      CONFIG: { has: { pattern: $OTHER, not: { any: [kind: comment, regex: '^["'']?(test|hook)Timeout\b'] } } }
    report: manual
    at: $OTHER
    keep: true
    message: Jest can change nothing but the timeout from a test file
    help: Set it in the Jest config, or in a project of its own.
  - where: { $CONFIG.testTimeout: {} }
    edits: [rename: { $API: setTimeout }, replace: { $CONFIG: $CONFIG.testTimeout }]
  - where: { $CONFIG.hookTimeout: {} }
    edits: [rename: { $API: setTimeout }, replace: { $CONFIG: $CONFIG.hookTimeout }]
as-action: set-config
examples:
  - from: 'vi.setConfig({ testTimeout: 100 });'
    to: jest.setTimeout(100);
untouched:
  - "shop.setConfig({ testTimeout: 100 });"
---
id: test-fixtures
message: Jest has no fixtures
why: It would hand each test `done` in their place.
help: Make the values in `beforeEach`, and clean up in `afterEach`.
on: { api: [test.extend, it.extend, test.scoped, it.scoped, test.override, it.override] }
report: manual
examples:
  - from: 'const check = test.extend({ basket: [] });'
    reports: [1]
