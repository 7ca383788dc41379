import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { GitHub } from './support/github.mjs';
import { git, jestProject, jestTest, manifest, write } from './support/scratch.mjs';

const apply = { mode: 'apply' };

test('check fails until apply has pushed, and a second apply makes no commit', async (t) => {
  const github = await GitHub.start(t, jestProject);
  assert.equal((await github.runAction({ mode: 'check' })).status, 1);

  const prepare = (workspace) => {
    write(workspace, { 'left-over.txt': '', '.git/hooks/pre-commit': '#!/bin/sh\nexit 1\n' });
    git(workspace, 'add', 'left-over.txt');
  };
  const first = await github.runAction(apply, { prepare });
  assert.equal(first.outputs.commit, github.git('rev-parse', 'main'), first.log);
  assert.match(github.git('show', 'main:a.test.js'), /vi\.fn/);
  const committed = github.git('show', '--format=', '--name-only', '--no-renames', 'main').split('\n');
  assert.equal(String(committed.length), first.outputs.changed);

  const second = await github.runAction(apply);
  assert.deepEqual([second.status, second.outputs.changed, second.outputs.commit], [0, '0', undefined]);
  assert.equal(github.git('rev-parse', 'main'), first.outputs.commit);
  assert.equal((await github.runAction({ mode: 'check' })).status, 0);

  github.push('main', { 'crept-back.test.js': jestTest });
  assert.equal((await github.runAction({ mode: 'check' })).status, 1);
});

test('on a pull request, apply commits to its branch and not on the merge that is checked out', async (t) => {
  const github = await GitHub.start(t, jestProject);
  github.push('feature', { 'b.test.js': jestTest });
  github.push('main', { 'later.txt': '' });
  const [main, feature] = ['main', 'feature'].map((branch) => github.git('rev-parse', branch));
  const { log } = await github.runAction(apply, { branch: 'feature' });
  assert.equal(github.git('log', '-1', '--format=%P', 'feature'), feature, log);
  assert.equal(github.git('rev-parse', 'main'), main);
});

test('on a fork, apply only checks', async (t) => {
  const github = await GitHub.start(t, jestProject);
  github.push('feature', { 'b.test.js': jestTest });
  const before = github.git('rev-parse', 'feature');
  const { status, summary } = await github.runAction(apply, { branch: 'feature', fork: true });
  assert.deepEqual([status, github.git('rev-parse', 'feature')], [1, before]);
  assert.match(summary, /comes from a fork/);
});

test("apply opens one pull request, keeps it current, and spares a person's commit on it", async (t) => {
  const github = await GitHub.start(t, jestProject);
  const inputs = { ...apply, 'pull-request-branch': 'mockmod/vitest' };
  const first = await github.runAction(inputs);
  assert.equal(first.outputs['pull-request'], '0', first.log);
  assert.deepEqual([github.pulls[0].head, github.pulls[0].base], ['mockmod/vitest', 'main']);
  assert.match(github.git('show', 'main:a.test.js'), /jest\.fn/);
  assert.equal((await github.runAction(inputs)).outputs.commit, undefined);

  github.push('main', { 'b.test.js': jestTest });
  await github.runAction(inputs);
  assert.match(github.git('show', 'mockmod/vitest:b.test.js'), /vi\.fn/);
  assert.equal(github.pulls.length, 1);
  assert.match(github.pulls[0].body, /b\.test\.js/);

  github.push('mockmod/vitest', { 'mine.txt': 'mine' });
  assert.match((await github.runAction(inputs)).stdout, /^::error .*someone else's commit/m);
  assert.equal(github.git('show', 'mockmod/vitest:mine.txt'), 'mine');
});

test('apply fails when the push or the pull request is refused', async (t) => {
  const github = await GitHub.start(t, jestProject);
  github.faults = [
    [200, []],
    [403, { message: 'GitHub Actions is not permitted to create or approve pull requests.' }],
  ];
  const unopened = await github.runAction({ ...apply, 'pull-request-branch': 'migration' });
  assert.equal(unopened.status, 1);
  assert.match(unopened.stdout, /^::error .*needs `pull-requests: write`.*not permitted/m);

  github.isReadOnly = true;
  const unpushed = await github.runAction(apply);
  assert.equal(unpushed.status, 1);
  assert.match(unpushed.stdout, /^::error .*git push.*403/m);
});

test("apply refreshes npm's lock file and runs no install script", async (t) => {
  const scripts = { ...manifest.scripts, preinstall: 'touch ran', prepare: 'touch ran' };
  const github = await GitHub.start(t, {
    ...jestProject,
    'package.json': JSON.stringify({ ...manifest, scripts }),
    'package-lock.json': '{ "lockfileVersion": 3, "packages": {} }',
  });
  const { workspace, log } = await github.runAction(apply);
  assert.ok(JSON.parse(github.git('show', 'main:package-lock.json')).packages['node_modules/vitest'], log);
  assert.ok(!existsSync(path.join(workspace, 'ran')));
});

test("the lock file of a workspace is refreshed by its own program, which doesn't get the token", async (t) => {
  const github = await GitHub.start(t, {
    'package.json': '{ "private": true, "workspaces": ["web"] }',
    'yarn.lock': '__metadata:\n',
    'web/package.json': jestProject['package.json'],
    'web/a.test.js': jestTest,
  });
  write(github.folder, { 'bin/yarn': '#!/bin/sh\necho "$* token=$INPUT_TOKEN" > yarn.lock\n' });
  const env = { PATH: [path.join(github.folder, 'bin'), process.env.PATH].join(path.delimiter) };
  const { log } = await github.runAction({ ...apply, 'working-directory': 'web' }, { env });
  assert.match(github.git('show', 'main:yarn.lock'), /^install --mode=update-lockfile .*token=$/, log);
});
