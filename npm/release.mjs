// What a release consists of, for the npm packages, the Action and the release workflow.

import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const version = readFileSync(path.join(root, 'Cargo.toml'), 'utf8').match(/^version = "(.+)"/m)?.[1];

/**
 * `os`, `cpu` and `libc` are in npm's words; `runner` builds it on GitHub.
 * @type {{ target: string, os: string, cpu: string, libc?: string, runner: string }[]}
 */
export const platforms = [
  { target: 'x86_64-unknown-linux-gnu', os: 'linux', cpu: 'x64', libc: 'glibc', runner: 'ubuntu-22.04' },
  { target: 'x86_64-unknown-linux-musl', os: 'linux', cpu: 'x64', libc: 'musl', runner: 'ubuntu-24.04' },
  { target: 'aarch64-unknown-linux-gnu', os: 'linux', cpu: 'arm64', libc: 'glibc', runner: 'ubuntu-22.04-arm' },
  { target: 'aarch64-unknown-linux-musl', os: 'linux', cpu: 'arm64', libc: 'musl', runner: 'ubuntu-24.04-arm' },
  { target: 'x86_64-apple-darwin', os: 'darwin', cpu: 'x64', runner: 'macos-15-intel' },
  { target: 'aarch64-apple-darwin', os: 'darwin', cpu: 'arm64', runner: 'macos-15' },
  { target: 'x86_64-pc-windows-msvc', os: 'win32', cpu: 'x64', runner: 'windows-2025' },
  { target: 'aarch64-pc-windows-msvc', os: 'win32', cpu: 'arm64', runner: 'windows-11-arm' },
];

/** @param {string} os */
export const executable = (os) => (os === 'win32' ? 'mockmod.exe' : 'mockmod');
