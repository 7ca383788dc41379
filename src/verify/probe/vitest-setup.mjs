// Runs before each test file and before the project's own set-up files, and watches it.
import { createRequire, isBuiltin } from 'node:module';
import { afterAll, vi } from 'vitest';

const require = createRequire(import.meta.url);
/** @type {typeof import('./activity.cjs')} */
const { Activity } = require('./activity.cjs');
const { __vitest_mocker__: mocker, __vitest_worker__: worker } = /** @type {any} */ (globalThis);
const { enabled, provider } = worker.config.coverage ?? {};
const activity = new Activity(worker.filepath, enabled && provider === 'v8');
const loadedByVitest = new Set(Object.keys(require.cache));
const { spyOn } = vi;
const { mockPath, queueMock } = mocker;

/** @type {Set<Function>} */
const cleared = new Set();
activity.watchSpies(vi, (spy) => {
  if (!Object.getOwnPropertyDescriptor(spy.mock, 'calls')?.writable) return;
  let { calls } = spy.mock;
  const set = (/** @type {unknown[]} */ next) => {
    if (calls.length) cleared.add(spy);
    calls = next;
  };
  Object.defineProperty(spy.mock, 'calls', { get: () => calls, set, enumerable: true });
});

// A mock's path is resolved only at the next import, which a CommonJS test never makes.
mocker.queueMock = (/** @type {string} */ name, /** @type {unknown[]} */ ...rest) => {
  if (isBuiltin(name)) activity.addMock(name);
  return queueMock.call(mocker, name, ...rest);
};
mocker.mockPath = (/** @type {string} */ name, /** @type {string} */ id, /** @type {unknown[]} */ ...rest) => {
  if (!isBuiltin(name) && !rest.includes('autospy')) activity.addMock(id);
  return mockPath.call(mocker, name, id, ...rest);
};

afterAll(async () => {
  await mocker.resolveMocks?.().catch(() => {});
  Object.assign(vi, { spyOn });
  Object.assign(mocker, { mockPath, queueMock });
  try {
    for (const [id, mock] of activity.mocks) {
      mock.exports = mocker.getDependencyMock(id)?.cache ?? worker.evaluatedModules?.getModuleById(`mock:${id}`)?.exports;
    }
    activity.finish({
      wasCalled: (mock) => cleared.has(mock) || /** @type {any} */ (mock).mock?.calls.length > 0,
      isLoadedByTests: (_, url) => !loadedByVitest.has(decodeURI(url.replace('file://', ''))),
    });
  } catch {
    // A fault of the probe must not become the test's.
  }
});
