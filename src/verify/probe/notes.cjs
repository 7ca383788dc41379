// What mockmod asks of the probe, and what the probe tells it. Both pass through this file's temporary folder, since
// a task runner may drop variables.
'use strict';

// A test may stub these later.
const { randomBytes } = require('crypto');
const { appendFileSync, writeFileSync } = require('fs');
const { join } = require('path');

const { stringify } = JSON;
const { pid } = process;
const start = `${pid}-${randomBytes(4).toString('hex')}`;
let filesNamed = 0;

/**
 * @type {{ root: string, only: string[] | null, skipsCoverage: boolean, watched: string[], wantsResolutions: boolean }}
 * `Orders` in probe.rs explains them.
 */
const orders = require(join(__dirname, 'orders.json'));

/** @param {string} event @param {object} [fields] */
function send(event, fields) {
  appendFileSync(join(__dirname, 'events.jsonl'), `${stringify({ event, pid, ...fields })}\n`);
}

/** A file that no other process or thread writes. @param {string} kind */
function newFile(kind) {
  filesNamed += 1;
  return join(__dirname, `${kind}-${start}-${filesNamed}.json`);
}

/** @param {string} kind @param {object} content */
function store(kind, content) {
  writeFileSync(newFile(kind), stringify(content));
}

module.exports = { newFile, orders, send, store };
