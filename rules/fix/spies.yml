id: spy-on-throwaway-object
message: A spy on an object that is built around an import replaces nothing
why: The spy has to be on the module's namespace, which the code under test reads too.
stage: early
on: { api: [jest.spyOn, vi.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $$$)' }
action: spy-on-namespace
examples:
  - files:
      hives.js: export const list = () => [];
    from: |
      import { list } from './hives';
      jest.spyOn({ list }, 'list').mockReturnValue([1]);
    to: |
      import * as hives from './hives';
      jest.spyOn(hives, 'list').mockReturnValue([1]);
untouched:
  - files:
      hives.js: export const list = () => [];
    from: |
      import { list } from './hives';
      const spy = jest.spyOn({ list }, 'list');
      harvest(spy);
---
id: spy-on-re-export
message: Jest cannot spy on an export that a module only passes on
why: It is compiled to a getter that cannot be redefined. A mock that copies the module makes it a plain property.
after: [stale-mock-after-reset]
fresh: true
when: { runner: jest }
on: { api: [jest.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $$$)' }
action: copy-re-exports
examples:
  - files:
      nav.js: export { path } from 'location';
    from: |
      import * as nav from './nav';

      jest.spyOn(nav, 'path');
    to: |
      import * as nav from './nav';

      jest.mock('./nav', () => ({ __esModule: true, ...jest.requireActual('./nav') }));

      jest.spyOn(nav, 'path');
untouched:
  - files:
      nav.js: export const path = () => '/';
    from: |
      import * as nav from './nav';
      jest.spyOn(nav, 'path');
  - path: example.test.ts
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      nav.ts: export { path } from 'location';
    from: |
      import * as nav from './nav';
      jest.spyOn(nav, 'path');
---
id: call-inside-mocked-module
message: A partial mock cannot replace a function for callers in the same module
why: They call it by its own name, not through the module's exports. Only a change to the code under test can help.
when: { role: [test] }
on: { api: [jest.mock, vi.mock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: report-inner-call-of-mock
examples:
  - files:
      invoices.js: |
        export function request() {}
        export const getInvoice = () => request();
    from: |
      import { getInvoice } from './invoices';
      jest.mock('./invoices', () => ({ ...jest.requireActual('./invoices'), request: jest.fn() }));
      test('requests', () => getInvoice());
    reports: [2]
untouched:
  - from: |
      import { getInvoice } from './invoices';
      jest.mock('./invoices', () => ({ ...jest.requireActual('./invoices'), request: jest.fn() }));
      test('counts', () => getInvoice());
    files:
      invoices.js: |
        export function request() {}
        export const getInvoice = () => 1;
---
id: call-inside-spied-module
message: A spy on an export does not see calls from inside its module
why: They call the function by its own name. Only a change to the code under test can help.
when: { role: [test] }
on: { api: [jest.spyOn, vi.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $$$)' }
action: report-inner-call-of-spy
examples:
  - files:
      invoices.js: |
        export function request() {}
        export const getInvoice = () => request();
    from: |
      import * as invoices from './invoices';
      test('requests', () => {
        jest.spyOn(invoices, 'request').mockReturnValue(1);
        invoices.getInvoice();
      });
    reports: [3]
untouched:
  - from: |
      import * as invoices from './invoices';
      test('counts', () => { jest.spyOn(invoices, 'request').mockReturnValue(1); invoices.getInvoice(); });
    files:
      invoices.js: |
        export function request() {}
        export const getInvoice = () => 1;
---
id: spy-on-namespace-copy
message: Under Babel, `import * as` of a CommonJS module is a copy that only this file has
why: A spy on the copy never reaches the code under test. A default import is the module itself.
when: { runner: jest, role: [test] }
on: { api: [jest.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $$$)' }
action: spy-on-module-itself
examples:
  - files:
      host.js: |
        import { hostname } from 'os';
        export const host = () => hostname();
    from: |
      import * as os from 'os';
      import { host } from './host';
      test('is stubbed', () => {
        jest.spyOn(os, 'hostname').mockReturnValue('a');
        host();
      });
    results:
      example.test.js: import os from 'os';
untouched:
  - |
    import * as os from 'os';
    test('is stubbed', () => {
      jest.spyOn(os, 'hostname').mockReturnValue('a');
      os.hostname();
    });
---
id: spy-on-destructured-export
message: The code under test takes the function out of its module before the spy is made
why: A mock hands it a function that looks the export up at each call, and so finds the spy.
when: { runner: jest, role: [test] }
on: { api: [jest.spyOn] }
rule: { pattern: '$API($OWNER, $KEY, $$$)' }
action: forward-to-spy
examples:
  - files:
      host.js: |
        const { hostname } = require('os');
        module.exports = () => hostname();
    from: |
      const os = require('os');
      const host = require('./host');
      test('is stubbed', () => {
        jest.spyOn(os, 'hostname').mockReturnValue('a');
        host();
      });
    results:
      example.test.js: |
        jest.mock('os', () => {
          const actual = jest.requireActual('os');
          return { ...actual, hostname: (...args) => actual.hostname(...args) };
        });

        const os = jest.requireActual('os');
untouched:
  - from: |
      const os = require('os');
      const host = require('./host');
      test('is stubbed', () => { jest.spyOn(os, 'hostname').mockReturnValue('a'); host(); });
    files:
      host.js: |
        const os = require('os');
        module.exports = () => os.hostname();
