import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colorScale, NUMBER_FORMATTERS } from '../../src/badges/formatters.ts';
import { FORMATTERS } from '../../src/badges/helpers.ts';

const EXAMPLES = {
  simplifyDays: { 800: '2y70d', 730: '2y0d', 364.4: '364d', 364.5: '1y0d', '-400': '-1y35d' },
  humanBytes: { 700: '700B', 1023.6: '1.0KB', 2560: '2.5KB', 5368709120: '5.0GB', 4e18: '3552.7PB', '-2048': '-2.0KB' },
  humanIECBytes: { 3145728: '3.0MiB' },
  humanSIBytes: { 2500: '2.5kB', 7e9: '7.0GB' },
  humanDuration: { 0.2: '0s', 3661: '1h1m1s', 172800: '2d', '-61': '-1m1s' },
  humanizeThousands: { 100: '100', 9876543.21: '9,876,543.21', '-0.25': '-0.25', 0.123456: '0.123456' },
  humanize: { 0: '0', 12346: '12.35k', 999999: '1M', 0.5: '500m', '-2e9': '-2G' },
  humanizeBytes: { 999.6: '1kB', 2540000: '2.5MB', 999950: '1MB', 3e21: '3000EB' },
  humanizeFloat: { '3.10': '3.1', '1e-7': '0.0000001' },
  humanizeDuration: { 34218061: '1y1mo1d', 31536005: '1y5s', '-1': '0s' },
  humanizeDays: { 172799: '1d', '-90000': '0d' },
};

test.each(Object.entries(EXAMPLES))('%s', (name, examples) => {
  expect(Object.fromEntries(Object.keys(examples).map((input) => [input, FORMATTERS[name](input)]))).toEqual(examples);
});

test.each(Object.keys(NUMBER_FORMATTERS))(
  '%s writes any finite number plainly, and passes other text through',
  (name) => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(
        finite,
        (value) => /^-?\d/.test(FORMATTERS[name](value)) && !/NaN|Inf|undefined|e[+-]/.test(FORMATTERS[name](value)),
      ),
    );
    expect(['down', '+Inf', 'NaN', ''].map(FORMATTERS[name])).toEqual(['down', '+Inf', 'NaN', '']);
  },
);

test('the parts of a duration add up to it', () => {
  const lengths = { d: 86_400, h: 3600, m: 60, s: 1 };
  const total = (text) =>
    [...text.matchAll(/(\d+)(\D)/g)].reduce((sum, [, count, unit]) => sum + count * lengths[unit], 0);
  fc.assert(fc.property(fc.nat(), (seconds) => total(FORMATTERS.humanDuration(seconds)) === seconds));
});

test('colorScale', () => {
  expect([9, 10, 20, Number.NaN].map((value) => colorScale(value, [10, 20], ['a', 'b', 'c']))).toEqual([
    'a',
    'b',
    'c',
    'grey',
  ]);
  expect(colorScale(1, [10, 20], ['a', 'b'])).toBe('grey');
});
