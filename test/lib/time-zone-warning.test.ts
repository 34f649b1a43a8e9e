import { expect, test } from 'vitest';
import { timeZoneWarning } from '../../src/lib/time-zone.ts';

test.each([
  ['BST', /read as Asia\/Dhaka; .* such as Europe\/London/],
  ['ist', /read as Asia\/(Calcutta|Kolkata); .* such as Europe\/Dublin/],
  ['EST', /such as America\/New_York/],
  ['JST', /read as Asia\/Tokyo; .* such as Asia\/Tokyo/],
])('%s gets a warning', (name, warning) => {
  expect(timeZoneWarning(name)).toMatch(warning);
});

test.each(['UTC', 'utc', 'GMT', 'CET', 'Europe/London', 'Japan'])('%s gets none', (name) => {
  expect(timeZoneWarning(name)).toBeUndefined();
});
