// Builds mockmod, and times commands against each other.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @typedef {{ seconds: number, megabytes: number, cores: number }} Cost */

const RUNS = 5;
const repository = fileURLToPath(new URL('..', import.meta.url));

export function findMockmod() {
  if (process.env.MOCKMOD) return resolve(process.env.MOCKMOD);
  execFileSync('cargo', ['build', '--release', '--quiet'], { cwd: repository, stdio: 'inherit' });
  return join(repository, 'target/release/mockmod');
}

/**
 * Peak memory and processor time are sampled from /proc, so they are 0 outside Linux.
 * @param {string} command @param {string[]} args @param {string} cwd @returns {Promise<Cost>}
 */
export function measure(command, args, cwd) {
  const start = performance.now();
  const child = spawn(command, args, { cwd, stdio: 'ignore' });
  const cost = { seconds: 0, megabytes: 0, cores: 0 };
  const sampler = setInterval(() => {
    try {
      const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1] ?? 0;
      const [user, system] = readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(' ').slice(13, 15);
      cost.megabytes = Math.max(cost.megabytes, Number(peak) / 1024);
      cost.cores = ((Number(user) + Number(system)) * 10) / (performance.now() - start);
    } catch {
      // It has just ended.
    }
  }, 20);
  return new Promise((done, fail) => {
    child.on('error', fail).on('close', (status) => {
      clearInterval(sampler);
      if (status === 0 || status === 1) done({ ...cost, seconds: (performance.now() - start) / 1000 });
      else fail(new Error(`${command} exited with ${status}`));
    });
  });
}

/**
 * The best run of each. They take turns, so that a slow spell of the machine falls on all of them.
 * @param {(() => Promise<Cost>)[]} contenders @returns {Promise<Cost[]>}
 */
export async function fastest(...contenders) {
  /** @type {Cost[]} */
  const best = [];
  for (let count = 0; count < RUNS; count += 1) {
    for (const [place, run] of contenders.entries()) {
      const cost = await run();
      if (count === 0 || cost.seconds < best[place].seconds) best[place] = cost;
    }
  }
  return best;
}

/** @param {Cost} cost */
export const shown = (cost) => `${cost.seconds.toFixed(2)} s, ${cost.megabytes.toFixed(0)} MB, ${cost.cores.toFixed(1)} cores`;
