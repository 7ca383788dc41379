# What is likely behind a difference that `verify` finds. An id is also the anchor of its section in docs/causes.md.

# The first pattern that the runner's message matches gives the cause.
by-message:
  - id: runner-api
    pattern: '\b(jest|vi|describe|it|test|expect|(before|after)(Each|All)) is not defined|\b(jest|vi)\.\w+ is not a function|cannot be imported in a CommonJS|outside of the Jest test environment|Vitest failed to access its internal state'
    title: Code uses the other runner's API
    help: Migrate the file that the message names, or replace the package that it belongs to.
  - id: mock-factory
    pattern: 'before initialization|error when mocking a module|export is defined on the .* mock|module factory of'
    title: A mock factory does not work
    help: Hoist what the factory reads, and return every export that the code imports.
  - id: mock-constructor
    pattern: 'is not a constructor'
    title: A mock is called with `new`
    help: Give the mock a `function` or a class as its implementation.
  - id: mock-not-applied
    pattern: '\.mock\w+ is not a function|is not a spy|must be a mock or spy|Cannot (spy on|redefine property)'
    title: A mock does not apply
    help: Check that the test and the code under test load the module that is mocked.
  - id: module-not-found
    pattern: 'Cannot find (module|package)|Failed to (resolve import|load url)|Could not locate module'
    title: A module is not found
    help: Install the package, or give the new config the alias that the old one had.
  - id: syntax
    pattern: 'SyntaxError|PARSE_ERROR|Parse failure|Failed to parse|Transform failed|unexpected token|Must use import to load'
    title: A file is not compiled
    help: Give the new runner a transform for the syntax that the old one compiled.
  - id: snapshot
    pattern: '(?i)snapshots?\b'
    title: A snapshot differs or is not found
    help: Compare the stored key and value with the new ones before you update the snapshot.
  - id: time
    pattern: '(?i)timed out in|Exceeded timeout|timers APIs are not mocked|infinite loop'
    title: A test ran out of time, or timers differ
    help: Look for a promise that waits on a fake timer, or raise the limit.
  - id: environment
    pattern: '\b(window|document|navigator|localStorage|location|self) is not defined'
    title: The test environment differs
    help: Set the environment in the config, or in the file's docblock.

# The others go by the kind of difference.
failure:
  id: failure
  title: A test fails
  help: Run the file by itself, and compare its mocks with those that it had.
missing:
  id: missing
  title: A test no longer runs
  help: Check that the config's patterns take in the file, and that the file declares the test.
skipped:
  id: skipped
  title: A test is now skipped
  help: Look for `.skip`, `.todo`, or an `.only` elsewhere in the file.
unhandled-error:
  id: unhandled-error
  title: An error is thrown outside any test
  help: Await the work that throws, or handle its rejection at once.
unchecked-snapshot:
  id: unchecked-snapshot
  title: A snapshot is no longer checked
  help: Rename its key to the one that the test now looks for.
mock-lost:
  id: mock-lost
  title: Real code runs in the place of a mock
  help: Find how that module is loaded now, and mock it where that load gets it.
coverage-threshold:
  id: coverage-threshold
  title: Coverage falls below a threshold
  help: The runners count lines and branches differently. Compare the two reports, and set the threshold anew.
script:
  id: script
  title: The tests agree, and their script does not
  help: Run the script, and mend what its linter, type check or build objects to.
