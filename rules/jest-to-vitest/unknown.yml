id: unknown-jest-member
message: Vitest has nothing in the place of this member of `jest`
why: It runs after every rule that knows a member, so that nothing is renamed to a function that `vi` lacks.
stage: late
after: [mock-after-reset, native-esm-mock, retry-times]
on: { api: [jest.*] }
where:
  # A function that the project has put on `jest` itself moves to `vi` with it.
  $API: { not: { any: [member-of: vitest, position: probed, anywhere: { position: assigned }] } }
  $OBJECT: { not: { position: type } }
keep: true
cases:
  - where: { $API: { name: getSeed } }
    report: manual
    message: &lacking Vitest has no `jest.$NAME`, and this use of it has no rewrite
    help: Choose the seed yourself, and read it from an environment variable.
  - where: { $API: { name: addMatchers } }
    report: manual
    message: *lacking
    help: 'Rewrite the matchers for `expect.extend`: each takes the received value and returns `{ pass, message }`.'
  - report: manual
    message: *lacking
    help: Do without it, or write what it does by hand.
as-action: report-unknown-member
examples:
  - from: const random = seeded(jest.getSeed());
    to: const random = seeded(jest.getSeed());
    reports: [1]
untouched:
  - jest.fn();
