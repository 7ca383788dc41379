# What counts as a test runner's API. Rules name a use of it by its dotted path, such as `jest.mock`,
# whether the file reads a global or imports it under any name.
runners:
  jest: { object: jest, module: '@jest/globals' }
  vitest: { object: vi, module: vitest }
globals:
  [jest, vi, describe, fdescribe, xdescribe, suite, it, fit, xit, test, xtest, expect,
   beforeAll, beforeEach, afterAll, afterEach]
synonyms: { vitest: vi }
loaders:
  - jest.mock
  - jest.doMock
  - jest.unmock
  - jest.dontMock
  - jest.doUnmock # what `dontMock` is renamed to, before `jest` is
  - jest.deepUnmock
  - jest.setMock
  - jest.requireActual
  - jest.requireMock
  - jest.createMockFromModule
  - jest.genMockFromModule
  - jest.unstable_mockModule
  - jest.unstable_unmockModule
  - vi.mock
  - vi.doMock
  - vi.unmock
  - vi.doUnmock
  - vi.importActual
  - vi.importMock
