import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNIT_NAMES, unitOf } from '../../src/formulas/units.ts';
import { badgeDataFor, diagnosticsOf, sample } from '../support/config.ts';

test.each([
  ['percent', 17.456, '17.5%'],
  ['percent', 100, '100%'],
  ['percent', -0.012345, '-0.0123%'],
  ['%', 5, '5%'],
  ['ratio', 0.17456, '17.5%'],
  ['ratio', 0.07, '7%'],
  ['ratio', 0, '0%'],
  ['bytes', 0, '0 B'],
  ['bytes', 1010, '1,010 B'],
  ['bytes', 1023.6, '1 KiB'],
  ['bytes', 2 ** 20 - 1, '1 MiB'],
  ['Bytes', -1.5 * 2 ** 30, '-1.5 GiB'],
  ['bytes/s', 1_500_000, '1.5 MB/s'],
  ['bytes/s', 999_999, '1 MB/s'],
  ['bits/s', 940e6, '940 Mbit/s'],
  ['seconds', 0, '0 s'],
  ['seconds', 0.000_25, '250 µs'],
  ['seconds', 0.0425, '42.5 ms'],
  ['seconds', 0.9999, '1 s'],
  ['seconds', 12, '12 s'],
  ['seconds', 59.97, '1m'],
  ['seconds', -90, '-1m 30s'],
  ['seconds', 86_700, '1d'],
  ['seconds', 93_784, '1d 2h'],
  ['seconds', 400 * 86_400, '1y 35d'],
  ['pods', 1234.6, '1,235 pods'],
  ['°C', 21.44, '21.4 °C'],
  ['constructor', 1, '1 constructor'],
  ['bytes', Infinity, '+Inf'],
])('%s: %d is %s', (name, value, text) => {
  expect(unitOf(name).format(value)).toBe(text);
});

test.each([
  ['percent', 0, 17.456, '17%'],
  ['ratio', 3, 0.999_912, '99.991%'],
  ['bytes', 0, 1.6 * 2 ** 30, '2 GiB'],
  ['percent', 0, -0.2, '0%'],
])('%s with %d decimals: %d is %s', (name, decimals, value, text) => {
  expect(unitOf(name, decimals).format(value)).toBe(text);
});

test('a size reads back to within its three digits, and stays below 1,024', () => {
  const prefixes = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
  fc.assert(
    fc.property(fc.double({ min: 1, max: 1e17, noNaN: true }), (value) => {
      const [digits, prefix] = unitOf('bytes').format(value).replace(',', '').split(' ');
      expect(Number(digits)).toBeLessThan(1024);
      expect(Math.abs((digits * 1024 ** prefixes.indexOf(prefix)) / value - 1)).toBeLessThan(0.0051);
    }),
  );
});

test('any finite number gives digits, with no exponent', () => {
  const finite = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
  fc.assert(
    fc.property(fc.constantFrom(...UNIT_NAMES, 'W'), finite, (name, value) => {
      expect(unitOf(name).format(value)).toMatch(/^-?\d[\d,.]*(%| \S+|[ydhms]( \d+[dhms])?)$/);
    }),
  );
});

test.each([
  [{ unit: 'bytes', prefix: '~', suffix: ' free' }, '~2 KiB free'],
  [{ unit: 'percent', suffix: '%' }, '2,048%'],
  [{ unit: 'bytes', valueTemplate: '{{humanBytes value}}' }, '2.0KB'],
  [{ unit: 'bytes', valueExpr: 'string(result)' }, '2048'],
  [{ unit: 'bytes', colors: [{ min: 1, valueOverride: 'full' }] }, 'full'],
  [{ unit: ['bytes'] }, '2048'],
])('an entry with %j shows %s', async (keys, message) => {
  expect((await badgeDataFor(keys, [sample(2048)])).message).toBe(message);
});

test('a number that stands in for no data has the unit too', async () => {
  expect((await badgeDataFor({ unit: 'bytes', noData: 0 }, [])).message).toBe('0 B');
});

test.each([
  [{ unit: 'byte' }, 'did you mean "bytes"?'],
  [{ unit: 'percentage' }, 'did you mean "percent"?'],
  [{ unit: 'bytes', valueTemplate: '{{value}}' }, 'unit is ignored, because valueTemplate gives the text'],
  [{ unit: 'W', suffix: ' W' }, 'suffix is ignored, because unit already writes it'],
  [{ unit: { name: 'bytes' } }, 'unit is ignored, because it must be a single value'],
])('%j loads with a warning', async (keys, message) => {
  const [line, ...others] = await diagnosticsOf({ badges: [{ id: 'a', query: 'up', ...keys }] });
  expect(line).toContain(': warning: ');
  expect(line).toContain(message);
  expect(others).toEqual([]);
});

test.each([
  ['ratio', (0.1 + 0.2) / 0.3 - 1, '0%'],
  ['percent', -1.4e-14, '0%'],
  ['seconds', 0.1 + 0.2 - 0.3, '0 s'],
  ['bytes', 2.4e-7, '0 B'],
  ['W', 5e-17, '0 W'],
  ['ratio', 0.000004, '0.0004%'],
  ['seconds', 2e-9, '2 ns'],
])('in %s, %d is %s: what arithmetic left over is zero', (name, value, text) => {
  expect(unitOf(name).format(value)).toBe(text);
});
