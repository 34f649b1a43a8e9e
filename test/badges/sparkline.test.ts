import { expect, test } from 'vitest';
import { addSparkline } from '../../src/badges/sparkline.ts';
import { pointsIn, summaryOf } from '../support/pictures.ts';

const BADGE = '<svg width="80" height="20"></svg>';
const [TOP, MIDDLE, BOTTOM] = [4.5, 10, 15.5];

const withTrend = (values, grid) => addSparkline(BADGE, summaryOf(values, grid), 'flat', '#fff');
const runsOf = (values, grid) => pointsIn(/<path d="([^"]*)" fill="none"/.exec(withTrend(values, grid))[1]);
const heightsOf = (values, grid) => runsOf(values, grid).flatMap((run) => run.map(({ y }) => y));
const day = (valueAt) => Array.from({ length: 288 }, (_, index) => valueAt(index));
const HALF_HOURS = { step: 300, column: 1800 };

test.each([[[]], [[1]], [[Number.NaN, 1, Infinity]]])('a sparkline of %j takes no room', (values) => {
  expect(withTrend(values)).toBe(BADGE);
});

test('a sparkline of two points widens the badge', () => {
  expect(withTrend([1, 2])).toContain('<svg width="130"');
});

test.each([
  [
    [91.66649, 91.66667],
    [MIDDLE, MIDDLE],
  ],
  [
    [0, 2e-16],
    [MIDDLE, MIDDLE],
  ],
  [
    [-100, -98],
    [12.2, 7.8],
  ],
  [
    [95, 100],
    [BOTTOM, TOP],
  ],
  [
    [0, 0.0004],
    [BOTTOM, TOP],
  ],
])('its height stands for at least a twentieth of the largest of %j', (values, heights) => {
  expect(heightsOf(values)).toEqual(heights);
});

test('the line goes out to a peak and to a dip of one point', () => {
  const heights = heightsOf(
    day((index) => ({ 50: 100, 200: 0 })[index] ?? 50),
    HALF_HOURS,
  );
  expect(heights.filter((y) => y !== MIDDLE)).toEqual([TOP, BOTTOM]);
});

test('through noise it follows the mean', () => {
  expect(
    new Set(
      heightsOf(
        day((index) => index % 2),
        HALF_HOURS,
      ),
    ),
  ).toEqual(new Set([MIDDLE]));
});

test.each([
  [5, 1],
  [6, 2],
])('a gap of %d points in columns of 6 gives %d stretches', (length, stretches) => {
  expect(
    runsOf(
      day((index) => (index >= 100 && index < 100 + length ? Number.NaN : 1)),
      HALF_HOURS,
    ),
  ).toHaveLength(stretches);
});
