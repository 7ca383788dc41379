id: system-time-without-timers
message: Jest ignores `setSystemTime` under real timers, and takes no string
why: Vitest then fakes the date alone, so the call becomes one of `useFakeTimers` that spares all the rest.
stage: early
on: { api: [vi.setSystemTime] }
rule: { pattern: '$API($TIME, $$$)' }
action: set-system-time
examples:
  - from: |
      beforeEach(() => vi.useFakeTimers());
      test('is late', () => { vi.setSystemTime('1999-06-01'); });
    to: |
      beforeEach(() => jest.useFakeTimers());
      test('is late', () => { jest.setSystemTime(new Date('1999-06-01')); });
  - from: test('is late', () => { vi.setSystemTime(0); });
    results:
      example.test.js: 'jest.useFakeTimers({ ...allButDate, now: 0 })'
untouched:
  - test('is late', () => { vi.useFakeTimers(); vi.setSystemTime(0); });
---
id: jest-fake-timers
message: Jest lists what not to fake, and fakes `nextTick` and `queueMicrotask` unless told
why: A test that awaits one of those two would hang.
on: { api: [vi.useFakeTimers] }
action: jest-fake-timer-options
examples:
  - from: 'vi.useFakeTimers({ shouldAdvanceTime: true, loopLimit: 50 });'
    to: 'jest.useFakeTimers({ advanceTimers: true, timerLimit: 50 });'
    results:
      jest.config.cjs: "fakeTimers: { doNotFake: ['nextTick', 'queueMicrotask'] }"
untouched:
  - "clock.useFakeTimers({ loopLimit: 50 });"
---
id: clock-queries
message: Jest has no `isFakeTimers` or `getMockedSystemTime`
why: A faked function has a `clock`.
on: { api: [vi.isFakeTimers, vi.getMockedSystemTime, vi.setTimerTickMode] }
cases:
  - rule: { pattern: $API() }
    edits:
      - replace:
          $MATCH:
            isFakeTimers: ('clock' in setTimeout)
            getMockedSystemTime: "('clock' in Date ? new Date() : null)"
  - rule: { pattern: '$API($MODE, $DELTA)' }
    edits: [replace: { $MODE: '{ mode: $MODE, delta: $DELTA }' }, remove: $DELTA]
  - rule: { pattern: $API($MODE) }
    cases:
      - where: { $MODE: { equals: nextTimerAsync } }
        edits: [replace: { $MODE: "{ mode: 'nextAsync' }" }]
      - edits: [replace: { $MODE: '{ mode: $MODE }' }]
as-action: clock-queries
examples:
  - from: if (vi.isFakeTimers()) vi.runAllTimers();
    to: if ('clock' in setTimeout) jest.runAllTimers();
untouched:
  - if (clock.isFakeTimers()) clock.tick();
