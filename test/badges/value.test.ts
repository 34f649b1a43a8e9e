import { expect, test } from 'vitest';
import { cssColor } from '../../src/badges/color.ts';
import { badgeDataFor, sample } from '../support/config.ts';

const NO_DATA = { message: 'no data', color: 'lightgrey', isError: true };
const colors = [
  { max: 10, color: 'green' },
  { color: 'red', valueOverride: 'high' },
];

test.each([
  ['no series', { suffix: '%' }, [], NO_DATA],
  ['NaN', {}, [sample(Number.NaN)], NO_DATA],
  ['a missing label', { label: 'constructor' }, [sample(1)], NO_DATA],
  ['an empty message', { valueTemplate: '{{labels.none}}' }, [sample(1)], NO_DATA],
  ['NaN with a label', { label: 'v' }, [sample(Number.NaN, { v: 'x' })], { message: 'x' }],
  ['NaN with an expression', { valueExpr: 'math.isNaN(result) ? "?" : "!"' }, [sample(Number.NaN)], { message: '?' }],
  ['a number standing in', { noData: 0, suffix: '%', colors }, [], { message: '0%', color: 'green' }],
  ['text standing in', { noData: 'idle', suffix: '%' }, [], { message: 'idle', color: 'lightgrey' }],
  [
    'rounding leaves the colour alone',
    { decimals: 0, colors: [colors[0]], color: 'blue' },
    [sample(10.4)],
    { message: '10', color: 'blue' },
  ],
  [
    'override, template, then affixes',
    { colors, valueTemplate: '{{toUpper value}}', prefix: 'a', suffix: 'z' },
    [sample(11)],
    { message: 'aHIGHz', color: 'red' },
  ],
  [
    'an expression replaces the override',
    { colors, valueExpr: 'string(result)', prefix: '~' },
    [sample(11)],
    { message: '~11', color: 'red' },
  ],
  ['the first series', {}, [sample(-Infinity), sample(2)], { message: '-Inf' }],
])('%s', async (_, keys, samples, expected) => {
  const { message, color, isError } = await badgeDataFor(keys, samples);
  expect({ message, color, isError }).toEqual(expected);
});

test('a failing colour expression costs only the colour, and is reported', async () => {
  const mistakes = [];
  const reading = await badgeDataFor({ colorExpr: 'labels.none' }, [sample(1)], (mistake) => mistakes.push(mistake));
  expect([reading.message, reading.color, mistakes.length]).toEqual(['1', undefined, 1]);
});

test('a failing value expression is an Expression Error', async () => {
  await expect(badgeDataFor({ valueExpr: 'labels.none' }, [sample(1)])).rejects.toMatchObject({
    code: 'expression_error',
  });
});

test('colours are those that are safe in an attribute', () => {
  expect(['success', 'ABC', '#00ff00', 'Teal', 'rgb(1, 2, 3)'].map(cssColor)).toEqual([
    '#4b0',
    '#abc',
    '#00ff00',
    'teal',
    'rgb(1, 2, 3)',
  ]);
  expect(['constructor', '__proto__', 'rgb(1,2,3)"/><x', 'url(x)', '#12', 'gren'].map(cssColor)).toEqual(
    Array(6).fill(undefined),
  );
});
