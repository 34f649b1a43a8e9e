import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDuration, parseDuration } from '../../src/lib/duration.ts';

test.each([
  ['500ms', 500],
  ['1m30s', 90_000],
  ['1.5h', 5_400_000],
  ['2w', 1_209_600_000],
  ['1y30d', 395 * 86_400_000],
  ['0', 0],
])('%s is %d ms', (text, milliseconds) => {
  expect(parseDuration(text)).toBe(milliseconds);
});

test.each(['', '5', 's', '-5s', '5s ', '1h x', '5S', '1e3s', `${'9'.repeat(30)}y`])('%j is no duration', (text) => {
  expect(parseDuration(text)).toBeUndefined();
});

test('any duration survives being written and read', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 1e13 }), (length) => parseDuration(formatDuration(length)) === length),
  );
});
