# What mockmod knows of packages, for both the rules and the set-up. docs/rule-reference.md explains the keys and the marks.
packages:
  # Twins
  '@testing-library/jest-dom': { twin: { vitest: '@testing-library/jest-dom/vitest' }, twin-from: 6, is: [needs-globals] }
  '@testing-library/jest-dom/vitest': { twin: { jest: '@testing-library/jest-dom' } }
  jest-canvas-mock: { range: ^2.5.2, twin: { vitest: vitest-canvas-mock }, is: [calls-jest] }
  jest-mock-extended: { range: ^4.0.0, twin: { vitest: vitest-mock-extended }, is: [has-own-rule] }
  vitest-canvas-mock: { range: ^1.2.0, twin: { jest: jest-canvas-mock } }
  vitest-mock-extended: { range: ^6.0.0, twin: { jest: jest-mock-extended }, is: [has-own-rule] }

  # Helpers of tests. Once one is installed, its code is read too.
  '@golevelup/ts-jest': { is: [calls-jest] }
  '@testing-library/*': { is: [renders] }
  '@testing-library/react': { is: [renders, needs-globals] }
  flush-promises: { is: [flushes] }
  jest-axe: { is: [calls-globals, needs-globals] }
  jest-chain: { is: [calls-globals, needs-globals] }
  jest-each: { is: [calls-globals, comes-with-jest] }
  jest-expect-message: { is: [has-own-rule, built-into-vitest] }
  jest-extended: { is: [has-own-rule, needs-globals] }
  jest-in-case: { is: [calls-globals] }
  jest-localstorage-mock: { is: [calls-jest] }
  jest-location-mock: { is: [calls-jest] }
  jest-mock-axios: { is: [calls-jest] }
  jest-mock-console: { is: [calls-jest] }
  jest-mock-process: { is: [calls-jest] }
  jest-styled-components: { is: [calls-globals, needs-globals] }
  jest-webextension-mock: { is: [calls-jest] }
  jest-when: { is: [calls-globals] }
  jest-zone-patch: { is: [wraps-globals] }
  zone.js: { is: [wraps-globals] }

  '@oclif/test': { is: [captures-output] }
  capture-console: { is: [captures-output] }
  capture-stdout: { is: [captures-output] }
  hook-std: { is: [captures-output] }
  intercept-stdout: { is: [captures-output] }
  mock-stdio: { is: [captures-output] }
  std-mocks: { is: [captures-output] }
  stdout-stderr: { is: [captures-output] }
  test-console: { is: [captures-output] }

  # Libraries of the code under test
  cross-fetch/polyfill: { is: [fills-in-fetch] }
  isomorphic-fetch: { is: [fills-in-fetch] }
  react-app-polyfill/jsdom: { is: [fills-in-fetch] }
  unfetch/polyfill: { is: [fills-in-fetch] }
  whatwg-fetch: { range: ^3.6.20, is: [fills-in-fetch] }

  '@reduxjs/toolkit': { is: [reads-node-globals] }
  msw: { is: [reads-node-globals] }
  react-dom/server: { is: [reads-node-globals] }
  react-router: { is: [reads-node-globals] }
  react-router-dom: { is: [reads-node-globals] }
  supertest: { is: [reads-node-globals] }
  undici: { is: [reads-node-globals] }

  '@mikro-orm/core': { is: [reads-types] }
  '@nestjs/graphql': { is: [reads-types] }
  '@nestjs/mongoose': { is: [reads-types] }
  '@typegoose/typegoose': { is: [reads-types] }
  sequelize-typescript: { is: [reads-types] }
  type-graphql: { is: [reads-types] }
  typeorm: { is: [reads-types] }

  # Compilers and resolvers
  '@babel/core': { range: ^7.29.7, is: [compiles] }
  '@glen/jest-raw-loader': { is: [gives-text] }
  '@swc/core': { is: [compiles] }
  esbuild: { is: [compiles] }
  jest-esm-resolver: { is: [resolves-as-vite] }
  jest-html-loader: { is: [gives-text] }
  jest-node-exports-resolver: { is: [resolves-as-vite] }
  jest-raw-loader: { is: [gives-text] }
  jest-resolver-enhanced: { is: [resolves-as-vite] }
  jest-text-transformer: { is: [gives-text] }
  sucrase: { is: [compiles] }
  typescript: { range: ^5.9.3, is: [compiles] }

  # Jest's own, and what is of no use without it
  '@angular-builders/jest': { is: [goes-with-jest] }
  '@edge-runtime/jest-environment': { range: ^4.0.0, is: [goes-with-jest] }
  '@happy-dom/jest-environment': { range: ^20.0.0, is: [goes-with-jest] }
  '@jest/core': { is: [comes-with-jest] }
  '@jest/expect-utils': { is: [comes-with-jest] }
  '@jest/fake-timers': { is: [comes-with-jest] }
  '@jest/globals': { range: ^30.0.0, is: [goes-with-jest] }
  '@jest/reporters': { is: [comes-with-jest] }
  '@jest/test-result': { is: [comes-with-jest] }
  '@jest/transform': { is: [comes-with-jest] }
  '@jest/types': { is: [goes-with-jest, comes-with-jest] }
  '@nrwl/jest': { is: [goes-with-jest, resolves-as-vite] }
  '@nx/jest': { is: [goes-with-jest, resolves-as-vite] }
  '@sucrase/jest-plugin': { is: [goes-with-jest] }
  '@swc-node/jest': { is: [goes-with-jest] }
  '@swc/jest': { is: [goes-with-jest, compiles] }
  '@types/jest': { is: [goes-with-jest] }
  '@types/testing-library__jest-dom': { is: [goes-with-jest] }
  '@vue/cli-plugin-unit-jest': { is: [goes-with-jest] }
  '@vue/vue2-jest': { is: [goes-with-jest] }
  '@vue/vue3-jest': { is: [goes-with-jest] }
  babel-jest: { is: [goes-with-jest, compiles] }
  babel-preset-jest: { is: [goes-with-jest] }
  es-jest: { is: [goes-with-jest] }
  esbuild-jest: { is: [goes-with-jest, compiles] }
  expect: { is: [comes-with-jest] }
  jest: { is: [goes-with-jest] }
  jest-circus: { is: [goes-with-jest] }
  jest-cli: { is: [goes-with-jest] }
  jest-config: { is: [goes-with-jest] }
  jest-diff: { is: [comes-with-jest] }
  jest-docblock: { is: [comes-with-jest] }
  jest-environment-jsdom: { is: [goes-with-jest] }
  jest-environment-jsdom-*: { is: [goes-with-jest] }
  jest-environment-node: { is: [goes-with-jest] }
  jest-environment-node-*: { is: [goes-with-jest] }
  jest-esbuild: { is: [goes-with-jest] }
  jest-fixed-jsdom: { is: [goes-with-jest] }
  jest-github-actions-reporter: { is: [goes-with-jest] }
  jest-jasmine2: { is: [goes-with-jest] }
  jest-junit: { is: [goes-with-jest] }
  jest-matcher-utils: { is: [comes-with-jest] }
  jest-message-util: { is: [comes-with-jest] }
  jest-mock: { is: [comes-with-jest] }
  jest-pnp-resolver: { is: [goes-with-jest, resolves-as-vite] }
  jest-preset-angular: { is: [goes-with-jest] }
  jest-resolve: { is: [goes-with-jest] }
  jest-serial-runner: { is: [goes-with-jest] }
  jest-silent-reporter: { is: [goes-with-jest] }
  jest-snapshot: { is: [comes-with-jest] }
  jest-sonar: { is: [goes-with-jest] }
  jest-sonar-reporter: { is: [goes-with-jest] }
  jest-ts-webcompat-resolver: { is: [goes-with-jest, resolves-as-vite] }
  jest-util: { is: [comes-with-jest] }
  jest-validate: { is: [comes-with-jest] }
  jest-watch-*: { is: [goes-with-jest] }
  pretty-format: { is: [comes-with-jest] }
  svelte-jester: { is: [goes-with-jest] }
  ts-jest: { range: ^29.4.15, is: [goes-with-jest, compiles] }
  ts-jest-resolver: { is: [goes-with-jest, resolves-as-vite] }
  vue-jest: { is: [goes-with-jest] }
  vue3-jest: { is: [goes-with-jest] }

  # Others that a migration may add. `@` and a number stand for one major version among several.
  '@babel/plugin-transform-class-properties': { range: ^7.27.1 }
  '@babel/preset-env': { range: ^7.28.3 }
  '@babel/preset-flow': { range: ^7.27.1 }
  '@babel/preset-react': { range: ^7.27.1 }
  '@babel/preset-typescript': { range: ^7.27.1 }
  '@edge-runtime/vm': { range: ^5.0.0 }
  '@sveltejs/vite-plugin-svelte@6': { range: ^6.2.1 }
  '@sveltejs/vite-plugin-svelte@7': { range: ^7.4.0 }
  '@vitejs/plugin-vue': { range: ^6.1.2 }
  '@vitejs/plugin-vue-jsx': { range: ^5.1.7 }
  '@vitejs/plugin-vue2': { range: ^2.3.4 }
  '@vitejs/plugin-vue2-jsx': { range: ^1.1.1 }
  '@vue/component-compiler-utils': { range: ^3.3.0 }
  expect-type: { range: ^1.2.0 }
  happy-dom: { range: ^21.0.4 }
  jest@30: { range: ^30.5.2 }
  jest-serializer-vue@2: { range: ^2.0.2 }
  jest-serializer-vue@3: { range: ^3.0.2 }
  jsdom@15: { range: ^15.2.1 }
  jsdom@16: { range: ^16.7.0 }
  jsdom@19: { range: ^19.0.0 }
  jsdom@20: { range: ^20.0.3 }
  jsdom@25: { range: ^25.0.1 }
  jsdom@26: { range: ^26.1.0 }
  vite@6: { range: ^6.4.6 }
  vite@7: { range: ^7.3.8 }
  vite@8: { range: ^8.4.4 }
  vitest@3: { range: ^3.2.4 }
  vitest@4: { range: ^4.1.12 }
  # The last that always brings a Vite of its own, which is 7. pnpm and Yarn give later ones the project's.
  vitest@4.0: { range: ~4.0.18 }
  vitest@5: { range: ^5.1.2 }
  vitest-sonar-reporter: { range: ^3.0.0 }
