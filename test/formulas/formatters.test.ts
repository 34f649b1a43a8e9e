import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { colorScale, NUMBER_FORMATTERS } from '../../src/formulas/formatters.ts';
import { FORMATTERS } from '../../src/formulas/helpers.ts';

const EXAMPLES = {
  simplifyDays: { 800: '2y70d', 730: '2y0d', 364.4: '364d', 364.5: '1y0d', '-400': '-1y35d' },
  humanBytes: { 700: '700B', 1023.6: '1.0KB', 2560: '2.5KB', 5368709120: '5.0GB', 4e18: '3552.7PB', '-2048': '-2.0KB' },
  humanIECBytes: { 3145728: '3.0MiB' },
  humanSIBytes: { 1250: '1.2kB', 2500: '2.5kB', 7e9: '7.0GB' },
  humanDuration: { 0.2: '0s', 3661: '1h1m1s', 172800: '2d', '-61': '-1m1s' },
  humanizeThousands: { 100: '100', 9876543.21: '9,876,543.21', '-0.25': '-0.25', 0.123456: '0.123456' },
  humanize: {
    0: '0',
    1062.5: '1.062k',
    0.001: '1m',
    0.0009999999: '1m',
    0.000001: '1u',
    12346: '12.35k',
    999999: '1M',
    0.5: '500m',
    '-2e9': '-2G',
  },
  humanizeBytes: {
    0.25: '0.2B',
    512.34: '512.3B',
    999.6: '999.6B',
    999.96: '1kB',
    1250: '1.2kB',
    1750: '1.8kB',
    '-1250': '-1.2kB',
    2540000: '2.5MB',
    999950: '1MB',
    3e21: '3000EB',
  },
  humanizeSIBytes: { 512.34: '512.3B', 2250000: '2.2MB' },
  humanizeFloat: { '3.10': '3.1', '1e-7': '0.0000001' },
  humanizeDuration: { 34218061: '1y1mo1d', 31536005: '1y5s', '-1': '0s' },
  humanizeDays: { 172799: '1d', '-90000': '0d' },
};

describe.each(Object.entries(EXAMPLES))('%s', (name, examples) => {
  test.each(Object.entries(examples))('of %s is %s', (input, text) => {
    expect(FORMATTERS[name](input)).toBe(text);
  });
});

describe.each(Object.keys(NUMBER_FORMATTERS))('%s', (name) => {
  test('writes any finite number as digits and units', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(FORMATTERS[name](value)).toMatch(/^-?(\d[\d,.]*[a-zA-Z]{0,3})+$/);
        expect(FORMATTERS[name](value)).not.toMatch(/NaN|Inf/);
      }),
    );
  });

  test.each(['down', '+Inf', 'NaN', ''])('passes "%s" through', (text) => {
    expect(FORMATTERS[name](text)).toBe(text);
  });
});

test('the parts of a duration add up to it', () => {
  const lengths = { d: 86_400, h: 3600, m: 60, s: 1 };
  const total = (text) =>
    [...text.matchAll(/(\d+)(\D)/g)].reduce((sum, [, count, unit]) => sum + count * lengths[unit], 0);
  fc.assert(fc.property(fc.nat(), (seconds) => total(FORMATTERS.humanDuration(seconds)) === seconds));
});

test.each([
  [9, 'a'],
  [10, 'b'],
  [20, 'c'],
  [Number.NaN, 'grey'],
])('colorScale of %d with steps at 10 and 20 is %s', (value, color) => {
  expect(colorScale(value, [10, 20], ['a', 'b', 'c'])).toBe(color);
});

test('colorScale with too few colours is grey', () => {
  expect(colorScale(1, [10, 20], ['a', 'b'])).toBe('grey');
});
