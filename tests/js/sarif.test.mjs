import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';

import Ajv from 'ajv';

import { binary, jestProject, jestTest, run, scratch } from './support/scratch.mjs';

const require = createRequire(import.meta.url);

test('the SARIF report fits the schema, and its fixes give the files that a write does', async (t) => {
  const cwd = scratch(t, {
    ...jestProject,
    'crlf é #1.test.js': jestTest.replaceAll('\n', '\r\n'),
    'no-final-newline.test.js': "test('😀', () => {});\nafterEach(() => { jest.clearAllMocks('😀'); });",
    'broken.test.js': "test('a', () => { jest.fn(\n",
  });
  const log = JSON.parse(
    (await run(binary, ['migrate', '--to=vitest', '--format=sarif', '--dry-run'], { cwd })).stdout,
  );
  const ajv = new Ajv({ schemaId: 'id', meta: false, format: 'full' });
  ajv.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
  assert.ok(ajv.validate(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), log), ajv.errorsText());

  const [{ results, tool }] = log.runs;
  assert.equal(results[0].level, 'error');
  for (const { ruleId } of results) assert.ok(tool.driver.rules.find(({ id }) => id === ruleId).help.text);

  const changes = results.flatMap(({ fixes = [] }) => fixes).flatMap((fix) => fix.artifactChanges);
  const fixed = changes.map(({ artifactLocation, replacements }) => {
    const file = path.join(cwd, decodeURIComponent(artifactLocation.uri));
    return [file, replacements.reduceRight(replace, existsSync(file) ? readFileSync(file, 'utf8') : '')];
  });
  assert.ok(fixed.length >= 4);
  await run(binary, ['migrate', '--to=vitest'], { cwd });
  for (const [file, text] of fixed) assert.equal(text, readFileSync(file, 'utf8'));
});

function replace(text, { deletedRegion: region, insertedContent }) {
  const lines = text.split(/(?<=\n)/);
  const upTo = (line, column) =>
    [...lines.slice(0, line - 1), ...Array.from(lines[line - 1] ?? '').slice(0, column - 1)].join('');
  return (
    upTo(region.startLine, region.startColumn) +
    insertedContent.text +
    text.slice(upTo(region.endLine, region.endColumn).length)
  );
}
