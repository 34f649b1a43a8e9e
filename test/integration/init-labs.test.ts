import { expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { RECIPES } from '../../src/init/catalogue.ts';
import { PROMETHEUS_RECIPES } from '../../src/init/recipes/prometheus.ts';
import { LABS } from '../init/support/labs.ts';
import { labsSuite } from '../init/support/labs-suite.ts';

labsSuite(startPrometheus);

test('every recipe has a lab that gives its value', () => {
  const withValue = LABS.flatMap(([, , expected]) =>
    Object.keys(expected).filter((name) => typeof expected[name] === 'string'),
  );
  expect(new Set(withValue)).toEqual(new Set([...RECIPES, ...PROMETHEUS_RECIPES].map(({ name }) => name)));
});
