# What becomes of the tools around Jest under Vite and Vitest.

# Parts of the names of Babel plugins that only lower syntax or tune a build.
needless-babel-plugins: [
  vite-meta, jest-hoist, modules-commonjs, '@babel/', syntax-, transform-class, transform-es, transform-object,
  transform-runtime, transform-async, dynamic-import, import-meta, resolver, istanbul, lodash, prop-types, refresh,
  hot-loader, add-module-exports, macros, typescript-metadata, parameter-decorator, extension,
]

# Babel's own plugins for syntax that Vite cannot read, each with a pattern for that syntax.
babel-proposals:
  - [export-default-from, '(?m)^export \w+(, *\{[^}]*\})? from ']
  - [do-expressions, '[=({] *do *\{']
  - [function-bind, '[\w)={ ]::\w']
  - [pipeline-operator, '\|>']
  - [throw-expressions, '(=>|\|\||\?\?|[:=]) *throw ']
  - [partial-application, '[(,] *\? *[,)]']

# Parts of the names of Babel presets that change what code means.
kept-babel-presets: [css-prop, solid, linaria, wyw-in-js, inferno]

# Parts of the names of swc plugins that only make up for what Jest lacks, or tune a build.
needless-swc-plugins: [cjs, jest, import-meta, coverage, transform-imports, loadable, workaround]

# Parts of the names of swc plugins that only change the names of classes.
class-naming-swc-plugins: [styled-components, emotion]

# Parts of the names of ts-jest's `astTransformers` that only make up for what Jest lacks.
needless-ast-transformers: [import-meta, hoist, path-mapping, transform-paths, jest-preset-angular]

# Node's preloads that only compile or resolve, which Vite now does.
compiler-hooks: [
  ts-node, tsconfig-paths, tsx, esm, esbuild-register, '@babel/register', '@swc/register', '@swc-node/register',
  source-map-support,
]

# Each extension, with the packages that Vite compiles it with and the oldest version that it can use.
preprocessors:
  - [scss, [sass, sass-embedded], [1, 70]]
  - [sass, [sass, sass-embedded], [1, 70]]
  - [less, [less], [4, 0]]
  - [styl, [stylus], [0, 54]]
  - [stylus, [stylus], [0, 54]]

# The optional peers in the manifests of Vite 8 and Vitest, with the oldest version of each that they take. Tests use
# none of them through these two.
peers:
  - [vite, esbuild, [0, 27]]
  - [vite, jiti, [1, 21]]
  - [vite, less, [4, 0]]
  - [vite, sass, [1, 70]]
  - [vite, sass-embedded, [1, 70]]
  - [vite, stylus, [0, 55]]
  - [vite, sugarss, [5, 0]]
  - [vite, terser, [5, 16]]
  - [vite, tsx, [4, 8]]
  - [vite, yaml, [2, 4]]
  - [vitest, '@opentelemetry/api', [1, 9]]

# Vitest's reporter for one of Jest's, or for a processor of results. It is empty for one that is part of the default.
reporters:
  default: default
  github-actions: github-actions
  jest-dot-reporter: dot
  jest-github-actions-reporter: github-actions
  jest-json-reporter: json
  jest-junit: junit
  jest-silent-reporter: dot
  jest-sonar: vitest-sonar-reporter
  jest-sonar-reporter: vitest-sonar-reporter
  summary: ''

# The `globalMocks` of Angular's builder for Jest, less one that jsdom has long made needless.
angular-global-mocks:
  - - matchMedia
    - |-
      window.matchMedia = vi.fn((media) => ({
        media,
        matches: false,
        onchange: null,
        addListener: vi.fn(),
        removeListener: vi.fn(),
        addEventListener: vi.fn(),
        removeEventListener: vi.fn(),
        dispatchEvent: vi.fn(),
      }));
  - [doctype, "Object.defineProperty(document, 'doctype', { value: '<!DOCTYPE html>' });"]
  - [getComputedStyle, 'window.getComputedStyle = () => ({});']

# The options of Vitest that change what every test of a config sees.
far-reaching-options: [
  define, test.alias, test.environment, test.setupFiles, test.globalSetup, test.mockReset, test.restoreMocks,
  test.projects,
]

# What an option of Vitest amounts to where it is not set.
unset-options:
  bail: '0'
  enabled: 'false'
  silent: 'false'
  reporters: '[''default'']'
  testTimeout: '5000'
  hookTimeout: '5000'
