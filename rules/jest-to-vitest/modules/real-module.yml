id: require-actual
message: Vitest gives the real module as a promise
why: >-
  It is awaited where it stands if that function can turn async. In a function whose caller expects a value, it is
  awaited once, at the top of the factory or of the file. CommonJS modules come from the support file, synchronously.
after: [factory-missing-key, partial-mock-cycle]
on: { api: [jest.requireActual] }
cases:
  - rule: { pattern: '$API($PATH, $$$)' }
    action: import-actual
  - where: { $API: { not: { position: called } } }
    report: manual
    keep: true
    message: Vitest can load the real module only with `await`
    help: Call `await vi.importActual(path)`.
as-action: import-actual
examples:
  - from: |
      jest.mock('./units', () => ({
        ...jest.requireActual('./units'),
        slug: jest.fn((title) => jest.requireActual('./units').slug(title)),
      }));
    to: |
      vi.mock('./units', async () => {
        const actual = await vi.importActual('./units');
        return {
          ...(await vi.importActual('./units')),
          slug: vi.fn((title) => actual.slug(title)),
        };
      });
  - path: example.test.ts
    from: |
      test('is real', () => {
        expect(jest.requireActual('./sum').sum(1)).toBe(1);
      });
    to: |
      test('is real', async () => {
        expect((await vi.importActual<typeof import('./sum')>('./sum')).sum(1)).toBe(1);
      });
    files:
      sum.ts: export const sum = (a) => a;
  - from: create.mockImplementation(jest.requireActual('./create'));
    to: create.mockImplementation((await vi.importActual('./create')).default);
    files:
      create.js: export default () => 1;
untouched:
  - function load(jest) { return jest.requireActual('./units'); }
---
id: create-mock-from-module
message: Vitest has no `createMockFromModule`
why: '`vi.mockObject` makes the same automock from the real module.'
on: { api: [jest.createMockFromModule, jest.genMockFromModule] }
cases:
  - rule: { pattern: '$API($PATH, $$$)' }
    action: import-actual
  - where: { $API: { not: { position: called } } }
    report: manual
    keep: true
    message: Vitest can load the real module only with `await`
    help: Call `await vi.importActual(path)`.
examples:
  - from: const radio = jest.createMockFromModule('./radio');
    to: const radio = vi.mockObject(await vi.importActual('./radio'));
untouched:
  - const radio = mocker.createMockFromModule('./radio');
