// Sees what Jest was started with, and has it run once, to its end, with our reporter beside the project's.
'use strict';

const { existsSync, statSync } = require('fs');
const { dirname, join, resolve, sep } = require('path');
const { orders, send } = require('./notes.cjs');

/** @param {string} text */
const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, String.raw`\$&`);

/** What `--config` holds or names, as JSON that is true of any checkout. A launcher may delete its file afterwards.
 * @param {unknown} config */
function inlined(config) {
  if (typeof config !== 'string') return undefined;
  const file = config.trim().startsWith('{') ? undefined : resolve(config);
  try {
    const settings = file ? statSync(file).isFile() && require(file) : JSON.parse(config);
    const { rootDir = '.', ...rest } = settings.default ?? settings;
    const root = resolve(file ? dirname(file) : '.', rootDir);
    if (root !== process.cwd()) return JSON.stringify({ rootDir: root, ...rest });
    return JSON.stringify(rest, (_, value) => (typeof value === 'string' ? value.replace(root + sep, '<rootDir>/') : value));
  } catch {
    return undefined; // Only Jest can load it, so it stays a file.
  }
}

/** @param {{ globalConfig: any, configs: any[] }} read */
function observed(read) {
  const { globalConfig, configs } = read;
  const reporters = [...(globalConfig.reporters ?? [['default', {}]]), [join(__dirname, 'jest-reporter.cjs'), {}]];
  const once = { watch: false, watchAll: false, bail: 0, forceExit: true, ci: true, updateSnapshot: 'none' };
  const whole = { ...globalConfig, ...once, onlyChanged: false, notify: false, reporters };
  if (orders.skipsCoverage) whole.collectCoverage = false;
  const folder = whole.collectCoverage && whole.coverageDirectory;
  if (folder && !existsSync(folder)) send('makes', { path: folder });
  if (!orders.only) return { ...read, globalConfig: whole };
  const others = `^(?!(?:${orders.only.map(escaped).join('|')})$)`;
  return {
    ...read,
    globalConfig: whole,
    configs: configs.map((config) => ({ ...config, testPathIgnorePatterns: [...config.testPathIgnorePatterns, others] })),
  };
}

/** @param {any} exports Those of `jest-config`. @param {() => void} announce */
function wrap(exports, announce) {
  /** @param {Record<string, unknown>} flags @param {unknown[]} rest */
  const readConfigs = (flags, ...rest) => {
    if (flags.showConfig || flags.clearCache || flags.listTests) return exports.readConfigs(flags, ...rest);
    const finish = (/** @type {any} */ read) => {
      send('configured', { flags, config: inlined(flags.config), variables: process.env });
      return observed(read);
    };
    announce();
    const read = exports.readConfigs(flags, ...rest);
    return read.then ? read.then(finish) : finish(read);
  };
  return { __esModule: true, ...exports, readConfigs };
}

module.exports = { wrap };
