id: mock-comes-too-late
message: A mock is made after the file's imports have loaded the real module
why: >-
  Inside a `describe`, a hook or a test, a mock reaches only what is loaded afterwards. One that is meant for the whole
  file moves to its top level. Otherwise each test resets the modules and loads its own copy of the code under test.
stage: early
fresh: true
when: { role: [test] }
words: [mock, doMock]
on: { file: true }
action: place-mock
examples:
  - from: |
      import { onCall } from 'roster';

      describe('page', () => {
        jest.mock('roster');

        it('pages', () => onCall.mockReturnValue('Noor'));
      });
    to: |
      import { onCall } from 'roster';

      jest.mock('roster');

      describe('page', () => {
        it('pages', () => onCall.mockReturnValue('Noor'));
      });
  - files:
      quality.js: |
        import { speed } from 'network';
        export const quality = () => speed();
    from: |
      import { quality } from './quality';

      test('is high', () => {
        jest.mock('network', () => ({ speed: () => 50 }));
        expect(quality()).toBe(50);
      });
    to: |
      test('is high', async () => {
        jest.resetModules();
        jest.doMock('network', () => ({ speed: () => 50 }));
        const { quality } = await import('./quality');
        expect(quality()).toBe(50);
      });
untouched:
  - |
    test('is high', () => {
      jest.mock('network', () => ({ speed: () => 50 }));
      expect(require('network').speed()).toBe(50);
    });
---
id: mock-under-native-esm
message: '`jest.mock` does not reach native ES modules'
why: They need `jest.unstable_mockModule`, which is not hoisted, so the imports must come after it.
stage: early
after: [mock-comes-too-late]
fresh: true
when: { runner: jest, role: [test] }
words: [mock]
on: { file: true }
action: mock-es-module
examples:
  - files:
      package.json: '{ "type": "module", "scripts": { "test": "NODE_OPTIONS=--experimental-vm-modules jest" } }'
    from: |
      import { jest } from '@jest/globals';
      import { knots } from 'wind';

      jest.mock('wind', () => ({ knots: () => 12 }));
      test('sails', () => expect(knots()).toBe(12));
    to: |
      import { jest } from '@jest/globals';

      jest.unstable_mockModule('wind', () => ({ knots: () => 12 }));

      const { knots } = await import('wind');
      test('sails', () => expect(knots()).toBe(12));
untouched:
  - |
    import { knots } from 'wind';
    jest.mock('wind', () => ({ knots: () => 12 }));
    test('sails', () => expect(knots()).toBe(12));
---
id: load-time-effect-hidden
message: A test counts on what a module does as it loads, and a reset or the module cache hides that
why: >-
  A module runs once, when it is first imported. A reset of the mocks then wipes its calls, and a later import only
  gets the cached copy. The test resets the modules and loads the module itself; the other tests stay as they are.
after: [arrow-implements-class]
fresh: true
when: { role: [test] }
on: { file: true }
action: load-in-test
examples:
  - files:
      report.js: |
        import { arm } from 'beacon';
        arm();
        export const report = () => 'sent';
    from: |
      import { arm } from 'beacon';
      import { report } from './report';

      jest.mock('beacon');
      beforeEach(() => jest.resetAllMocks());

      test('reports', () => expect(report()).toBe('sent'));

      test('arms once', () => {
        report();
        expect(arm).toHaveBeenCalledTimes(1);
      });
    to: |
      import { report } from './report';

      jest.mock('beacon');
      beforeEach(() => jest.resetAllMocks());

      test('reports', () => expect(report()).toBe('sent'));

      test('arms once', async () => {
        jest.resetModules();
        const { arm } = await import('beacon');
        const { report } = await import('./report');
        report();
        expect(arm).toHaveBeenCalledTimes(1);
      });
  - files:
      port.js: export const port = process.env.PORT;
    from: |
      test('is unset', () => expect(require('./port').port).toBe(undefined));
      test('is read', () => {
        process.env.PORT = '1';
        expect(require('./port').port).toBe('1');
      });
    to: |
      test('is unset', () => expect(require('./port').port).toBe(undefined));
      test('is read', () => {
        jest.resetModules();
        process.env.PORT = '1';
        expect(require('./port').port).toBe('1');
      });
untouched:
  - files:
      chat.js: |
        import { emit } from 'socket';
        emit('join');
        export const say = () => emit('say');
    from: |
      import { emit } from 'socket';
      import { say } from './chat';

      jest.mock('socket');
      beforeEach(() => jest.clearAllMocks());

      test('emits', () => {
        say();
        expect(emit).toHaveBeenCalledTimes(1);
      });
---
id: stale-mock-after-reset
message: After `jest.resetModules`, the code under test gets a new mock
why: The mock that the file imported at its top sees none of its calls, so the test imports the new one.
after: [load-time-effect-hidden]
fresh: true
when: { runner: jest, role: [test] }
on: { file: true }
action: import-mock-after-reset
examples:
  - files:
      members.js: |
        import { open } from 'pool';
        open();
    from: |
      import { open } from 'pool';

      jest.mock('pool');
      beforeEach(() => jest.resetModules());

      test('opens the pool', async () => {
        await import('./members');
        expect(open).toHaveBeenCalled();
      });
    to: |
      jest.mock('pool');
      beforeEach(() => jest.resetModules());

      test('opens the pool', async () => {
        const { open } = await import('pool');
        await import('./members');
        expect(open).toHaveBeenCalled();
      });
untouched:
  - from: |
      import { open } from 'pool';
      jest.mock('pool');
      test('opens', async () => { await import('./members'); expect(open).toHaveBeenCalled(); });
    files:
      members.js: import { open } from 'pool'; open();
