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
