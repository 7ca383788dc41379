// Has Vitest run once, to its end, with our reporters.
'use strict';

const { join } = require('path');
const { newFile, orders } = require('./notes.cjs');

const DROPPED = /^(-w|-u|--(no-)?(watch|run|ui|update|bail|outputFile(\.json)?))(=|$)/;
const TAKES_VALUE = /^--(bail|outputFile(\.json)?)$/;
const ENABLES_COVERAGE = /^--(no-)?coverage(\.enabled)?(=|$)/;

/** @param {string[]} words */
const runsTests = (words) => words[0] !== 'list' && !words.some((word) => /^--(version|help|clearCache|merge-?reports)/i.test(word));

/** @param {string[]} words */
function observed(words) {
  const isDropped = (/** @type {string} */ word, /** @type {number} */ index) =>
    DROPPED.test(word) ||
    TAKES_VALUE.test(words[index - 1]) ||
    (index === 0 && /^(run|watch|dev)$/.test(word)) ||
    (orders.skipsCoverage && ENABLES_COVERAGE.test(word));
  const [first, ...rest] = words.filter((word, index) => !isDropped(word, index));
  const reporters = ['default', 'json', join(__dirname, 'vitest-reporter.mjs')].map((name) => `--reporter=${name}`);
  const part = [...(orders.skipsCoverage ? ['--coverage.enabled=false'] : []), ...(orders.only ?? [])];
  const ours = [...reporters, `--outputFile.json=${newFile('report')}`, '--bail=0', ...part];
  return first === 'related' ? [first, '--run', ...ours, ...rest] : ['run', ...ours, ...(first ? [first] : []), ...rest];
}

module.exports = { observed, runsTests };
