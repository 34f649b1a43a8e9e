import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const NEW_FEATURE = 'any folder that is not named here';

/** Each line of files and folders may import only from itself and the lines after it. */
const LAYERS = [
  ['main.ts'],
  ['cli'],
  ['init', 'export'],
  ['gateway.ts'],
  ['app.ts'],
  ['config/load.ts', 'config/lint.ts', 'config/reload.ts'],
  ['features.ts'],
  ['dependencies.ts'],
  ['config'],
  ['auth'],
  [NEW_FEATURE],
  ['gallery'],
  ['cards'],
  ['classic'],
  ['status'],
  ['graphs'],
  ['badges'],
  ['publishing'],
  ['server'],
  ['formulas'],
  ['drawing'],
  ['prometheus'],
  ['config-fields'],
  ['v8-tuning.ts'],
  ['limits.ts'],
  ['lib'],
];
const layerOf = (name) => LAYERS.findIndex((names) => names.includes(name));
const rank = (file) => [file, file.split('/')[0], NEW_FEATURE].map(layerOf).find((layer) => layer >= 0);

const files = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.ts'));
const importsOf = new Map(
  files.map((file) => {
    const found = readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+\.ts)'/g);
    return [file, [...found].map(([, path]) => join(dirname(file), path))];
  }),
);

test('imports run one way', () => {
  const imports = files.flatMap((file) => importsOf.get(file).map((imported) => [file, imported]));
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(([from, to]) => rank(from) > rank(to))).toEqual([]);
});

test('no files import each other in a circle, not even for types', () => {
  const circles = [];
  const visited = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (visited.has(file)) return;
    visited.add(file);
    for (const imported of importsOf.get(file)) visit(imported, [...trail, file]);
  }
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
