# Test environments, under the names that each runner has for them.
- name: node
  jest-name: node
  variants: node-single-context
- name: jsdom
  jest-name: jsdom
  vitest-package: jsdom
  jest-package: jest-environment-jsdom
  variants: jsdom-global jsdom-fourteen jsdom-fifteen jsdom-sixteen jest-fixed-jsdom
- name: happy-dom
  jest-name: '@happy-dom/jest-environment'
  vitest-package: happy-dom
  jest-package: '@happy-dom/jest-environment'
- name: edge-runtime
  jest-name: '@edge-runtime/jest-environment'
  vitest-package: '@edge-runtime/vm'
  jest-package: '@edge-runtime/jest-environment'
