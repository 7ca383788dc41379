id: unreadable-file
message: A file could not be read or parsed
why: >-
  mockmod changes only what it can parse, so the file stays whole. A test that stays whole also stays on its present
  runner, and a later run moves it. Production code is only ever read, so there this is a note.
step: engine
examples:
  - from: |
      test('adds', () => {
        expect(1 +).toBe(2);
      });
    reports: [2]
---
id: faulty-rewrite
message: The rules went wrong in a file, so it was left unchanged
why: >-
  Every result is parsed before it is written. One that does not parse, or whose edits never settle, is thrown away.
step: engine
---
id: outcome-changed
message: A test's outcome is not what it was before the migration
why: '`migrate --verify` runs the suite before and after, and reports each difference with its likely cause.'
step: engine
---
id: outcome-warning
message: Something changed that fails no test
why: '`migrate --verify` lists each failed test that now passes or is gone, functions that no longer run, and suites that it did not run.'
step: engine
---
id: mended
message: A run of the migrated suite showed a fault in this file, and it was mended
why: '`migrate --verify` tries the rules that an error calls for, and keeps those that help.'
step: engine
---
id: held-back
message: This file stays on its runner
why: '`migrate --keep-green` puts back each file whose outcomes changed when it moved. Mend the cause, and run it again.'
step: engine
