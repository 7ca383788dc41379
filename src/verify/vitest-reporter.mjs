// Tells `mockmod verify` how far Vitest has come, and the errors that its JSON report leaves out.
import { appendFileSync } from 'node:fs';

/** @typedef {{ name?: string, message?: string, VITEST_TEST_PATH?: string }} Thrown */
/** @typedef {{ errors(): Thrown[] }} Block */

/** @param {object} event */
const send = (event) => appendFileSync(String(process.env.MOCKMOD_EVENTS), `${JSON.stringify(event)}\n`);

/** @param {Thrown} error */
const describe = (error) => [error.name, error.message].filter(Boolean).join(': ') || String(error);

export default class {
  /** @param {unknown[]} files */
  onTestRunStart(files) {
    send({ event: 'start', files: files.length });
  }

  /** @param {Block & { moduleId: string, children: { allSuites(): Iterable<Block> } }} file */
  onTestModuleEnd(file) {
    const [error] = [file, ...file.children.allSuites()].flatMap((block) => block.errors());
    if (error) send({ event: 'file-error', path: file.moduleId, message: describe(error) });
    send({ event: 'file' });
  }

  /**
   * @param {unknown} _files
   * @param {Thrown[]} errors
   */
  onTestRunEnd(_files, errors) {
    for (const error of errors) send({ event: 'unhandled', path: error.VITEST_TEST_PATH, message: describe(error) });
  }
}
