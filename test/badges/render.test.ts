import anafanafo from 'anafanafo';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findIcon, findLogo } from '../../src/badges/icons.ts';
import { shieldsJson } from '../../src/badges/json.ts';
import { renderBadge } from '../../src/badges/render.ts';
import { STYLES } from '../../src/badges/style.ts';
import measure from '../../src/lib/text-width.ts';
import { anyText, parseXml, said } from '../support/xml.ts';

const reading = { label: 'cpu', message: '5%', color: 'green' };
const trend = {
  span: { start: 0, end: 40, step: 10 },
  series: { times: Uint32Array.of(0, 10, 30, 40), values: Float64Array.of(1, 3, 2, 1) },
};
const rootOf = (svg) => parseXml(svg)[0].attributes;

test('any text and any colour give a well-formed badge without foreign elements', () => {
  fc.assert(
    fc.property(
      anyText,
      anyText,
      anyText,
      fc.constantFrom(...STYLES),
      fc.boolean(),
      (label, message, color, style, hasTrend) => {
        const look = { style, labelColor: color, iconColor: color, icon: findIcon('mdi:home'), scale: 1.5 };
        const svg = renderBadge({ label, message, color }, look, hasTrend ? trend : undefined);
        expect(parseXml(svg).map(({ name }) => name)).not.toContain('script');
        expect(svg).not.toMatch(/\p{Surrogate}|NaN|undefined/u);
      },
    ),
  );
});

test('markup stays text', () => {
  expect(said(renderBadge({ label: '<a>', message: '"&amp;"\u0001' }, { scale: 1 }))).toBe('<a>: "&amp;"');
});

test('size scales the whole badge', () => {
  const [plain, double] = [1, 2].map((scale) => rootOf(renderBadge(reading, { scale })));
  expect(double).toMatchObject({ width: `${2 * plain.width}`, height: '40', viewBox: `0 0 ${plain.width} 20` });
});

test.each(STYLES)('a %s badge grows to hold its trend, which keeps its gap', (style) => {
  const plain = rootOf(renderBadge(reading, { style, scale: 1 }));
  const [root, ...elements] = parseXml(renderBadge(reading, { style, scale: 1 }, trend));
  const edges = elements
    .filter(({ name }) => name === 'rect')
    .map(({ attributes }) => Number(attributes.x ?? 0) + Number(attributes.width));
  const line = elements.findLast(({ name }) => name === 'path').attributes.d;
  const xs = [...line.matchAll(/[ML]([\d.]+)/g)].map(([, x]) => Number(x));
  expect(root.attributes.height).toBe(plain.height);
  expect(root.attributes.width - Math.max(...edges)).toBeLessThanOrEqual(1);
  expect([xs[0] >= plain.width - 5, xs.at(-1) < root.attributes.width, line.split('M').length - 1]).toEqual([
    true,
    true,
    2,
  ]);
});

test('a logo is a known icon or nothing', () => {
  expect(['GitHub', 'Node.js', 'home assistant', 'mdi:chip'].map((logo) => findLogo(logo).name)).toEqual([
    'github',
    'nodedotjs',
    'homeassistant',
    'chip',
  ]);
  expect(
    ['../package', 'mdi:../svg/home', 'github/github', 'github\0', 'data:image/png;base64,AA', ''].map(findLogo),
  ).toEqual(Array(6).fill(undefined));
});

test('shields JSON has only keys that are set, and cacheSeconds only above the floor', () => {
  const keys = (look, maxAge) =>
    Object.keys(JSON.parse(shieldsJson({ label: '', message: '1', result: 1 }, look, maxAge))).slice(3);
  expect(keys({}, 300)).toEqual([]);
  expect(keys({ icon: findIcon('si:github'), style: 'flat' }, 301)).toEqual(['style', 'namedLogo', 'cacheSeconds']);
  expect(keys({ icon: findIcon('mdi:home'), labelColor: 'red' }, 0)).toEqual(['labelColor', 'logoSvg']);
});

test.each(['10px Verdana', 'bold 10px Verdana', '11px Verdana', 'bold 11px Helvetica'])(
  'text in %s is as wide as anafanafo says',
  (font) => {
    fc.assert(
      fc.property(
        fc.oneof(fc.string(), fc.string({ unit: 'binary' })),
        (text) => measure(text, { font }) === anafanafo(text, { font }),
      ),
    );
  },
);
