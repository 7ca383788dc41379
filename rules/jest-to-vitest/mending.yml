id: package-needs-vite
message: Node cannot load a package that Jest's loader could, or the package loads a real module past its mock
why: Vite loads that package in Node's stead.
mends:
  - error: '(?:Cannot find (?:module|package)|Directory import) .* imported from .*node_modules/(?<package>(?:@[^/]+/)?[^/]+)/'
  - error: '(?:Unknown file extension|needs an import attribute|seems to be an ES Module)[^\n]*node_modules/(?<package>(?:@[^/]+/)?[^/]+)/'
  - error: 'node_modules/(?<package>(?:@[^/]+/)?[^/]+)/\S* seems to be an ES Module'
  - error: '(?s)(?:SyntaxError|is not defined in ES module scope).*?node_modules/(?:\.pnpm/[^/]+/node_modules/)?(?<package>(?:@[^/]+/)?[^/]+)/'
  - error: 'Its mock was loaded by `(?<package>[^`]+)`'
on: { file: true }
when: { role: [test] }
needs:
  - compile: { package: $package }
examples:
  - from: test('draws', () => {});
    error: Cannot find module '/app/node_modules/charts/axis' imported from /app/node_modules/charts/index.js
    results: { vitest.config.mjs: "inline: ['charts']" }
untouched:
  - test('draws', () => {});
---
id: package-calls-globals
message: A package calls `describe`, `expect` or a hook as a global
why: The config turns Vitest's globals on.
mends:
  - error: '\b(?:describe|it|test|expect|(?:before|after)(?:Each|All)) is not defined'
on: { file: true }
when: { role: [test] }
needs:
  - option: { key: test.globals, value: 'true' }
examples:
  - from: test('draws', () => {});
    error: 'ReferenceError: describe is not defined'
    results: { vitest.config.mjs: 'globals: true' }
---
id: package-calls-jest
message: A package calls the global `jest`
why: The set-up file defines it, as a stand-in over `vi`.
mends:
  - error: '\bjest is not defined\s+(?:at ReferenceError.*\s+)?at .*node_modules'
on: { file: true }
when: { role: [test] }
support: [global-jest]
as-action: define-global-jest
examples:
  - from: test('draws', () => {});
    error: |
      ReferenceError: jest is not defined
          at fake (/app/node_modules/fakes/index.js:1:1)
    results: { vitest.setup.mjs: globalThis.jest }
---
id: package-calls-alias
message: A package calls `xit`, `fit` or another of Jest's aliases as a global
why: The set-up file defines them.
mends:
  - error: '\b(?:[xf]it|[xf]describe|xtest) is not defined'
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      imports: ["import { describe, it } from 'vitest';"]
      code: |-
        // Some packages call these aliases of Jest's.
        Object.assign(globalThis, { fit: it.only, xit: it.skip, xtest: it.skip, fdescribe: describe.only, xdescribe: describe.skip });
examples:
  - from: test('draws', () => {});
    error: 'ReferenceError: xit is not defined'
    results: { vitest.setup.mjs: 'xit: it.skip' }
---
id: jsx-needs-react
message: JSX is compiled to `React.createElement` in a file that does not import `React`
why: The set-up file makes it a global.
mends:
  - error: 'ReferenceError: React is not defined'
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      imports: ["import React from 'react';"]
      code: |-
        // Some JSX is compiled to `React.createElement` in files that do not import it.
        globalThis.React = React;
examples:
  - from: test('draws', () => {});
    error: 'ReferenceError: React is not defined'
    results: { vitest.setup.mjs: globalThis.React }
---
id: describe-was-empty
message: A `describe` had no test when it ran, and Vitest fails the file for that
why: The config lets it pass, as Jest does.
mends:
  - error: No test found in suite
on: { file: true }
when: { role: [test] }
needs:
  - option: { key: test.passWithNoTests, value: 'true' }
examples:
  - from: test('draws', () => {});
    error: 'Error: No test found in suite on Windows'
    results: { vitest.config.mjs: 'passWithNoTests: true' }
---
id: default-time-limit
message: Vitest counts the time that it takes to compile an `import()`, and that of a synchronous test
why: Where the default limit of five seconds ran out, the config sets thirty.
mends:
  - error: Test timed out in 5000ms|Hook timed out in (?:5|10)000ms
on: { file: true }
when: { role: [test] }
needs:
  - option: { key: test.testTimeout, value: '30000' }
  - option: { key: test.hookTimeout, value: '30000' }
examples:
  - from: test('draws', () => {});
    error: 'Error: Test timed out in 5000ms.'
    results: { vitest.config.mjs: 'testTimeout: 30000' }
---
id: rejection-is-no-error
message: Jest's `rejects.not.toThrow` passes for a rejection that is no Error, and Vitest's does not
why: The assertion says what Jest checked.
mends:
  - error: to not throw|to throw error not
stage: last
on: { assertion: [toThrow, toThrowError] }
where: { $API: { modifiers: [rejects, not] } }
edits: [rename: { $API: toBeInstanceOf }]
cases:
  - rule: { pattern: '$API($EXPECTED, $$$)' }
    edits: [replace: { $EXPECTED: Error }]
  - rule: { pattern: $API() }
    edits: [append: { $MATCH: Error }]
as-action: rejects-with-no-error
examples:
  - from: |
      test('refuses', async () => {
        await expect(open()).rejects.not.toThrow();
      });
    error: "AssertionError: expected [Function] to not throw an error but 'no badge' was thrown"
    to: |
      test('refuses', async () => {
        await expect(open()).rejects.not.toBeInstanceOf(Error);
      });
untouched:
  - await expect(open()).rejects.not.toThrow();
---
id: variable-was-set
message: A tool in front of Jest, or code that its config loaded, set an environment variable
why: The config sets it to the value that the first run had. One that may be secret is left out.
mends:
  - { error: '^fails|^the file fails', fact: variables, guess: true }
stage: first
on: { file: true }
when: { role: [test] }
action: set-lost-variables
untouched:
  - test('draws', () => {});
---
id: timers-outlive-file
message: Jest drops the timers that are left when a file ends, and under Vitest they go off
why: The set-up file clears them after the file's last test.
mends:
  - error: '^unhandled error'
    guess: true
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      imports: ["import { afterAll } from 'vitest';"]
      code: |-
        // As under Jest, a timer that is left when a file ends never goes off.
        const timers = [];
        for (const name of ['setTimeout', 'setInterval']) {
          const start = globalThis[name];
          globalThis[name] = Object.assign((...args) => timers[timers.push(start(...args)) - 1], start);
        }
        const { clearTimeout: stopTimer } = globalThis;
        afterAll(() => timers.forEach((timer) => stopTimer(timer)));
examples:
  - from: test('draws', () => {});
    error: 'unhandled error: ReferenceError: window is not defined'
    results: { vitest.setup.mjs: timers.forEach }
---
id: mock-behind-require
message: A `require()` that reading could not find loads a real module past its mock or mapping
why: "`vitest.commonjs.mjs` extends mocks and mappings to `require()`."
mends:
  - error: '^mock lost|Require stack|node_modules/\S+\.(?:s?css|less|svg|png):1|is not a spy|\.mock\w+ is not a function|to be called (?:at least once|\d+ times, but got 0|once, but got 0)|Number of calls: 0'
    guess: true
on: { file: true }
when: { role: [test] }
support: [commonjs]
as-action: add-commonjs-support
examples:
  - from: test('draws', () => {});
    error: 'mock lost: The real `run` of `driver` ran'
    results: { vitest.config.mjs: vitest.commonjs.mjs }
---
id: trailing-undefined
message: Jest's `toEqual` passes over `undefined` at the end of an array, and Vitest's compares the lengths
why: The set-up file adds an equality tester. `toStrictEqual` stays strict, and so does the number of a call's arguments.
mends:
  - error: rejected "AssertionError|to deeply equal|to deep equally contain|to be called with arguments|to have been (?:last )?called with|to have property
    guess: true
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      imports: ["import { expect } from 'vitest';"]
      code: |-
        // As under Jest, only `toStrictEqual` minds `undefined` at the end of an array.
        expect.addEqualityTesters([
          function withoutUndefinedEnd(a, b, testers) {
            if (!Array.isArray(a) || !Array.isArray(b) || a.length === b.length) return undefined;
            if (testers.some(({ name }) => name === 'sparseArrayEquality')) return undefined;
            const length = Math.min(a.length, b.length);
            const hasMore = [...a.slice(length), ...b.slice(length)].some((item) => item !== undefined);
            return !hasMore && this.equals(a.slice(0, length), b.slice(0, length), testers);
          },
        ]);
examples:
  - from: test('draws', () => {});
    error: "AssertionError: expected [ 'build', undefined ] to deeply equal [ 'build' ]"
    results: { vitest.setup.mjs: withoutUndefinedEnd }
---
id: plain-environment
message: Under Jest, `process.env` is a plain copy, which keeps a value that is no string and lacks Vite's variables
why: The set-up file makes such a copy.
mends:
  - error: ^fails:\s+AssertionError|'undefined'|process\.env
    guess: true
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      code: |-
        // As under Jest, a variable keeps the type of its value, and Vite's own are not set.
        process.env = { ...process.env };
        for (const name of ['BASE_URL', 'DEV', 'MODE', 'PROD', 'SSR', 'TEST']) {
          if (['/', '1', '', 'test', 'true'].includes(process.env[name])) delete process.env[name];
        }
examples:
  - from: test('draws', () => {});
    error: "fails: AssertionError: expected 'undefined' to be undefined"
    results: { vitest.setup.mjs: 'process.env = { ...process.env }' }
