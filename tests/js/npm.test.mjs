import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { platforms, root, version } from '../../npm/release.mjs';
import { binary, jestProject, run, scratch, serve } from './support/scratch.mjs';

/** A registry on loopback that has these tarballs and nothing else. */
function registryOf(t, folder) {
  const packages = readdirSync(folder).map((file) => {
    const manifest = JSON.parse(execFileSync('tar', ['-xzOf', file, 'package/package.json'], { cwd: folder }));
    assert.equal(manifest.scripts, undefined);
    return { file, manifest };
  });
  return serve(t, ({ url }) => {
    const { file, manifest } =
      packages.find((each) => [each.file, each.manifest.name].includes(url.pathname.slice(1))) ?? {};
    if (!file) return [404, {}];
    if (url.pathname === `/${file}`) return [200, readFileSync(path.join(folder, file))];
    const versions = { [version]: { ...manifest, dist: { tarball: `${url.origin}/${file}` } } };
    return [200, { name: manifest.name, 'dist-tags': { latest: version }, versions }];
  });
}

test('npx mockmod installs the binary for this platform alone, and migrates a project', async (t) => {
  const home = scratch(t, { foreign: 'not for this machine' });
  // One other system, and on Linux the other C library.
  const others = platforms.filter(({ os, cpu, libc }) => cpu === process.arch && (os === 'win32' || libc === 'musl'));
  const binaries = [binary, ...others.map(({ target }) => `${target}=foreign`)];
  const packed = await run(process.execPath, [path.join(root, 'npm/pack.mjs'), 'tarballs', ...binaries], { cwd: home });
  assert.equal(packed.status, 0, packed.log);

  const cwd = scratch(t, jestProject);
  const registry = await registryOf(t, path.join(home, 'tarballs'));
  const npx = (cache, flags, args) => {
    const settings = [
      `--registry=${registry}`,
      '--noproxy=127.0.0.1',
      `--cache=${path.join(home, cache)}`,
      '--no-audit',
    ];
    return run('npx', ['--yes', ...settings, ...flags, 'mockmod', ...args], { cwd });
  };
  const checked = await npx('whole', [], ['migrate', '--to', 'vitest', '--check']);
  assert.deepEqual([checked.status, /Would change/.test(checked.stdout)], [1, true], checked.log);
  assert.equal((await npx('whole', [], ['migrate', '--to', 'vitest'])).status, 0);
  assert.match(readFileSync(path.join(cwd, 'a.test.js'), 'utf8'), /vi\.fn\(\)/);

  const bare = await npx('bare', ['--omit=optional'], ['--version']);
  assert.equal(bare.status, 2);
  assert.match(bare.log, /no binary installed for/);
});
