// Gets the mockmod binary: from a path, from a release, or from the Action's own source.

import { createHash } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import path from 'node:path';

import { executable, platforms, root, version as ownVersion } from '../npm/release.mjs';
import { log, run, variable } from './runner.mjs';

/** @param {import('./inputs.mjs').Inputs} inputs */
export async function obtainBinary({ binary, version, checksum }) {
  if (binary) return binary;
  if (version) {
    const downloaded = await download(version, checksum);
    if (downloaded) return downloaded;
    if (version !== ownVersion) throw new Error(`mockmod ${version} has no release for this runner`);
    log(`mockmod ${version} has no release for this runner.`);
  }
  return build();
}

/**
 * @param {string} version
 * @param {string} checksum
 */
async function download(version, checksum) {
  if (!/^\d+\.\d+\.\d+(-[\w.]+)?$/.test(version)) throw new Error('the input `version` must be exact, such as 0.1.0');
  if (!/^[\da-f]{64}$/.test(checksum)) throw new Error('the input `version` needs `checksum`, a SHA-256 in hex');
  // The musl build is static, so it runs on any Linux.
  const platform = platforms.find(
    ({ os, cpu, libc }) => os === process.platform && cpu === process.arch && libc !== 'glibc',
  );
  // A workflow that names the Action by a path has it in its own repository.
  const repository = process.env.GITHUB_ACTION_REPOSITORY || variable('GITHUB_REPOSITORY');
  if (!platform) return undefined;

  const url = `${variable('GITHUB_SERVER_URL')}/${repository}/releases/download/v${version}/mockmod-${platform.target}.tar.gz`;
  const response = await fetch(url, { signal: AbortSignal.timeout(120_000) });
  if (response.status === 404) return undefined;
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  const archive = Buffer.from(await response.arrayBuffer());
  const actual = createHash('sha256').update(archive).digest('hex');
  if (actual !== checksum) throw new Error(`${url} has the checksum ${actual}, not ${checksum}; it was not run`);

  const folder = mkdtempSync(path.join(variable('RUNNER_TEMP'), 'mockmod-'));
  run('tar', ['-xzf', '-'], { cwd: folder, input: archive });
  return path.join(folder, executable(process.platform));
}

function build() {
  log('Building mockmod from source, which takes some minutes. The inputs `version` and `binary` spare that.');
  const folder = path.join(variable('RUNNER_TEMP'), 'mockmod-build');
  run('cargo', ['build', '--release', '--locked', '--target-dir', folder], { cwd: root });
  return path.join(folder, 'release', executable(process.platform));
}
