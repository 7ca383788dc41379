id: import-order
message: Vitest runs all imports first, where ts-jest keeps the order of the file
why: >-
  A statement above an import moves into `vi.hoisted`, with the variables that it reads. If it needs an import itself,
  or must follow one, the imports below it are awaited in their place.
stage: early
after: [deep-unmock]
when: { typescript: true }
on: { file: true }
action: keep-import-order
examples:
  - path: example.test.ts
    from: |
      process.env.PLAN = 'night';
      import { cost } from './tariff';
      cost();
    to: |
      vi.hoisted(() => {
        process.env.PLAN = 'night';
      });
      import { cost } from './tariff';
      cost();
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
  - path: example.test.ts
    from: |
      import { config } from 'dotenv';
      config();
      import { cost } from './tariff';
      cost();
    to: |
      import { config } from 'dotenv';
      config();
      const { cost } = await import('./tariff');
      cost();
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
untouched:
  - path: example.test.ts
    from: |
      import { cost } from './tariff';
      process.env.PLAN = 'night';
      cost();
    files:
      jest.config.js: "module.exports = { preset: 'ts-jest' };"
---
id: hoist-captures
message: A factory reads a variable before Vitest has initialised it
why: >-
  Babel lifts a constant with a plain value, and ts-jest runs what stands above the imports first. Vitest does neither,
  so such a variable moves into `vi.hoisted`, with all that it depends on. One that is read only later stays.
stage: early
after: [import-order]
fresh: true
on: { api: [jest.mock] }
rule: { pattern: '$API($PATH, $$$)' }
where: { $API: { position: top-level } }
action: hoist-captures
examples:
  - from: |
      import { MAX } from './limits';

      const max = 2;
      jest.mock('./limits', () => ({ MAX: max }));
    to: |
      import { MAX } from './limits';

      const max = vi.hoisted(() => 2);
      vi.mock('./limits', () => ({ MAX: max }));
  - from: |
      import { MAX } from './limits';

      export const mockMax = Number(2);
      jest.mock('./limits', () => ({ MAX: mockMax }));
    to: |
      import { MAX } from './limits';

      const mockMax = vi.hoisted(() => Number(2));
      export { mockMax };
      vi.mock('./limits', () => ({ MAX: mockMax }));
untouched:
  - |
    import { send } from './mail';
    const mockSend = jest.fn();
    jest.mock('./mail', () => ({ send: (to) => mockSend(to) }));
