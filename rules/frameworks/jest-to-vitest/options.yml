# What becomes of Jest's options.

# By the set-up, or by the rules for test files.
converted: >-
  automock bail clearMocks collectCoverage collectCoverageFrom coverageDirectory coveragePathIgnorePatterns
  coverageProvider coverageReporters coverageThreshold displayName expand extensionsToTreatAsEsm fakeTimers
  globalSetup globalTeardown globals id injectGlobals logHeapUsage maxConcurrency maxWorkers moduleDirectories
  moduleFileExtensions moduleNameMapper modulePathIgnorePatterns modulePaths name passWithNoTests projects randomize
  reporters resetMocks resetModules resolver restoreMocks rootDir roots setupFiles setupFilesAfterEnv
  setupTestFrameworkScriptFile silent slowTestThreshold snapshotFormat snapshotResolver snapshotSerializers
  testEnvironment testEnvironmentOptions testLocationInResults testMatch testNamePattern testPathIgnorePatterns
  testRegex testTimeout testURL timers transform transformIgnorePatterns unmockedModulePathPatterns verbose
  watchPathIgnorePatterns workerThreads

# With no counterpart, though tests depend on them. Each has its help.
unsupported:
  preset: Install the preset and run mockmod again, or write its settings into the Vitest config.
  runner: Run what it ran with a script of its own.
  testRunner: Check that the tests use nothing of it that Vitest lacks.
  runtime: Do what it does in a Vite plugin or a set-up file.
  moduleLoader: Do what it does in a Vite plugin or a set-up file.
  haste: Use `resolve.extensions` for platform files, and `test.alias` for Haste names.
  testSequencer: If tests depend on their order, write it as a class for `test.sequence.sequencer`.
  filter: Choose the files with `test.include` and `test.exclude`.
