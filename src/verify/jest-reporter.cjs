// Tells `mockmod verify` how far Jest has come.
'use strict';

const { appendFileSync } = require('fs');

/** @param {object} event */
const send = (event) => appendFileSync(String(process.env.MOCKMOD_EVENTS), `${JSON.stringify(event)}\n`);

module.exports = class {
  /** @param {{ numTotalTestSuites: number }} run */
  onRunStart(run) {
    send({ event: 'start', files: run.numTotalTestSuites });
  }

  onTestResult() {
    send({ event: 'file' });
  }
};
