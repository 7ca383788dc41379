id: factory-default
message: A Vitest factory returns a namespace, where a Jest factory returns `module.exports`
why: >-
  A function, class or other bare value goes under `default`. So does an object without `__esModule`, if some module
  imports it as the default; if others import names too, it is given both ways, and stays one object where a test
  changes it. A value of unknown kind becomes the namespace's prototype.
after: [constructor-arrow, constructor-result, on-generate-mock]
fresh: true
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: default-export
examples:
  - from: |
      import fs, { existsSync } from 'fs';
      jest.mock('fs', () => ({ existsSync: jest.fn() }));
      jest.mock('./isHoliday', () => jest.fn());
      fs.existsSync(existsSync());
    to: |
      import fs, { existsSync } from 'fs';
      vi.mock('fs', () => {
        const mocked = { existsSync: vi.fn() };
        return { ...mocked, default: mocked };
      });
      vi.mock('./isHoliday', () => ({ default: vi.fn() }));
      fs.existsSync(existsSync());
  - from: |
      import config, { retries } from './config';
      jest.mock('./config', () => ({ retries: 1 }));
      config.retries = retries + 1;
    to: |
      import config, { retries } from './config';
      vi.mock('./config', () => {
        const mocked = { retries: 1 };
        return Object.defineProperty(mocked, 'default', { value: mocked });
      });
      config.retries = retries + 1;
  - from: jest.mock('./styles', () => {});
    to: vi.mock('./styles', () => ({}));
untouched:
  - |
    import Card from './Card';
    jest.mock('./Card', () => ({ __esModule: true, default: jest.fn() }));
    Card.mockClear();
---
id: factory-proxy
message: Vitest awaits a factory's result, and asks it which exports it has
why: A Proxy that answers for every name needs a `has` trap, and must not answer for `then`.
after: [factory-default]
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: proxy-factory
examples:
  - from: "jest.mock('icons', () => new Proxy({}, { get: (_, name) => name }));"
    to: "vi.mock('icons', () => new Proxy({}, { has: () => true, get: (_, name) => name === 'then' ? undefined : name }));"
untouched:
  - "jest.mock('icons', () => ({ all: new Proxy({}, { get: (_, name) => name }) }));"
---
id: factory-missing-key
message: Vitest throws when an export that a factory leaves out is read
why: >-
  Under Jest it is `undefined`, so each one that some module reads is added as that. Where the keys that are there, or
  those that are read, cannot be told, a Proxy claims to have them all.
after: [factory-default, factory-proxy]
fresh: true
mends:
  - { error: 'No "(?<name>[^"]+)" export is defined on the "(?<module>[^"]+)" mock', fact: export-read }
on: { api: [jest.mock, jest.doMock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: missing-keys
examples:
  - from: |
      import { find } from './find';
      jest.mock('./search', () => ({ query: jest.fn() }));
    to: |
      import { find } from './find';
      vi.mock('./search', () => ({ query: vi.fn(), PAGE_SIZE: undefined }));
    files:
      find.js: |
        import { PAGE_SIZE, query, reindex } from './search';
        export const find = () => query(PAGE_SIZE ?? 10);
        export const rebuild = () => reindex();
  - from: |
      import { icon } from './icon';
      jest.mock('./icons', () => ({ Star: 'star' }));
    to: |
      import { icon } from './icon';
      vi.mock('./icons', () => new Proxy({ Star: 'star' }, { has: () => true }));
    files:
      icon.js: import * as icons from './icons'; export const icon = (name) => icons[name] ?? icons.Star;
untouched:
  - |
    import { query } from './search';
    jest.mock('./search', () => ({ query: jest.fn() }));
    query();
---
id: partial-mock-cycle
message: While a factory loads the real module, Vitest gives that real module to what imports it back
why: Jest gives the mock, so the overridden exports that the cycle uses are set on the real module too.
words: [requireActual]
on: { api: [jest.mock] }
rule: { pattern: '$API($PATH, $FACTORY, $$$)' }
where: { $FACTORY: { value: { is: function } } }
action: partial-mock-in-cycle
examples:
  - from: |
      jest.mock('./crates', () => ({ ...jest.requireActual('./crates'), weigh: jest.fn() }));
    to: |
      vi.mock('./crates', async () => {
        const mocked = { ...(await vi.importActual('./crates')), weigh: vi.fn() };
        // What imports this module back, while it loads, is given the real one.
        Object.defineProperty(await vi.importActual('./crates'), 'weigh', { value: mocked.weigh });
        return mocked;
      });
    files:
      crates.js: export { label } from './labels'; export function weigh() {}
      labels.js: import { weigh } from './crates'; export const label = () => weigh();
untouched:
  - from: "jest.mock('./crates', () => ({ ...jest.requireActual('./crates'), weigh: jest.fn() }));"
    files:
      crates.js: export function weigh() {}
---
id: manual-mock-hidden-keys
message: Of `module.exports`, Vitest exports by name only the keys that it can list
why: A manual mock that is a Proxy, an instance or a class sets each name that some module imports.
when: { role: [mock] }
on: { global: [module] }
rule: { pattern: $API.exports = $VALUE }
action: list-hidden-exports
examples:
  - path: __mocks__/icons.js
    from: 'module.exports = new Proxy({}, { get: (_, name) => name });'
    to: |
      const mocked = new Proxy({}, { get: (_, name) => name });
      module.exports = mocked;

      // Vitest exports by name only the keys that it can list.
      for (const key of ['Star']) module.exports[key] = mocked[key];
    files:
      example.test.js: import { Star } from 'icons'; Star();
untouched:
  - path: __mocks__/icons.js
    from: "module.exports = { Star: 'Star' };"
    files:
      example.test.js: import { Star } from 'icons'; Star();
