id: unknown-vi-member
message: Jest has nothing like this function of `vi`
why: No other rule could rewrite it.
stage: late
after: [mock-prefix, stubs-and-waiting]
fresh: true
on: { api: [vi.*] }
cases:
  - where: { $API: { not: { member-of: jest } } }
    report: manual
    message: Jest has nothing like this use of `vi.$NAME`
    help: Write it with Jest's own functions.
as-action: report-vi-member
examples:
  - from: vi.resetConfig();
    reports: [1]
untouched:
  - vi.clearAllMocks();
---
id: unknown-expect-member
message: Jest has nothing like this
why: It is a part of Vitest's `expect`, or of its mocks, that has no twin.
help: Assert the same with Jest's matchers, or add one with `expect.extend`.
stage: late
on:
  api: [expect.toSatisfy, expect.toBeOneOf, expect.schemaMatching, expect.assert]
  member: [settledResults]
report: manual
examples:
  - from: 'expect(user).toEqual({ age: expect.toSatisfy(isAdult) });'
    reports: [1]
