id: restore-resets
message: From Jest 29.4.3 to 29.6.2, `restoreAllMocks` also resets plain mocks
why: Vitest's only restores spies, as that of every other Jest release does.
stage: early
when: { source-version: { from: 29, below: 30 } }
on: { api: [jest.restoreAllMocks] }
where: { $FILE: { suite: restoring-resets } }
cases:
  - rule: { pattern: $API($$$) }
    edits: [replace: { $API: $OBJECT.resetAllMocks().restoreAllMocks }]
  - edits: [replace: { $API: (() => $OBJECT.resetAllMocks().restoreAllMocks()) }]
as-action: restore-also-resets
examples:
  - from: jest.restoreAllMocks();
    to: vi.resetAllMocks().restoreAllMocks();
    files:
      package.json: '{ "devDependencies": { "jest": "29.5.0" } }'
untouched:
  - from: jest.restoreAllMocks();
    files:
      package.json: '{ "devDependencies": { "jest": "29.7.0" } }'
---
id: reset-implementation
message: A reset takes `vi.fn(implementation)` back to that implementation
why: >-
  Under Jest it returns nothing afterwards. An implementation that is set apart is dropped by a reset in both, so a mock
  that a reset can reach is written that way.
stage: late
on: { api: [jest.fn], member: [resetAllMocks] }
rule: { pattern: '$API($IMPLEMENTATION, $$$)' }
action: resettable-implementation
examples:
  - from: |
      const find = jest.fn(() => 'Ines');
      afterEach(() => {
        jest.resetAllMocks();
      });
    to: |
      const find = vi.fn().mockImplementation(() => 'Ines');
      afterEach(() => {
        vi.resetAllMocks();
      });
untouched:
  - |
    afterEach(() => { jest.resetAllMocks(); });
    test('finds', () => { jest.fn(() => 'Ines'); });
---
id: reset-spy
message: After `mockReset` a Vitest spy calls the real method
why: A Jest spy stays in place and returns nothing.
stage: late
on: { member: [mockReset] }
action: silence-reset-spy
examples:
  - from: |
      const print = jest.spyOn(printer, 'print');
      print.mockReset();
    to: |
      const print = vi.spyOn(printer, 'print');
      print.mockReset().mockImplementation(() => undefined);
  - from: |
      const spies = { print: jest.spyOn(printer, 'print') };
      Object.values(spies).forEach((spy) => spy.mockReset());
    to: |
      const spies = { print: vi.spyOn(printer, 'print') };
      Object.values(spies).forEach((spy) => spy.mockReset().mockImplementation(() => undefined));
untouched:
  - const print = jest.fn(); print.mockReset();
---
id: reset-all-spies
message: After `resetAllMocks` Vitest's spies call the real methods
why: Jest's stay in place and return nothing. Where a spy outlasts a reset, the set-up file has Vitest do the same.
stage: late
words: [spyOn]
on: { file: true }
action: silence-all-spies
examples:
  - from: |
      jest.spyOn(printer, 'print');
      afterEach(() => {
        jest.resetAllMocks();
      });
    results: { vitest.setup.mjs: vi.resetAllMocks = }
untouched:
  - |
    jest.spyOn(printer, 'print');
    afterEach(() => { jest.resetAllMocks(); jest.restoreAllMocks(); });
