// Brings lock files in line with changed dependencies. No install script runs.

import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';

import { log, run } from './runner.mjs';

const NPM = 'npm install --package-lock-only --ignore-scripts --no-audit --no-fund';
const BUN = 'bun install --lockfile-only --ignore-scripts';
const LATER_YARN = 'yarn install --mode=update-lockfile --no-immutable';
const REFRESHERS = {
  'pnpm-lock.yaml': 'pnpm install --lockfile-only --ignore-scripts --no-frozen-lockfile',
  'yarn.lock': 'yarn install --ignore-scripts --ignore-engines --non-interactive',
  'bun.lock': BUN,
  'bun.lockb': BUN,
  'npm-shrinkwrap.json': NPM,
  'package-lock.json': NPM,
};
const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];

/**
 * @param {string[]} changed the files that were written, from `cwd`
 * @param {string} cwd
 * @param {import('./git.mjs').Checkout} checkout
 * @returns {string[]} the lock files, from `cwd`
 */
export function refreshLockFiles(changed, cwd, checkout) {
  const manifests = changed.filter((file) => path.posix.basename(file) === 'package.json');
  const stale = manifests
    .filter(
      (file) =>
        !isDeepStrictEqual(
          dependencies(checkout.committed(file)),
          dependencies(readFileSync(path.join(cwd, file), 'utf8')),
        ),
    )
    .map((file) => lockFileOf(file, cwd, checkout))
    .filter((found) => found !== undefined);
  for (const [file, command] of new Map(stale)) {
    const [program, ...args] = command.split(' ');
    log(`Refreshing ${file}: ${command}`);
    try {
      // On Windows these programs are batch files.
      run(program, args, { cwd: path.dirname(path.join(cwd, file)), shell: process.platform === 'win32' });
    } catch (error) {
      const advice = `${file} could not be refreshed, so nothing was committed. An earlier step must set up ${program}`;
      throw new Error(advice, { cause: error });
    }
  }
  return stale.map(([file]) => file);
}

/** @param {string | undefined} manifest */
function dependencies(manifest = '{}') {
  const fields = JSON.parse(manifest.replace(/^\uFEFF/, ''));
  return DEPENDENCY_FIELDS.map((field) => fields[field] ?? {});
}

/**
 * The nearest committed lock file, with the command that refreshes it.
 * @param {string} manifest
 * @param {string} cwd
 * @param {import('./git.mjs').Checkout} checkout
 * @returns {[file: string, command: string] | undefined}
 */
function lockFileOf(manifest, cwd, checkout) {
  const depth = path.resolve(cwd, manifest).split(path.sep).length;
  for (let ups = 1; ups < depth; ups += 1) {
    for (const [name, command] of Object.entries(REFRESHERS)) {
      const file = path.posix.join(manifest, '../'.repeat(ups), name);
      const text = checkout.committed(file);
      if (text !== undefined) return [file, name === 'yarn.lock' && /^__metadata:/m.test(text) ? LATER_YARN : command];
    }
  }
  return undefined;
}
