// Tells mockmod how far Jest has come, and its results, in the shape of `jest --json`.
'use strict';

const { send, store } = require('./notes.cjs');

module.exports = class {
  /** @param {{ numTotalTestSuites: number }} run */
  onRunStart(run) {
    send('start', { files: run.numTotalTestSuites });
  }

  onTestResult() {
    send('file');
  }

  /** @param {unknown} _contexts @param {any} run */
  onRunComplete(_contexts, run) {
    const testResults = run.testResults.map((/** @type {any} */ file) => ({
      name: file.testFilePath,
      status: file.testExecError || file.numFailingTests ? 'failed' : 'passed',
      message: file.failureMessage,
      assertionResults: file.testResults.map((/** @type {any} */ { ancestorTitles, title, status, failureMessages }) => ({
        ancestorTitles,
        title,
        status,
        failureMessages,
      })),
    }));
    store('report', { testResults, snapshot: run.snapshot });
  }
};
