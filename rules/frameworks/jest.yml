title: Jest
newest: 30
api:
  object: jest
  module: '@jest/globals'
  globals: [jest, describe, fdescribe, xdescribe, it, fit, xit, test, xtest, expect, beforeAll, beforeEach, afterAll, afterEach]
  members:
    [addMatchers, advanceTimersByTime, advanceTimersByTimeAsync, advanceTimersToNextFrame, advanceTimersToNextTimer,
     advanceTimersToNextTimerAsync, autoMockOff, autoMockOn, clearAllMocks, clearAllTimers, createMockFromModule, deepUnmock,
     disableAutomock, doMock, dontMock, enableAutomock, fn, genMockFromModule, getRealSystemTime, getSeed, getTimerCount,
     isEnvironmentTornDown, isMockFunction, isolateModules, isolateModulesAsync, mock, mocked, now, onGenerateMock,
     replaceProperty, requireActual, requireMock, resetAllMocks, resetModuleRegistry, resetModules, restoreAllMocks,
     retryTimes, runAllImmediates, runAllTicks, runAllTimers, runAllTimersAsync, runOnlyPendingTimers,
     runOnlyPendingTimersAsync, runTimersToTime, setMock, setSystemTime, setTimeout, setTimerTickMode, spyOn, unmock,
     unstable_mockModule, unstable_unmockModule, useFakeTimers, useRealTimers]
  # `doUnmock` is what `dontMock` is renamed to, before `jest` is.
  loaders:
    [mock, doMock, unmock, dontMock, doUnmock, deepUnmock, setMock, requireActual, requireMock, createMockFromModule,
     genMockFromModule, unstable_mockModule, unstable_unmockModule]
  other-names:
    [addEqualityTesters, addSnapshotSerializer, any, anything, arrayContaining, arrayOf, assertions, closeTo, concurrent, each,
     extend, failing, getState, hasAssertions, not, objectContaining, only, setState, skip, stringContaining, stringMatching,
     todo, Mock, Mocked, MockedClass, MockedFunction, MockInstance, SpyInstance, Spied]
traits:
  jasmine: { below: 27 }
  legacy-timers: { below: 27 }
