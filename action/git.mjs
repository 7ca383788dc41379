// The checkout, which as a rule holds one commit: for a pull request, a merge that belongs to no branch.

import { run, variable } from './runner.mjs';

const AUTHOR = { name: 'github-actions[bot]', email: '41898282+github-actions[bot]@users.noreply.github.com' };

export class Checkout {
  #cwd;
  #token;

  /** @param {{ cwd: string, token: string }} inputs */
  constructor({ cwd, token }) {
    this.#cwd = cwd;
    this.#token = token;
  }

  /** Fetches all history and every branch, if the checkout is shallow. */
  deepen() {
    if (this.#isShallow())
      this.#remote(['fetch', '--no-tags', '--unshallow', 'origin', '+refs/heads/*:refs/remotes/origin/*']);
  }

  /** @param {string} branch */
  switchToTipOf(branch) {
    this.#git(['checkout', '--detach', this.#fetch(branch)]);
    return branch;
  }

  branch() {
    const branch = this.#git(['branch', '--show-current']);
    if (!branch)
      throw new Error('`apply` needs a branch, but none is checked out; name one as `ref` of actions/checkout');
    return branch;
  }

  /**
   * The file as it was committed, or nothing if it was not.
   * @param {string} file from the working directory
   */
  committed(file) {
    const { status, stdout } = run('git', ['cat-file', 'blob', `HEAD:./${file}`], { cwd: this.#cwd, accept: [0, 128] });
    return status === 0 ? stdout : undefined;
  }

  /**
   * Commits these files and no others, whatever earlier steps have left or staged.
   * @param {string[]} files from the working directory
   * @param {string} message
   */
  commit(files, message) {
    const listed = ['--pathspec-from-file=-', '--pathspec-file-nul'];
    const input = files.join('\0');
    this.#git(['add', '--all', '--force', ...listed], { input });
    const settings = { 'user.name': AUTHOR.name, 'user.email': AUTHOR.email };
    this.#git(['commit', '--message', message, ...listed], { input, settings });
  }

  /** @param {string} branch */
  push(branch) {
    this.#remote(['push', 'origin', `HEAD:refs/heads/${branch}`]);
    return this.#git(['rev-parse', 'HEAD']);
  }

  /**
   * Puts HEAD in place of what an earlier run pushed to `branch`, unless the two hold the same files.
   * @param {string} branch
   */
  replace(branch) {
    if (!this.#remote(['ls-remote', 'origin', `refs/heads/${branch}`])) return this.push(branch);
    const tip = this.#fetch(branch);
    const [tree, committer] = this.#git(['show', '--no-patch', '--format=%T%n%ce', tip]).split('\n');
    if (tree === this.#git(['rev-parse', 'HEAD^{tree}'])) return undefined;
    if (committer !== AUTHOR.email) {
      throw new Error(
        `the branch ${branch} has someone else's commit, which would be lost; merge or delete the branch`,
      );
    }
    this.#remote(['push', `--force-with-lease=refs/heads/${branch}:${tip}`, 'origin', `HEAD:refs/heads/${branch}`]);
    return this.#git(['rev-parse', 'HEAD']);
  }

  #isShallow() {
    return this.#git(['rev-parse', '--is-shallow-repository']) === 'true';
  }

  /** @param {string} branch */
  #fetch(branch) {
    this.#remote(['fetch', '--no-tags', ...(this.#isShallow() ? ['--depth=1'] : []), 'origin', `refs/heads/${branch}`]);
    return this.#git(['rev-parse', 'FETCH_HEAD']);
  }

  /**
   * With the credentials that actions/checkout kept, or else the token.
   * @param {string[]} args
   */
  #remote(args) {
    const server = `${variable('GITHUB_SERVER_URL')}/`;
    const kept = run('git', ['config', '--get-urlmatch', 'http.extraheader', server], {
      cwd: this.#cwd,
      accept: [0, 1],
    });
    const header = `Authorization: Basic ${btoa(`x-access-token:${this.#token}`)}`;
    return this.#git(args, { settings: kept.stdout || !this.#token ? {} : { [`http.${server}.extraheader`]: header } });
  }

  /**
   * Settings go through the environment, where other processes cannot read them. No hook runs.
   * @param {string[]} args
   * @param {{ input?: string, settings?: Record<string, string> }} [options]
   */
  #git(args, { input, settings } = {}) {
    /** @type {Record<string, string>} */
    const env = { GIT_LITERAL_PATHSPECS: '1', GIT_TERMINAL_PROMPT: '0' };
    let count = Number(process.env.GIT_CONFIG_COUNT ?? 0);
    for (const [key, value] of Object.entries({ 'core.hooksPath': '/dev/null', ...settings })) {
      env[`GIT_CONFIG_KEY_${count}`] = key;
      env[`GIT_CONFIG_VALUE_${count}`] = value;
      count += 1;
    }
    return run('git', args, { cwd: this.#cwd, input, env: { ...env, GIT_CONFIG_COUNT: String(count) } }).stdout.trim();
  }
}
