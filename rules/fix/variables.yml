id: factory-out-of-scope
message: babel-jest lets a factory read only outer variables whose names start with `mock`
why: >-
  The variable is renamed at each reference. Under ts-jest and SWC there is no such check, and a plain constant needs
  no prefix, as Babel moves it up along with the mock.
stage: late
fresh: true
when: { runner: jest }
on: { api: [jest.mock, vi.mock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { is: function } }
action: prefix-captures
examples:
  - from: |
      import { STAGE } from './stages';
      const mockNote = 1;
      let note = jest.fn();
      jest.mock('packer', () => ({ pack: () => ({ note, at: document.title, stage: STAGE }) }));
      [1].map((note) => note);
    to: |
      import { STAGE as MOCK_STAGE } from './stages';
      const mockNote = 1;
      let mockNote2 = jest.fn();
      jest.mock('packer', () => ({ pack: () => ({ note: mockNote2, at: globalThis.document.title, stage: MOCK_STAGE }) }));
      [1].map((note) => note);
untouched:
  - |
    const tariff = 0.25;
    jest.mock('meter', () => ({ tariff }));
  - path: example.test.ts
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
    from: |
      const reserve = jest.fn();
      jest.mock('calendar', () => ({ open: () => ({ reserve }) }));
  - files:
      jest.config.js: module.exports = require('build-tools').jestConfig();
    from: |
      const reserve = jest.fn();
      jest.mock('calendar', () => ({ open: () => ({ reserve }) }));
---
id: read-before-initialisation
message: A factory runs before a variable that it reads has its value
why: >-
  Imports run first, and the `mock` prefix hoists nothing. Under Jest, the imports that set off the factory become
  `require()` calls below the variable. Under Vitest, the value goes into `vi.hoisted`.
stage: late
after: [factory-out-of-scope]
fresh: true
words: [mock]
on: { file: true }
action: initialise-before-imports
examples:
  - path: example.test.ts
    files:
      backup.ts: |
        import { createLogger } from 'logging';
        const log = createLogger();
        export class Backup {}
    from: |
      import { Backup, type Options } from './backup';

      const mockLogger = { info: jest.fn() };
      jest.mock('logging', () => ({ createLogger: () => mockLogger }));

      test('starts', () => {
        const backup: Backup = new Backup({} as Options);
      });
    to: |
      import type { Options } from './backup';

      const mockLogger = { info: jest.fn() };
      jest.mock('logging', () => ({ createLogger: () => mockLogger }));

      const { Backup } = require('./backup') as typeof import('./backup');

      test('starts', () => {
        const backup: import('./backup').Backup = new Backup({} as Options);
      });
  - files:
      package.json: '{ "devDependencies": { "vitest": "^5.0.0" } }'
    from: |
      import { floor } from 'lift';
      const top = 4;
      const state = { top };
      vi.mock('lift', () => ({ floor: state.top }));
    to: |
      import { floor } from 'lift';
      const top = vi.hoisted(() => 4);
      const state = vi.hoisted(() => ({ top }));
      vi.mock('lift', () => ({ floor: state.top }));
untouched:
  - |
    import { send } from 'mail';
    const mockSend = jest.fn();
    jest.mock('mail', () => ({ send: (...args) => mockSend(...args) }));
