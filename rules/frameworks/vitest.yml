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
traits: {}
