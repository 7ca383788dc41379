id: constructor-arrow
message: Vitest cannot call a mock with `new` if its implementation is an arrow
why: >-
  The arrow becomes a `function` where `new` can reach it: some module that the test loads constructs that name or
  export. So it does where that cannot be ruled out: the name is a class's and nothing is seen to call it, or the mock
  returns an object with methods and goes where it cannot be followed. An implementation from elsewhere is wrapped.
mends:
  - { error: '(?s)TypeError: (?<code>.+?) is not a constructor', fact: constructed }
on: { api: [jest.fn], member: [mockImplementation, mockImplementationOnce, withImplementation] }
rule: { pattern: '$API($IMPLEMENTATION, $$$)' }
action: constructible-implementation
examples:
  - from: |
      const Scanner = jest.fn((dpi) => ({ dpi }));
      new Scanner(300);
    to: |
      const Scanner = vi.fn(function (dpi) {
        return { dpi };
      });
      new Scanner(300);
  - from: |
      import './other';
      jest.mock('./Oven', () => jest.fn(() => oven));
      jest.mock('./scale', () => ({ Scale: jest.fn(() => scale) }));
    to: |
      import './other';
      vi.mock('./Oven', () => ({
        default: vi.fn(function () {
          return oven;
        }),
      }));
      vi.mock('./scale', () => ({ Scale: vi.fn(function () { return scale; }) }));
    files:
      other.js: import Oven from './Oven'; new Oven();
    reports: [3]
  - from: |
      import { fakePump } from './fakes';
      window.Watcher ??= jest.fn(fakePump);
      register(jest.fn(() => ({ observe() {} })));
    to: |
      import { fakePump } from './fakes';
      window.Watcher ??= vi.fn(function () {
        return fakePump();
      });
      register(vi.fn(function () {
        return { observe() {} };
      }));
    files:
      fakes.js: export * from './pump';
      pump.js: 'export const fakePump = () => ({ litres: 5 });'
    reports: [2, 3]
  - from: const stub = (make) => Pump.mockImplementation(make);
    to: |
      const stub = (make) => Pump.mockImplementation(make && function (...args) {
        return Reflect.apply(make, this, args);
      });
    reports: [1]
untouched:
  - 'const query = { select: jest.fn(() => ({ where: jest.fn() })) };'
  - const scan = jest.fn((dpi) => ({ dpi }));
  - const Chart = jest.fn(() => <svg />);
---
id: constructor-result
message: Vitest throws when a mock with a return value is called with `new`
why: Jest gives the value, as a `function` that returns it does in both.
mends:
  - { error: 'Cannot use `mock\w+` when called with `new`', fact: constructed }
on: { member: [mockReturnValue, mockReturnValueOnce, mockResolvedValue, mockResolvedValueOnce, mockRejectedValue, mockRejectedValueOnce] }
rule: { pattern: '$API($VALUE, $$$)' }
action: constructible-result
examples:
  - from: global.Date = jest.fn().mockReturnValue(today);
    to: |
      global.Date = vi.fn().mockImplementation(function () {
        return today;
      });
    reports: [1]
  - from: Contract.mockReturnValueOnce(make(1)).mockReturnValueOnce(make(2));
    to: |
      const instance = make(1);
      const instance2 = make(2);
      Contract.mockImplementationOnce(function () {
        return instance;
      }).mockImplementationOnce(function () {
        return instance2;
      });
    reports: [1]
untouched:
  - Date.now = jest.fn().mockReturnValue(0);
  - jest.spyOn(window, 'Worker', 'get').mockReturnValue(FakeWorker);
