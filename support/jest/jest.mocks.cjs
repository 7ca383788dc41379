// What Vitest's mocks do and Jest's do not. A name that starts with `mock` may be used in a `jest.mock` factory.

/**
 * Each mock's first implementation. It is kept on the global object, which outlasts `jest.resetModules()`.
 * @type {Map<jest.Mock, ((...args: any[]) => any) | undefined>}
 */
const defaults = (/** @type {any} */ (globalThis)[Symbol.for('default implementations')] ??= new Map());

/**
 * Has a reset bring back what the mock does now, where Jest would leave it returning `undefined`.
 * @param {jest.Mock} mock
 */
function mockWithDefault(mock) {
  if (defaults.has(mock)) return mock;
  defaults.set(mock, mock.getMockImplementation());
  for (const name of /** @type {const} */ (['mockReset', 'mockRestore'])) {
    const reset = mock[name];
    mock[name] = () => {
      reset();
      return mock.mockImplementation(defaults.get(mock));
    };
  }
  return mock;
}

/** To follow a reset of all mocks. */
function restoreDefaults() {
  for (const [mock, implementation] of defaults) mock.mockImplementation(implementation);
}

/**
 * A copy of `value` with a mock for each function in it. With `spy`, the mocks call the real functions.
 * @param {any} value
 * @param {{ spy?: boolean }} [options]
 * @param {Map<unknown, unknown>} [copies]
 */
function mockObject(value, options = {}, copies = new Map()) {
  if (copies.has(value)) return copies.get(value);
  if (Array.isArray(value)) return options.spy ? value : [];
  const isFunction = typeof value === 'function';
  if (!isFunction && !/^\[object (Object|Module)\]$/.test(Object.prototype.toString.call(value))) return value;
  /** @type {any} */
  const copy = isFunction ? jest.fn() : {};
  copies.set(value, copy);
  if (isFunction && options.spy) {
    copy.mockImplementation(function (/** @type {unknown[]} */ ...args) {
      // @ts-expect-error `this` is whatever the mock is called on.
      return this instanceof copy ? Reflect.construct(value, args, this.constructor) : value.apply(this, args);
    });
    mockWithDefault(copy);
  }
  const copyMembers = (/** @type {any} */ from, /** @type {any} */ to) => {
    for (let owner = from; owner && Object.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner)) {
      for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
        if (key in to) continue;
        const isAccessor = descriptor.get && !from.__esModule;
        const own = isAccessor ? descriptor : { value: mockObject(from[key], options, copies), writable: true };
        Object.defineProperty(to, key, { ...own, enumerable: descriptor.enumerable, configurable: true });
      }
    }
  };
  copyMembers(value, copy);
  if (isFunction) copyMembers(value.prototype, copy.prototype);
  return copy;
}

/**
 * As `jest.requireActual`, for a factory whose real module is imported back by the files that it imports.
 * @param {typeof jest} caller The `jest` of the calling file, from which `path` is resolved.
 * @param {string} path
 */
function mockOriginal(caller, path) {
  caller.dontMock(path);
  try {
    return caller.requireActual(path);
  } finally {
    caller.doMock(path);
  }
}

/**
 * As `jest.spyOn(object, key, 'get')`, which refuses a plain property.
 * @param {any} object
 * @param {string} key
 * @param {'get' | 'set'} access
 */
function spyOnProperty(object, key, access) {
  const own = Object.getOwnPropertyDescriptor(object, key);
  if (own && 'value' in own) {
    let { value } = own;
    const set = (/** @type {unknown} */ next) => {
      value = next;
    };
    Object.defineProperty(object, key, { get: () => value, set, configurable: true });
  }
  return jest.spyOn(object, key, /** @type {'get'} */ (access));
}

module.exports = { mockObject, mockOriginal, mockWithDefault, restoreDefaults, spyOnProperty };
