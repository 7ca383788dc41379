title: Vitest
newest: 5
api:
  object: vi
  module: vitest
  globals: [vi, describe, suite, it, test, expect, beforeAll, beforeEach, afterAll, afterEach]
  synonyms: { vitest: vi }
  members:
    [advanceTimersByTime, advanceTimersByTimeAsync, advanceTimersToNextFrame, advanceTimersToNextTimer,
     advanceTimersToNextTimerAsync, clearAllMocks, clearAllTimers, defineHelper, doMock, doUnmock, dynamicImportSettled, fn,
     getMockedSystemTime, getRealSystemTime, getTimerCount, hoisted, importActual, importMock, isFakeTimers, isMockFunction,
     mock, mocked, mockObject, resetAllMocks, resetConfig, resetModules, restoreAllMocks, runAllTicks, runAllTimers,
     runAllTimersAsync, runOnlyPendingTimers, runOnlyPendingTimersAsync, setConfig, setSystemTime, setTimerTickMode, spyOn,
     stubEnv, stubGlobal, unmock, unstubAllEnvs, unstubAllGlobals, useFakeTimers, useRealTimers, waitFor, waitUntil, when]
  loaders: [mock, doMock, unmock, doUnmock, importActual, importMock]
  other-names:
    [assert, bench, expectTypeOf, fail, fails, for, inject, onTestFailed, onTestFinished, override, poll, runIf, schemaMatching,
     scoped, sequential, shuffle, skipIf, soft, toBeOneOf, toSatisfy, unreachable]
compiler: vite
config-names: [vitest, vite]
snapshots:
  header: // Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html
  joint: ' > '
  hint-mark: ' > '
behaviours:
  # Before each test, unless the config says otherwise.
  clears-mocks: { from: 5 }
  # A mock that is called with `new` calls its implementation so too.
  constructs-implementations: { from: 4 }
  # `describe`, `test` and `expect` are in scope only where the config asks.
  globals-are-opt-in: {}
  # The project's Node decides which version it can take.
  needs-recent-node: {}
  # A factory must return an object, and that is the namespace: it does not stand for a missing `default`.
  strict-factories: {}
options:
  bail: [test.bail]
  clear-mocks: [test.clearMocks]
  concurrency: [test.maxConcurrency]
  coverage: [test.coverage.enabled]
  coverage-folder: [test.coverage.reportsDirectory]
  fake-now: [test.fakeTimers.now]
  full-diffs: [test.expandSnapshotDiff]
  globals: [test.globals]
  heap-usage: [test.logHeapUsage]
  hook-time-limit: [test.hookTimeout]
  pass-with-no-tests: [test.passWithNoTests]
  projects: [test.projects]
  reset-mocks: [test.mockReset]
  restore-mocks: [test.restoreMocks]
  shuffle: [test.sequence.shuffle.tests, test.sequence.shuffle]
  silent: [test.silent]
  snapshot-format: [test.snapshotFormat]
  test-locations: [test.includeTaskLocation]
  test-time-limit: [test.testTimeout]
  timer-limit: [test.fakeTimers.loopLimit]
  workers: [test.maxWorkers]
flags:
  aliases: { c: config, r: root, t: testNamePattern, u: update, w: watch }
  with-value:
    [bail, config, dir, environment, exclude, hookTimeout, maxConcurrency, maxWorkers, minWorkers, mode, outputFile, pool, project,
     reporter, retry, root, shard, testNamePattern, testTimeout, workspace]
  with-list: []
