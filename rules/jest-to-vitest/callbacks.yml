id: timeout-of-synchronous-test
message: Vitest fails a synchronous test that outlasts its timeout, and Jest cannot
why: A limit below the default never applied to a test that waits for nothing, so it goes.
on: { declaration: [test, hook] }
where: { $TIMEOUT: { below: 5000 }, $CALLBACK: { is: synchronous-callback } }
edits: [remove: $TIMEOUT]
as-action: drop-idle-timeout
examples:
  - from: test('sorts', () => { sortAll(); }, 50);
    to: test('sorts', () => { sortAll(); });
untouched:
  - test('loads', async () => { await load(); }, 50);
  - test('loads', () => load(), 50);
  - test('sorts', () => { sortAll(); }, 60000);
---
id: generator-test
message: Vitest passes a generator test without running it
why: Jest awaits what the generator yields, which is what an `async` function does.
on: { file: true }
action: generator-to-async
examples:
  - from: |
      test('loads', function* () {
        const [a, b] = yield [load(1), load(2)];
        expect(yield sum(a, b)).toBe(3);
      });
    to: |
      test('loads', async function () {
        const [a, b] = await Promise.all([load(1), load(2)]);
        expect(await sum(a, b)).toBe(3);
      });
  - from: test('loads', function* () { yield* steps(); });
    reports: [1]
  - from: |
      import { loads } from './steps';
      test('loads', loads);
    files: { steps.js: 'export function* loads() {}' }
    reports: [2]
untouched:
  - function* ids() { yield 1; }
---
id: shared-this
message: Jest gives a test and its hooks one `this`, and Vitest gives them none
why: A variable that is made anew before each test takes its place.
after: [array-of, done-callback]
words: [this]
on: { file: true }
action: share-context
examples:
  - from: |
      beforeEach(function () {
        this.name = 'tea';
      });
      it('has a name', function () {
        expect([this.name, { own() { return this; } }]).toHaveLength(2);
      });
    to: |
      let context = {};
      beforeEach(() => {
        context = {};
      });

      beforeEach(function () {
        context.name = 'tea';
      });
      it('has a name', function () {
        expect([context.name, { own() { return this; } }]).toHaveLength(2);
      });
untouched:
  - it('binds', function () { run(function () { return this; }); });
---
id: file-this
message: Outside any `function`, `this` is the file's exports under Jest, and `undefined` under Vitest
why: A variable takes its place.
after: [done-callback]
when: { role: [test] }
words: [this]
on: { file: true }
action: replace-file-this
examples:
  - from: |
      beforeEach(() => { this.cart = []; });
      test('is empty', () => { expect(this.cart).toEqual([]); });
    to: |
      const shared = {};

      beforeEach(() => { shared.cart = []; });
      test('is empty', () => { expect(shared.cart).toEqual([]); });
untouched:
  - class Cart { items = () => this.list; }
---
id: optional-parameter
message: Vitest passes its context to a test or hook, where Jest passes nothing
why: The context would take the place of a parameter's default, and a `beforeAll` or `afterAll` may not even have one.
on: { file: true }
action: withhold-context
examples:
  - from: |
      const seed = (count = 3) => { fill(count); };
      beforeEach(seed);
    to: |
      const seed = (count = 3) => { fill(count); };
      beforeEach(() => seed());
  - from: test('counts', (...args) => { expect(args).toEqual([]); });
    to: test('counts', () => ((...args) => { expect(args).toEqual([]); })());
  - from: beforeAll(jest.useFakeTimers);
    to: beforeAll(() => vi.useFakeTimers());
untouched:
  - test.each([[1, 2]])('adds', (...terms) => {});
  - afterAll(jest.useRealTimers);
---
id: done-callback
message: Vitest has no `done` callback
why: >-
  The test or hook returns a promise, which rejects when `done` is given an error. In an `each` test, `done` is the
  parameter after the last column, whatever its name. Jest ends the test a tick after `done()`, so that a failure right
  after it still counts; where code may follow, the promise waits that tick too.
on: { file: true }
action: done-to-promise
examples:
  - from: |
      test('closes', (done) => {
        server.close().then(() => done());
      });
    to: |
      test('closes', () => new Promise((done) => {
        server.close().then(() => done());
      }));
  - from: |
      test('closes', (done) => {
        server.on('close', () => {
          done();
          expect(server.sockets).toEqual([]);
        });
      });
    to: |
      test('closes', () => new Promise((resolve, reject) => {
        const done = () => Promise.resolve().then(resolve);
        server.on('close', () => {
          done();
          try {
            expect(server.sockets).toEqual([]);
          } catch (error) {
            reject(error);
          }
        });
      }));
  - from: |
      import { itIf, slow } from './helpers';
      itIf(isLinux)('links', (done) => { done(); });
      slow('copies', (done) => { done(); });
    files:
      helpers.js: |
        export const itIf = (runs) => (runs ? it : it.skip);
        export const slow = (title, body) => it(title, body, 9000);
    to: |
      import { itIf, slow } from './helpers';
      itIf(isLinux)('links', () => new Promise((done) => { done(); }));
      slow('copies', () => new Promise((done) => { done(); }));
  - path: example.test.ts
    from: |
      describe('queue', () => {
        it.each([1, 2])('takes %i', (size, finished) => {
          queue.push(size, finished);
        });
      });
    to: |
      describe('queue', () => {
        it.each([1, 2])('takes %i', (size) => new Promise<void>((resolve, reject) => {
          const finished = (error?: unknown) => (error ? reject(error) : Promise.resolve().then(resolve));
          queue.push(size, finished);
        }));
      });
  - from: |
      import { connect } from './database';
      beforeAll(connect);
    files: { database.js: 'export function connect(ready) { ready(); }' }
    to: |
      import { connect } from './database';
      beforeAll(() => new Promise((resolve, reject) => connect((error) => (error ? reject(error) : Promise.resolve().then(resolve)))));
  - from: test('fails already', async (done) => { done(); });
    reports: [1]
untouched:
  - test.each([['review', true]])('%s', (task, done) => { expect(done).toBe(true); });
  - test.each(rows())('%s', (task, done) => { expect(done).toBe(true); });
---
id: concurrent-expect
message: In concurrent tests, snapshots and assertion counts need the test's own `expect`
why: Vitest's global `expect` cannot tell which of the running tests it is called from.
words: [concurrent]
on: { file: true }
action: own-expect
examples:
  - from: test.concurrent('loads', async () => { expect.assertions(1); expect(await load()).toBe(1); });
    to: test.concurrent('loads', async ({ expect }) => { expect.assertions(1); expect(await load()).toBe(1); });
  - from: test.concurrent.each([1])('loads', async (id) => { expect(await load(id)).toMatchSnapshot(); });
    reports: [1]
untouched:
  - test.concurrent('loads', async () => { expect(await load()).toBe(1); });
