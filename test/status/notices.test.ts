import { expect, test } from 'vitest';
import { DAY } from '../../src/lib/duration.ts';
import { isShown, parseTime } from '../../src/status/notices.ts';

test.each([
  ['2027-01-09 08:00', '2027-01-09T07:00:00Z'],
  ['2027-07-09T8:00:30', '2027-07-09T06:00:30Z'],
  ['2027-01-09', '2027-01-08T23:00:00Z'],
  ['2027-01-09T08:00:00.250Z', '2027-01-09T08:00:00Z'],
  ['2027-01-09t08:00:00z', '2027-01-09T08:00:00Z'],
  ['2027-01-09 08:00:00-05:30', '2027-01-09T13:30:00Z'],
  ['2027-1-9 8:00', '2027-01-09T07:00:00Z'],
  ['2027-01-09 08:00 +0100', '2027-01-09T07:00:00Z'],
  ['2027-01-09 08:00-05', '2027-01-09T13:00:00Z'],
  ['2027-01-31 24:00', '2027-01-31T23:00:00Z'],
])('in Berlin, %s is %s', (text, utc) => {
  expect(parseTime(text, 'Europe/Berlin')).toBe(Date.parse(utc));
});

test.each([
  ['2027-01-09', '2027-01-09T23:00:00Z'],
  ['2027-03-28', '2027-03-28T22:00:00Z'],
  ['2027-01-09 00:00', '2027-01-08T23:00:00Z'],
])('in Berlin, until %s ends at %s', (text, utc) => {
  expect(parseTime(text, 'Europe/Berlin', 'end')).toBe(Date.parse(utc));
});

test.each([
  'tomorrow',
  '9.1.2027',
  '2027-02-30',
  '2027-13-01',
  '2027-01-09 25:00',
  '2027-01-09 24:01',
  '2027-01-09 08',
  '2027-01-09 08:00+99:00',
])('%s is no time', (text) => {
  expect(parseTime(text, 'UTC')).toBeUndefined();
});

test.each([
  [{}, true],
  [{ from: 7 * DAY }, true],
  [{ from: 7 * DAY + 1 }, false],
  [{ until: 1 }, true],
  [{ until: 0 }, false],
])('whether %j is shown at time 0: %s', (notice, shown) => {
  expect(isShown(notice, 0)).toBe(shown);
});
