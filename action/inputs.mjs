// The Action's inputs and the event that started it, checked once.

import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

import { variable } from './runner.mjs';

/** @typedef {ReturnType<typeof readInputs>} Inputs */

/** @param {string} name */
const input = (name) => (process.env[`INPUT_${name.toUpperCase()}`] ?? '').trim();

/** @param {string} name */
function lines(name) {
  const all = input(name).split('\n');
  return all.map((line) => line.trim()).filter(Boolean);
}

/**
 * @template {string} Choice
 * @param {string} name
 * @param {Choice[]} choices
 */
function oneOf(name, choices) {
  const choice = choices.find((each) => each === input(name));
  if (!choice)
    throw new Error(`the input \`${name}\` is \`${input(name)}\`, but must be one of: ${choices.join(', ')}`);
  return choice;
}

export function readInputs() {
  const workspace = variable('GITHUB_WORKSPACE');
  const cwd = path.resolve(workspace, input('working-directory'));
  if (!existsSync(cwd)) throw new Error(`the input \`working-directory\` names ${cwd}, which does not exist`);
  const command = oneOf('command', ['migrate', 'fix']);
  return {
    mode: oneOf('mode', ['review', 'check', 'apply']),
    /** The words after `mockmod` that say what it does. */
    task: command === 'fix' ? [command] : [command, '--to', oneOf('to', ['vitest', 'jest'])],
    cwd,
    paths: lines('paths'),
    rules: lines('rules'),
    since: input('since'),
    pullRequestBranch: input('pull-request-branch'),
    token: input('token'),
    version: input('version').replace(/^v/, ''),
    checksum: input('checksum').toLowerCase(),
    binary: input('binary') && path.resolve(workspace, input('binary')),
    pullRequest: pullRequest(),
  };
}

/** @returns {{ number: number, branch: string, isFork: boolean } | undefined} */
function pullRequest() {
  const found = JSON.parse(readFileSync(variable('GITHUB_EVENT_PATH'), 'utf8')).pull_request;
  if (!found) return undefined;
  // A fork that has been deleted leaves no repository.
  const isFork = found.head.repo?.full_name !== variable('GITHUB_REPOSITORY');
  return { number: found.number, branch: found.head.ref, isFork };
}
