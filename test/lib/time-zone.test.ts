import { expect, test, vi } from 'vitest';
import { HOUR } from '../../src/lib/duration.ts';
import { fromWallClock, isTimeZone, offsetAt } from '../../src/lib/time-zone.ts';

test.each(['UTC', 'Europe/Berlin', 'america/new_york', 'Etc/GMT+5'])('%s is a time zone', (name) => {
  expect(isTimeZone(name)).toBe(true);
});

test.each(['', 'Berlin', 'Europe/Berln', '+01:00'])('"%s" is no time zone', (name) => {
  expect(isTimeZone(name)).toBe(false);
});

test.each([
  ['Europe/Berlin', '2026-03-29T00:59:59Z', 1],
  ['Europe/Berlin', '2026-03-29T01:00:00Z', 2],
  ['Europe/London', '2026-01-01T00:00:00Z', 0],
  ['Asia/Kathmandu', '2026-01-01T00:00:00Z', 5.75],
  ['America/St_Johns', '2026-01-01T00:00:00Z', -3.5],
])('%s at %s is %d hours ahead', (zone, time, hours) => {
  expect(offsetAt(zone, Date.parse(time))).toBe(hours * HOUR);
});

test.each([
  ['an ordinary time', 'Europe/Berlin', '2026-07-01T12:00', '2026-07-01T10:00'],
  ['just after a change', 'Europe/Berlin', '2026-03-29T03:00', '2026-03-29T01:00'],
  ['a skipped time', 'Europe/Berlin', '2026-03-29T02:30', '2026-03-29T01:30'],
  ['a repeated time', 'Europe/Berlin', '2026-10-25T02:30', '2026-10-25T00:30'],
  ['a skipped midnight', 'America/Santiago', '2026-09-06T00:00', '2026-09-06T04:00'],
])('fromWallClock takes %s', (_, zone, wallClock, utc) => {
  expect(fromWallClock(zone, Date.parse(`${wallClock}Z`))).toBe(Date.parse(`${utc}Z`));
});

test('UTC does not load Intl', () => {
  const format = vi.spyOn(Intl, 'DateTimeFormat');
  isTimeZone('UTC');
  fromWallClock('UTC', 0);
  expect(format).not.toHaveBeenCalled();
});
