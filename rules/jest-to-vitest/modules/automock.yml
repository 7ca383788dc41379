id: automock-imports
message: Vitest has no `automock` option
why: Each module that the test or its unmocked modules import gets a `vi.mock` of its own.
stage: first
on: { file: true }
action: mock-every-import
examples:
  - from: |
      import { gross } from './gross';

      jest.unmock('./gross');
    to: |
      import { gross } from './gross';

      vi.unmock('./gross');
      vi.mock('./vat');
    files:
      jest.config.js: 'module.exports = { automock: true };'
      gross.js: "import { rate } from './vat'; export const gross = () => rate();"
      vat.js: export const rate = () => 1;
  - from: |
      import { gross } from './gross';
      import { rate } from './vat';
    to: |
      import { vi } from 'vitest';
      import { gross } from './gross';
      import { rate } from './vat';

      vi.mock('./vat');
    files:
      jest.config.js: "module.exports = { automock: true, unmockedModulePathPatterns: ['<rootDir>/(?!vat)'] };"
      gross.js: export const gross = () => 2;
      vat.js: export const rate = () => 1;
  - path: src/example.test.js
    from: |
      import { gross } from './gross';
      import { rate } from './vat';
    to: |
      import { vi } from 'vitest';
      import { gross } from './gross';
      import { rate } from './vat';

      vi.mock('./vat');
    files:
      jest.config.js: "module.exports = { rootDir: 'src', automock: true, unmockedModulePathPatterns: ['<rootDir>/gross'] };"
      src/gross.js: export const gross = () => 2;
      src/vat.js: export const rate = () => 1;
untouched:
  - from: import { rate } from './vat';
    files:
      vat.js: export const rate = () => 1;
---
id: automocked-accessor
message: Vitest's automock keeps a class's getters, so they cannot be assigned to
why: Jest's leaves them out. Defining the property on the instance works in both.
on: { api: [jest.mock] }
rule: { pattern: '$API($PATH, $$$)' }
action: assign-to-automocked-accessor
examples:
  - from: |
      import { Kiln } from './kiln';
      jest.mock('./kiln');
      const kiln = new Kiln();
      kiln.heat = 1300;
    to: |
      import { Kiln } from './kiln';
      vi.mock('./kiln');
      const kiln = new Kiln();
      Object.defineProperty(kiln, 'heat', { value: 1300, writable: true, configurable: true });
    files:
      kiln.js: export class Kiln { get heat() {} }
untouched:
  - from: |
      import { Kiln } from './kiln';
      jest.mock('./kiln');
      new Kiln().heat = 1300;
    files:
      kiln.js: export class Kiln { heat = 0; }
---
id: automock-gaps
message: Vitest's automock leaves out a function called `name`, and keeps static getters and twins for `promisify`
why: >-
  Jest's does the reverse. A getter that a decorator adds, such as Angular's `ɵfac`, is deleted from the mocked class.
  For the others, a factory makes the automock and mends it.
stage: last
on: { file: true }
action: close-automock-gaps
examples:
  - path: example.test.ts
    from: |
      import { Ledger } from './ledger';

      jest.mock('./ledger');

      provide(Ledger);
    to: |
      import { Ledger } from './ledger';

      vi.mock('./ledger');
      // Jest's automock leaves out the getters that decorators add.
      Reflect.deleteProperty(Ledger, 'ɵfac');

      provide(Ledger);
    files:
      ledger.ts: import { Injectable } from '@angular/core'; @Injectable() export class Ledger {}
  - from: |
      import './clerk';

      jest.mock('./clerk');
    to: |
      import './clerk';

      vi.mock('./clerk', async (importOriginal) => {
        const mocked = vi.mockObject(await importOriginal());
        // Vitest's automock leaves out a function with such a name.
        mocked.Clerk.prototype.name = vi.fn();
        return mocked;
      });
    files:
      clerk.js: export class Clerk { name() {} }
untouched:
  - from: |
      import './clerk';
      jest.mock('./clerk');
    files:
      clerk.js: export class Clerk { greet() {} }
---
id: automocked-prototype
message: Under Vitest, instances of an automocked class ignore a plain function on its prototype
why: They defer to a mock there, as Jest's do to any function.
stage: last
on: { member: [prototype] }
action: mock-automocked-prototype-member
examples:
  - from: |
      import { Gauge } from './gauge';
      jest.mock('./gauge');
      Gauge.prototype.read = () => 970;
      Object.assign(Gauge.prototype, { unit() { return 'hPa'; }, scale: 2 });
    to: |
      import { Gauge } from './gauge';
      vi.mock('./gauge');
      Gauge.prototype.read = vi.fn(() => 970);
      Object.assign(Gauge.prototype, { unit: vi.fn(function () { return 'hPa'; }), scale: 2 });
    files:
      gauge.js: export class Gauge { read() {} unit() {} }
untouched:
  - from: |
      import { Gauge } from './gauge';
      Gauge.prototype.read = () => 970;
    files:
      gauge.js: export class Gauge { read() {} }
