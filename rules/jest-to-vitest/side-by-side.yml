id: side-by-side-helper
message: A file that tests on both runners load stays on Jest's API
why: >-
  Until the last of its tests has moved, Vitest gives it globals, with `vi` standing in for `jest`. The run that moves
  the last test rewrites it, and takes the stand-in away.
when: { shared: true }
on: { api: [jest, describe, it, test, expect, beforeAll, beforeEach, afterAll, afterEach] }
needs:
  - option: { key: test.globals, value: 'true' }
  - setup-code:
      imports: ["import { vi } from 'vitest';"]
      code: |-
        // For helpers that tests on Jest still share.
        globalThis.jest = vi;
---
id: side-by-side-copy
message: A file that tests on both runners load needs more than a stand-in for `jest`
why: >-
  It stays as it is for Jest. A plugin serves Vitest a migrated copy, kept beside the config, until the run that moves the
  last of its tests rewrites the file itself. A file that Node loads with `require()` cannot be served this way.
step: setup
