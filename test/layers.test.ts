import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

/** Each folder may import those after it. '.' is the helpers that lie directly in src. */
const LAYERS = [
  'main.ts',
  'cli',
  'http',
  'telemetry',
  'views',
  'config',
  'render',
  'status',
  'reading',
  'prometheus',
  '.',
];
const rank = (file) => LAYERS.indexOf(file.includes('/') || file === 'main.ts' ? file.split('/')[0] : '.');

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
