id: spy-on-package
message: Node seals a package's namespace, and copies its named exports once
why: >-
  A spy on the namespace would throw, and one on the default export would miss named imports. The package is mocked
  with a writable copy of itself, which every importer shares. For a spy in a helper, the tests that load it get the mock.
stage: first
after: [automock-imports]
mends:
  - { error: '(?:Cannot spy on export "|Cannot redefine property: |to read only property .)(?<name>\w+)', fact: export-written }
on: { file: true }
action: open-package-to-spies
examples:
  - from: |
      import * as ids from 'ids';

      jest.spyOn(ids, 'next');
    to: |
      import * as ids from 'ids';

      vi.mock('ids', async (importOriginal) => ({ ...(await importOriginal()) }));

      vi.spyOn(ids, 'next');
  - from: |
      import os from 'os';
      import './workers';

      jest.spyOn(os, 'cpus');
    to: |
      import os from 'os';
      import './workers';

      // Lets named imports see a spy on the default export.
      vi.mock('os', async (importOriginal) => {
        const actual = await importOriginal();
        return {
          ...actual,
          get cpus() {
            return actual.default.cpus;
          },
        };
      });

      vi.spyOn(os, 'cpus');
    files:
      workers.js: import { cpus } from 'os'; cpus();
untouched:
  - import os from 'os'; jest.spyOn(os, 'cpus');
---
id: assign-to-namespace
message: A real module's exports are read-only under Vitest
why: >-
  So are those of a manual mock. A getter spy replaces one. Where a reset would undo the spy, the property is defined anew
  instead. A namespace that is assigned to often, or handed to code that may do so, is made writable as a whole.
after: [after-hooks-order, file-this, shared-this]
fresh: true
mends:
  - { error: 'Cannot set property (?<name>\S+) of \[object Module\]', fact: export-written }
on: { file: true }
action: assign-to-namespace
examples:
  - from: |
      import * as gps from './gps';
      gps.UNIT = 'mi';
    to: |
      import * as gps from './gps';
      vi.spyOn(gps, 'UNIT', 'get').mockReturnValue('mi');
    files:
      gps.js: export const UNIT = 'km';
  - path: example.test.ts
    from: |
      import { UNIT } from './gps';
      (UNIT as string) = 'mi';
    to: |
      import { UNIT } from './gps';
      import * as gpsModule from './gps';
      Object.defineProperty(gpsModule, 'UNIT', { value: 'mi', writable: true, configurable: true });
    files:
      gps.ts: export const UNIT = 'km';
  - from: |
      import * as gps from './gps';

      const use = (settings) => Object.assign(gps, settings);
    to: |
      import * as gps from './gps';

      // Lets these exports be assigned to.
      for (const key of Object.keys(gps)) {
        Object.defineProperty(gps, key, { value: gps[key], writable: true });
      }

      const use = (settings) => Object.assign(gps, settings);
    files:
      gps.js: export const UNIT = 'km';
untouched:
  - from: |
      import * as gps from './gps';
      const unitOf = (module) => module.UNIT;
      unitOf(gps);
    files:
      gps.js: export const UNIT = 'km';
---
id: assign-to-automock
message: Vitest's automock of a CommonJS module keeps its named exports apart from its default export
why: Under Jest they are one object. Where a test assigns to one and some module reads the other, a factory joins them.
after: [constructor-arrow, constructor-result]
fresh: true
on: { api: [jest.mock] }
rule: { pattern: $API($PATH) }
action: join-automock
examples:
  - from: |
      import fs from 'fs';
      import './lock';
      jest.mock('fs');
      fs.existsSync = () => true;
    to: |
      import fs from 'fs';
      import './lock';
      vi.mock('fs', async (importOriginal) => {
        const mocked = vi.mockObject((await importOriginal()).default);
        return { __proto__: mocked, default: mocked };
      });
      fs.existsSync = () => true;
    files:
      lock.js: import { existsSync } from 'fs'; existsSync('lock');
untouched:
  - |
    import fs from 'fs';
    jest.mock('fs');
    fs.existsSync.mockReturnValue(true);
---
id: call-namespace
message: A namespace cannot be called
why: >-
  Without `esModuleInterop`, TypeScript makes `import * as f` the function itself. A test gets a default import. For
  production code, which stays as it is, a plugin makes the same change as Vite loads it.
when: { typescript: true }
on: { file: true }
action: call-namespace
examples:
  - path: example.test.ts
    from: |
      import * as request from 'supertest';
      request(app);
    to: |
      import request from 'supertest';
      request(app);
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      tsconfig.json: '{ "compilerOptions": { "module": "commonjs" } }'
untouched:
  - path: example.test.ts
    from: |
      import * as request from 'supertest';
      request.agent(app);
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      tsconfig.json: "{ \"compilerOptions\": { \"module\": \"commonjs\" } }"
---
id: spy-inside-module
message: A Vitest spy does not see a call that a module makes to its own export
why: >-
  ts-jest compiles a use of an exported `const` into a read of `exports`, which is where the spy sits. A plugin does the
  same for each constant that a test replaces. An `export let`, or a constant that shares its statement, is reported.
stage: first
on: { file: true }
action: spy-inside-module
examples:
  - path: example.test.ts
    from: |
      import * as rota from './rota';
      jest.spyOn(rota, 'week').mockReturnValue(12);
      rota.colour();
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      rota.ts: export const week = () => 1; export const colour = () => week();
    results:
      vitest.config.mjs: replaceableExport('rota.ts', 'week')
  - path: example.test.ts
    from: |
      import * as rota from './rota';
      jest.spyOn(rota, 'week').mockReturnValue(12);
    reports: [2]
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      rota.ts: export const week = () => 1, colour = () => week();
untouched:
  - path: example.test.ts
    from: |
      import * as rota from './rota';
      jest.spyOn(rota, 'week');
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      rota.ts: export const week = () => 1;
---
id: type-only-import
message: Vite keeps the import of an interface that a decorated class names, or whose name is also a global's
why: >-
  TypeScript knows that the name is only a type, and drops the import. Kept, it closes an import cycle or hides the global.
  A plugin makes it `import type` as Vite loads the file. Write `import type` in the file itself, and the plugin can go.
when: { typescript: true, role: [test] }
on: { file: true }
action: erase-type-import
examples:
  - path: example.test.ts
    from: import './index';
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
      tsconfig.json: '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }'
      index.ts: export * from './service'; export interface Options {}
      service.ts: "import { Options } from './index'; @Injectable() export class Service { constructor(options: Options) {} }"
    results:
      vitest.config.mjs: "'import type $1'"
  - path: example.test.ts
    from: import './notify';
    files:
      types.ts: export interface Notification {}
      notify.ts: "import { Notification } from './types'; export const show = (it: Notification) => new Notification(it);"
    results:
      vitest.config.mjs: "'import type $1'"
untouched:
  - path: example.test.ts
    from: import './notify';
    files:
      types.ts: export class Notice {}
      notify.ts: import { Notice } from './types'; new Notice();
