id: describe-runs-later
message: Jest runs a `describe` body at once, and Vitest after the code around it
why: A variable that changes below the block is copied first, so that the block sees the value that it saw.
words: [describe]
on: { file: true }
action: capture-for-describe
examples:
  - from: |
      let role = 'guest';
      describe('guest', () => { const user = { role }; test('reads', () => {}); });
      role = 'admin';
    to: |
      let role = 'guest';
      const role1 = role;
      describe('guest', () => { const user = { role: role1 }; test('reads', () => {}); });
      role = 'admin';
  - from: |
      const rows = [];
      describe('collects', () => { rows.push(1); test('a', () => {}); });
      test.each(rows)('row %i', () => {});
    reports: [2]
untouched:
  - |
    let role = 'guest';
    describe('guest', () => { test('reads', () => read(role)); });
    role = 'admin';
  - for (let size = 0; size < 2; size++) describe('size', () => { test(`is ${size}`, () => {}); });
---
id: empty-describe
message: Vitest fails a `describe` that holds no test
why: One that is always empty becomes a `todo`. One that may be empty when it runs takes `passWithNoTests`.
words: [describe]
on: { file: true }
action: mark-empty-describe
examples:
  - from: describe('refunds', () => { beforeEach(() => { reset(); }); });
    to: describe.todo('refunds', () => { beforeEach(() => { reset(); }); });
  - from: describe('paths', () => { if (isWindows) test('has a drive', () => {}); });
    results: { vitest.config.mjs: 'passWithNoTests: true' }
  - from: describe('samples', () => { readSamples().forEach((name) => test(name, () => {})); });
    results: { vitest.config.mjs: 'passWithNoTests: true' }
  - from: describe('online', () => { if (!token) return; test('logs in', () => {}); });
    results: { vitest.config.mjs: 'passWithNoTests: true' }
untouched:
  - describe('sizes', () => { [1, 2].forEach((size) => test(`is ${size}`, () => {})); });
  - |
    const behavesLikeACollection = () => { test('has a size', () => {}); };
    describe('list', () => { behavesLikeACollection(); });
