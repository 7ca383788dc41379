# What well-known presets and tools set in a Jest config. The order of keys reaches the converted config.
next/jest:
  transform: { '^.+\.m?[tj]sx?$': '@swc/jest' }
  testPathIgnorePatterns: ['/node_modules/', '/\.next/']
  moduleNameMapper:
    '^.+\.module\.(css|sass|scss)$': identity-obj-proxy
    '^.+\.(png|jpg|jpeg|gif|webp|avif|ico|bmp)$': next/dist/build/jest/__mocks__/fileMock.js
    '^.+\.(svg)$': next/dist/build/jest/__mocks__/fileMock.js
    '^server-only$': next/dist/build/jest/__mocks__/empty.js
react-scripts:
  testMatch: ['<rootDir>/src/**/__tests__/**/*.{js,jsx,ts,tsx}', '<rootDir>/src/**/*.{spec,test}.{js,jsx,ts,tsx}']
  roots: ['<rootDir>/src']
  testEnvironment: jsdom
  transform: { '^.+\.[cm]?[jt]sx?$': [babel-jest, { presets: [react-app], babelrc: false, configFile: false }] }
  moduleNameMapper: { '^.+\.module\.(css|sass|scss)$': identity-obj-proxy }
# And dts-cli, its fork.
tsdx:
  testMatch: ['<rootDir>/**/*.{spec,test}.{ts,tsx,js,jsx}']
  transform: { '^.+\.m?tsx?$': ts-jest, '^.+\.jsx?$': babel-jest }
kcd-scripts:
  roots: ['<rootDir>/src']
  testMatch: ['**/__tests__/**/*.{js,jsx,ts,tsx}']
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/', '/__tests__/helpers/', '/__tests__/utils/', '__mocks__']
  moduleDirectories: [node_modules, src, shared, tests]
'@nx/jest/preset':
  testMatch: ['**/?(*.)+(spec|test).[jt]s?(x)']
  testEnvironment: jsdom
  transform: { '^.+\.m?[tj]sx?$': ts-jest }
  moduleNameMapper: { '^.+\.module\.(css|sass|scss|less)$': identity-obj-proxy }
ts-jest:
  transform: { '^.+\.m?tsx?$': ts-jest }
ts-jest/js-with-ts:
  transform: { '^.+\.m?[tj]sx?$': ts-jest }
ts-jest/js-with-babel:
  transform: { '^.+\.m?tsx?$': ts-jest, '^.+\.m?jsx?$': babel-jest }
