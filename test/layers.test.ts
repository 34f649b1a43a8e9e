import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

/** Each file or folder of src may import only those after it. */
const LAYERS = [
  'main.ts',
  'cli',
  'gateway.ts',
  'app.ts',
  'services.ts',
  'config',
  'classic',
  'gallery',
  'cards',
  'status',
  'graphs',
  'badges',
  'server',
  'prometheus',
  'lib',
];
const rank = (file) => LAYERS.indexOf(file.split('/')[0]);

test('imports run one way', () => {
  const files = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const imports = files.flatMap((file) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+\.ts)'/g)].map(([, path]) => [
      file,
      join(dirname(file), path),
    ]),
  );
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(([from, to]) => rank(from) < 0 || rank(from) > rank(to))).toEqual([]);
});
