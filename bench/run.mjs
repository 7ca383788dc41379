// Times a dry run of the whole migration beside ast-grep's bare rename. Usage: npm run bench [-- FOLDER]
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { TESTS_PER_FILE, generate } from './generate.mjs';
import { fastest, findMockmod, measure, shown } from './timing.mjs';

const AST_GREP = '@ast-grep/cli@0.51.1';
const MORE_RULES = join(import.meta.dirname, 'rules');
const scratch = mkdtempSync(join(tmpdir(), 'mockmod-bench-'));

/** The native binary, so that no start of Node is timed. */
function installAstGrep() {
  const flags = ['--prefix', scratch, '--ignore-scripts', '--no-audit', '--no-fund', '--silent'];
  execFileSync('npm', ['install', ...flags, AST_GREP], { stdio: 'inherit' });
  const builds = ['', '-gnu', '-musl'].map((libc) => `@ast-grep/cli-${process.platform}-${process.arch}${libc}/ast-grep`);
  const binary = builds.map((build) => join(scratch, 'node_modules', build)).find(existsSync);
  if (!binary) throw new Error(`${AST_GREP} has no build for this platform`);
  return binary;
}

const mockmod = findMockmod();
const astGrep = installAstGrep();

/** @param {string} folder @param {string[]} flags */
const migrate = (folder, ...flags) => () =>
  measure(mockmod, ['migrate', '--to', 'vitest', '--dry-run', '--format', 'diff', '--no-exec', ...flags], folder);

/** The rename writes, so each run gets a copy. @param {string} folder @param {string[]} flags */
const rename = (folder, ...flags) => () => {
  const copy = join(scratch, 'copy');
  rmSync(copy, { recursive: true, force: true });
  cpSync(folder, copy, { recursive: true, filter: (path) => !['node_modules', '.git'].includes(basename(path)) });
  return measure(astGrep, ['run', '-p', 'jest.$M', '-r', 'vi.$M', '-U', ...flags], copy);
};

/** @param {string} title @param {string} folder */
async function compare(title, folder) {
  const contenders = [migrate(folder), rename(folder), rename(folder, '-l', 'ts'), migrate(folder, '--rules', MORE_RULES)];
  const [ours, theirs, forOneLanguage, withMore] = await fastest(...contenders);
  const ratio = (/** @type {typeof ours} */ one, /** @type {typeof ours} */ other) => (one.seconds / other.seconds).toFixed(2);
  console.log(`${title}\n  mockmod           ${shown(ours)}`);
  console.log(`  ast-grep          ${shown(theirs)}; ratio ${ratio(ours, theirs)}`);
  console.log(`  ast-grep -l ts    ${shown(forOneLanguage)}; ratio ${ratio(ours, forOneLanguage)}`);
  console.log(`  20 more patterns  ${shown(withMore)}; ${ratio(withMore, ours)} times as long`);
}

/** @param {Parameters<typeof generate>[1]} size */
function generated(size) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  generate(folder, size);
  return folder;
}

/** @param {string} title @param {(times: number) => Parameters<typeof generate>[1]} size */
async function growth(title, size) {
  const [small, large] = await fastest(migrate(generated(size(1))), migrate(generated(size(10))));
  const factor = (large.seconds / small.seconds).toFixed(1);
  console.log(`${title}\n  once       ${shown(small)}\n  ten times  ${shown(large)}\n  growth     ${factor}`);
}

try {
  const [folder] = process.argv.slice(2);
  if (folder) {
    await compare(folder, resolve(process.env.INIT_CWD ?? '.', folder));
  } else {
    await compare('500 generated test files of 20 KB', generated({ files: 500 }));
    await growth('500 test files', (times) => ({ files: 500 * times }));
    await growth('500 test files that all import one barrel file', (times) => ({ files: 500 * times, barrel: true }));
    await growth('One test file of 0.7 MB', (times) => ({ files: 1, tests: TESTS_PER_FILE * 35 * times }));
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
