// Vitest leaves require() to Node, out of reach of vi.mock. Listed first in `setupFiles`, this file extends
// vi.mock, doMock, unmock, doUnmock and resetModules to require(). A factory returns what `module.exports`
// would be; one that is async or takes `importOriginal` serves imports only. It needs the `forks` or `threads` pool.
import fs, { existsSync, readFileSync } from 'node:fs';
import Module, { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify, types } from 'node:util';
import { runInThisContext } from 'node:vm';
import * as vitest from 'vitest';

/** @typedef {{ factory?: () => unknown, name: string, from: string }} Mock */

const { afterAll, vi } = vitest;
const provided = /** @type {(key: string) => any} */ (vitest.inject);
const node = /** @type {any} */ (Module);
const { _cache: cache, _load, _resolveFilename } = node;
const plainVi = { ...vi };
const self = fileURLToPath(import.meta.url);
const preloaded = new Set(Object.keys(cache));
/** @type {[string, string][]} */
const aliases = Object.entries(provided('requireAliases') ?? {});
/** @type {string[]} */
const folders = provided('requirePaths') ?? [];
// Before version 30, Jest mocked `os` and `node:os` apart.
const keepsPrefixApart = provided('requirePrefixApart');
const endings = ['', ...['.ts', '.tsx', '.jsx', '.cjs', '.mjs'].flatMap((ending) => [ending, `/index${ending}`])];
/** @type {Map<string, Mock>} */
const mocks = new Map();
/** @type {Set<string>} */
const automocking = new Set();
/** @type {Map<string, unknown>} */
let instances = new Map();

/** @param {string} request @returns {any} */
export function requireActual(request) {
  return load(identify(request, callerOf(requireActual)));
}

/** @param {string} request @returns {any} */
export function requireMock(request) {
  return mockOf(identify(request, callerOf(requireMock)), request);
}

/** @param {string} request @returns {any} */
export function createMockFromModule(request) {
  return automock(identify(request, callerOf(createMockFromModule)));
}

/** Gives require() an empty cache while `run` runs. @template T @param {() => T} run @returns {T} */
export function isolateModules(run) {
  const outer = { instances, modules: forgetModules() };
  const restore = () => {
    forgetModules();
    Object.assign(cache, outer.modules);
    instances = outer.instances;
  };
  let result;
  try {
    result = run();
  } finally {
    if (!types.isPromise(result)) restore();
  }
  return types.isPromise(result) ? /** @type {T} */ (result.finally(restore)) : result;
}

function forgetModules() {
  const modules = Object.entries(cache).filter(([id]) => !preloaded.has(id) && !id.endsWith('.node'));
  for (const [id] of modules) delete cache[id];
  instances = new Map();
  return Object.fromEntries(modules);
}

/** The file that called this function. @param {Function} callee @returns {string} */
function callerOf(callee) {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (/** @type {Error} */ _, /** @type {unknown} */ sites) => sites, stackTraceLimit: 1 });
  const trace = /** @type {{ stack: NodeJS.CallSite[] }} */ ({});
  Error.captureStackTrace(trace, callee);
  const file = trace.stack[0]?.getFileName()?.replace(/\?.*/, '') ?? self;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return file.startsWith('file:') ? fileURLToPath(file) : file;
}

/** @param {string} request @param {string} from */
const absolute = (request, from) => (request.startsWith('.') ? resolve(dirname(from), request) : request);

/** @param {string} request */
function aliased(request) {
  const [pattern = '', target] = aliases.find(([candidate]) => new RegExp(candidate).test(request)) ?? [];
  return target && absolute(target.replace(/\$(\d)/g, (_, group) => request.match(pattern)?.[group] ?? ''), self);
}

/** One name for a module, however it is spelled and whether or not it exists. @param {string} request @param {string} from */
function identify(request, from) {
  if (isBuiltin(request)) return keepsPrefixApart ? request : request.replace(/^(node:)?/, 'node:');
  try {
    return createRequire(from).resolve(request);
  } catch {
    return absolute(request, from);
  }
}

/** Loads a real module. Node reads its source with fs.readFileSync, which a test may have stubbed. @param {unknown[]} args */
function load(...args) {
  const stub = fs.readFileSync;
  if (stub === readFileSync) return _load(...args);
  /** @type {any} */ (fs).readFileSync = (/** @type {[string]} */ ...file) => {
    fs.readFileSync = stub;
    return readFileSync(...file);
  };
  try {
    return _load(...args);
  } finally {
    fs.readFileSync = stub;
  }
}

/** @param {string} id @param {string} request */
function mockOf(id, request) {
  if (!instances.has(id)) {
    const { factory, name = request } = mocks.get(id) ?? {};
    const manual = !factory && manualMock(id, name);
    instances.set(id, factory ? factory() : manual ? load(manual) : automock(id));
  }
  return instances.get(id);
}

/** @param {string} id @param {string} name */
function manualMock(id, name) {
  const atRoot = join(dirname(self), '__mocks__', name.replace(/^node:/, ''));
  const forPackage = name.startsWith('.') ? [] : ['.js', '/index.js', ...endings.slice(1)].map((ending) => atRoot + ending);
  const beside = isBuiltin(id) || id.includes('node_modules') ? [] : [join(dirname(id), '__mocks__', basename(id))];
  return [...beside, ...forPackage].find((file) => existsSync(file));
}

/** @param {string} id */
function automock(id) {
  if (automocking.has(id)) return {}; // The real module is part of a require() cycle.
  automocking.add(id);
  try {
    const { real } = isolateModules(() => ({ real: load(id) }));
    const mocked = vi.mockObject(real);
    if (typeof real?.name === 'function') mocked.name = vi.fn(); // mockObject takes it for a function's own name.
    // It would have util.promisify() pass the mock by.
    for (const value of [mocked, ...Object.values(mocked ?? {})]) if (typeof value === 'function') delete value[promisify.custom];
    return mocked;
  } finally {
    automocking.delete(id);
  }
}

/** Whether Node can load this as it stands. @param {string} id */
function isCommonJs(id) {
  if (isBuiltin(id)) return true;
  return /\.(c?js|json)$/.test(id) && existsSync(id) && !/^(import|export)[ {*]/m.test(readFileSync(id, 'utf8'));
}

/** Shows `module.exports` to an import: as the default export and, live, as the named ones. @param {any} exports */
function asNamespace(exports) {
  if (types.isPromise(exports)) return exports;
  const isPlain = typeof exports === 'object' && exports !== null && !Array.isArray(exports);
  const hasDefault = exports?.__esModule || (isPlain && 'default' in exports);
  /** @type {unknown} Vitest asks for a key right after it reads it, and throws if it is missing. */
  let justRead;
  return new Proxy(isPlain ? exports : Object.create(Object(exports)), {
    get(names, key) {
      justRead = key;
      if (key === 'then' && !(key in names)) return undefined; // Or a Proxy that has every name would be awaited.
      return key === 'default' && !hasDefault ? exports : names[key];
    },
    has(names, key) {
      const isRead = justRead === key && key !== 'then';
      justRead = undefined;
      return isRead || key === 'default' || key in names;
    },
  });
}

/** Shows require() what an import got. @param {any} loaded */
function asExports(loaded) {
  const isNamespace = loaded?.[Symbol.toStringTag] === 'Module';
  const isOnlyDefault = typeof loaded === 'object' && Object.keys(loaded ?? {}).join() === 'default';
  if (!(isNamespace || isOnlyDefault) || loaded.__esModule) return loaded;
  // Vite makes each export a getter, and so a plain `default` is the `module.exports` of the file that it ran.
  const [tag, main] = [Symbol.toStringTag, 'default'].map((key) => Object.getOwnPropertyDescriptor(loaded, key));
  if (isNamespace && !tag?.configurable && main?.configurable && main.writable) return main.value;
  Reflect.defineProperty(loaded, '__esModule', { value: true }); // Compiled code looks for this mark.
  return loaded;
}

/** Calls Vitest's own method as if from the file `from`, since a package may be installed only there.
 * @param {'doMock' | 'doUnmock'} method @param {string} request @param {string} from @param {unknown} [factory] */
function callFrom(method, request, from, factory) {
  const call = runInThisContext(`(vi, path, factory) => vi.${method}(path, factory)`, { filename: from });
  return call(plainVi, aliased(request) ? request : absolute(request, from), factory);
}

/** @param {string} id @param {Mock} mock */
function mockImports(id, { factory, name, from }) {
  // An ES module's automock is Vitest's to make.
  if (!factory && !isCommonJs(manualMock(id, name) ?? id)) return callFrom('doMock', name, from);
  return callFrom('doMock', name, from, () => asNamespace(mockOf(id, name)));
}

/** @param {string} request @param {any} [factory] */
function mock(request, factory) {
  const from = callerOf(mock);
  const id = identify(request, from);
  instances.delete(id);
  mocks.delete(id);
  const isShared = !factory || (typeof factory === 'function' && !factory.length && !types.isAsyncFunction(factory));
  if (!isShared) return callFrom('doMock', request, from, factory);
  mocks.set(id, { factory, name: request, from });
  return mockImports(id, { factory, name: request, from });
}

/** @param {string} request */
function unmock(request) {
  const from = callerOf(unmock);
  mocks.delete(identify(request, from));
  callFrom('doUnmock', request, from);
}

function resetModules() {
  forgetModules();
  for (const [id, registered] of mocks) mockImports(id, registered);
  return plainVi.resetModules();
}

Object.assign(vi, { mock, doMock: mock, unmock, doUnmock: unmock, resetModules });

/** @param {string} request @param {unknown[]} rest */
node._resolveFilename = (request, ...rest) => {
  const wanted = aliased(request) ?? request;
  try {
    return _resolveFilename.call(Module, wanted, ...rest);
  } catch (error) {
    const places = [wanted, ...(/^[./]/.test(wanted) ? [] : folders.map((folder) => resolve(dirname(self), folder, wanted)))];
    for (const candidate of places.flatMap((place) => endings.map((ending) => place + ending)).slice(1)) {
      try {
        return _resolveFilename.call(Module, candidate, ...rest);
      } catch {
        // The next may exist.
      }
    }
    throw error;
  }
};

/** @param {string} request @param {{ filename?: string } | undefined} parent @param {unknown[]} rest */
node._load = (request, parent, ...rest) => {
  if (request === 'vitest') return vitest;
  // What Vitest loaded for itself, such as jsdom, sees no mock.
  const id = parent?.filename && !preloaded.has(parent.filename) ? identify(request, parent.filename) : '';
  if (id === self) return { createMockFromModule, isolateModules, requireActual, requireMock };
  return mocks.has(id) ? asExports(mockOf(id, request)) : load(request, parent, ...rest);
};

afterAll(() => {
  forgetModules();
  Object.assign(vi, plainVi);
  Object.assign(Module, { _load, _resolveFilename });
});
