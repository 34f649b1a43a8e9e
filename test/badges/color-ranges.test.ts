import fc from 'fast-check';
import { expect, test } from 'vitest';
import { completeRanges, matchRange, openGaps, shadowedRanges } from '../../src/badges/color-ranges.ts';

const ranges = (...bounds) => completeRanges(bounds.map(([min, max], index) => ({ min, max, color: 'abcdef'[index] })));
const colors = (written, values) => values.map((value) => matchRange(written, value)?.color ?? '-').join('');
const _ = undefined;

test.each([
  ['both ends count, and the last match wins', ranges([0, 10], [10, 20]), [-1, 0, 10, 20, 21], '-abb-'],
  ['a rising ladder of max', ranges([_, 10], [_, 20], [_, _]), [-5, 10, 10.01, 20, 99, Infinity], 'aabbcc'],
  ['a falling ladder of max', ranges([_, _], [_, 20], [_, 10]), [5, 10, 15, 25], 'ccba'],
  ['a gap of at most 1 takes the lower range', ranges([11, 20], [0, 10], [22, 30]), [10.5, 20.5, 21.5], 'b--'],
  ['a gap of 1 between decimals', ranges([0, 1.2], [2.2, 3]), [2], 'a'],
  ['a single value is not widened', ranges([0, 0], [1, 5]), [0.5], '-'],
  ['NaN matches nothing', ranges([_, _]), [Number.NaN], '-'],
])('%s', (_name, written, values, expected) => {
  expect(colors(written, values)).toBe(expected);
});

const anyRanges = fc
  .array(fc.tuple(fc.nat(20), fc.nat(6)), { maxLength: 6 })
  .map((pairs) => ranges(...pairs.map(([min, length]) => [min, min + length])));
const anyValue = fc.integer({ min: -8, max: 120 }).map((quarters) => quarters / 4);

test('the winner is the last range that holds the number, or else one that ends less than 1 below it', () => {
  fc.assert(
    fc.property(anyRanges, anyValue, (written, value) => {
      const winner = matchRange(written, value);
      const holding = written.filter(({ min, max }) => min <= value && value <= max);
      return holding.length > 0 ? winner === holding.at(-1) : !winner || (value > winner.max && value - winner.max < 1);
    }),
  );
});

test('a range reported as shadowed never wins', () => {
  expect(shadowedRanges(ranges([2, 3], [0, 5], [6, 9]))).toEqual([0]);
  fc.assert(
    fc.property(
      anyRanges,
      anyValue,
      (written, value) => !shadowedRanges(written).includes(written.indexOf(matchRange(written, value))),
    ),
  );
});

test('only gaps that the rule leaves open are reported', () => {
  expect(openGaps(ranges([0, 0], [1, 10], [11, 20], [25, 30]))).toEqual([[20, 25]]);
});

test('a range without bounds is the fallback, and where it stands makes no difference', () => {
  expect(colors(ranges([99, _], [_, _]), [100, 99, 98])).toBe('aab');
  const bound = fc.option(fc.nat(20), { nil: undefined });
  const bounded = fc.array(fc.record({ min: bound, max: bound, color: fc.uuid() }), { maxLength: 4 });
  fc.assert(
    fc.property(bounded, fc.nat(4), anyValue, (all, index, value) => {
      const others = all.filter(({ min, max }) => min !== undefined || max !== undefined);
      const withFallback = completeRanges(others.toSpliced(index, 0, { color: 'fallback' }));
      expect(matchRange(withFallback, value).color).toBe(
        matchRange(completeRanges(others), value)?.color ?? 'fallback',
      );
    }),
  );
});
