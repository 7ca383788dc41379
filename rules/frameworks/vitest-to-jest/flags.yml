# Vitest's flags, and Jest's for the same.

switches:
  coverage: --coverage
  coverage.enabled: --coverage
  update: --updateSnapshot
  watch: --watch
  silent: --silent
  passWithNoTests: --passWithNoTests
  logHeapUsage: --logHeapUsage
  clearCache: --clearCache
  lastFailed: --onlyFailures
  sequence.shuffle: --randomize
  sequence.shuffle.tests: --randomize

# The flags that get the old one's value.
with-value:
  bail: [bail]
  maxWorkers: [maxWorkers]
  maxConcurrency: [maxConcurrency]
  shard: [shard]
  testTimeout: [testTimeout]
  testNamePattern: [testNamePattern]
  outputFile: [outputFile]
  project: [selectProjects]
  changed: [changedSince]
  sequence.seed: [seed]
  coverage.reporter: [coverageReporters]
  coverage.reportsDirectory: [coverageDirectory]

# These need nothing in their place, or are part of the config.
without-flag: [run, config, root, globals, pool, isolate, hookTimeout, color, coverage.provider]
