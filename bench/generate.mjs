// Writes a Jest project of any size, the same every time.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** About 20 KB. */
export const TESTS_PER_FILE = 32;

/** @param {number} file @param {number} place */
const test = (file, place) => `
  it('settles order ${place} of shop ${file} and reports each line', async () => {
    const onLine = jest.fn((line: Line) => line.count * ${place});
    const order = {
      id: 'order-${file}-${place}',
      lines: [{ sku: 'tea', count: ${place}, price: 250 }, { sku: 'jam', count: 1, price: 400 }],
    };
    (load as jest.Mock).mockResolvedValueOnce(order);
    const log = jest.spyOn(console, 'log').mockImplementation(() => {});

    await expect(settle${file}(order.id, onLine)).resolves.toStrictEqual({ id: order.id, paid: true });

    expect(onLine).toHaveBeenCalledTimes(2);
    log.mockRestore();
  });
`;

/** @param {number} file @param {number} tests @param {string} from */
const testFile = (file, tests, from) => `import { settle${file}, type Line } from '${from}';
import { load } from '../store';

jest.mock('../store', () => ({ ...jest.requireActual('../store'), load: jest.fn() }));
jest.mock('../Gateway', () => jest.fn(() => ({ charge: jest.fn(() => true) })));

describe('shop ${file}', () => {
  afterEach(() => {
    jest.clearAllMocks();
  });
${Array.from({ length: tests }, (_, place) => test(file, place)).join('')}});
`;

/** @param {number} file */
const sourceFile = (file) => `import Gateway from '../Gateway';
import { load } from '../store';

export type Line = { sku: string; count: number; price: number };

export async function settle${file}(id: string, onLine: (line: Line) => void) {
  const order = await load(id);
  order.lines.forEach(onLine);
  return { id, paid: new Gateway().charge(order) };
}
`;

/**
 * With `barrel`, every test imports one file that exports all the others.
 * @param {string} root @param {{ files: number, tests?: number, barrel?: boolean }} size
 */
export function generate(root, { files, tests = TESTS_PER_FILE, barrel = false }) {
  /** @param {string} name @param {string} text */
  const write = (name, text) => {
    mkdirSync(join(root, name, '..'), { recursive: true });
    writeFileSync(join(root, name), text);
  };
  write('package.json', '{ "scripts": { "test": "jest" }, "devDependencies": { "jest": "^30.0.0" } }\n');
  write('src/store.ts', 'export const load = async (id: string) => (await fetch(id)).json();\n');
  write('src/Gateway.ts', 'export default class Gateway {\n  charge = (order: unknown) => Boolean(order);\n}\n');
  const names = Array.from({ length: files }, (_, file) => `area${Math.floor(file / 50)}/shop${file}`);
  names.forEach((name, file) => {
    write(`src/${name}.ts`, sourceFile(file));
    write(`src/${name}.test.ts`, testFile(file, tests, barrel ? '..' : `./shop${file}`));
  });
  if (barrel) write('src/index.ts', names.map((name) => `export * from './${name}';\n`).join(''));
}
