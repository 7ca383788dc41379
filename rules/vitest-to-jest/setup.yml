id: jest-config
message: The Vitest config becomes a Jest config with a transform
why: >-
  Vite compiles TypeScript, JSX and ES modules unasked. Jest gets Babel presets for them in its own config, so the
  project's build is left alone.
step: setup
examples:
  - from: test('runs', () => {});
    files:
      vitest.config.mjs: |
        export default { resolve: { alias: { '@': '/src' } }, test: { environment: 'jsdom', testTimeout: 100 } };
    results:
      jest.config.cjs: |
        testEnvironment: 'jsdom',
---
id: jest-scripts
message: Scripts start Jest
why: Their flags get Jest's names.
step: setup
examples:
  - from: test('runs', () => {});
    files:
      package.json: '{ "scripts": { "test": "tsc && vitest run --coverage --no-file-parallelism" } }'
    results:
      package.json: '"tsc && jest --coverage --runInBand"'
---
id: vitest-config-removal
message: Vitest's config goes, with the support files that mockmod wrote for it
why: A `vite.config` that also serves the build loses only its `test` section.
step: setup
examples:
  - from: test('runs', () => {});
    files:
      vite.config.mjs: |
        import { defineConfig } from 'vitest/config';
        export default defineConfig({ base: '/shop', test: { globals: true } });
    results:
      vite.config.mjs: |
        import { defineConfig } from 'vite';
        export default defineConfig({ base: '/shop' });
---
id: vitest-option-unsupported
message: A setting that the tests depend on could not be converted
why: The Vitest config is kept until a person has done so.
step: setup
examples:
  - from: test('runs', () => {});
    files:
      vitest.config.mjs: 'export default { test: { browser: { enabled: true } } };'
    reports: [1]
---
id: vitest-option-dropped
message: A setting or a flag has no place under Jest
why: It does not decide whether a test passes.
step: setup
examples:
  - from: test('runs', () => {});
    files:
      vitest.config.mjs: "export default { test: { reporters: ['html'] } };"
    reports: [1]
---
id: vite-only-code
message: The code under test needs Vite
why: mockmod never changes production code, and Jest cannot load it as it is.
step: setup
examples:
  - from: import './locales';
    files:
      locales.js: export const files = import.meta.glob('./*.json');
    reports: [1]
---
id: still-names-vitest
message: A workflow or a hook still starts Vitest
why: Only the scripts of `package.json` are rewritten.
step: setup
examples:
  - from: test('runs', () => {});
    files:
      .github/workflows/test.yml: '- run: npx vitest run'
    reports: [1]
