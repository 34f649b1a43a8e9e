import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixedNumber, parseNumber, plainNumber, roundTo, roundToDigits } from '../../src/lib/numbers.ts';

test('plain decimals have no exponent, and read back as the same number', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true }), (value) => {
      expect(plainNumber(value)).toMatch(/^(-?\d+(\.\d+)?|[+-]Inf)$/);
      // Adding zero turns -0 into 0.
      expect(parseNumber(plainNumber(value))).toBe(value + 0);
    }),
  );
});

test.each(['', ' ', '0x10', 'Infinity', '1,5'])('"%s" is no number', (text) => {
  expect(parseNumber(text)).toBeNaN();
});

test.each([
  [1.0625, 4, 1.062],
  [1.1875, 4, 1.188],
  [-2.5, 1, -2],
  [9.5, 1, 10],
  [12_500, 2, 12_000],
  [12_501, 2, 13_000],
  [0, 3, 0],
])('%d rounded to %d digits is %d', (value, digits, rounded) => {
  expect(roundToDigits(value, digits)).toBe(rounded);
});

test.each([
  [1.005, 2, 1.01],
  [2.5, 0, 3],
  [-2.5, 0, -3],
  [1e300, 20, 1e300],
  [1e-7, 2, 0],
])('%d rounded to %d places is %d', (value, places, rounded) => {
  expect(roundTo(value, places)).toBe(rounded);
});

test.each([
  [1.25, 1, '1.2'],
  [1.75, 1, '1.8'],
  [2.5, 0, '2'],
  [-0.04, 1, '0.0'],
  [1e21, 1, '1000000000000000000000.0'],
])('%d with exactly %d places is %s', (value, places, text) => {
  expect(fixedNumber(value, places)).toBe(text);
});
