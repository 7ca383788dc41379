// Node loads this first in each process of a test script. It follows the script to the runner, and stops there.
'use strict';

const Module = require('module');
const { ChildProcess } = require('child_process');
const { isMainThread } = require('worker_threads');
const { send } = require('./notes.cjs');
const { observed, runsTests } = require('./vitest-flags.cjs');

const FLAG = `--require ${JSON.stringify(__filename)}`;
/** @type {(args: string[]) => boolean} */
let isFollowed = () => true;

/** @param {string} [options] */
const withoutFlag = (options = '') => options.split(FLAG).join('').trim();

/** Keeps the probe where a line sets NODE_OPTIONS anew. The shell joins the two quoted parts. @param {string} line */
function keepInLine(line) {
  const part = `'${FLAG.replace(/'/g, String.raw`'\''`)} '`;
  const tokens = /\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?<=^|[\s;&|(])NODE_OPTIONS=/g;
  return line.replace(tokens, (token) => (token === 'NODE_OPTIONS=' ? token + part : token));
}

function followChildren() {
  const prototype = /** @type {any} */ (ChildProcess.prototype);
  const start = prototype.spawn;
  /** @param {{ args?: string[], envPairs?: string[] }} options */
  prototype.spawn = function (options) {
    const { args = [], envPairs } = options;
    if (!envPairs || !isFollowed(args)) return start.call(this, options);
    const own = envPairs.find((pair) => pair.startsWith('NODE_OPTIONS='));
    const given = withoutFlag(own?.slice('NODE_OPTIONS='.length));
    options.envPairs = [...envPairs.filter((pair) => pair !== own), `NODE_OPTIONS=${given} ${FLAG}`];
    options.args = args.map((word, index) => (args[index - 1] === '-c' && args[0].endsWith('sh') ? keepInLine(word) : word));
    return start.call(this, options);
  };
}

/** From here on tests run, which must not see the probe, nor hand it to what they start. */
function hide() {
  const options = withoutFlag(process.env.NODE_OPTIONS);
  if (options) process.env.NODE_OPTIONS = options;
  else delete process.env.NODE_OPTIONS;
  isFollowed = (args) => args.some((word) => /jest-worker[\\/].*processChild\.js$/.test(word));
}

/** @param {'jest' | 'vitest'} runner @param {string[]} argv */
function announce(runner, argv) {
  hide();
  const command = [process.execPath, ...process.execArgv, ...argv.slice(1)];
  send('launch', { runner, folder: process.cwd(), command, variables: process.env });
}

function waitForJest() {
  const node = /** @type {any} */ (Module);
  const { _load } = node;
  const argv = [...process.argv];
  if (/jest-worker[\\/]/.test(argv[1] ?? '')) hide();
  /** @param {string} request @param {unknown[]} rest */
  node._load = function (request, ...rest) {
    const exports = _load.call(this, request, ...rest);
    if (request === 'jest-runtime') require('./jest-runtime.cjs').watch(exports.default ?? exports);
    if (request !== 'jest-config') return exports;
    return require('./jest-config.cjs').wrap(exports, () => announce('jest', argv));
  };
}

if (isMainThread && /[\\/]vitest(\.mjs)?$/.test(process.argv[1] ?? '') && runsTests(process.argv.slice(2))) {
  announce('vitest', process.argv);
  process.argv.push(...observed(process.argv.splice(2)));
} else {
  followChildren();
  waitForJest();
}
