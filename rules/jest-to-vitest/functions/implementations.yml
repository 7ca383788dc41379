id: empty-implementation
message: With no argument, `mockImplementation` silences a Jest spy, and a Vitest spy goes on calling the real method
why: It is given an implementation that does nothing.
stage: late
on: { member: [mockImplementation, mockImplementationOnce] }
rule: { any: [pattern: $API(), pattern: $API($UNDEFINED)] }
action: empty-implementation
examples:
  - from: jest.spyOn(siren, 'sound').mockImplementation();
    to: vi.spyOn(siren, 'sound').mockImplementation(() => {});
untouched:
  - jest.spyOn(siren, 'sound').mockImplementation(quiet);
---
id: mock-around-mock
message: Given a mock, `vi.fn` returns that same mock
why: Jest makes a new one around it, with calls of its own.
stage: late
on: { api: [jest.fn] }
rule: { pattern: '$API($INNER, $$$)' }
where: { $INNER: { not: { is: function } } }
action: mock-around-mock
examples:
  - from: |
      const inner = jest.fn();
      const outer = jest.fn(inner);
    to: |
      const inner = vi.fn();
      const outer = vi.fn().mockImplementation(inner);
untouched:
  - const outer = jest.fn(Math.abs);
---
id: default-mock-name
message: An unnamed mock is called `vi.fn()`, and a spy by its method
why: Jest calls both `jest.fn()`.
stage: late
on: { member: [getMockName] }
rule: { pattern: $API() }
action: default-mock-name
examples:
  - from: expect(jest.fn().getMockName()).toBe('jest.fn()');
    to: expect(vi.fn().getMockName()).toBe('vi.fn()');
untouched:
  - expect(jest.fn().mockName('send').getMockName()).toBe('send');
---
id: saved-mock-records
message: A clear empties a saved `mock.mock` under Vitest
why: Jest starts new records and leaves the saved ones alone. A copy does the same.
stage: late
on: { member: [mock] }
action: copy-saved-records
examples:
  - from: |
      test('keeps', () => {
        const saved = send.mock;
        send.mockClear();
        expect(saved.calls).toHaveLength(1);
      });
    to: |
      test('keeps', () => {
        const saved = { ...send.mock };
        send.mockClear();
        expect(saved.calls).toHaveLength(1);
      });
untouched:
  - test('keeps', () => { const saved = send.mock; expect(saved.calls).toHaveLength(1); send.mockClear(); });
---
id: uncalled-fn
message: '`vi.fn` throws when it is called with a string or a number'
why: A `jest.fn` that lacks its brackets is called with whatever the callback gets, and Jest's takes anything.
stage: late
on: { api: [jest.fn] }
where: { $API: { not: { position: [called, type] }, position: [argument, value] } }
cases:
  - rule:
      pattern: $API
      inside:
        any: [kind: pair, kind: jsx_attribute]
        regex: ^["']?on[A-Z]
        stopBy: { not: { any: [kind: jsx_expression, kind: as_expression, kind: parenthesized_expression] } }
    edits: [replace: { $API: (() => $vi.fn()) }]
    guess: by its name this is an event handler, whose result nothing calls
  - edits: [replace: { $API: '((value$TS{?: any}) => $vi.fn().mockImplementation(value))' }]
as-action: call-uncalled-fn
examples:
  - from: 'render(<Field onChange={jest.fn} />, { log: jest.fn });'
    to: 'render(<Field onChange={() => vi.fn()} />, { log: (value) => vi.fn().mockImplementation(value) });'
    reports: [1]
untouched:
  - render(<Field onChange={jest.fn()} />);
---
id: when-called-with
message: Vitest's mocks have no `whenCalledWith`
why: Its nearest form, `vi.when`, has other methods to chain.
help: Give the mock an implementation that looks at its arguments.
when: { source-version: { from: 30 } }
on: { member: [whenCalledWith] }
report: manual
examples:
  - from: price.whenCalledWith('tea').mockReturnValue(3);
    reports: [1]
