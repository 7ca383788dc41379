// Run by mockmod in a project's own Node, for a config that cannot be read without running it.
// It writes what the file exports, as JSON, to the file named last.
'use strict';
const { writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { pathToFileURL } = require('node:url');

const [file, output] = process.argv.slice(-2);

/** Jest can load TypeScript configs that Node cannot. @returns {Promise<unknown>} */
async function loadWithJest() {
  let load = createRequire(file);
  for (const name of ['jest', 'jest-cli']) load = createRequire(load.resolve(name));
  return (await load('jest-config').readInitialOptions(file)).config;
}

/** @returns {Promise<unknown>} */
async function loadWithNode() {
  const exported = await import(pathToFileURL(file).href);
  const config = exported.default?.default ?? exported.default ?? exported;
  return typeof config === 'function' ? config() : config;
}

/** @param {string} _key @param {unknown} value @returns {unknown} */
const plain = (_key, value) => (value instanceof RegExp ? value.source : value);

(/\.[cm]?ts$/.test(file) ? loadWithJest().catch(loadWithNode) : loadWithNode())
  .then((config) => ({ config }))
  .catch((error) => ({ error: String(error?.message ?? error) }))
  .then((result) => {
    writeFileSync(output, JSON.stringify(result, plain));
    process.exit();
  });
