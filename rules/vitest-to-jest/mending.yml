id: package-needs-compiling
message: A package that only a computed name loads is an ES module
why: Jest compiles that package too.
mends:
  - error: 'Must use import to load ES Module: .*node_modules/(?<package>(?:@[^/]+/)?[^/]+)/'
  - error: '(?s)encountered an unexpected token.*Details:\s+\S*node_modules/(?<package>(?:@[^/]+/)?[^/]+)/'
  - error: 'Cannot find module ''(?<package>(?:@[^/]+/)?[^./''][^/'']*)'
on: { file: true }
when: { role: [test] }
needs:
  - compile: { package: $package }
examples:
  - from: |
      import { test } from 'vitest';
      test('draws', () => {});
    error: 'Must use import to load ES Module: /app/node_modules/charts/index.js'
    results: { jest.config.cjs: charts }
---
id: global-of-node
message: Jest's sandbox hides one of Node's globals
why: The set-up file hands it in.
mends:
  - error: 'ReferenceError: (?<name>\w+) is not defined'
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      code: globalThis[$name] ??= require('node:vm').runInThisContext('globalThis')[$name];
examples:
  - from: |
      import { test } from 'vitest';
      test('draws', () => {});
    error: 'ReferenceError: BroadcastChannel is not defined'
    results: { jest.generated-setup.cjs: "globalThis['BroadcastChannel'] ??=" }
---
id: jest-time-limit
message: Jest counts the time that it takes to compile what a test loads
why: Where the default limit of five seconds ran out, the config sets thirty.
mends:
  - error: Exceeded timeout of 5000 ?ms
on: { file: true }
when: { role: [test] }
needs:
  - option: { key: testTimeout, value: '30000' }
examples:
  - from: |
      import { test } from 'vitest';
      test('draws', () => {});
    error: 'thrown: "Exceeded timeout of 5000 ms for a test.'
    results: { jest.config.cjs: 'testTimeout: 30000' }
---
id: rejection-is-text
message: Vitest's `rejects.toThrow` takes a rejection with a string, and Jest's says that nothing was thrown
why: The assertion matches the string.
mends:
  - error: Received function did not throw|Received value
stage: last
on: { assertion: [toThrow] }
where: { $API: { modifiers: [rejects] } }
cases:
  - rule: { pattern: $API() }
    edits: [rename: { $API: toBeDefined }]
  - edits: [rename: { $API: toMatch }]
as-action: rejects-with-text
examples:
  - from: |
      import { expect, test } from 'vitest';
      test('refuses', async () => {
        await expect(draw([])).rejects.toThrow('no tickets');
      });
    error: Received function did not throw
    to: |
      test('refuses', async () => {
        await expect(draw([])).rejects.toMatch('no tickets');
      });
untouched:
  - from: expect(draw).toThrow('no tickets');
    error: Received function did not throw
---
id: rejection-is-object
message: Vitest's `rejects.toThrow` takes a rejection with any object that has the message
why: The assertion matches that property.
mends:
  - error: Received function did not throw|Received value
stage: last
on: { assertion: [toThrow] }
rule: { pattern: '$API($MESSAGE, $$$)' }
where: { $API: { modifiers: [rejects] } }
edits: [rename: { $API: toHaveProperty }]
cases:
  - where: { $MESSAGE: { is: text } }
    edits: [replace: { $MESSAGE: "'message', $EXPECT.stringContaining($MESSAGE)" }]
  - edits: [replace: { $MESSAGE: "'message', $EXPECT.stringMatching($MESSAGE)" }]
as-action: rejects-with-object
examples:
  - from: |
      import { expect, test } from 'vitest';
      test('refuses', async () => {
        await expect(draw([])).rejects.toThrow('no tickets');
      });
    error: Received function did not throw
    to: |
      test('refuses', async () => {
        await expect(draw([])).rejects.toHaveProperty('message', expect.stringContaining('no tickets'));
      });
untouched:
  - from: expect(draw).toThrow('no tickets');
    error: Received function did not throw
---
id: values-of-nodes-realm
message: Under Jest, an error or an array from one of Node's modules is no instance of the test's `Error` or `Array`
why: The set-up file has `instanceof` accept both.
mends:
  - error: ^fails|^the file fails
    guess: true
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      code: |-
        // Node's own modules make their values outside Jest's sandbox, with other classes.
        for (const name of ['Object', 'Array', 'Date', 'Map', 'Set', 'Promise', 'Error', 'RangeError', 'SyntaxError', 'TypeError']) {
          const [own, nodes] = [globalThis[name], require('node:vm').runInThisContext(name)];
          const isInstance = Function.prototype[Symbol.hasInstance];
          Object.defineProperty(own, Symbol.hasInstance, {
            configurable: true,
            value(value) {
              return isInstance.call(this, value) || (this === own && isInstance.call(nodes, value));
            },
          });
        }
examples:
  - from: |
      import { test } from 'vitest';
      test('draws', () => {});
    error: 'fails: ENOENT: no such file or directory'
    results: { jest.generated-setup.cjs: Symbol.hasInstance }
---
id: environment-of-node
message: Jest gives tests a copy of `process.env`, so Node's own modules do not see what they set
why: The set-up file hands in the real one, and puts its values back after each file.
mends:
  - error: ^fails
    guess: true
on: { file: true }
when: { role: [test] }
needs:
  - setup-code:
      code: |-
        // Node's own modules, and the processes that a test starts, read the real `process.env`.
        const realEnv = require('node:vm').runInThisContext('process.env');
        const envBefore = { ...realEnv };
        process.env = Object.assign(realEnv, process.env);
        afterAll(() => {
          for (const name of Object.keys(realEnv)) delete realEnv[name];
          Object.assign(realEnv, envBefore);
        });
examples:
  - from: |
      import { test } from 'vitest';
      test('draws', () => {});
    error: 'fails: expect(received).toBe(expected)'
    results: { jest.generated-setup.cjs: realEnv }
