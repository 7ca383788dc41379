# Jest's flags, and Vitest's for the same.

# A switch that may have a value is given one, or it would take the path that follows it.
switches:
  collectCoverage: --coverage
  runInBand: --no-file-parallelism
  detectOpenHandles: --no-file-parallelism
  updateSnapshot: --update=true
  silent: --silent=true
  passWithNoTests: --passWithNoTests
  logHeapUsage: --logHeapUsage
  clearCache: --clearCache
  onlyChanged: --changed=HEAD
  lastCommit: --changed=HEAD~1
  onlyFailures: --lastFailed
  randomize: --sequence.shuffle.tests=true
  expand: --expandSnapshotDiff
  testLocationInResults: --includeTaskLocation
  workerThreads: --pool=threads
  version: --version
  help: --help

# The flags that get the old one's value.
with-value:
  maxWorkers: [maxWorkers]
  maxConcurrency: [maxConcurrency]
  shard: [shard]
  seed: [sequence.seed]
  outputFile: [outputFile.json]
  changedSince: [changed]
  selectProjects: [project]
  coverageDirectory: [coverage.reportsDirectory]
  coverageReporters: [coverage.reporter]
  testTimeout: [testTimeout, hookTimeout]

# These decide the subcommand or the config, or need nothing in their place.
without-flag: [
  config, watch, watchAll, findRelatedTests, listTests, runTestsByPath, colors, all, debug, verbose, coverageProvider,
  changedFilesWithAncestor, experimentalVmModules,
]
