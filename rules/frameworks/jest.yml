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
compiler: babel
config-names: [jest]
snapshots:
  header: // Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing
  joint: ' '
  hint-mark: ': '
behaviours:
  # A file in the top `__mocks__` folder replaces its package without being asked for.
  applies-package-mocks: {}
  # Babel's plugin refuses a factory that reads a variable from outside, unless its name starts with `mock`.
  checks-factory-scope: {}
  # Mocking a path that leads to no file throws.
  checks-mocked-paths: {}
  # An import becomes a `require()`, unless a flag asks for native ES modules.
  compiles-to-commonjs: {}
  escapes-breaks-in-keys: { from: 30 }
  # The `exports` of a package.json are not read.
  ignores-exports: { below: 28 }
  # These two are the defaults: tests run on Jasmine, and fake timers are the legacy ones.
  jasmine: { below: 27 }
  legacy-timers: { below: 27 }
  # It finds modules itself, where Vite and Node would find other files or none.
  own-resolver: {}
  # After `resetModules`, every mocked module is made anew.
  remakes-mocks-after-reset: {}
  # Node alone can load a config, so one that cannot be worked out is run, with the variables of its script.
  runs-computed-configs: {}
  # As far as the package's folder.
  searches-up-for-config: {}
options:
  bail: [bail]
  clear-mocks: [clearMocks]
  concurrency: [maxConcurrency]
  coverage: [collectCoverage]
  coverage-folder: [coverageDirectory]
  fake-now: [fakeTimers.now]
  full-diffs: [expand]
  heap-usage: [logHeapUsage]
  hook-time-limit: [testTimeout]
  pass-with-no-tests: [passWithNoTests]
  projects: [projects]
  reset-mocks: [resetMocks]
  restore-mocks: [restoreMocks]
  shuffle: [randomize]
  silent: [silent]
  snapshot-format: [snapshotFormat]
  test-locations: [testLocationInResults]
  test-time-limit: [testTimeout]
  timer-limit: [fakeTimers.timerLimit]
  workers: [maxWorkers]
flags:
  aliases:
    { b: bail, c: config, e: expand, f: onlyFailures, i: runInBand, o: onlyChanged, t: testNamePattern, u: updateSnapshot,
      w: maxWorkers, env: testEnvironment, coverage: collectCoverage, testPathPattern: testPathPatterns, color: colors,
      codeCoverage: collectCoverage, configPath: config, testFile: testPathPatterns }
  with-value:
    [cacheDirectory, changedSince, collectCoverageFrom, config, coverageDirectory, coverageProvider, coverageThreshold, filter,
     globalSetup, globalTeardown, globals, haste, maxConcurrency, maxWorkers, mode, moduleNameMapper, notifyMode,
     openHandlesTimeout, outputFile, preset, prettierPath, resolver, rootDir, runner, seed, shard, testEnvironment,
     testEnvironmentOptions, testFailureExitCode, testNamePattern, testResultsProcessor, testRunner, testSequencer, testTimeout,
     testURL, timers, transform, workerIdleMemoryLimit]
  with-list:
    [coveragePathIgnorePatterns, coverageReporters, ignoreProjects, moduleDirectories, moduleFileExtensions,
     modulePathIgnorePatterns, modulePaths, projects, reporters, roots, selectProjects, setupFiles, setupFilesAfterEnv,
     snapshotSerializers, testMatch, testPathIgnorePatterns, testPathPatterns, testRegex, transformIgnorePatterns,
     unmockedModulePathPatterns, watchPathIgnorePatterns]
