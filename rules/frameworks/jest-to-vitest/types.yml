# Each `jest.*` type as Vitest has it. `Twin` in src/actions/jest_to_vitest/types/names.rs explains the kinds.

twins:
  Mocked: { named: Mocked }
  MockedFunction: { named: MockedFunction }
  MockedClass: { named: MockedClass }
  MockedObject: { named: MockedObject }
  MockResult: { named: MockResult }
  MockResultReturn: { named: MockResultReturn }
  MatcherState: { named: MatcherState }
  Mock: { of-function: Mock }
  SpyInstance: { of-function: MockInstance }
  MockInstance: { of-function: MockInstance }
  MockContext: { of-function: MockContext }
  MockedFn: { named: MockedFunction }
  MockWithArgs: { named: MockedFunction }
  Spied: { named: MockInstance }
  SpiedFunction: { named: MockInstance }
  SpiedClass: { named: MockInstance }
  SpiedGetter: { accessor: ['() => ', ''] }
  Replaced: { accessor: ['() => ', ''] }
  ReplaceProperty: { accessor: ['() => ', ''] }
  SpiedSetter: { accessor: ['(value: ', ') => void'] }
  MockResultThrow: { bare: MockResultThrow }
  MockResultIncomplete: { bare: MockResultIncomplete }
  MaybeMocked: &maybe-mocked { alias: [MaybeMocked, 'T extends (...args: any[]) => any ? MockedFunction<T> : MockedObject<T>'] }
  MockedShallow: *maybe-mocked
  MaybeMockedDeep: &mocked-deep { alias: [MockedDeep, "(T extends (...args: any[]) => any ? MockedFunction<T> : T) &\n\t(T extends object ? { [K in keyof T]: MockedDeep<T[K]> } : unknown)"] }
  MockedObjectDeep: *mocked-deep
  MockedFunctionDeep: *mocked-deep
  MatcherContext: { bare: MatcherState }
  MatcherUtils: { bare: MatcherState }
  CustomMatcherResult: { built-in: '{ pass: boolean; message: () => string }' }
  SyncExpectationResult: { built-in: '{ pass: boolean; message: () => string }' }
  ExpectationResult: { bare: MatcherResult }
  ExpectExtendMap: { alias: [ExpectExtendMap, 'Record<string, Matcher>'] }
  CustomMatcher: { bare: Matcher }
  MatcherFunction: { bare: Matcher }
  SnapshotSerializerPlugin: { bare: SnapshotSerializer }
  It: { chainable: TestAPI }
  Describe: { chainable: SuiteAPI }
  Expect: { bare: ExpectStatic }
  JestMatchers: { bare: Assertion }
  Matchers: { bare: Assertion }
  ArgsType: { built-in: Parameters }
  ArgumentsOf: { built-in: Parameters }
  ConstructorArgsType: { built-in: ConstructorParameters }
  ConstructorArgumentsOf: { built-in: ConstructorParameters }
  ConstructorReturnType: { built-in: InstanceType }
  ResolvedValue: { built-in: Awaited }
  DoneCallback: { built-in: '(error?: unknown) => void' }
  EmptyFunction: { built-in: '() => void' }
  Func: { built-in: '(...args: any[]) => any' }
  MockableFunction: { built-in: '(...args: any[]) => any' }
  ProvidesCallback: { built-in: '(...args: any[]) => any' }
  ProvidesHookCallback: { built-in: '(...args: any[]) => any' }
  Lifecycle: { built-in: '(...args: any[]) => any' }
  Constructor: { built-in: 'new (...args: any[]) => any' }
  Constructable: { built-in: 'new (...args: any[]) => any' }
  EqualityTester: { built-in: '(a: any, b: any) => boolean | undefined' }
  AsymmetricMatcher: { built-in: '{ asymmetricMatch(other: unknown): boolean }' }
  FunctionPropertyNames: &method-keys-of { alias: [MethodKeysOf, 'keyof { [K in keyof T as T[K] extends (...args: any[]) => any ? K : never]: T[K] }'] }
  MethodKeysOf: *method-keys-of
  NonFunctionPropertyNames: &property-keys-of { alias: [PropertyKeysOf, 'keyof { [K in keyof T as T[K] extends (...args: any[]) => any ? never : K]: T[K] }'] }
  PropertyKeysOf: *property-keys-of

# These take the place of those above from Vitest 5.
newer-twins:
  CustomMatcherResult: { bare: SyncMatcherResult }
  SyncExpectationResult: { bare: SyncMatcherResult }
  ExpectExtendMap: { bare: MatchersObject }

# The other types of `@types/jest`.
without-twin: [
  AndNot, ConstructorProperties, ConstructorPropertyNames, CustomAsymmetricMatcher, CustomAsyncMatchers,
  CustomJestMatcher, Each, ExpectProperties, ExtendedExpect, ExtendedExpectFunction, ExtendedMatchers, FakeableAPI,
  FakeTimersConfig, FunctionLike, FunctionProperties, GetAccessor, InverseAsymmetricMatchers, JestExtendedMatchers,
  JestMatchersShape, LegacyFakeTimersConfig, MaybeMockedConstructor, MockOptions, NonAsyncMatchers,
  NonPromiseMatchers, PromiseMatchers, PropertyAccessors, RejectedValue, RemoveFirstFromTuple, RemoveIndex,
  SetAccessor,
]
