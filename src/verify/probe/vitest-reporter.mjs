// Tells mockmod how far Vitest has come, and the errors that its JSON report leaves out.
import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { send } from './notes.cjs';

/** @typedef {{ name?: string, message?: string, stack?: string, cause?: Thrown, VITEST_TEST_PATH?: string }} Thrown */
/** @typedef {{ errors(): Thrown[] }} Block */

/** @param {Thrown} error @returns {string} */
function describe(error) {
  const headline = [error.name, error.message].filter(Boolean).join(': ') || String(error);
  return [headline, `    at ${error.stack}`, error.cause ? describe(error.cause) : ''].join('\n');
}

export default class {
  /** @param {{ config: any, projects: { config: any, vite: any }[] }} vitest */
  onInit({ config, projects }) {
    const { enabled, reportsDirectory } = config.coverage ?? {};
    // Vitest has emptied this folder by now, unless it was told not to.
    const isEmpty = () => !existsSync(reportsDirectory) || readdirSync(reportsDirectory).every((name) => name.startsWith('.tmp'));
    if (enabled && isEmpty()) send('makes', { path: reportsDirectory });
    const setup = fileURLToPath(new URL('vitest-setup.mjs', import.meta.url));
    for (const project of projects.filter((it) => !it.config.browser?.enabled)) {
      project.config.setupFiles.unshift(setup);
      project.vite.config.server.fs.allow.push(setup);
    }
  }

  /** @param {unknown[]} files */
  onTestRunStart(files) {
    send('start', { files: files.length });
  }

  /** @param {Block & { moduleId: string, children: { allSuites(): Iterable<Block> } }} file */
  onTestModuleEnd(file) {
    const [error] = [file, ...file.children.allSuites()].flatMap((block) => block.errors());
    if (error) send('file-error', { path: file.moduleId, message: describe(error) });
    send('file');
  }

  /**
   * @param {unknown} _files
   * @param {Thrown[]} errors
   */
  onTestRunEnd(_files, errors) {
    for (const error of errors) send('unhandled', { path: error.VITEST_TEST_PATH, message: describe(error) });
  }
}
