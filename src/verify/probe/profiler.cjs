// Asks V8 which functions ran. One session serves all test files of a process, since each start walks the whole heap.
'use strict';

const { Session } = require('inspector');

/** While it counts, V8 keeps each finished test file in memory. Starting anew lets them go. */
const MOST_GROWTH_OF_HEAP = 200 * 2 ** 20;
const { memoryUsage } = process;
const session = new Session();
session.connect();
/** @type {number | undefined} The smallest heap since counting started. */
let smallestHeap;

/** A session of one's own thread answers at once. @param {string} method @param {object} [parameters] @returns {any} */
function ask(method, parameters) {
  let answer;
  session.post(method, parameters, (_, result) => (answer = result));
  return answer;
}

/** Forgets what has run so far. Not for use beside the runner's own V8 coverage, whose counts this would clear. */
function countAnew() {
  const { heapUsed } = memoryUsage();
  if (smallestHeap !== undefined && heapUsed - smallestHeap < MOST_GROWTH_OF_HEAP) {
    smallestHeap = Math.min(smallestHeap, heapUsed);
    ask('Profiler.takePreciseCoverage');
    return;
  }
  if (smallestHeap !== undefined) ask('Profiler.stopPreciseCoverage');
  smallestHeap = heapUsed;
  ask('Profiler.enable');
  // Counting each call would turn the optimiser off.
  ask('Profiler.startPreciseCoverage', { callCount: false, detailed: false });
}

/**
 * Unlike a precise reading, this resets no counter, and also lists a function that an earlier test file ran.
 * @returns {{ scriptId: string, url: string, functions: any[] }[]}
 */
const scriptsThatRan = () => ask('Profiler.getBestEffortCoverage')?.result ?? [];

/** The id of the script that a function stands in. @param {Function} target @returns {string | undefined} */
function scriptOf(target) {
  const objectGroup = 'mockmod';
  Reflect.set(globalThis, Symbol.for('mockmod'), target);
  const { objectId } = ask('Runtime.evaluate', { expression: `globalThis[Symbol.for('mockmod')]`, objectGroup }).result;
  Reflect.deleteProperty(globalThis, Symbol.for('mockmod'));
  /** @type {{ name: string, value: any }[]} */
  const inner = ask('Runtime.getProperties', { objectId, ownProperties: true })?.internalProperties ?? [];
  ask('Runtime.releaseObjectGroup', { objectGroup });
  return inner.find((it) => it.name === '[[FunctionLocation]]')?.value.value.scriptId;
}

module.exports = { countAnew, scriptOf, scriptsThatRan };
