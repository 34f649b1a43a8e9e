import { expect, test } from 'vitest';
import { timeScale, timeTicks, zoneCaption } from '../../src/graphs/render/time-axis.ts';

/** Each tick's text, and the moment at which it stands. */
function ticks(timeZone, from, to, width = 400) {
  const span = { start: Date.parse(from) / 1000, end: Date.parse(to) / 1000, step: 60 };
  const momentAt = (x) => new Date(Math.round(span.start + (x / width) * (span.end - span.start)) * 1000);
  return timeTicks(span, timeZone, timeScale(span, 0, width), 0, width).map(
    ({ text, position }) => `${text} at ${momentAt(position).toISOString().slice(5, 16)}`,
  );
}

test("ticks are round on the zone's clocks", () => {
  expect(ticks('Asia/Kathmandu', '2026-01-10T16:00Z', '2026-01-10T20:00Z', 250)).toEqual([
    '23:00 at 01-10T17:15',
    'Jan 11 at 01-10T18:15',
    '01:00 at 01-10T19:15',
  ]);
});

test('an hour that is skipped has no tick', () => {
  expect(ticks('Europe/Berlin', '2026-03-28T23:30Z', '2026-03-29T02:30Z', 200)).toEqual([
    '01:00 at 03-29T00:00',
    '03:00 at 03-29T01:00',
    '04:00 at 03-29T02:00',
  ]);
});

test('an hour that is repeated has its ticks twice', () => {
  expect(ticks('Europe/Berlin', '2026-10-25T00:20Z', '2026-10-25T01:40Z', 160)).toEqual([
    '02:30 at 10-25T00:30',
    '02:00 at 10-25T01:00',
    '02:30 at 10-25T01:30',
  ]);
});

test('days start at midnight on both sides of a change of the clocks', () => {
  expect(ticks('America/New_York', '2026-03-06T17:00Z', '2026-03-10T17:00Z', 260)).toEqual([
    'Mar 7 at 03-07T05:00',
    'Mar 8 at 03-08T05:00',
    'Mar 9 at 03-09T04:00',
    'Mar 10 at 03-10T04:00',
  ]);
});

test('a year has its summer ticks, though it starts and ends in winter', () => {
  expect(ticks('Europe/Berlin', '2026-01-15T00:00Z', '2027-01-15T00:00Z')).toContain('Jul at 06-30T22:00');
});

test.each([
  ['UTC', 'UTC'],
  ['America/Argentina/Buenos_Aires', 'Buenos Aires'],
  ['Etc/GMT+5', 'Etc/GMT+5'],
])('%s is called %s', (timeZone, caption) => {
  expect(zoneCaption(timeZone)).toBe(caption);
});
