// Scratch folders, a sample project, and programs to run in them.

import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';

import { root } from '../../../npm/release.mjs';

/** As `cargo build` and `cargo test` leave it. */
export const binary = path.resolve(root, process.env.CARGO_TARGET_DIR ?? 'target', 'debug/mockmod');

export const jestTest =
  "test('calls', () => {\n  const spy = jest.fn();\n  spy();\n  expect(spy).toHaveBeenCalled();\n});\n";

export const manifest = {
  name: 'sample',
  private: true,
  scripts: { test: 'jest' },
  devDependencies: { jest: '^30.0.0' },
};

export const jestProject = { 'package.json': `${JSON.stringify(manifest, null, 2)}\n`, 'a.test.js': jestTest };

/** This process's environment, without what a real job or the user's git config would add. */
export const environment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(GITHUB_|INPUT_|GIT_|NODE_TEST)/.test(name))),
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  no_proxy: [process.env.no_proxy, '127.0.0.1'].filter(Boolean).join(),
};

export function scratch(t, files = {}) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'mockmod-test-')));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  write(folder, files);
  return folder;
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content, { mode: content.startsWith('#!') ? 0o755 : 0o644 });
  }
}

/** Lets this process go on serving while the program runs. */
export function run(program, args, { cwd, env }) {
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) => resolve({ status: error ? error.code : 0, stdout, log: stdout + stderr });
    execFile(program, args, { cwd, env: { ...environment, ...env } }, done).stdin.end();
  });
}

export function git(cwd, ...args) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  return execFileSync('git', [...identity, ...args], { cwd, env: environment, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** Serves on loopback until the test ends. `answer` gives a status, a body and headers. */
export async function serve(t, answer) {
  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const [status, body, replyHeaders] = answer({
      method,
      headers,
      url: new URL(request.url, origin),
      body: await buffer(request),
    });
    response.writeHead(status, replyHeaders).end(Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  return origin;
}
