id: snapshot-keys
message: Vitest joins the titles and the hint in a snapshot's key with ` > `
why: >-
  Outside CI it silently writes a new snapshot for a key that it cannot find, and then checks nothing. Each key is
  rebuilt from the titles in the test file, and one that cannot be is reported. Obsolete entries go, since Vitest fails
  on them in CI.
when: { role: [test] }
stage: first
mends:
  - { error: '(?i)snapshot|^not checked', fact: titles }
on: { file: true }
action: rename-snapshot-keys
examples:
  - from: |
      describe.each([{ size: { w: 1 } }])('box $size', () => {
        for (const side of ['left top', 'right']) {
          test(`side: ${side}`, () => { expect(1).toMatchSnapshot('the edge'); });
        }
      });
    files:
      __snapshots__/example.test.js.snap: 'exports[`box {"w": 1} side: left top: the edge 1`] = `1`;'
    results:
      __snapshots__/example.test.js.snap: 'exports[`box { w: 1 } > side: left top > the edge 1`] = `1`;'
  - from: describe(group(), () => { test(name(), () => { expect(1).toMatchSnapshot(); }); });
    files: { __snapshots__/example.test.js.snap: 'exports[`a b c 1`] = `1`;' }
    reports: [1]
untouched:
  - test('adds', () => { expect(1).toMatchInlineSnapshot(`1`); });
---
id: snapshot-outside-test
message: Vitest takes a snapshot only inside a test
why: Jest lets one be taken while the tests are collected, under a key that has no name.
help: Put the assertion in a `test`, and give the stored snapshot that test's key.
on: { assertion: [toMatchSnapshot, toMatchInlineSnapshot] }
where: { $API: { position: collection } }
report: manual
as-action: report-snapshot-outside-test
examples:
  - from: describe('maps', () => { expect(flatten()).toMatchSnapshot(); });
    reports: [1]
untouched:
  - const check = (map) => expect(map).toMatchSnapshot();
---
id: thrown-error-snapshot
message: Jest's snapshot of a thrown error is its message, and Vitest's has the error's name too
why: >-
  The name is stored nowhere. An inline snapshot becomes an assertion of the exact message. Where snapshots are stored
  or counted, a short function hands the message to a plain snapshot, so that they stay as they are.
after: [assign-to-namespace]
on: { member: [toThrowErrorMatchingInlineSnapshot, toThrowErrorMatchingSnapshot] }
action: snapshot-error-message
examples:
  - from: |
      expect(parse).toThrowErrorMatchingInlineSnapshot(`"age is required"`);
      expect(parse).toThrowErrorMatchingInlineSnapshot(`"[FAILED] (1)"`);
    to: |
      expect(parse).toThrow(/^age is required$/);
      expect(parse).toThrow(expect.objectContaining({ message: '[FAILED] (1)' }));
  - from: test('needs a value', () => { expect(parse).toThrowErrorMatchingSnapshot(); });
    to: |
      // The snapshots hold only the message, and Vitest would add the name of the error.
      function thrownMessage(work) {
        try {
          work();
        } catch (error) {
          return error.message;
        }
        throw new Error('nothing was thrown');
      }

      test('needs a value', () => { expect(thrownMessage(parse)).toMatchSnapshot(); });
untouched:
  - "expect(error).toMatchInlineSnapshot(`[Error: sold out]`);"
---
id: snapshot-format
message: Vitest prints some values in snapshots otherwise
why: Until version 29 Jest escaped strings and named plain objects, and it never prints shadow roots.
on: { file: true }
where: { $FILE: { any: [snapshots: ., regex: InlineSnapshot] } }
cases:
  - when: { source-version: { below: 29 } }
    needs:
      - option: { key: test.snapshotFormat.escapeString, value: 'true' }
      - option: { key: test.snapshotFormat.printBasicPrototype, value: 'true' }
    continue: true
  - where: { $FILE: { environment: dom, code-uses: { shadow-dom: true, global: [customElements] } } }
    needs: [option: { key: test.snapshotFormat.printShadowRoot, value: 'false' }]
as-action: keep-snapshot-format
examples:
  - from: expect({}).toMatchInlineSnapshot(`Object {}`);
    files: { package.json: '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^28.0.0" } }' }
    results: { vitest.config.mjs: 'printBasicPrototype: true' }
untouched:
  - expect({}).toMatchInlineSnapshot(`{}`);
---
id: spy-in-snapshot
message: In a snapshot, Vitest prints a spy with the name of its method
why: So it does an automock. Where a snapshot may hold one, the set-up file adds a serializer that leaves the name out.
mends:
  - { error: 'Snapshot .* mismatched', fact: needed }
on: { file: true }
where: { $FILE: { any: [snapshots: '\[MockFunction\]', regex: '\[MockFunction\]'] } }
cases:
  - where: { $FILE: { any: [called-for: true, option: automock, code-uses: { api: [jest.spyOn], automock: true }] } }
    needs:
      - setup-code:
          imports: ["import { expect, vi } from 'vitest';"]
          code: |-
            // The snapshots print a spy as Jest does: without the name of its method.
            expect.addSnapshotSerializer({
              test: (value) => vi.isMockFunction(value) && value.getMockName() === value.name,
              serialize: (mock, config, indent, depth, refs, print) => print(mock.mockName('vi.fn()'), config, indent, depth, refs),
            });
as-action: unname-spies
examples:
  - from: |
      jest.spyOn(dialog, 'close');
      expect(dialog).toMatchInlineSnapshot(`{ "close": [MockFunction] }`);
    results: { vitest.setup.mjs: expect.addSnapshotSerializer }
untouched:
  - expect(jest.fn()).toMatchInlineSnapshot(`[MockFunction]`);
---
id: mock-component-name
message: A mock function is called `mockConstructor` under Jest, and `Mock` under Vitest
why: A shallow render prints a mocked component under that name, so snapshots and selectors get the new one.
when: { role: [test] }
on: { file: true }
action: rename-mock-components
examples:
  - from: |
      test('draws', () => { expect(page.find('mockConstructor')).toMatchSnapshot(); });
    to: |
      test('draws', () => { expect(page.find('Mock')).toMatchSnapshot(); });
    files:
      __snapshots__/example.test.js.snap: 'exports[`draws 1`] = `<mockConstructor>a</mockConstructor>`;'
    results:
      __snapshots__/example.test.js.snap: <Mock>a</Mock>
untouched:
  - const mockConstructor = jest.fn();
