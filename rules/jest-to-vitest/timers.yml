id: fake-timers-options
message: Vitest names the options of `useFakeTimers` otherwise, and has no legacy timers
why: >-
  It silently ignores Jest's names. Legacy timers, the default until Jest 27, leave `Date` alone and are mock
  functions. Jest also fakes `nextTick` and `queueMicrotask`, which is kept where the code under test queues them and
  the test runs them by hand; `nextTick` then takes the `threads` pool.
on: { api: [jest.useFakeTimers] }
action: convert-fake-timers
examples:
  - from: "jest.useFakeTimers({ doNotFake: ['Date'], advanceTimers: 5, timerLimit: 10 });"
    to: "vi.useFakeTimers({ toNotFake: ['Date'], shouldAdvanceTime: true, advanceTimeDelta: 5, loopLimit: 10 });"
  - from: |
      jest.useFakeTimers('legacy');
      expect(setTimeout).not.toHaveBeenCalled();
    to: |
      vi.useFakeTimers({
        toFake: [
          'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval',
          'setImmediate', 'clearImmediate',
        ],
      });
      vi.spyOn(globalThis, 'setTimeout');
      expect(setTimeout).not.toHaveBeenCalled();
  - from: |
      beforeEach(() => { jest.useFakeTimers(); });
      test('is 1970', () => { jest.setSystemTime(0); });
    to: |
      beforeEach(() => { vi.useFakeTimers({ now: vi.getRealSystemTime() }); });
      test('is 1970', () => { vi.setSystemTime(0); });
  - from: export const fake = (options) => jest.useFakeTimers(options);
    reports: [1]
  - from: |
      import { wait } from './wait';
      jest.useFakeTimers('legacy');
    files: { wait.js: 'export const wait = (end, ms = 1e12) => setTimeout(end, ms);' }
    reports: [2]
untouched:
  - 'jest.useFakeTimers({ now: 0 });'
---
id: fake-timers-from-set-up
message: Timers that the config or a set-up file turns on lack what this file expects of them
why: It gets the spies of legacy timers, and the config fakes the ticks that it runs.
when: { role: [test] }
words: [runAllTicks, Timeout, Interval, Immediate]
on: { file: true }
action: fake-ticks-in-config
examples:
  - from: test('waits', () => { expect(setTimeout).not.toHaveBeenCalled(); });
    files: { jest.config.json: '{ "fakeTimers": { "enableGlobally": true, "legacyFakeTimers": true } }' }
    to: |
      vi.spyOn(globalThis, 'setTimeout');

      test('waits', () => { expect(setTimeout).not.toHaveBeenCalled(); });
untouched:
  - test('waits', () => { expect(setTimeout).not.toHaveBeenCalled(); });
---
id: timer-limit
message: Vitest gives up after 10,000 timers, and Jest after 100,000
why: One line of the config keeps Jest's limit.
on: { api: [jest.runAllTimers, jest.runAllTimersAsync] }
needs: [option: { key: test.fakeTimers.loopLimit, value: '100_000' }]
examples:
  - from: jest.useFakeTimers(); jest.runAllTimers();
    results: { vitest.config.mjs: 'loopLimit: 100_000' }
---
id: timers-under-testing-library
message: Testing Library advances fake timers only through a global called `jest`
why: Without it, `findBy` and `waitFor` wait for ever. The set-up file defines the one function that it calls.
when: { role: [test] }
mends:
  - { error: 'Test timed out', fact: needed, guess: true }
on: { file: true }
where:
  $FILE:
    any:
      - called-for: true
      - { loads: renders, any: [suite: fakes-timers, code-uses: { api: [jest.useFakeTimers] }] }
needs:
  - setup-code:
      imports: ["import { vi } from 'vitest';"]
      code: |-
        // Testing Library advances fake timers only through a global of this name.
        globalThis.jest = { ...globalThis.jest, advanceTimersByTime: (ms) => vi.isFakeTimers() && vi.advanceTimersByTime(ms) };
as-action: expose-timers
examples:
  - from: |
      import { screen } from '@testing-library/react';
      jest.useFakeTimers();
    results: { vitest.setup.mjs: 'advanceTimersByTime: (ms)' }
untouched:
  - import { screen } from '@testing-library/react';
---
id: run-timers-to-time
message: '`runTimersToTime` is the old name of `advanceTimersByTime`'
why: Jest 27 removed it, and Vitest never had it.
on: { api: [jest.runTimersToTime] }
fix: advanceTimersByTime
examples:
  - from: jest.useFakeTimers(); jest.runTimersToTime(50);
    to: vi.useFakeTimers(); vi.advanceTimersByTime(50);
untouched:
  - clock.runTimersToTime(50);
---
id: timer-tick-mode
message: Vitest takes the tick mode and its interval as two arguments
why: It also calls `nextAsync` `nextTimerAsync`.
on: { api: [jest.setTimerTickMode] }
rule: { pattern: '$API($OPTIONS, $$$)' }
where: { $OPTIONS: { not: { is: string } } }
cases:
  - where: { $OPTIONS.mode: { value: { equals: nextAsync } } }
    edits: [replace: { $OPTIONS: "'nextTimerAsync'" }]
  - where: { $OPTIONS.mode: { value: { is: string } }, $OPTIONS.delta: {} }
    edits: [replace: { $OPTIONS: '$OPTIONS.mode, $OPTIONS.delta' }]
  - where: { $OPTIONS.mode: { value: { is: string } } }
    edits: [replace: { $OPTIONS: $OPTIONS.mode }]
  - report: manual
    at: $OPTIONS
    message: Vitest takes the tick mode as a string, and this one is not known here
    help: Pass the mode and the interval apart, and write `nextTimerAsync` for `nextAsync`.
as-action: convert-tick-mode
examples:
  - from: "jest.useFakeTimers(); jest.setTimerTickMode({ mode: 'interval', delta: 5 });"
    to: vi.useFakeTimers(); vi.setTimerTickMode('interval', 5);
untouched:
  - jest.setTimerTickMode('manual');
---
id: timer-calls
message: Vitest's timer calls throw under real timers, return `vi`, and take no count of steps
why: >-
  Under real timers Jest only warns, and `setSystemTime` does nothing, so a call that may meet them gets a guard. A
  callback that returned nothing still does, as React's `act` demands.
on:
  api:
    [jest.advanceTimersByTime, jest.advanceTimersByTimeAsync, jest.runAllTimers, jest.runAllTimersAsync,
     jest.runOnlyPendingTimers, jest.runOnlyPendingTimersAsync, jest.advanceTimersToNextTimer,
     jest.advanceTimersToNextTimerAsync, jest.advanceTimersToNextFrame, jest.runAllTicks, jest.runAllImmediates,
     jest.getTimerCount, jest.setSystemTime, jest.clearAllTimers]
action: adapt-timer-call
examples:
  - from: |
      afterEach(() => {
        jest.runOnlyPendingTimers();
      });
      test('is real', () => {});
      test('beats', () => {
        jest.useFakeTimers();
        jest.advanceTimersToNextTimer(3);
        act(() => jest.runAllImmediates());
      });
    to: |
      afterEach(() => {
        if (vi.isFakeTimers()) vi.runOnlyPendingTimers();
      });
      test('is real', () => {});
      test('beats', () => {
        vi.useFakeTimers();
        for (let step = 0; step < 3; step++) vi.advanceTimersToNextTimer();
        act(() => {
          vi.advanceTimersByTime(0);
        });
      });
  - from: "const user = userEvent.setup({ advanceTimers: jest.advanceTimersByTime });"
    to: "const user = userEvent.setup({ advanceTimers: (ms) => void (vi.isFakeTimers() && vi.advanceTimersByTime(ms)) });"
  - from: |
      function flush() { jest.runAllTimers(); }
      test('is fake', () => { jest.useFakeTimers(); flush(); jest.useRealTimers(); });
      test('is real', () => { flush(); });
    to: |
      function flush() { if (vi.isFakeTimers()) vi.runAllTimers(); }
      test('is fake', () => { vi.useFakeTimers(); flush(); vi.useRealTimers(); });
      test('is real', () => { flush(); });
untouched:
  - |
    beforeEach(() => { jest.useFakeTimers(); });
    afterEach(() => { jest.runOnlyPendingTimers(); jest.useRealTimers(); });
    test('beats', () => { jest.advanceTimersByTime(50); });
---
id: timers-now
message: Vitest has no `now`
why: '`Date.now` reads the same clock, unless `Date` is left real.'
on: { api: [jest.now] }
cases:
  - rule: { pattern: $API() }
    where:
      $FILE:
        any:
          - suite: legacy-timers
          - has:
              on: { api: [jest.useFakeTimers] }
              rule: { pattern: $API($OPTIONS) }
              where: { $OPTIONS: { value: { regex: 'legacy|["'']Date["'']' } } }
    fix: ($vi.getMockedSystemTime()?.getTime() ?? Date.now())
  - edits: [replace: { $API: Date.now }]
as-action: read-clock
examples:
  - from: const start = jest.now();
    to: const start = Date.now();
untouched:
  - const start = clock.now();
