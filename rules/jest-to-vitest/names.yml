id: each-titles
message: Vitest does not fill in `%p` and `$#`, and cuts long values short
why: Rows would lose their names. `%j` prints strings, numbers and booleans as `%p` does.
words: [each]
on: { file: true }
action: convert-each-titles
examples:
  - from: |
      test.each([['a', NaN]])('%p is 100%% %p', () => {});
      test.each([{ size: 1 }])('row $# is $size', () => {});
    to: |
      test.each([['a', NaN]])('%j is 100% %s', () => {});
      test.each([{ size: 1 }])('row %# is $size', () => {});
untouched:
  - test('prints %p', () => {});
  - test.each([1])('takes %i', () => {});
---
id: current-test-name
message: Vitest joins the parts of `currentTestName` with ` > `
why: Fixtures and recordings that are named after the test would no longer be found.
words: [currentTestName]
on: { file: true }
action: join-test-name
examples:
  - from: const recording = () => recordings[expect.getState().currentTestName];
    to: const recording = () => recordings[expect.getState().currentTestName?.replace(/ > /g, ' ')];
untouched:
  - report.currentTestName;
---
id: skip-and-focus-aliases
message: Vitest has no `xit`, `fit` and their like
why: They are short for `.skip` and `.only`.
stage: late
on: { api: [xit, xtest, xdescribe, fit, fdescribe] }
cases:
  - edits: [replace: { $API: { xit: $it.skip, xtest: $test.skip, xdescribe: $describe.skip } }]
  - edits: [replace: { $API: { fit: $it.only, fdescribe: $describe.only } }]
    needs: [option: { key: test.allowOnly, value: 'true' }]
as-action: spell-out-alias
examples:
  - from: xtest.each([1])('waits', () => {});
    to: test.skip.each([1])('waits', () => {});
untouched:
  - function resize(fit) { fit('width'); }
---
id: focused-tests
message: Vitest fails a focused test in CI
why: Jest runs it, and skips the rest of its file. Remove `allowOnly` from the config once the focus is gone.
on: { api: [it.only, test.only, describe.only, it.concurrent.only, test.concurrent.only] }
needs: [option: { key: test.allowOnly, value: 'true' }]
examples:
  - from: test.only('adds', () => {});
    results: { vitest.config.mjs: 'allowOnly: true' }
---
id: failing-tests
message: Vitest spells `failing` as `fails`
why: Both expect the test to fail.
on: { member: [failing] }
where: { $API: { api: '*' } }
fix: fails
as-action: rename-failing
examples:
  - from: test.skip.failing('rounds', () => {});
    to: test.skip.fails('rounds', () => {});
untouched:
  - report.failing();
