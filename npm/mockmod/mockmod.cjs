#!/usr/bin/env node
// Starts the binary that the package manager installed for this platform, and ends as it ends.
'use strict';

const { spawn } = require('node:child_process');

const system = `${process.platform}-${process.arch}`;

function findBinary() {
  const file = process.platform === 'win32' ? 'mockmod.exe' : 'mockmod';
  // A package manager that ignores `libc` installs both Linux builds. The musl one runs anywhere.
  for (const libc of process.platform === 'linux' ? ['-musl', '-glibc'] : ['']) {
    try {
      return require.resolve(`mockmod-${system}${libc}/${file}`);
    } catch {
      continue;
    }
  }
  return fail(
    `mockmod has no binary installed for ${system}\n  install it again with optional dependencies, or build it with cargo`,
  );
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

const child = spawn(findBinary(), process.argv.slice(2), { stdio: 'inherit' });
for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
  // A terminal's Ctrl-C reaches the binary by itself.
  process.on(signal, () => (signal === 'SIGINT' && process.stdin.isTTY) || child.kill(signal));
}
child.on('error', (error) => fail(`mockmod could not be started: ${error.message}`));
child.on('exit', (code, signal) => {
  process.exitCode = code ?? 2;
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
});
