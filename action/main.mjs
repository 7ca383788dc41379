// The Action's three modes. The reports are the binary's own.

import { createHash } from 'node:crypto';
import path from 'node:path';

import { Api, ApiError } from './api.mjs';
import { obtainBinary } from './binary.mjs';
import { Checkout } from './git.mjs';
import { readInputs } from './inputs.mjs';
import { refreshLockFiles } from './lock-files.mjs';
import { addToSummary, annotate, describe, log, run, setOutputs, variable } from './runner.mjs';

/** @typedef {import('./inputs.mjs').Inputs} Inputs */
/** @typedef {(format: string, ...flags: string[]) => string} Mockmod */
/** @typedef {{ files: { path: string }[], summary: { scanned: number, changed: number, manual: number } }} Report */

async function main() {
  const inputs = readInputs();
  const binary = await obtainBinary(inputs);
  const choice = [
    ...inputs.rules.map((folder) => `--rules=${folder}`),
    ...(inputs.since ? [`--since=${inputs.since}`] : []),
  ];
  /** @type {Mockmod} */
  const mockmod = (format, ...flags) => {
    const args = [...inputs.task, `--format=${format}`, ...flags, ...choice, ...inputs.paths.map(notAFlag)];
    const { stdout, stderr } = run(binary, args, { cwd: inputs.cwd, accept: [0, 1] });
    log(stderr);
    return stdout;
  };
  if (inputs.since) new Checkout(inputs).deepen();

  if (inputs.mode === 'review') return review(inputs, mockmod);
  if (inputs.mode === 'check') return check(mockmod);
  if (!inputs.pullRequest?.isFork) return apply(inputs, mockmod);
  tell('This pull request comes from a fork, which the Action cannot push to, so it only checks.');
  return check(mockmod);
}

/** @param {string} file */
function notAFlag(file) {
  return file.startsWith('-') ? `./${file}` : file;
}

/**
 * In the summary too, since the annotations may have used up the ten that GitHub shows.
 * @param {string} sentence
 */
function tell(sentence) {
  annotate('notice', sentence);
  addToSummary(`> ${sentence}\n`);
}

/**
 * Gives the annotations, the summary and the outputs of a run that `flags` keep from writing.
 * @param {Mockmod} mockmod
 * @param {string[]} flags
 */
function preview(mockmod, ...flags) {
  /** @type {Report} */
  const { summary } = JSON.parse(mockmod('json', ...flags));
  setOutputs(summary);
  process.stdout.write(mockmod('github', ...flags));
  const markdown = mockmod('markdown', ...flags);
  addToSummary(markdown);
  return { markdown, isClean: summary.changed === 0 && summary.manual === 0 };
}

/** @param {Mockmod} mockmod */
function check(mockmod) {
  if (preview(mockmod, '--check', '--no-exec').isClean) return;
  log('The check failed: changes are pending, or a place needs a person. The summary has each.');
  process.exitCode = 1;
}

/**
 * @param {Inputs} inputs
 * @param {Mockmod} mockmod
 */
async function review({ pullRequest, token, task, cwd, paths }, mockmod) {
  const { markdown, isClean } = preview(mockmod, '--dry-run', '--no-exec');
  if (!pullRequest) return log('No comment was made, since this event is no pull request.');
  // Steps that review different things each keep a comment of their own.
  const subject = JSON.stringify([task, path.relative(variable('GITHUB_WORKSPACE'), cwd), paths]);
  const marker = `<!-- mockmod ${createHash('sha256').update(subject).digest('hex').slice(0, 12)} -->`;
  try {
    await new Api(token).comment({ number: pullRequest.number, marker, text: markdown, onlyUpdate: isClean });
  } catch (error) {
    log(describe(error));
    let cause = "GitHub's API failed, as the log shows";
    if (error instanceof ApiError && error.lacksPermission) {
      cause = pullRequest.isFork
        ? 'a pull request from a fork gets a read-only token'
        : 'the token lacks `pull-requests: write`, or the conversation is locked';
    }
    tell(`The comment was skipped: ${cause}.`);
  }
}

/**
 * @param {Inputs} inputs
 * @param {Mockmod} mockmod
 */
async function apply(inputs, mockmod) {
  const checkout = new Checkout(inputs);
  const branch = inputs.pullRequest ? checkout.switchToTipOf(inputs.pullRequest.branch) : checkout.branch();
  const head = inputs.pullRequestBranch;
  if (head === branch) throw new Error(`the input \`pull-request-branch\` must name another branch than ${branch}`);

  /** @type {Report} */
  const { files, summary } = JSON.parse(mockmod('json', '--dry-run'));
  setOutputs(summary);
  process.stdout.write(mockmod('github', '--dry-run', '--quiet'));
  const markdown = mockmod('markdown');
  addToSummary(markdown);
  if (files.length === 0) return log('Nothing changed, so there is no commit.');

  const changed = files.map((file) => file.path);
  const title = `Run mockmod ${inputs.task.join(' ')}`;
  checkout.commit([...changed, ...refreshLockFiles(changed, inputs.cwd, checkout)], title);
  const commit = head ? checkout.replace(head) : checkout.push(branch);
  if (commit) setOutputs({ commit });
  log(commit ? `Pushed ${commit} to ${head || branch}.` : `${head} already has these changes.`);
  if (!head) return;
  try {
    setOutputs({
      'pull-request': await new Api(inputs.token).openPullRequest({ head, base: branch, title, body: markdown }),
    });
  } catch (error) {
    if (!(error instanceof ApiError && error.lacksPermission)) throw error;
    const needs = '`pull-requests: write`, and the setting that lets GitHub Actions create pull requests';
    throw new Error(`${head} was pushed, but opening a pull request needs ${needs}`, { cause: error });
  }
}

await main().catch((error) => {
  annotate('error', describe(error));
  process.exitCode = 1;
});
