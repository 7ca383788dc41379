// What one test file did: which functions ran, and which had a mock or a spy in front of them.
'use strict';

const { builtinModules } = require('module');
const { isAbsolute, relative, sep } = require('path');
const { fileURLToPath } = require('url');
const { orders, store } = require('./notes.cjs');
const { countAnew, scriptOf, scriptsThatRan } = require('./profiler.cjs');

/** No profile can tell a test's call of these from the runner's own, so calls of their mocks are counted. */
const BUILTINS = ['fs', 'fs/promises', 'child_process', 'os', 'http', 'https', 'net', 'dns', 'crypto'];
/** A compiler's getter for an export has no name, or that of the function further down which it gives. */
const LONGEST_GETTER = 100;
const MOST_NAMES_OF_A_PACKAGE = 20;
/** Stands for the exports of a module that was never loaded, none of which can be part of its mock. */
const UNSEEN = Symbol('unseen');
const watched = new Set(orders.watched);
const builtinFunctions = new Map(
  BUILTINS.flatMap((name) => valuesOf(require(name)).map(([, value]) => [value, `node:${name}`])),
);

/** `./src/a.js` for a file of the project, `node:fs` for a builtin, and else the package's name. @param {string} id */
function moduleOf(id) {
  const file = (id.startsWith('file:') ? fileURLToPath(id) : id).replace(/\?.*/, '').split(sep).join('/');
  if (file.startsWith('node:') || builtinModules.includes(file)) return file.replace(/^(node:)?/, 'node:');
  if (!isAbsolute(file)) return undefined;
  const installed = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file);
  return installed ? installed[1] : `./${relative(orders.root, file).split(sep).join('/')}`;
}

/** @param {string} module */
const isOwn = (module) => module.startsWith('./');

/** A function's name without what compilers add to it. @param {string} name */
function plainName(name) {
  if (/^(__vite_ssr_export_default__|(module\.)?exports)$|_default$/.test(name)) return 'default';
  return name.replace(/.*[. ]/, '').replace(/^[_#](?!_)/, '').replace(/(?<=\D)\$?\d$/, '');
}

/** The own values of an object. A getter is not called. @param {any} object @returns {[string, any][]} */
function valuesOf(object) {
  if (Object(object) !== object || Array.isArray(object) || ArrayBuffer.isView(object)) return [];
  return Object.getOwnPropertyNames(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value]);
}

/** @param {any} value */
const isMock = (value) => Object.getOwnPropertyDescriptor(value, '_isMockFunction')?.value === true;

/** Each function of a mock that is not the real one, by name.
 * @param {any} mock @param {any} real @param {string} name @returns {[string, Function][]} */
function replaced(mock, real, name, depth = 0) {
  if (mock === real && typeof mock === 'function' && !isMock(mock)) return [];
  const standsIn = typeof mock === 'function' && name !== 'constructor' && (isMock(mock) || typeof real === 'function' || real === UNSEEN);
  const names = standsIn ? [name, !isMock(mock) && mock.name, real?.name].filter((it) => it && typeof it === 'string') : [];
  // A compiler makes each export a getter.
  const realOf = (/** @type {string} */ key) =>
    real === UNSEEN ? real : depth ? new Map(valuesOf(real)).get(key) : real?.[key];
  const members = depth > 2 ? [] : valuesOf(mock).filter(([key]) => !(standsIn && /^(_|mock|getMock|withImpl)/.test(key)));
  return [
    ...names.map((it) => /** @type {[string, Function]} */ ([it, mock])),
    ...members.flatMap(([key, value]) => replaced(value, realOf(key), key, depth + 1)),
  ];
}

class Activity {
  /** @param {string} path @param {boolean} isCovered Whether the runner has V8 count calls already, for coverage. */
  constructor(path, isCovered) {
    this.path = path;
    /** @type {Map<string, { exports?: unknown, real?: unknown, users: Set<string> }>} By file. */
    this.mocks = new Map();
    /** @type {Map<Function, { name: string, script?: string, builtin?: string }>} By the real function. */
    this.spied = new Map();
    /** @type {Map<Function, string>} */
    this.spies = new Map();
    if (!isCovered) countAnew();
  }

  /** @param {string} file @param {unknown} [exports] @param {string} [user] The file that loads it. */
  addMock(file, exports, user) {
    const mock = this.mocks.get(file) ?? { users: new Set() };
    this.mocks.set(file, Object.assign(mock, { exports }));
    if (user) mock.users.add(String(moduleOf(user)));
  }

  /** Has `owner.spyOn` tell of each spy. @param {any} owner @param {(spy: any) => void} [onSpy] */
  watchSpies(owner, onSpy) {
    const { spyOn } = owner;
    /** @param {any} object @param {string} key @param {unknown} access */
    owner.spyOn = (object, key, access) => {
      const real = access === undefined ? object?.[key] : undefined;
      const spy = spyOn.call(owner, object, key, access);
      if (typeof real === 'function' && !isMock(real) && !this.spied.has(real)) {
        this.spied.set(real, { name: String(key), script: scriptOf(real), builtin: builtinFunctions.get(real) });
      }
      if (!this.spies.has(spy)) onSpy?.(spy);
      this.spies.set(spy, String(key));
      return spy;
    };
  }

  /**
   * @param {object} runner What only the runner knows.
   * @param {(mock: Function) => boolean} runner.wasCalled
   * @param {(module: string, url: string) => boolean} runner.isLoadedByTests The runner loads packages too.
   * @param {(modules: Set<string>) => object} [runner.complete] Given the modules that were loaded, adds mocks and fields.
   */
  finish({ wasCalled, isLoadedByTests, complete }) {
    const all = scriptsThatRan().map((script) => ({ ...script, module: moduleOf(script.url) ?? 'node:' }));
    const scripts = all.filter(({ module, url }) => !module.startsWith('node:') && isLoadedByTests(module, url));
    const isLoaded = new Set(scripts.map(({ module }) => module));
    const more = complete?.(isLoaded);
    // Jest loads a package to make its automock. What that package then loads stands in front of no test.
    const mocked = new Set([...this.mocks.keys()].map(moduleOf));
    const isUsed = (/** @type {Set<string>} */ users) => !users.size || [...users].some((it) => isOwn(it) || !mocked.has(it));
    const ownNames = new Set(scripts.filter(({ module }) => isOwn(module)).flatMap(({ functions }) => namesOfCalled(functions)));
    const wasUsed = (/** @type {[string, Function]} */ [name, it]) => (isMock(it) ? wasCalled(it) : ownNames.has(name));
    const realOf = (/** @type {string} */ module) => {
      if (module.startsWith('node:')) return builtinModules.includes(module.slice('node:'.length)) ? require(module) : undefined;
      return isLoaded.has(module) ? undefined : UNSEEN;
    };
    const standIns = [...this.mocks].filter(([, { users }]) => isUsed(users)).map(([file, { exports, real, users }]) => {
      const module = moduleOf(file) ?? file;
      const functions = replaced(exports, real ?? realOf(module), 'default').filter((entry) => !module.startsWith('node:') || wasUsed(entry));
      return { module, functions: functions.map(([name]) => plainName(name)), users: [...users].filter((it) => !isOwn(it)) };
    });
    const called = [...this.spies].filter(([spy]) => wasCalled(spy)).map(([, name]) => name);
    const spies = [...this.spied].flatMap(([real, { name, script, builtin }]) => {
      if (builtin) return called.includes(name) ? [{ module: builtin, functions: [name], isSpy: true }] : [];
      const module = scripts.find(({ scriptId }) => scriptId === script)?.module;
      return module ? [{ module, functions: [name, String(real.name)].filter(Boolean).map(plainName), isSpy: true }] : [];
    });
    const guarded = new Set([...standIns, ...spies].flatMap(({ functions }) => functions));
    /** @type {Record<string, string[]>} */
    const ran = Object.create(null);
    for (const { module, functions } of scripts) {
      const known = (ran[module] ??= []);
      const isWanted = (/** @type {string} */ name) =>
        isOwn(module) ||
        guarded.has(name) ||
        watched.has(name) ||
        (watched.has(module) && known.length < MOST_NAMES_OF_A_PACKAGE);
      for (const name of namesOfCalled(functions)) if (isWanted(name)) known.push(name);
    }
    store('activity', { path: this.path, ran, standIns: [...standIns, ...spies], called, ...more });
  }
}

/** @param {{ functionName: string, ranges: { startOffset: number, endOffset: number, count: number }[] }[]} functions */
function namesOfCalled(functions) {
  const end = functions[0]?.ranges[0].endOffset;
  const lastOf = new Map(functions.map(({ functionName }, index) => [plainName(functionName), index]));
  return functions.flatMap(({ functionName, ranges: [{ startOffset, endOffset, count }] }, index) => {
    const name = plainName(functionName);
    const isModule = end - endOffset < 5 && /^(Object\.<anonymous>)?$/.test(functionName);
    const isGetter = endOffset - startOffset < LONGEST_GETTER && (!name || lastOf.get(name) !== index);
    return count && !isModule && !isGetter ? [name] : [];
  });
}

module.exports = { Activity, moduleOf };
