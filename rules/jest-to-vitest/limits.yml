id: set-timeout
message: Vitest has one timeout for tests and one for hooks, and reads them as each is declared
why: Jest's last call during collection covers the whole file, so that one moves above the first test.
words: [setTimeout]
on: { file: true }
action: set-timeouts
examples:
  - from: |
      test('first', () => {});

      describe('slow', () => {
        jest.setTimeout(60 * 1000);

        test('second', () => {});
      });
    to: |
      vi.setConfig({ testTimeout: 60 * 1000, hookTimeout: 60 * 1000 });

      test('first', () => {});

      describe('slow', () => {
        test('second', () => {});
      });
  - from: test('slow', () => { jest.setTimeout(9000); });
    reports: [1]
untouched:
  - setTimeout(() => {}, 10);
---
id: retry-times
message: Vitest has no `retryTimes`
why: The count becomes an option of each outermost test and block, or, in a set-up file, a line of the config.
stage: late
words: [retryTimes]
on: { file: true }
action: retry-options
examples:
  - from: |
      jest.retryTimes(2, { waitBeforeRetry: 10 });

      test('connects', () => connect(), 9000);
    to: |
      test('connects', { retry: { count: 2, delay: 10 }, timeout: 9000 }, () => connect());
  - from: |
      if (process.env.CI) jest.retryTimes(3);

      describe('api', () => { test('answers', () => {}); });
    to: |
      describe('api', { retry: process.env.CI ? 3 : 0 }, () => { test('answers', () => {}); });
  - from: 'jest.retryTimes(2, { entireDescribe: true });'
    reports: [1]
untouched:
  - client.retryTimes(2);
---
id: odd-timeout
message: Vitest throws for an object or a function after a test's callback, and obeys a timeout on a `describe`
why: Jest let them pass. A `timeout` option becomes the number, and the rest goes.
stage: early
on: { declaration: [describe, test, hook] }
where: { $TIMEOUT: {} }
cases:
  - where: { $TIMEOUT: { is: object }, $TIMEOUT.timeout: {} }
    edits: [replace: { $TIMEOUT: $TIMEOUT.timeout }]
  - where: { $TIMEOUT: { value: { is: [object, function] } } }
    edits: [remove: $TIMEOUT]
  - where: { $TIMEOUT: { below: 5000 }, $CALLBACK: { is: describe-callback } }
    edits: [remove: $TIMEOUT]
as-action: drop-odd-timeout
examples:
  - from: |
      describe('cart', () => {
        test('loads', async () => {}, { timeout: 9000 });
      }, 100);
    to: |
      describe('cart', () => {
        test('loads', async () => {}, 9000);
      });
untouched:
  - test('loads', async () => {}, 9000);
