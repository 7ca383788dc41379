// The job that the Action runs in: its log, its outputs and its programs. Only a package manager on
// Windows is started through a shell, and then with fixed words.

import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';

/** @param {string} name */
export function variable(name) {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; this program runs as a step of GitHub Actions`);
  return value;
}

/**
 * @param {'error' | 'warning' | 'notice'} level
 * @param {string} message
 */
export function annotate(level, message) {
  console.log(`::${level} title=mockmod::${message.trim().replace(/[%\r\n]/g, encodeURIComponent)}`);
}

/**
 * Prints text that may quote the project. The runner obeys `::` at the start of a line and `##[` anywhere.
 * @param {string} text
 */
export function log(text) {
  for (const line of text.split(/[\r\n]+/).filter(Boolean)) console.log(`| ${line.replaceAll('##[', '## [')}`);
}

/** @param {Record<string, string | number>} outputs values of one line */
export function setOutputs(outputs) {
  const lines = Object.entries(outputs).map(([name, value]) => `${name}=${value}\n`);
  appendFileSync(variable('GITHUB_OUTPUT'), lines.join(''));
}

/** @param {string} markdown */
export function addToSummary(markdown) {
  appendFileSync(variable('GITHUB_STEP_SUMMARY'), `${markdown}\n`);
}

/**
 * @typedef {object} RunOptions
 * @property {string} cwd
 * @property {Record<string, string>} [env] added to the job's own
 * @property {string | Buffer} [input]
 * @property {number[]} [accept] the exit codes that are no failure
 * @property {boolean} [shell]
 */

/**
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} options
 */
export function run(program, args, { env, accept = [0], ...options }) {
  // The program may load the project's code, which has no business with the token.
  const { INPUT_TOKEN: _token, ...inherited } = process.env;
  const done = spawnSync(program, args, { ...options, env: { ...inherited, ...env }, maxBuffer: Infinity });
  if (done.error) throw new Error(`${program} could not be started: ${done.error.message}`);
  const [stdout, stderr] = [done.stdout.toString(), done.stderr.toString()];
  if (done.status === null || !accept.includes(done.status)) {
    throw new Error(
      `${program} ${args[0]} ended with ${done.status ?? done.signal}\n${(stderr || stdout).slice(-4000)}`,
    );
  }
  return { status: done.status, stdout, stderr };
}

/** @param {unknown} error */
export function describe(error) {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? `${error.message}: ${error.cause.message}` : error.message;
}
