id: isolate-modules
message: Vitest has no `isolateModules`
why: >-
  A reset before the callback's own statements gives them fresh modules. Modules that were imported before stay as they
  are, but a later load gets a fresh copy and not the earlier one. For CommonJS source, the support file has the function.
stage: first
on: { api: [jest.isolateModules, jest.isolateModulesAsync] }
action: isolate-modules
examples:
  - from: |
      test('starts afresh', () => {
        jest.isolateModules(() => {
          const { next } = require('./serial');
          expect(next()).toBe(1);
        });
      });
    to: |
      test('starts afresh', async () => {
        vi.resetModules();
        const { next } = await import('./serial');
        expect(next()).toBe(1);
      });
    files:
      serial.js: export const next = () => 1;
untouched:
  - bundler.isolateModules(() => {});
---
id: inherited-mock-after-reset
message: After `resetModules` Jest makes the mocks of set-up files and helpers anew too
why: Each one that holds state, and that the test loads again, is repeated after the reset.
stage: early
after: [hoist-captures]
fresh: true
when: { role: [test] }
on: { api: [jest.resetModules] }
rule: { pattern: $API($$$) }
action: inherit-mocks-after-reset
examples:
  - from: |
      beforeEach(async () => {
        jest.resetModules();
        await import('./bus');
      });
    to: |
      beforeEach(async () => {
        vi.resetModules();
        vi.doMock('./bus', () => ({ handlers: [] }));
        await import('./bus');
      });
    files:
      jest.config.js: "module.exports = { setupFilesAfterEnv: ['./test/setup.js'] };"
      test/setup.js: "jest.mock('../bus', () => ({ handlers: [] }));"
      bus.js: export const handlers = [];
untouched:
  - from: beforeEach(async () => { jest.resetModules(); await import('./bus'); });
    files:
      bus.js: export const handlers = [];
---
id: mock-after-reset
message: After `resetModules` Jest makes each mock anew, and Vitest keeps the first
why: A mock that holds state, and that the test loads again, is registered again after each reset.
stage: late
after: [native-esm-mock]
fresh: true
on: { api: [jest.resetModules] }
rule: { pattern: $API($$$) }
action: mock-again-after-reset
examples:
  - from: |
      jest.mock('./bus', () => ({ handlers: [] }));

      beforeEach(async () => {
        jest.resetModules();
        await import('./bus');
      });
    to: |
      vi.mock('./bus', () => ({ handlers: [] }));

      beforeEach(async () => {
        vi.resetModules();
        vi.doMock('./bus', () => ({ handlers: [] }));
        await import('./bus');
      });
untouched:
  - |
    jest.mock('./bus', () => ({ name: () => 'fake' }));
    beforeEach(async () => {
      jest.resetModules();
      await import('./bus');
    });
