import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { platforms, root, version } from '../../npm/release.mjs';
import { GitHub } from './support/github.mjs';
import { binary, jestProject, write } from './support/scratch.mjs';

const wrapper = `#!/bin/sh\nexec '${binary}' "$@"\n`;
const wrongChecksum = '0'.repeat(64);

test('a release is used only if it has the pinned checksum', async (t) => {
  const github = await GitHub.start(t, jestProject);
  write(github.folder, { mockmod: wrapper });
  const archive = execFileSync('tar', ['-czf', '-', 'mockmod'], { cwd: github.folder });
  for (const { target } of platforms)
    github.downloads[`/tools/mockmod/releases/download/v9.1.0/mockmod-${target}.tar.gz`] = archive;
  const withChecksum = (checksum) => github.runAction({ binary: '', version: '9.1.0', checksum });

  const pinned = await withChecksum(createHash('sha256').update(archive).digest('hex'));
  assert.ok(pinned.outputs.changed > 0, pinned.log);
  for (const [checksum, cause] of [
    [wrongChecksum, /it was not run/],
    ['', /needs `checksum`/],
  ]) {
    const { status, outputs, stdout } = await withChecksum(checksum);
    assert.deepEqual([status, outputs], [1, {}]);
    assert.match(stdout, cause);
  }
});

test('without a release the Action builds its own source, but never in place of another version', async (t) => {
  const github = await GitHub.start(t, jestProject);
  // A real build takes minutes. This one notes where it ran, and leaves a binary where cargo would.
  const cargo = '#!/bin/sh\necho "$(pwd) $*" > "$0.log"\nmkdir -p "$5/release"\ncp "$0.out" "$5/release/mockmod"\n';
  write(github.folder, { 'bin/cargo': cargo, 'bin/cargo.out': wrapper });
  const env = { PATH: [path.join(github.folder, 'bin'), process.env.PATH].join(path.delimiter) };
  const withVersion = (wanted) => github.runAction({ binary: '', version: wanted, checksum: wrongChecksum }, { env });

  for (const wanted of ['', version]) assert.ok((await withVersion(wanted)).outputs.changed > 0);
  const call = readFileSync(path.join(github.folder, 'bin/cargo.log'), 'utf8');
  assert.ok(call.startsWith(`${path.resolve(root)} build --release --locked --target-dir `), call);
  assert.match((await withVersion('9.1.0')).stdout, /^::error .*9\.1\.0 has no release/);
});
