import { expect, test } from 'vitest';
import { addSparkline } from '../../src/badges/sparkline.ts';

const BADGE = '<svg width="80" height="20"></svg>';

function withTrend(values) {
  const series = {
    labels: {},
    times: Uint32Array.from(values, (_, index) => 60 * index),
    values: Float64Array.from(values),
  };
  return addSparkline(BADGE, { series, span: { start: 0, end: 600, step: 60 } }, 'flat', '#fff');
}

test.each([[[]], [[1]], [[Number.NaN, 1, Infinity]]])('a sparkline of %j takes no room', (values) => {
  expect(withTrend(values)).toBe(BADGE);
});

test('a sparkline of two points widens the badge', () => {
  expect(withTrend([1, 2])).toContain('<svg width="130"');
});
