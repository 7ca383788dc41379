// Times a suite's own `npm test` beside `mockmod verify --record`, which observes it.
// Usage: npm run bench:observing [-- FOLDER]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { generate } from './generate.mjs';
import { fastest, findMockmod, measure } from './timing.mjs';

const FILES = 60;
const mockmod = findMockmod();
process.env.CI = 'true';

/** @param {string} title @param {string} folder */
async function compare(title, folder) {
  const [plain, observed] = await fastest(
    () => measure('npm', ['test'], folder),
    () => measure(mockmod, ['verify', '--record'], folder),
  );
  const figures = [plain.seconds, observed.seconds, observed.seconds / plain.seconds].map((it) => it.toFixed(2));
  console.log(`${title}\n  plain     ${figures[0]} s\n  observed  ${figures[1]} s\n  ratio     ${figures[2]}`);
}

/** A suite that fails early would be timed as a fast one. @param {string} folder @param {string[]} packages */
function installAndCheck(folder, packages) {
  const flags = ['--save-dev', '--ignore-scripts', '--no-audit', '--no-fund', '--silent'];
  execFileSync('npm', ['install', ...flags, ...packages], { cwd: folder, stdio: 'inherit' });
  execFileSync('npm', ['test'], { cwd: folder, stdio: 'ignore' });
}

const [given] = process.argv.slice(2);
if (given) {
  await compare(given, resolve(process.env.INIT_CWD ?? '.', given));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'mockmod-bench-'));
  try {
    generate(folder, { files: FILES });
    const presets = [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'];
    writeFileSync(join(folder, 'babel.config.json'), JSON.stringify({ presets }));
    installAndCheck(folder, ['@babel/preset-env@7', '@babel/preset-typescript@7']);
    await compare(`${FILES} generated test files under Jest`, folder);
    execFileSync(mockmod, ['migrate', '--to', 'vitest'], { cwd: folder, stdio: 'ignore' });
    installAndCheck(folder, []);
    await compare('The same under Vitest', folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
