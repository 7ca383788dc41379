id: hook-returns-function
message: Vitest calls a function that a `before` hook returns, as a teardown
why: >-
  Jest ignores it. A mock's methods return the mock, so `() => mock.mockReset()` would call the mock after each test.
  A result that cannot be told is awaited and dropped too.
after: [optional-parameter]
words: [before]
on: { file: true }
action: drop-hook-result
examples:
  - from: beforeEach(() => send.mockReset());
    to: |
      beforeEach(() => {
        send.mockReset();
      });
  - from: |
      const silence = async () => jest.spyOn(console, 'log');
      beforeAll(silence);
    to: |
      const silence = async () => vi.spyOn(console, 'log');
      beforeAll(async () => {
        await silence();
      });
  - from: |
      import express from 'express';
      beforeAll(() => (app.current = express()));
    to: |
      import express from 'express';
      beforeAll(async () => {
        await (app.current = express());
      });
untouched:
  - beforeEach(() => jest.clearAllMocks());
  - beforeAll(() => server.listen());
  - afterEach(() => send.mockReset());
---
id: after-hooks-order
message: Jest runs the `after` hooks of a block as they are written, and Vitest in reverse
why: One line of the config gives Jest's order. It is added where a block has two such hooks, or a set-up file has one.
when: { source-version: { from: 27 } }
words: [after]
on: { file: true }
action: order-after-hooks
examples:
  - from: |
      afterEach(() => journal.flush());
      afterEach(() => journal.close());
    results: { vitest.config.mjs: "hooks: 'list'" }
untouched:
  - |
    afterEach(() => journal.flush());
    afterAll(() => journal.close());
---
id: hooks-around-concurrent-tests
message: Jest runs no `beforeEach` or `afterEach` for a concurrent test, and Vitest does
why: A hook that resets shared state would do so while other tests use it.
stage: late
fresh: true
words: [concurrent]
on: { file: true }
action: skip-hooks-when-concurrent
examples:
  - from: |
      beforeEach(() => {
        queue.clear();
      });
      test.concurrent('fills', async () => {});
    to: |
      beforeEach(({ task }) => {
        if (task.concurrent) return;
        queue.clear();
      });
      test.concurrent('fills', async () => {});
  - from: |
      beforeEach(() => {
        queue.clear();
      });
      test[ 'concurrent' ]('fills', async () => {});
    to: |
      beforeEach(({ task }) => {
        if (task.concurrent) return;
        queue.clear();
      });
      test[ 'concurrent' ]('fills', async () => {});
untouched:
  - |
    describe('a', () => { beforeEach(() => { queue.clear(); }); test('waits', () => {}); });
    test.concurrent('fills', async () => {});
