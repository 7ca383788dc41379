// Watches each test file from outside its sandbox, where no mock, reset or transform reaches the probe.
'use strict';

const { existsSync, realpathSync } = require('fs');
const { dirname, isAbsolute, join, sep } = require('path');
const { Activity, moduleOf } = require('./activity.cjs');
const { orders } = require('./notes.cjs');

class Watch {
  /** @param {any} runtime */
  constructor(runtime) {
    const { collectCoverage, coverageProvider } = runtime._coverageOptions ?? {};
    this.runtime = runtime;
    this.activity = new Activity(runtime._testPath, collectCoverage && coverageProvider === 'v8');
    /** @type {Map<string, [from: string, specifier: string, file: string | undefined]>} */
    this.resolutions = new Map();
    /** @type {Map<string, unknown>} */
    this.actuals = new Map();
    /** @type {[manual: string, name: string, exports: unknown, from: string][]} */
    this.unasked = [];
    /** @type {Map<{ calls: unknown[] }, Function>} A mock gets a new record each time it is cleared. */
    this.records = new Map();
    const mocker = runtime._moduleMocker;
    const { _ensureMockState: recordOf } = mocker;
    mocker._ensureMockState = (/** @type {Function} */ mock) => {
      const record = recordOf.call(mocker, mock);
      this.records.set(record, mock);
      return record;
    };
    this.activity.watchSpies(mocker);
  }

  /** Jest has moved this from version to version. @param {string} from @param {string} name */
  resolve(from, name) {
    const { runtime, resolutions } = this;
    const key = `${dirname(from)}\0${name}`;
    if (!resolutions.has(key)) {
      const owner = runtime._resolution ?? runtime;
      let file;
      try {
        file = moduleOf(name)?.startsWith('node:') ? name : (owner.resolveCjs ?? owner._resolveCjsModule ?? owner._resolveModule).call(owner, from, name);
      } catch {
        // A virtual module, or one whose error Jest is about to raise.
      }
      resolutions.set(key, [from, name, file]);
    }
    return resolutions.get(key)?.[2];
  }

  /** @param {string} from @param {string} name @param {unknown} exports */
  mocked(from, name, exports) {
    const file = this.resolve(from, name);
    if (file) this.activity.addMock(file, exports, from);
  }

  /** @param {string} from @param {string} name @param {unknown} exports @param {boolean} isActual */
  loaded(from, name, exports, isActual) {
    if (name.startsWith('.') && from.includes('node_modules')) return;
    const file = this.resolve(from, name);
    if (!file || !isAbsolute(file)) return;
    if (isActual) this.actuals.set(file, exports);
    if (isActual || name.startsWith('.') || isAbsolute(name)) return;
    // A package's manual mock applies unasked, and so does a mapping to a stub.
    const { _resolution: resolution, _resolver: resolver, _config: config } = this.runtime;
    const manual = resolution ? resolution.getCjsMockModule(from, name) : resolver.getMockModule(from, name);
    const standIn = file.includes('node_modules') ? manual : file;
    const real = file.includes('node_modules') ? file : join(config.rootDir, 'node_modules', name);
    // A workspace's package is linked into node_modules, and stands in for nothing.
    if (standIn && existsSync(real) && !standIn.startsWith(realpathSync(real) + sep)) this.unasked.push([standIn, real, exports, from]);
  }

  finish() {
    const called = new Set([...this.records].filter(([record]) => record.calls.length).map(([, mock]) => mock));
    const found = [...this.resolutions.values()].filter(([, , file]) => file && isAbsolute(file));
    const asked = new Set(found.map(([, , file]) => moduleOf(String(file))));
    const loadedByJest = new Set(Object.keys(require.cache).filter((file) => !file.includes('node_modules')).map(moduleOf));
    this.activity.finish({
      wasCalled: (mock) => called.has(mock),
      isLoadedByTests: (module) => asked.has(module) || (module.startsWith('./') && !loadedByJest.has(module)),
      complete: (modules) => {
        for (const [standIn, real, exports, from] of this.unasked) {
          if (modules.has(String(moduleOf(standIn)))) this.activity.addMock(real, exports, from);
        }
        for (const [file, mock] of this.activity.mocks) mock.real = this.actuals.get(file);
        return { resolutions: found.filter(([from]) => orders.wantsResolutions && !from.includes('node_modules')) };
      },
    });
  }
}

/** @type {WeakMap<object, Watch | null>} */
const watches = new WeakMap();
const watchedClasses = new WeakSet();

/** A fault of the probe must not become the test's. @param {any} runtime @param {(watch: Watch) => void} tell */
function notify(runtime, tell) {
  try {
    if (!watches.has(runtime)) watches.set(runtime, runtime._testPath ? new Watch(runtime) : null);
    const current = watches.get(runtime);
    if (current) tell(current);
  } catch {
    watches.set(runtime, null);
  }
}

/** @param {any} Runtime */
function watch(Runtime) {
  const { prototype } = Runtime;
  if (!prototype || watchedClasses.has(Runtime)) return;
  watchedClasses.add(Runtime);
  /** @param {string} name @param {(runtime: any, call: (...args: any[]) => any, args: any[]) => unknown} instead */
  const around = (name, instead) => {
    const method = prototype[name];
    if (!method) return;
    prototype[name] = function (/** @type {unknown[]} */ ...args) {
      return instead(this, method.bind(this), args);
    };
  };
  around('requireModule', (runtime, call, args) => {
    const [from, name, options, isActual] = args;
    notify(runtime, () => {});
    const exports = call(...args);
    if (name && !options?.isInternalModule) notify(runtime, (it) => it.loaded(from, name, exports, isActual));
    return exports;
  });
  around(prototype._requireMockWithId ? '_requireMockWithId' : 'requireMock', (runtime, call, args) => {
    const exports = call(...args);
    notify(runtime, (it) => it.mocked(args[0], args[1], exports));
    return exports;
  });
  around('setModuleMock', (runtime, call, [from, name, factory, ...rest]) => {
    notify(runtime, (it) => it.mocked(from, name, undefined));
    return call(from, name, factory, ...rest);
  });
  for (const name of ['stopCollectingV8Coverage', 'teardown']) {
    around(name, (runtime, call, args) => {
      notify(runtime, (it) => it.finish());
      watches.set(runtime, null);
      return call(...args);
    });
  }
}

module.exports = { watch };
