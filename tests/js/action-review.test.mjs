import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { GitHub } from './support/github.mjs';
import { git, jestProject, jestTest } from './support/scratch.mjs';

const pullRequest = { branch: 'feature' };

async function withPullRequest(t, files = { 'b.test.js': jestTest }) {
  const github = await GitHub.start(t, jestProject);
  github.push('feature', files);
  return github;
}

test('review annotates, summarises and comments, and a second push updates the same comment', async (t) => {
  const github = await withPullRequest(t);
  const person = { type: 'User', login: 'visitor' };
  github.comments = Array.from({ length: 150 }, (_, id) => ({ id, user: person, body: 'Fine by me' }));

  const first = await github.runAction({}, pullRequest);
  assert.equal(first.status, 0, first.log);
  assert.match(first.stdout, /^::warning file=b\.test\.js,line=1,/m);
  assert.match(first.summary, /\+.*vi\.fn\(\)/);
  assert.equal(git(first.workspace, 'status', '--porcelain'), '');
  assert.equal(first.outputs.manual, '0');
  assert.equal(github.comments.length, 151);
  assert.ok(github.comments[150].body.endsWith(first.summary.slice(0, -1)));

  // A person's copy of the comment, on an earlier page, is not ours to edit.
  const copy = (github.comments[3].body = github.comments[150].body);
  github.push('feature', { 'c.test.js': jestTest });
  const second = await github.runAction({}, pullRequest);
  assert.equal(Number(second.outputs.changed), Number(first.outputs.changed) + 1);
  assert.equal(github.comments.length, 151);
  assert.match(github.comments[150].body, /c\.test\.js/);
  assert.equal(github.comments[3].body, copy);
});

test('review and check never run the config of the project', async (t) => {
  const config =
    "require('fs').writeFileSync(__dirname + '/ran', '');\nmodule.exports = { testTimeout: Date.now() };\n";
  const github = await withPullRequest(t, { 'jest.config.js': config });
  for (const mode of ['review', 'check']) {
    const { workspace, outputs, log } = await github.runAction({ mode }, pullRequest);
    assert.ok(outputs.scanned > 0, log);
    assert.ok(!existsSync(path.join(workspace, 'ran')));
  }
});

test('review makes no comment to say that there is nothing to say', async (t) => {
  const github = await withPullRequest(t);
  const { status, outputs } = await github.runAction({ command: 'fix' }, pullRequest);
  assert.deepEqual([status, outputs.changed, github.comments], [0, '0', []]);
});

test("with a fork's read-only token, review skips the comment and says why", async (t) => {
  const github = await withPullRequest(t);
  github.isReadOnly = true;
  const { status, summary, stdout } = await github.runAction({}, { ...pullRequest, fork: true });
  assert.deepEqual([status, github.comments], [0, []]);
  assert.match(stdout, /^::notice .*fork gets a read-only token/m);
  assert.match(summary, /b\.test\.js[^]*fork gets a read-only token/);
});

test('a passing fault of the API is waited out, and a lasting one costs only the comment', async (t) => {
  const github = await withPullRequest(t);
  github.faults = [[403, { message: 'API rate limit exceeded' }, { 'x-ratelimit-remaining': '0' }]];
  const limited = await github.runAction({}, pullRequest);
  assert.deepEqual([limited.status, github.comments], [0, []]);
  assert.match(limited.stdout, /403: API rate limit exceeded[^]*comment was skipped: GitHub's API failed/);

  github.faults = [
    [502, Buffer.from('<html>')],
    [429, {}, { 'retry-after': '0' }],
  ];
  await github.runAction({}, pullRequest);
  assert.equal(github.comments.length, 1);
});

test('a file name full of shell and Markdown characters stays a name', async (t) => {
  const name = '-$(touch pwned) `touch pwned`;\'" <img src=x>|*[a](b) ##[error]%0A,.test.js';
  const github = await withPullRequest(t, { [name]: jestTest, 'x\n::add-mask::y.test.js': jestTest });
  const reviewed = await github.runAction({}, pullRequest);
  const unknown = reviewed.stdout.split('\n').filter((line) => !/^(::(warning|notice) |mockmod: |$)/.test(line));
  assert.deepEqual(unknown, []);
  assert.match(reviewed.stdout, /^::warning file=x%0A%3A%3Aadd-mask%3A%3Ay\.test\.js,/m);
  assert.doesNotMatch(github.comments[0].body.replace(/^(`{3,})[^]*?^\1$/gm, ''), /<img|`touch|\[a\]/);

  const applied = await github.runAction({ mode: 'apply', paths: name }, pullRequest);
  assert.equal(applied.status, 0, applied.log);
  assert.match(github.git('show', `feature:${name}`), /vi\.fn/);
  assert.match(github.git('show', 'feature:a.test.js'), /jest\.fn/);
  assert.ok(![reviewed, applied].some(({ workspace }) => existsSync(path.join(workspace, 'pwned'))));
});

test('since works in a shallow checkout', async (t) => {
  const github = await withPullRequest(t);
  const { stdout } = await github.runAction({ since: 'origin/main' }, pullRequest);
  assert.match(stdout, /file=b\.test\.js/);
  assert.doesNotMatch(stdout, /file=a\.test\.js/);
});

test('annotations name files from the top of the repository', async (t) => {
  const inFolder = Object.entries(jestProject).map(([name, text]) => [`web/${name}`, text]);
  const github = await GitHub.start(t, Object.fromEntries(inFolder));
  const { stdout } = await github.runAction({ 'working-directory': 'web' });
  assert.match(stdout, /^::warning file=web\/a\.test\.js,/m);
});

test('a bad input or a run that cannot be made fails the step with the cause', async (t) => {
  const github = await GitHub.start(t, jestProject);
  for (const [inputs, cause] of [
    [{ mode: 'fast' }, /^::error .*`mode` is `fast`/],
    [{ paths: 'missing' }, /^::error .*cannot open missing/],
    [{ rules: 'absent' }, /^::error .*rule folder absent/],
  ]) {
    const { status, stdout } = await github.runAction(inputs);
    assert.equal(status, 1);
    assert.match(stdout, cause);
  }
});
