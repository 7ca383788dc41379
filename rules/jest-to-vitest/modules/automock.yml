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
---
id: automocked-accessor
message: Vitest's automock keeps a class's getters, so they cannot be assigned to
why: Jest's leaves them out. Defining the property on the instance works in both.
on: { api: [jest.mock] }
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
