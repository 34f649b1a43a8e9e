import { expect, test } from 'vitest';
import { cssColor } from '../../src/drawing/color.ts';
import { AppError } from '../../src/lib/errors.ts';
import { errorBadgeData } from '../../src/publishing/badges.ts';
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

test('characters that XML forbids are dropped from the label and the message', async () => {
  const data = await badgeDataFor({ title: 'a\u0001b', label: 'v' }, [sample(1, { v: 'c\u0001\uffffd' })]);
  expect(data).toMatchObject({ label: 'ab', message: 'cd' });
});

test.each([
  ['not_found', 'red'],
  ['unavailable', 'lightgrey'],
])('the badge for %s is %s', (code, color) => {
  expect(errorBadgeData('a', new AppError(code)).color).toBe(color);
});

test('a failing colour expression costs only the colour, and is reported', async () => {
  const mistakes = [];
  const data = await badgeDataFor({ colorExpr: 'labels.none' }, [sample(1)], (mistake) => mistakes.push(mistake));
  expect(data.message).toBe('1');
  expect(data.color).toBeUndefined();
  expect(mistakes).toHaveLength(1);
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
