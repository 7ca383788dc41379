id: unknown-jest-member
message: Vitest has nothing in the place of this member of `jest`
why: It runs after every rule that knows a member, so that nothing is renamed to a function that `vi` lacks.
stage: late
on: { api: [jest.*] }
action: report-unknown-member
examples:
  - from: const random = seeded(jest.getSeed());
    to: const random = seeded(jest.getSeed());
    reports: [1]
untouched:
  - jest.fn();
