# Assertions that Jest lacks, each as a template: what to hand to `expect`, and the matcher.
# `$0` is the subject, `$1` an argument and `$*` all of them. A `^` in place of `$` gets brackets where it needs them.
# A matcher that starts with `!` is negated.

# Vitest's own matchers, and Chai's words for the same.
vitest:
  toHaveBeenCalledOnce: ['$0', 'toHaveBeenCalledTimes(1)']
  calledOnce: ['$0', 'toHaveBeenCalledTimes(1)']
  toHaveBeenCalledExactlyOnceWith: ['jest.mocked($0).mock.calls', 'toEqual([[$*]])']
  calledOnceWith: ['jest.mocked($0).mock.calls', 'toEqual([[$*]])']
  toHaveBeenCalledBefore: ['jest.mocked($0).mock.invocationCallOrder[0]', 'toBeLessThan(jest.mocked($1).mock.invocationCallOrder[0])']
  calledBefore: ['jest.mocked($0).mock.invocationCallOrder[0]', 'toBeLessThan(jest.mocked($1).mock.invocationCallOrder[0])']
  toHaveBeenCalledAfter: ['jest.mocked($0).mock.invocationCallOrder[0]', 'toBeGreaterThan(jest.mocked($1).mock.invocationCallOrder[0])']
  calledAfter: ['jest.mocked($0).mock.invocationCallOrder[0]', 'toBeGreaterThan(jest.mocked($1).mock.invocationCallOrder[0])']
  toBeTypeOf: ['typeof ^0', 'toBe($1)']
  toBeOneOf: ['$1', 'toContainEqual($0)']
  toBeNullable: ['^0 ?? null', 'toBeNull()']
  toSatisfy: ['^1($0)', 'toBeTruthy()']
  satisfy: ['^1($0)', 'toBeTruthy()']
  satisfies: ['^1($0)', 'toBeTruthy()']

# The words of Chai that mean the same whatever stands before them.
chai:
  eql: ['$0', 'toEqual($1)']
  eqls: ['$0', 'toEqual($1)']
  'true': ['$0', 'toBe(true)']
  'false': ['$0', 'toBe(false)']
  'null': ['$0', 'toBeNull()']
  undefined: ['$0', 'toBeUndefined()']
  'NaN': ['$0', 'toBeNaN()']
  ok: ['$0', 'toBeTruthy()']
  exist: ['$0', 'toEqual(expect.anything())']
  exists: ['$0', 'toEqual(expect.anything())']
  length: ['$0', 'toHaveLength($1)']
  lengthOf: ['$0', 'toHaveLength($1)']
  string: ['$0', 'toContain($1)']
  match: ['$0', 'toMatch($1)']
  matches: ['$0', 'toMatch($1)']
  instanceof: ['$0', 'toBeInstanceOf($1)']
  instanceOf: ['$0', 'toBeInstanceOf($1)']
  called: ['$0', 'toHaveBeenCalled()']
  calledTwice: ['$0', 'toHaveBeenCalledTimes(2)']
  calledThrice: ['$0', 'toHaveBeenCalledTimes(3)']
  callCount: ['$0', 'toHaveBeenCalledTimes($1)']
  calledWith: ['$0', 'toHaveBeenCalledWith($*)']
  lastCalledWith: ['$0', 'toHaveBeenLastCalledWith($*)']
  nthCalledWith: ['$0', 'toHaveBeenNthCalledWith($*)']
  empty: ['^0.size ?? Object.keys($0).length', 'toBe(0)']
  closeTo: ['Math.abs(^0 - ^1)', 'toBeLessThanOrEqual($2)']
  approximately: ['Math.abs(^0 - ^1)', 'toBeLessThanOrEqual($2)']

# The words of Chai that compare the subject, or its length.
comparisons:
  above: 'toBeGreaterThan($1)'
  gt: 'toBeGreaterThan($1)'
  greaterThan: 'toBeGreaterThan($1)'
  least: 'toBeGreaterThanOrEqual($1)'
  gte: 'toBeGreaterThanOrEqual($1)'
  greaterThanOrEqual: 'toBeGreaterThanOrEqual($1)'
  below: 'toBeLessThan($1)'
  lt: 'toBeLessThan($1)'
  lessThan: 'toBeLessThan($1)'
  most: 'toBeLessThanOrEqual($1)'
  lte: 'toBeLessThanOrEqual($1)'
  lessThanOrEqual: 'toBeLessThanOrEqual($1)'

# The functions of Chai's `assert` that differ from its words, without `is`, `not` and the like.
assert:
  deepEqual: ['$0', 'toEqual($1)']
  deepStrictEqual: ['$0', 'toEqual($1)']
  defined: ['$0', 'toBeDefined()']
  propertyVal: ['$0', 'toHaveProperty([$1], $2)']
  property: ['$0', 'toHaveProperty([$1])']
  string: ['$0', 'toEqual(expect.any(String))']
  number: ['$0', 'toEqual(expect.any(Number))']
  boolean: ['$0', 'toEqual(expect.any(Boolean))']
  function: ['$0', 'toEqual(expect.any(Function))']

# The words that only make a chain read well.
fillers: [to, be, been, is, that, which, and, has, have, with, at, of, same, but, does, still, also]

# The words that change what a later one means, unless they are called.
flags: [not, deep, nested, own, ordered, all, any, a, an, include, includes, contain, contains, length, lengthOf]
