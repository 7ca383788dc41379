# Every key that mockmod 0.2 documents. These examples pass under that release.
id: old-pattern
message: A pattern with all its companions
why: It has them all.
language: js
set: jest-to-vitest
stage: early
words: [mockClock]
fresh: true
when:
  role: [test, setup, mock, helper]
  typescript: true
  runner: jest
  shared: false
  source-version: { from: 27, below: 30 }
  target-version: { below: 5 }
utils: { literal: { kind: number } }
rule: { pattern: '$CLOCK($TIME, $$$REST)' }
constraints: { CLOCK: { regex: ^mockClock$ }, TIME: { matches: literal } }
transform: { SHORT: { substring: { source: $CLOCK, startChar: 4 } } }
where: { $CLOCK: { imported-from: '@acme/testing' } }
fix: start($TIME as Time, "$SHORT", $$$REST)
imports: [{ name: start, from: '@acme/clock' }, { name: Time, from: '@acme/time', type: true }]
examples:
  - path: a.test.ts
    runner-version: 4
    files: &on-jest-29 { package.json: '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^29.0.0" } }' }
    from: |
      import { mockClock } from '@acme/testing';
      mockClock(0, a, b);
    to: |
      import { start } from '@acme/clock';
      import type { Time } from '@acme/time';
      import { mockClock } from '@acme/testing';
      start(0 as Time, "Clock", a, b);
untouched:
  - { path: a.test.ts, runner-version: 4, files: *on-jest-29, from: 'mockClock(0, a);' }
  - { path: a.test.ts, runner-version: 4, from: "import { mockClock } from '@acme/testing'; mockClock(0, a);" }
---
id: old-facts
message: Metavariables with names that are now given ones
note: The alias of `why`.
rule: { pattern: '$NAME($API, $FILE)' }
where: { $API: { api: jest.fn }, $NAME: { global: true }, $FILE: { global: false } }
fix: $NAME($FILE)
examples:
  - { from: 'let a; wrap(jest.fn, a);', to: let a; wrap(a); }
untouched:
  - let a, wrap; wrap(jest.fn, a);
  - wrap(jest.fn, a);
---
id: old-triggers
message: Each trigger has its name replaced
on: { api: [jest.stub], member: [oldMember], global: [oldGlobal] }
fix: fn
examples:
  - from: f(jest.stub(), a.oldMember, oldGlobal, globalThis.oldGlobal);
    to: f(vi.fn(), a.fn, fn, globalThis.fn);
---
id: old-import
message: A module has its string replaced
set: vitest-to-jest
on: { import: [old-kit, old-kit/*] }
fix: new-kit
examples:
  - { from: 'import "old-kit/a"; require("old-kit");', to: 'import "new-kit"; require("new-kit");' }
---
id: old-report
message: A diagnostic that keeps later rules off
help: |
  Write this:
      vi.fn()
stage: first
on: { api: [jest.getRealSystemTime] }
report: manual
keep: true
examples:
  - { from: jest.getRealSystemTime();, to: jest.getRealSystemTime();, reports: [1] }
---
id: old-note
message: A note on a whole file
set: fix
words: [legacy]
on: { file: true }
report: note
examples:
  - { from: legacy();, reports: [1] }
---
id: old-action
message: An action at the match of a pattern
rule: { pattern: abortTest }
action: fail-to-throw
examples:
  - { from: abortTest('a');, to: throw new Error('a'); }
---
id: old-needs
message: Every need
stage: last
on: { global: [needy] }
needs:
  - option: { key: test.globals, value: 'true' }
  - list-item: { key: test.server.deps.inline, value: "'listed'" }
  - compile: { package: compiled }
  - setup-code: { imports: ["import { boot } from 'boot';"], code: boot(); }
  - add-package: { name: added, range: ^1.0.0 }
  - remove-package: { name: removed }
  - keep-package: { name: jest-junit }
  - types: { name: typed }
examples:
  - from: needy();
    files:
      package.json: |
        {
          "scripts": { "test": "jest" },
          "devDependencies": {
            "jest": "^30.0.0",
            "jest-junit": "^16.0.0",
            "removed": "^1.0.0",
            "typescript": "^5.0.0"
          }
        }
      tsconfig.json: '{ "compilerOptions": { "types": ["jest"] } }'
    results:
      package.json: "\"added\": \"^1.0.0\",\n    \"jest-junit\": \"^16.0.0\",\n    \"typescript\""
      tsconfig.json: '"typed"'
      vitest.setup.mjs: boot()
      vitest.config.mjs: "'listed'"
  - { from: needy();, results: { vitest.config.mjs: 'globals: true' } }
  - { from: needy();, results: { vitest.config.mjs: compiled } }
---
id: old-mend
message: A rule that waits for an error
mends:
  - { error: 'cannot load (?<name>\S+)', guess: true }
on: { file: true }
needs:
  - compile: { package: $name }
examples:
  - { from: a();, error: 'fails: cannot load widgets', results: { vitest.config.mjs: widgets } }
---
id: old-mend-with-fact
message: A rule that runs as usual
mends:
  - { error: is not a constructor, fact: constructed }
on: { global: [usual] }
fix: normal
examples:
  - { from: usual();, to: normal(); }
