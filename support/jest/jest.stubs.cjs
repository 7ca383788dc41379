// Jest cannot stub a global or an environment variable and put it back, nor run code when one test ends.

/** @type {Map<PropertyKey, PropertyDescriptor | undefined>} */
const globals = new Map();
/** @type {Map<string, string | undefined>} */
const variables = new Map();
/** @type {Array<() => unknown>} */
const finishers = [];

/**
 * @param {PropertyKey} name
 * @param {unknown} value
 */
function stubGlobal(name, value) {
  if (!globals.has(name)) globals.set(name, Object.getOwnPropertyDescriptor(globalThis, name));
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true, enumerable: true });
}

function unstubAllGlobals() {
  for (const [name, descriptor] of globals) {
    if (descriptor) Object.defineProperty(globalThis, name, descriptor);
    else Reflect.deleteProperty(globalThis, name);
  }
  globals.clear();
}

/**
 * @param {string} name
 * @param {string | boolean | undefined} value
 */
function stubEnv(name, value) {
  if (!variables.has(name)) variables.set(name, process.env[name]);
  if (value === undefined) delete process.env[name];
  else if (typeof value === 'boolean') process.env[name] = value ? '1' : '';
  else process.env[name] = String(value);
}

function unstubAllEnvs() {
  for (const [name, value] of variables) stubEnv(name, value);
  variables.clear();
}

/** @param {() => unknown} finisher */
function onTestFinished(finisher) {
  finishers.unshift(finisher);
}

async function finishTest() {
  for (const finisher of finishers.splice(0)) await finisher();
}

module.exports = { finishTest, onTestFinished, stubEnv, stubGlobal, unstubAllEnvs, unstubAllGlobals };
