import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderPng } from '../../src/drawing/png/render.ts';
import { textWidth } from '../../src/drawing/svg-text.ts';
import { THEME_NAMES } from '../../src/drawing/themes.ts';
import { unitOf } from '../../src/formulas/units.ts';
import { MARK_LINES } from '../../src/graphs/options.ts';
import { renderChart } from '../../src/graphs/render/chart.ts';
import { renderGraph } from '../../src/graphs/render/graph.ts';
import { contentOf, pointsIn } from '../support/pictures.ts';
import { readPng } from '../support/png.ts';
import { anyText, parseXml, textsOf } from '../support/xml.ts';

const START = 1_700_006_400;
const OPTIONS = { width: 600, height: 200, legend: true, fill: false, theme: 'light', markLines: [] };

const content = (lines, step = 60, more = {}) => contentOf(lines, { start: START, end: START + 60 * step, step }, more);
const draw = (lines, options = {}, more = {}) => renderGraph(content(lines, 60, more), { ...OPTIONS, ...options });
const strokes = (svg) => svg.match(/<g class="stroke-0"[^>]*>(.*?)<\/g>/)[1];

function boxesOf(svg) {
  return parseXml(svg)
    .filter(({ name, text }) => name === 'text' && text !== '')
    .map(({ attributes, text }) => {
      const size = Number(attributes['font-size'] ?? 11);
      const width = textWidth(text, size);
      const left = attributes.x - width * ({ end: 1, middle: 0.5 }[attributes['text-anchor']] ?? 0);
      return { text, left, right: left + width, top: attributes.y - 0.75 * size, bottom: Number(attributes.y) };
    });
}

test('for any data and size, the SVG is well-formed and no text collides or clips', () => {
  const value = fc.oneof(fc.double(), fc.integer(), fc.constant(0));
  const options = fc.record({
    width: fc.integer({ min: 100, max: 2048 }),
    height: fc.integer({ min: 60, max: 600 }),
    fill: fc.boolean(),
    theme: fc.constantFrom(...THEME_NAMES),
    markLines: fc.subarray([...MARK_LINES]),
  });
  const lines = fc.array(fc.array(value, { maxLength: 12 }), { maxLength: 9 });
  fc.assert(
    fc.property(
      lines,
      fc.constantFrom(1, 60, 1440, 43_200, 525_600),
      fc.array(anyText),
      anyText,
      fc.array(anyText, { maxLength: 3 }),
      options,
      (data, step, names, title, notes, chosen) => {
        const shown = content(data, step, { names, title, notes });
        const svg = renderGraph(shown, { ...OPTIONS, ...chosen });
        expect(svg).not.toMatch(/NaN|Infinity|undefined|<script/);
        const boxes = boxesOf(svg);
        expect(
          boxes.filter(
            ({ left, right, top, bottom }) => left < 0 || top < 0 || right > chosen.width || bottom > chosen.height,
          ),
        ).toEqual([]);
        const collides = (a, b) =>
          a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        expect(boxes.filter((a) => boxes.some((b) => collides(a, b)))).toEqual([]);
        expect(parseXml(renderChart(shown, { ...chosen, stroke: 2, legend: true }))[0].name).toBe('svg');
      },
    ),
  );
});

test('ticks are round numbers and times', () => {
  expect(textsOf(draw([[-13, 47]]))).toEqual(
    expect.arrayContaining(['-20', '0', '20', '40', '60', '00:15', '00:30', '00:45']),
  );
});

test('missing points leave a gap, and a lone point is a dot', () => {
  const [line, dot] = strokes(draw([[1, 2, Number.NaN, 2, 1, Infinity, 3]])).split('/>');
  expect(line.match(/M/g)).toHaveLength(2);
  expect(dot.match(/M/g)).toHaveLength(1);
});

test('a graph without finite points says so', () => {
  expect(textsOf(draw([[Number.NaN]]))).toEqual(['no data', 'Load']);
});

test('a legend that does not fit says how many it left out', () => {
  const texts = textsOf(draw(Array(100).fill([1, 2])));
  expect(texts.at(-1)).toBe(`+${100 - texts.filter((text) => text.startsWith('node-')).length} more`);
});

test('merging the columns of many series keeps a spike', () => {
  const lines = Array(50).fill(Array.from({ length: 2000 }, (_, index) => (index === 1001 ? 100 : 0)));
  const svg = renderGraph(contentOf(lines, { start: 0, end: 120_000, step: 60, column: 360 }), OPTIONS);
  const [band] = pointsIn(/<path d="([^"]+)" class="fill-0 stroke-0"/.exec(svg)[1]);
  const topTick = parseXml(svg).find(({ text }) => text === '100');
  expect(band.length).toBeLessThan(300);
  expect(Math.min(...band.map(({ y }) => y))).toBe(topTick.attributes.y - 4);
});

const FULL = Array.from({ length: 61 }, (_, index) => 240 + index);

test.each([
  [{}, '240'],
  [{ fill: true }, '0'],
  [{ fill: true, yMin: 200 }, '200'],
])('with %j, the axis starts at %s', (options, lowest) => {
  expect(textsOf(draw([FULL], options))[0]).toBe(lowest);
});

test('the marks are written above the plot', () => {
  expect(textsOf(draw([FULL], { markLines: MARK_LINES }, { names: [] })).slice(-4)).toEqual([
    'average 270',
    'min 240',
    'max 300',
    'median 270',
  ]);
});

test('the time axes of graphs of one width line up', () => {
  const midpoint = (svg) => parseXml(svg).find(({ text }) => text === '00:30').attributes.x;
  const graphs = [
    draw([FULL]),
    draw([FULL], { markLines: MARK_LINES }),
    draw([FULL.map((value) => value * 2.5e6)], { unit: unitOf('bits/s'), fill: true }),
    draw([FULL.map((value) => value * 2.5e12), FULL], { unit: unitOf('H/s') }),
  ];
  expect(new Set(graphs.map(midpoint)).size).toBe(1);
});

test.each([
  [0, ['300']],
  [10 * 60, ['300']],
  [9 * 3600 - 300, ['300', '9h ago']],
  [3 * 86_400, ['300', '3d ago']],
])('%d seconds after the newest point, the headline is %j', (seconds, headline) => {
  const texts = textsOf(draw([FULL], {}, { names: [], now: START + 3600 + seconds }));
  expect(texts.slice(texts.indexOf('Load') + 1)).toEqual(headline);
});

test('only the auto theme follows the colour scheme', () => {
  expect(THEME_NAMES.filter((theme) => draw([[1]], { theme }).includes('prefers-color-scheme'))).toEqual(['auto']);
});

async function picture(options) {
  return readPng(await renderPng(draw([[1, 5, 2]], options)));
}

test("a PNG has its theme's background and its title's letters", async () => {
  const { size, colorAt } = await picture({ theme: 'dracula' });
  expect(size).toEqual([600, 200]);
  expect(colorAt(300, 6)).toBe('282a36ff');
  expect(new Set(Array.from({ length: 30 }, (_, x) => colorAt(18 + x, 28))).size).toBeGreaterThan(5);
});

test('a large PNG is scaled down to a million pixels, with no seam between its bands', async () => {
  const { size, colorAt } = await picture({ width: 2048, height: 2048 });
  expect(size).toEqual([1000, 1000]);
  expect(new Set(Array.from({ length: 990 }, (_, y) => colorAt(3, y + 5)))).toEqual(new Set(['ffffffff']));
});

test.each([
  ['one point at the end', [...Array(60).fill(Number.NaN), 1], 'Not enough data yet'],
  ['a few points at the end', [...Array(57).fill(Number.NaN), 1, 2, 3, 4], 'Not enough data yet: 3m of 1h'],
  ['a few points long ago', [1, 2], 'Not enough data: 1m of 1h'],
  ['a tenth of the window', [1, 2, 3, 4, 5, 6, 7], undefined],
])('%s', (_, values, note) => {
  expect(textsOf(draw([values])).find((text) => text.startsWith('Not enough'))).toBe(note);
});
