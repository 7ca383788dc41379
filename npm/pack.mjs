// Makes the npm tarballs: `mockmod`, and one package for each binary that is given.

import { execFileSync, execSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

import { executable, platforms, root, version } from './release.mjs';

const USAGE = `usage: node npm/pack.mjs FOLDER [TARGET=]BINARY...
A binary without a target is for this machine. Targets: ${platforms.map(({ target }) => target).join(', ')}`;

/** @param {(typeof platforms)[number]} platform */
const nameOf = ({ os, cpu, libc }) => ['mockmod', os, cpu, libc].filter(Boolean).join('-');

/**
 * @param {string} destination
 * @param {object} manifest
 * @param {Record<string, string>} files each name in the package, with the file to copy there
 */
function pack(destination, manifest, files) {
  const folder = mkdtempSync(path.join(tmpdir(), 'mockmod-pack-'));
  try {
    // npm checks this against the repository that signs the package's provenance.
    const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: name } = process.env;
    const repository = name && { type: 'git', url: `git+${server}/${name}.git` };
    writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ ...manifest, version, repository }, null, 2));
    for (const [file, source] of Object.entries({ ...files, LICENSE: path.join(root, 'LICENSE') })) {
      copyFileSync(source, path.join(folder, file));
      if (file.startsWith('mockmod')) chmodSync(path.join(folder, file), 0o755);
    }
    const env = { ...process.env, npm_config_pack_destination: path.resolve(destination) };
    console.log(
      path.join(destination, execSync('npm pack --loglevel=error', { cwd: folder, env, encoding: 'utf8' }).trim()),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** @param {string} argument */
function parse(argument) {
  const host = () => execFileSync('rustc', ['--print', 'host-tuple'], { encoding: 'utf8' }).trim();
  const [, target = host(), binary] = argument.match(/^(?:([\w-]+)=)?(.*)$/s) ?? [];
  const platform = platforms.find((each) => each.target === target);
  return platform ? { platform, binary } : refuse();
}

/** @returns {never} */
function refuse() {
  console.error(USAGE);
  process.exit(2);
}

const [destination, ...given] = process.argv.slice(2);
if (given.length === 0) refuse();
const binaries = given.map(parse);
const source = path.join(root, 'npm/mockmod');
const main = JSON.parse(readFileSync(path.join(source, 'package.json'), 'utf8'));
mkdirSync(destination, { recursive: true });

for (const { platform, binary } of binaries) {
  const manifest = {
    name: nameOf(platform),
    description: `The mockmod binary for ${platform.target}`,
    license: main.license,
    os: [platform.os],
    cpu: [platform.cpu],
    libc: platform.libc && [platform.libc],
    // Yarn cannot run a file that stays in its zip.
    preferUnplugged: true,
  };
  pack(destination, manifest, { [executable(platform.os)]: binary });
}
const optionalDependencies = Object.fromEntries(binaries.map(({ platform }) => [nameOf(platform), version]));
const files = Object.fromEntries(['mockmod.cjs', 'README.md'].map((file) => [file, path.join(source, file)]));
pack(destination, { ...main, optionalDependencies }, files);
