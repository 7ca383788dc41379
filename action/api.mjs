// The part of GitHub's REST API that keeps one comment, or one pull request, up to date.

import { setTimeout as sleep } from 'node:timers/promises';

import { variable } from './runner.mjs';

const TRIES = 3;
const LONGEST_WAIT_SECONDS = 60;

export class ApiError extends Error {
  /**
   * @param {string} request
   * @param {Response} response
   * @param {string} reason
   */
  constructor(request, { status, headers }, reason) {
    super(`GitHub answered ${request} with ${status}: ${reason}`);
    // A rate limit has the status 403 too.
    const isLimit =
      headers.has('retry-after') || headers.get('x-ratelimit-remaining') === '0' || /rate limit/i.test(reason);
    this.lacksPermission = status === 403 && !isLimit;
  }
}

export class Api {
  #token;
  #origin = variable('GITHUB_API_URL');
  #repository = `${this.#origin}/repos/${variable('GITHUB_REPOSITORY')}`;

  /** @param {string} token */
  constructor(token) {
    this.#token = token;
  }

  /**
   * @param {{ number: number, marker: string, text: string, onlyUpdate: boolean }} comment
   */
  async comment({ number, marker, text, onlyUpdate }) {
    const body = `${marker}\n${text}`;
    const comments = `${this.#repository}/issues/${number}/comments`;
    for await (const earlier of this.#list(`${comments}?per_page=100`)) {
      if (!earlier.body?.startsWith(marker) || !(await this.#isUs(earlier.user))) continue;
      if (earlier.body !== body)
        await this.#send('PATCH', `${this.#repository}/issues/comments/${earlier.id}`, { body });
      return;
    }
    if (!onlyUpdate) await this.#send('POST', comments, { body });
  }

  /**
   * @param {{ head: string, base: string, title: string, body: string }} request
   * @returns {Promise<number>}
   */
  async openPullRequest(request) {
    const [owner] = variable('GITHUB_REPOSITORY').split('/');
    const pulls = `${this.#repository}/pulls`;
    const query = new URLSearchParams({ state: 'open', head: `${owner}:${request.head}`, base: request.base });
    const [open] = (await this.#send('GET', `${pulls}?${query}`)).data;
    const sent = open
      ? this.#send('PATCH', `${pulls}/${open.number}`, { body: request.body })
      : this.#send('POST', pulls, request);
    return (await sent).data.number;
  }

  /**
   * Anyone can write the marker. A job's own token cannot ask who it is, but it is always a bot.
   * @param {{ type: string, login: string } | null} user
   */
  async #isUs(user) {
    if (!user) return false;
    if (user.type === 'Bot') return true;
    const own = await this.#send('GET', `${this.#origin}/user`).catch(() => undefined);
    return own?.data.login === user.login;
  }

  /** @param {string} first */
  async *#list(first) {
    /** @type {string | undefined} */
    let url = first;
    // The token goes to no other address.
    while (url?.startsWith(`${this.#origin}/`)) {
      const { data, headers } = await this.#send('GET', url);
      yield* data;
      url = headers.get('link')?.match(/<([^>]+)>;\s*rel="next"/)?.[1];
    }
  }

  /**
   * @param {'GET' | 'POST' | 'PATCH'} method
   * @param {string} url
   * @param {object} [body]
   * @returns {Promise<{ data: any, headers: Headers }>}
   */
  async #send(method, url, body) {
    const headers = {
      accept: 'application/vnd.github+json',
      authorization: `Bearer ${this.#token}`,
      'content-type': 'application/json',
      'user-agent': 'mockmod',
      'x-github-api-version': '2022-11-28',
    };
    for (let tries = 1; ; tries += 1) {
      const response = await fetch(url, {
        method,
        headers,
        body: JSON.stringify(body),
        signal: AbortSignal.timeout(30_000),
      });
      if (response.ok) return { data: await response.json(), headers: response.headers };
      const reason = await reasonOf(response);
      // A POST that failed on GitHub's side may have taken effect, and must not do so twice.
      const mayRepeat = response.status >= 500 && method !== 'POST';
      const wait = Number(response.headers.get('retry-after') ?? (mayRepeat ? tries : Infinity));
      if (tries === TRIES || !(wait <= LONGEST_WAIT_SECONDS)) {
        throw new ApiError(`${method} ${new URL(url).pathname}`, response, reason);
      }
      await sleep(wait * 1000);
    }
  }
}

/** @param {Response} response */
async function reasonOf(response) {
  /** @type {any} */
  const reply = await response.json().catch(() => ({ message: response.statusText }));
  const details = Array.isArray(reply?.errors) ? reply.errors : [];
  return [reply, ...details].map((each) => each?.message ?? each?.code ?? each).join('; ');
}
