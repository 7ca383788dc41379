// A stand-in for GitHub on loopback: one bare repository, the API calls that the Action makes, and a runner.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import path from 'node:path';

import { parse } from 'yaml';

import { root } from '../../../npm/release.mjs';
import { binary, environment, git, run, scratch, serve, write } from './scratch.mjs';

export const action = parse(readFileSync(path.join(root, 'action.yml'), 'utf8'));

const REPOSITORY = 'team/app';
const TOKEN = 'job-token';
const BOT = { type: 'Bot', login: 'github-actions[bot]' };
const FORBIDDEN = [403, { message: 'Resource not accessible by integration' }];

export class GitHub {
  comments = [];
  pulls = [];
  /** Release files, by the path of their address. */
  downloads = {};
  /** Replies that the API gives first, one a request. */
  faults = [];
  isReadOnly = false;

  static async start(t, files) {
    const github = new GitHub();
    github.folder = scratch(t);
    github.bare = path.join(github.folder, `${REPOSITORY}.git`);
    github.clone = path.join(github.folder, 'clone');
    git(github.folder, 'init', '--bare', '--initial-branch=main', github.bare);
    git(github.folder, 'clone', github.bare, github.clone);
    github.push('main', files);
    github.origin = await serve(t, (request) => github.#answer(request));
    return github;
  }

  /** A person's commit on top of `branch`, which starts from main if it is new. */
  push(branch, files) {
    git(this.clone, 'fetch');
    const start = [branch, 'main'].find((name) => git(this.bare, 'branch', '--list', name));
    if (start) git(this.clone, 'checkout', '--detach', `origin/${start}`);
    write(this.clone, files);
    git(this.clone, 'add', '--all');
    git(this.clone, 'commit', '--message', 'Change files');
    git(this.clone, 'push', 'origin', `HEAD:refs/heads/${branch}`);
  }

  git(...args) {
    return git(this.bare, ...args);
  }

  /** Runs the Action for a push to main, or for a pull request from `branch`, in a checkout of one commit. */
  async runAction(inputs, { branch, fork, env, prepare } = {}) {
    const job = mkdtempSync(path.join(this.folder, 'job-'));
    const workspace = path.join(job, 'workspace');
    const head = { ref: branch, repo: { full_name: fork ? 'visitor/app' : REPOSITORY } };
    write(job, { event: JSON.stringify(branch ? { pull_request: { number: 7, head } } : {}), output: '', summary: '' });
    git(job, 'init', workspace);
    git(workspace, 'fetch', '--depth=1', `file://${this.bare}`, branch ? this.#merge(branch) : 'refs/heads/main');
    git(workspace, 'checkout', ...(branch ? ['--detach'] : ['-B', 'main']), 'FETCH_HEAD');
    git(workspace, 'remote', 'add', 'origin', `${this.origin}/${REPOSITORY}.git`);
    prepare?.(workspace);

    const given = { token: TOKEN, binary, ...inputs };
    const unknown = Object.keys(given).find((name) => !action.inputs[name]);
    if (unknown) throw new Error(`action.yml has no input ${unknown}`);
    const variables = Object.entries(action.inputs).map(([name, input]) => [
      `INPUT_${name.toUpperCase()}`,
      given[name] ?? input.default ?? '',
    ]);
    const done = await run(process.execPath, [path.join(root, action.runs.main)], {
      cwd: workspace,
      env: {
        ...Object.fromEntries(variables),
        CI: 'true',
        GITHUB_ACTION_REPOSITORY: 'tools/mockmod',
        GITHUB_API_URL: `${this.origin}/api`,
        GITHUB_EVENT_PATH: path.join(job, 'event'),
        GITHUB_OUTPUT: path.join(job, 'output'),
        GITHUB_REPOSITORY: REPOSITORY,
        GITHUB_SERVER_URL: this.origin,
        GITHUB_STEP_SUMMARY: path.join(job, 'summary'),
        GITHUB_WORKSPACE: workspace,
        RUNNER_TEMP: job,
        ...env,
      },
    });
    const read = (name) => readFileSync(path.join(job, name), 'utf8');
    const outputs = Object.fromEntries([...read('output').matchAll(/^(.+?)=(.*)$/gm)].map((match) => match.slice(1)));
    return { ...done, outputs, summary: read('summary'), workspace };
  }

  #merge(branch) {
    git(this.clone, 'fetch');
    git(this.clone, 'checkout', '--detach', 'origin/main');
    git(this.clone, 'merge', '--no-ff', '--no-edit', `origin/${branch}`);
    git(this.clone, 'push', '--force', 'origin', 'HEAD:refs/pull/7/merge');
    return 'refs/pull/7/merge';
  }

  #answer(request) {
    const { pathname } = request.url;
    if (pathname.startsWith('/api/')) return this.faults.shift() ?? this.#api(request);
    if (pathname.startsWith(`/${REPOSITORY}.git/`)) return this.#smartHttp(request);
    return this.downloads[pathname] ? [200, this.downloads[pathname]] : [404, {}];
  }

  #api({ method, url, headers, body }) {
    if (headers.authorization !== `Bearer ${TOKEN}`) return [401, { message: 'Bad credentials' }];
    if (url.pathname === '/api/user' || (method !== 'GET' && this.isReadOnly)) return FORBIDDEN;
    const fields = method === 'GET' ? Object.fromEntries(url.searchParams) : JSON.parse(body);
    if (fields.body?.length > 65_536)
      return [422, { message: 'Validation Failed', errors: [{ message: 'Body is too long' }] }];
    const id = Number(url.pathname.split('/').at(-1));
    const add = (list, item) => [201, list[list.push({ id: list.length, number: list.length, ...item }) - 1]];
    switch (`${method} ${url.pathname.replace(`/api/repos/${REPOSITORY}`, '').replace(/\d+$/, 'ID')}`) {
      case 'GET /issues/7/comments':
        return page(this.comments, url);
      case 'POST /issues/7/comments':
        return add(this.comments, { ...fields, user: BOT });
      case 'PATCH /issues/comments/ID':
        return [200, Object.assign(this.comments[id], fields)];
      case 'GET /pulls':
        return page(
          this.pulls.filter(({ head, base }) => fields.head === `team:${head}` && fields.base === base),
          url,
        );
      case 'POST /pulls':
        return add(this.pulls, fields);
      case 'PATCH /pulls/ID':
        return [200, Object.assign(this.pulls[id], fields)];
      default:
        return [404, { message: 'Not Found' }];
    }
  }

  #smartHttp({ method, url, headers, body }) {
    if (headers.authorization !== `Basic ${btoa(`x-access-token:${TOKEN}`)}`) return [401, {}];
    if (this.isReadOnly && url.href.includes('receive-pack')) return FORBIDDEN;
    const env = {
      ...environment,
      CONTENT_TYPE: headers['content-type'],
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROJECT_ROOT: this.folder,
      GIT_PROTOCOL: headers['git-protocol'],
      HTTP_CONTENT_ENCODING: headers['content-encoding'],
      PATH_INFO: url.pathname,
      QUERY_STRING: url.search.slice(1),
      REMOTE_USER: 'job',
      REQUEST_METHOD: method,
    };
    const { stdout } = spawnSync('git', ['http-backend'], { env, input: body });
    const end = stdout.indexOf('\r\n\r\n');
    return [
      200,
      stdout.subarray(end + 4),
      { 'content-type': stdout.toString('latin1', 0, end).match(/Content-Type: (.*)/)[1] },
    ];
  }
}

function page(items, url) {
  const size = Math.min(url.searchParams.get('per_page') ?? 30, 100);
  const number = Number(url.searchParams.get('page') ?? 1);
  url.searchParams.set('page', number + 1);
  const headers = number * size < items.length ? { link: `<${url}>; rel="next"` } : {};
  return [200, items.slice((number - 1) * size, number * size), headers];
}
