// Jest cannot retry a check. These wait in real time, and advance fake timers as they go.

/** @type {typeof import('node:timers/promises')} */
const { setTimeout: sleep } = jest.requireActual('node:timers/promises');

/** @typedef {number | { timeout?: number, interval?: number }} Limits */

/**
 * Calls `check` until `accepts` its result. The last error is thrown if time runs out.
 * @template T
 * @param {() => T | Promise<T>} check
 * @param {Limits} limits
 * @param {(result: T) => boolean} accepts
 * @param {boolean} retriesErrors
 */
async function poll(check, limits, accepts, retriesErrors) {
  const { timeout = 1000, interval = 50 } = typeof limits === 'number' ? { timeout: limits } : limits;
  /** @type {unknown} */
  let failure = new Error(`Timed out after ${timeout} ms`);
  for (let waited = 0; waited <= timeout; waited += interval) {
    if ('clock' in setTimeout) jest.advanceTimersByTime(interval);
    try {
      const result = await check();
      if (accepts(result)) return result;
    } catch (error) {
      if (!retriesErrors) throw error;
      failure = error;
    }
    await sleep(interval);
  }
  throw failure;
}

/** @type {<T>(check: () => T | Promise<T>, limits?: Limits) => Promise<T>} */
const waitFor = (check, limits = {}) => poll(check, limits, () => true, true);

/** @type {<T>(check: () => T | Promise<T>, limits?: Limits) => Promise<T>} */
const waitUntil = (check, limits = {}) => poll(check, limits, Boolean, false);

/** Under Jest an `import()` settles within one turn of the event loop. */
const dynamicImportSettled = () => sleep(0);

module.exports = { dynamicImportSettled, waitFor, waitUntil };
