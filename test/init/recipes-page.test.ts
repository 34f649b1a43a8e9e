import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RECIPES } from '../../src/init/catalogue.ts';
import { PROMETHEUS_RECIPES } from '../../src/init/recipes/prometheus.ts';

test('docs/recipes.md has a row for each recipe, and for no other', () => {
  const [table] = /^\| Recipe .*?\n\n/ms.exec(readFileSync('docs/recipes.md', 'utf8'));
  const firstCells = table.match(/^\|[^|]*/gm).join();
  const listed = [...firstCells.matchAll(/`(.+?)`/g)].map(([, name]) => name);
  expect(listed).toEqual([...RECIPES, ...PROMETHEUS_RECIPES].map(({ name }) => name));
});
