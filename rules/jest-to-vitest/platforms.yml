id: angular-test-bed
message: The set-up of jest-preset-angular cannot run outside Jest
why: >-
  It loads zone.js, which patches Jest's globals, and starts Angular's `TestBed`. The generated set-up file does the
  first for Vitest, and this file now does the second itself, with the same options.
help: Call `getTestBed().initTestEnvironment()` here, with the same options.
on:
  import: [jest-preset-angular, jest-preset-angular/setup-jest, jest-preset-angular/setup-jest.mjs, jest-preset-angular/setup-env/*]
stage: first
action: start-test-bed
examples:
  - path: example.test.ts
    from: |
      import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';

      setupZoneTestEnv({ errorOnUnknownElements: true });
    files:
      package.json: '{ "dependencies": { "@angular/core": "^20.0.0" } }'
      jest.config.json: '{ "preset": "jest-preset-angular" }'
    to: |
      import { getTestBed } from '@angular/core/testing';
      import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';

      getTestBed().initTestEnvironment(BrowserTestingModule, platformBrowserTesting(), { errorOnUnknownElements: true });
  - path: example.test.ts
    from: |
      // @ts-expect-error The preset reads this.
      globalThis.ngJest = { testEnvironmentOptions: { errorOnUnknownProperties: true } };
      import 'jest-preset-angular/setup-jest';
    files:
      package.json: '{ "dependencies": { "@angular/core": "^16.0.0" } }'
      jest.config.json: '{ "preset": "jest-preset-angular" }'
    to: |
      import { getTestBed } from '@angular/core/testing';
      import { BrowserDynamicTestingModule, platformBrowserDynamicTesting } from '@angular/platform-browser-dynamic/testing';

      getTestBed().initTestEnvironment(BrowserDynamicTestingModule, platformBrowserDynamicTesting(), { errorOnUnknownProperties: true });
  - from: |
      import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';
      export const start = setupZoneTestEnv;
    reports: [1]
untouched:
  - import { TestBed } from '@angular/core/testing';
---
id: platform-stays-on-jest
message: The tests of a platform that is built on Jest stay there
why: >-
  React Native's preset replaces the whole platform with mocks through Jest's loader, and its packages ship Flow and
  JSX that Node cannot load. Expo, Detox, Stencil, Lightning Web Components, jest-puppeteer and jest-playwright depend
  on Jest as deeply. The tests, their config, scripts and packages are left as they are.
step: setup
examples:
  - from: |
      test('runs', () => jest.fn());
    files:
      jest.config.js: |
        module.exports = { preset: 'react-native' };
    reports: [1]
