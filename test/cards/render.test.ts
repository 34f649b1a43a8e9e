import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderCard } from '../../src/cards/render/card.ts';
import { TILE } from '../../src/cards/render/layout.ts';
import { gradeOf } from '../../src/cards/render/signs.ts';
import { PALETTES, visibleOn } from '../../src/drawing/palettes.ts';
import { textWidth } from '../../src/drawing/svg-text.ts';
import { THEME_NAMES } from '../../src/drawing/themes.ts';
import { sizeOf } from '../support/cards.ts';
import { summaryOf } from '../support/pictures.ts';
import { anyText, parseXml, textsOf } from '../support/xml.ts';

const OPTIONS = { name: 'c', theme: 'light', isForPng: false };
const tile = (data = {}, more = {}) => ({ data: { label: 'a', message: '1', ...data }, ...more });
const draw = (tiles, options = {}, omitted = 0) => renderCard({ tiles, omitted }, { ...OPTIONS, ...options });

const words = fc
  .array(fc.constantFrom('W', 'i', 'WWWWWWW', ' ', ' ', 'word ', '集群', 'التشغيل ', '🎉', '1234.5'), { maxLength: 40 })
  .map((parts) => parts.join(''));
const text = fc.oneof(anyText, words);
const anyTile = fc.record({
  data: fc.record({
    label: text,
    message: text,
    color: fc.oneof(anyText, fc.constantFrom('red', 'yellow', 'green', 'black', 'rgba(1, 2, 3, 0.5)', undefined)),
    isError: fc.boolean(),
  }),
  isGraded: fc.boolean(),
  trend: fc.option(
    fc.array(fc.double(), { maxLength: 12 }).map((values) => summaryOf(values)),
    { nil: undefined },
  ),
});

test('any card is well-formed, and text stays text', () => {
  const options = fc.record({
    title: fc.option(text, { nil: undefined }),
    theme: fc.constantFrom(...THEME_NAMES),
    columns: fc.integer({ min: 1, max: 12 }),
    isForPng: fc.boolean(),
  });
  const known = ['svg', 'title', 'desc', 'style', 'g', 'clipPath', 'rect', 'circle', 'path', 'text'];
  fc.assert(
    fc.property(fc.array(anyTile, { minLength: 1, maxLength: 5 }), options, (tiles, chosen) => {
      const elements = parseXml(draw(tiles, chosen));
      expect(elements.filter(({ name }) => !known.includes(name))).toEqual([]);
      expect(JSON.stringify(elements.map(({ attributes }) => attributes))).not.toMatch(/NaN|Infinity|undefined/);
    }),
  );
});

test('no text leaves its tile or touches the sparkline, and the sparkline stays inside too', () => {
  fc.assert(
    fc.property(anyTile, (one) => {
      const elements = parseXml(draw([one]));
      const line = elements.find(({ attributes }) => attributes.d?.includes('h0') && attributes.fill === 'none');
      const points = [...(line?.attributes.d.matchAll(/(-?[\d.]+),(-?[\d.]+)/g) ?? [])];
      for (const [, x, y] of points) {
        expect(Number(x)).toBeLessThan(TILE.width);
        expect(Number(y)).toBeGreaterThan(TILE.height / 2);
        expect(Number(y)).toBeLessThan(TILE.height);
      }
      const lineStart = Math.min(...points.map(([, x]) => Number(x)));
      for (const { attributes, text } of elements.filter(({ name }) => name === 'text')) {
        const right = Number(attributes.x) + textWidth(text, Number(attributes['font-size']));
        expect(right).toBeLessThanOrEqual(TILE.width - TILE.padding + 0.01);
        if (attributes.y > TILE.height / 2) expect(right).toBeLessThan(lineStart);
      }
    }),
  );
});

test('a long text shrinks, then takes two lines, and then is cut', () => {
  const valueLines = (message) => textsOf(draw([tile({ message })])).slice(1);
  expect(valueLines('1,234,567,890 B')).toEqual(['1,234,567,890 B']);
  expect(valueLines('Debian GNU/Linux 12 (bookworm)')).toEqual(['Debian GNU/Linux 12', '(bookworm)']);
  expect(valueLines('x'.repeat(100))).toEqual([expect.stringMatching(/^x+$/), expect.stringMatching(/^x+…$/)]);
  expect(valueLines('word '.repeat(100)).at(-1)).toMatch(/…$/);
});

test.each([
  [1, undefined, { width: 224, height: 110 }],
  [5, undefined, { width: 628, height: 198 }],
  [12, undefined, { width: 830, height: 286 }],
  [2, 6, { width: 426, height: 110 }],
  [48, 6, { width: 1234, height: 726 }],
])('%d tiles with columns %s', (count, columns, size) => {
  expect(sizeOf(draw(Array(count).fill(tile()), { columns }))).toEqual(size);
});

test.each([
  ['#dd4343', 'bad'],
  ['crimson', 'bad'],
  ['#ea7233', 'warning'],
  ['#d8b800', 'warning'],
  ['#95991a', 'good'],
  ['#4b0', 'good'],
  ['#007ec6', undefined],
  ['#939393', undefined],
])('%s is %s', (color, grade) => {
  expect(gradeOf(color)).toBe(grade);
});

test('colours that follow the value differ in shape too, and a fixed red is no alarm', () => {
  const shapesOf = (color, isGraded) =>
    parseXml(draw([tile({ color }, { isGraded })]))
      .filter(({ name }) => name === 'path')
      .map(({ attributes }) => attributes.d)
      .join();
  expect(new Set(['green', 'orange', 'red', 'blue'].map((color) => shapesOf(color, true))).size).toBe(4);
  expect(shapesOf('red', false)).toBe(shapesOf('blue', false));
});

test('a colour changes only where it would vanish', () => {
  expect(visibleOn(PALETTES.light, '#d8b800')).toBe('#d8b800');
  expect(visibleOn(PALETTES.light, 'black')).toBe('black');
  expect(visibleOn(PALETTES.dark, 'black')).toBe('#75777a');
});

test('only auto follows the colour scheme, and not in a PNG', () => {
  expect(draw([tile()], { theme: 'auto' })).toContain('prefers-color-scheme');
  expect(draw([tile()], { theme: 'dark' })).not.toContain('prefers-color-scheme');
  expect(draw([tile()], { theme: 'auto', isForPng: true })).not.toContain('prefers-color-scheme');
});

test('a sparkline with under two points takes no room', () => {
  expect(draw([tile({}, { trend: summaryOf([1, Number.NaN]) })])).toBe(draw([tile()]));
});

test('two long titles that begin alike are not cut to the same text', () => {
  const tiles = ['data', 'db'].map((name) => ({
    name,
    data: { label: `/var/lib/docker/volumes/of/some/project/with/a/long/name/cloud_${name}`, message: '1' },
  }));
  const texts = textsOf(renderCard({ tiles, omitted: 0 }, { name: 'c', theme: 'light' }));
  expect(texts).toEqual([
    expect.stringMatching(/^\/var/),
    expect.stringMatching(/…data$/),
    '1',
    expect.stringMatching(/^\/var/),
    expect.stringMatching(/…db$/),
    '1',
  ]);
});
