id: removed-gen-mock
message: '`jest.genMockFromModule` is gone from Jest 30'
why: It was another name for `createMockFromModule`.
stage: first
when: { runner: jest, source-version: { from: 30 } }
on: { api: [jest.genMockFromModule] }
fix: createMockFromModule
examples:
  - from: const fs = jest.genMockFromModule('fs');
    to: const fs = jest.createMockFromModule('fs');
untouched:
  - from: const fs = jest.genMockFromModule('fs');
    files:
      package.json: "{ \"devDependencies\": { \"jest\": \"^29.7.0\" } }"
---
id: wrong-mock-path
message: The path of a mock names no file
why: >-
  A path is resolved from the file that has the mock, not from the code under test. It is corrected where just one
  module that the test loads can be meant.
stage: first
after: [removed-gen-mock]
on: { api: [jest.mock, jest.doMock, jest.unstable_mockModule, vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $$$)' }
action: correct-mock-path
examples:
  - path: src/__tests__/total.test.js
    files:
      src/total.js: export { lines as total } from './store';
      src/store.js: export const lines = () => [];
    from: |
      import { total } from '../total';
      jest.mock('./store', () => ({ ...jest.requireActual('./store') }));
    to: |
      import { total } from '../total';
      jest.mock('../store', () => ({ ...jest.requireActual('../store') }));
  - from: jest.mock('./nowhere');
    reports: [1]
untouched:
  - "jest.mock('./generated', () => ({}), { virtual: true });"
  - jest.mock('./build/index');
  - from: jest.mock('./camera');
    files: { camera.ios.js: '' }
---
id: factory-returns-nothing
message: A mock's factory returns nothing
why: Braces after an arrow make a block, so what looks like a key is a label, and the module is `undefined`.
stage: first
after: [wrong-mock-path]
fresh: true
on: { api: [jest.mock, jest.doMock, jest.unstable_mockModule, vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { is: function } }
action: return-from-factory
examples:
  - from: |
      import { level } from 'ink';
      jest.mock('ink', () => {
        level: jest.fn();
      });
      level();
    to: |
      import { level } from 'ink';
      jest.mock('ink', () => ({
        level: jest.fn()
      }));
      level();
  - from: |
      import { level } from 'ink';
      jest.mock('ink', () => {
        const fake = { level: jest.fn() };
      });
      level();
    to: |
      import { level } from 'ink';
      jest.mock('ink', () => {
        const fake = { level: jest.fn() };
        return fake;
      });
      level();
untouched:
  - |
    import 'polyfill';
    jest.mock('polyfill', () => {});
  - |
    import { level } from 'ink';
    jest.mock('ink', () => { throw new Error('not installed'); });
    level();
---
id: async-factory-under-jest
message: Jest does not wait for a factory
why: The module becomes a promise, with none of the exports.
stage: first
after: [factory-returns-nothing]
when: { runner: jest }
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { is: function } }
action: drop-async-from-factory
examples:
  - from: |
      import { get } from 'http';
      jest.mock('http', async () => ({ ...(await jest.requireActual('http')), get: jest.fn() }));
      get();
    to: |
      import { get } from 'http';
      jest.mock('http', () => ({ ...(jest.requireActual('http')), get: jest.fn() }));
      get();
untouched:
  - |
    import { get } from 'http';
    jest.mock('http', () => ({ get: async () => 1 }));
    get();
---
id: unawaited-actual
message: A promise of the real module spreads to nothing
why: '`vi.importActual` and `importOriginal` must be awaited.'
stage: first
after: [async-factory-under-jest]
when: { runner: vitest }
on: { api: [vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: await-actual
examples:
  - files:
      package.json: '{ "devDependencies": { "vitest": "^5.0.0" } }'
    from: "vi.mock('os', () => ({ ...vi.importActual('os'), EOL: '|' }));"
    to: "vi.mock('os', async () => ({ ...(await vi.importActual('os')), EOL: '|' }));"
untouched:
  - from: "vi.mock('os', async () => ({ ...(await vi.importActual('os')), EOL: '|' }));"
    files:
      package.json: "{ \"devDependencies\": { \"vitest\": \"^5.0.0\" } }"
---
id: missing-es-module
message: A factory's `default` is ignored without `__esModule`
why: >-
  Without that mark, a default import gets the factory's whole object. Spreading the real module does not copy it.
  Nothing is added where the importers read `default` as an ordinary key.
fresh: true
when: { runner: jest }
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: add-es-module
examples:
  - from: |
      import price from 'price';
      jest.mock('price', () => ({ default: jest.fn() }));
      price();
    to: |
      import price from 'price';
      jest.mock('price', () => ({ __esModule: true, default: jest.fn() }));
      price();
  - files:
      scan.js: export default function scan() {}
    from: |
      import scan from './scan';
      jest.mock('./scan', () => ({ ...jest.requireActual('./scan'), LIMIT: 1 }));
      scan();
    to: |
      import scan from './scan';
      jest.mock('./scan', () => ({ __esModule: true, ...jest.requireActual('./scan'), LIMIT: 1 }));
      scan();
untouched:
  - |
    import palettes from 'palettes';
    jest.mock('palettes', () => ({ default: { ink: 'grey' } }));
    palettes.default.ink;
  - |
    const { default: price } = require('price');
    jest.mock('price', () => ({ default: jest.fn() }));
    price();
  - |
    import os from 'os';
    jest.mock('os', () => ({ ...jest.createMockFromModule('os'), default: jest.fn() }));
    os();
---
id: missing-default-key
message: Vitest takes a factory's result for the module's exports, not for its default export
why: A default import then fails with `No "default" export is defined`.
after: [missing-es-module]
fresh: true
when: { runner: vitest }
on: { api: [vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: add-default-key
examples:
  - files:
      package.json: '{ "devDependencies": { "vitest": "^5.0.0" } }'
    from: |
      import client from 'client';
      vi.mock('client', () => ({ get: vi.fn() }));
      client.get();
    to: |
      import client from 'client';
      vi.mock('client', () => ({ default: { get: vi.fn() } }));
      client.get();
untouched:
  - from: |
      import { get } from 'client';
      vi.mock('client', () => ({ get: vi.fn() }));
      get();
    files:
      package.json: "{ \"devDependencies\": { \"vitest\": \"^5.0.0\" } }"
---
id: arrow-used-as-class
message: An arrow function cannot be called with `new`
why: The code under test constructs this export. From Vitest 4, the same holds for an arrow inside `vi.fn()`.
after: [missing-default-key]
fresh: true
on: { api: [jest.mock, jest.doMock, jest.unstable_mockModule, vi.mock, vi.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { is: function } }
action: construct-factory-arrow
examples:
  - from: |
      import { Plotter } from 'plotter';
      jest.mock('plotter', () => ({ Plotter: () => { return {}; } }));
      new Plotter();
    to: |
      import { Plotter } from 'plotter';
      jest.mock('plotter', () => ({ Plotter: function () { return {}; } }));
      new Plotter();
untouched:
  - |
    import { Plotter } from 'plotter';
    jest.mock('plotter', () => ({ Plotter: jest.fn(() => ({})) }));
    new Plotter();
---
id: arrow-implements-class
message: From Vitest 4, a mock that is called with `new` cannot have an arrow as its implementation
why: The code under test constructs this mock.
after: [arrow-used-as-class]
when: { runner: vitest }
on: { member: [mockImplementation, mockImplementationOnce] }
rule: { pattern: '$API($IMPLEMENTATION, $$$)' }
action: construct-implementation
examples:
  - files:
      package.json: '{ "devDependencies": { "vitest": "^5.0.0" } }'
    from: |
      import { Plotter } from 'plotter';
      vi.mock('plotter');
      vi.mocked(Plotter).mockImplementation(() => { return {}; });
      new Plotter();
    to: |
      import { Plotter } from 'plotter';
      vi.mock('plotter');
      vi.mocked(Plotter).mockImplementation(function () { return {}; });
      new Plotter();
untouched:
  - from: |
      import { plot } from 'plotter';
      vi.mock('plotter');
      vi.mocked(plot).mockImplementation(() => ({}));
      plot();
    files:
      package.json: "{ \"devDependencies\": { \"vitest\": \"^5.0.0\" } }"
