import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../../src/lib/duration.ts';
import { certificateColor, latencyColor, uptimeColor } from '../../src/status/colors.ts';
import { overallOf } from '../../src/status/report/overall.ts';
import { headlineOf, lengthText } from '../../src/status/report/wording.ts';
import { DEFAULT_THRESHOLDS } from '../../src/status/schema.ts';

const servicesIn = (states) =>
  states.map((state, index) => ({
    name: 'ABCDE'[index],
    group: '',
    state: state === 'retired' ? 'no data' : state,
    isRetired: state === 'retired',
  }));

test.each([
  [['up', 'retired'], 'up', 'All services are up'],
  [['up', 'maintenance'], 'up', 'All services are up or in maintenance'],
  [['up', 'no data', 'retired'], 'degraded', 'B is not reporting'],
  [['pending'], 'degraded', 'A is pending'],
  [['down', 'pending', 'down', 'up'], 'degraded', 'A and C are down'],
  [['up', 'down', 'down', 'down', 'down'], 'degraded', 'B, C and 2 more are down'],
  [['down', 'no data', 'maintenance'], 'down', 'A is down'],
  [['down', 'down', 'down', 'down'], 'down', 'All services are down'],
  [['maintenance', 'retired'], 'maintenance', 'Under maintenance'],
  [['no data'], 'no data', 'No data'],
  [['up', 'unknown'], 'unknown', 'Current status unknown'],
  [['down', 'up', 'unknown'], 'degraded', 'A is down'],
  [['down', 'unknown'], 'down', 'A is down'],
  [['unknown'], 'unknown', 'Current status unknown'],
  [[], 'no data', 'No data'],
])('%j is %s overall: "%s"', (states, overall, headline) => {
  const services = servicesIn(states);
  expect(overallOf(services).state).toBe(overall);
  expect(headlineOf({ ...overallOf(services), services })).toBe(headline);
});

test.each([
  [15 * SECOND, '15 s'],
  [47 * MINUTE + 20 * SECOND, '47 min'],
  [HOUR - 10 * SECOND, '1 h'],
  [3 * HOUR + 10 * MINUTE, '3 h 10 min'],
  [2 * DAY + 4 * HOUR + 5 * MINUTE, '2 d 4 h'],
])('%d ms is %s', (length, text) => {
  expect(lengthText(length)).toBe(text);
});

test.each([
  [99.99, 50, 'brightgreen'],
  [99.98, 51, 'green'],
  [99.5, 300, 'yellowgreen'],
  [98, 500, 'yellow'],
  [95, 750, 'orange'],
  [94.99, 751, 'red'],
])('%d% and %d ms are %s', (percent, milliseconds, color) => {
  expect(uptimeColor(percent, DEFAULT_THRESHOLDS)).toBe(color);
  expect(latencyColor(milliseconds, DEFAULT_THRESHOLDS)).toBe(color);
});

test.each([
  [15, 'green'],
  [14, 'yellow'],
  [8, 'yellow'],
  [7, 'red'],
])('a certificate with %d days is %s', (days, color) => {
  expect(certificateColor({ days, isExpired: false }, DEFAULT_THRESHOLDS)).toBe(color);
});
