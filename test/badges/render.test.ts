import anafanafo from 'anafanafo';
import { makeBadge } from 'badge-maker';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { shieldsJson } from '../../src/badges/json.ts';
import { makeBadgeInAnyScript } from '../../src/badges/natural-text.ts';
import { renderBadge } from '../../src/badges/render.ts';
import { STYLES } from '../../src/badges/style.ts';
import { findIcon, findLogo } from '../../src/drawing/icons.ts';
import measure from '../../src/drawing/text-width.ts';
import { summaryOf } from '../support/pictures.ts';
import { anyText, parseXml, said } from '../support/xml.ts';

const data = { label: 'cpu', message: '5%', color: 'green' };
const trend = summaryOf([1, 3, Number.NaN, 2, 1]);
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
  const plain = rootOf(renderBadge(data, { scale: 1 }));
  const double = rootOf(renderBadge(data, { scale: 2 }));
  expect(double).toMatchObject({ width: `${2 * plain.width}`, height: '40', viewBox: `0 0 ${plain.width} 20` });
});

test.each(STYLES)('a %s badge grows to hold its trend, which keeps its gap', (style) => {
  const plain = rootOf(renderBadge(data, { style, scale: 1 }));
  const [root, ...elements] = parseXml(renderBadge(data, { style, scale: 1 }, trend));
  const edges = elements
    .filter(({ name }) => name === 'rect')
    .map(({ attributes }) => Number(attributes.x ?? 0) + Number(attributes.width));
  const line = elements.findLast(({ name }) => name === 'path').attributes.d;
  const xs = [...line.matchAll(/[ML]([\d.]+)/g)].map(([, x]) => Number(x));
  expect(root.attributes.height).toBe(plain.height);
  expect(root.attributes.width - Math.max(...edges)).toBeLessThanOrEqual(1);
  expect(xs[0]).toBeGreaterThanOrEqual(plain.width - 5);
  expect(xs.at(-1)).toBeLessThan(Number(root.attributes.width));
  expect(line.match(/M/g)).toHaveLength(2);
});

describe.each(STYLES)('in the %s style', (style) => {
  const textsSaying = (text, svg) => parseXml(svg).filter((node) => node.name === 'text' && node.text === text);
  const draw = (sides) => renderBadge({ ...data, ...sides }, { style, scale: 1 });

  test('Latin, Greek and Cyrillic text is drawn by badge-maker alone', () => {
    const text = fc.string({ unit: fc.constantFrom(...'aZ 09#*%<&°©™€…—éßΩж') });
    fc.assert(
      fc.property(text, text, (label, message) => {
        expect(makeBadgeInAnyScript({ label, message, style })).toBe(makeBadge({ label, message, style }));
      }),
    );
  });

  describe.each(['label', 'message'])('a %s', (side) => {
    test.each(['وقت التشغيل', 'זמן פעילות', 'स्मृति उपयोग', 'หน่วยความจำ'])('%s keeps its own spacing', (text) => {
      const lengths = textsSaying(text, draw({ [side]: text })).map(({ attributes }) => attributes.textLength);
      expect(new Set(lengths)).toEqual(new Set([undefined]));
    });

    test.each([
      ['12 يوم', 'rtl'],
      ['CPU חום', undefined],
    ])('%s runs in the direction of its first letter', (text, direction) => {
      expect(textsSaying(text, draw({ [side]: text })).at(-1).attributes.direction).toBe(direction);
    });

    test('is as wide with a joined emoji as with a single one', () => {
      expect(rootOf(draw({ [side]: '👨‍👩‍👧' })).width).toBe(rootOf(draw({ [side]: '🔥' })).width);
    });
  });

  test('markup in other scripts stays text', () => {
    expect(said(draw({ label: 'א<$&>', message: '"🔥&' }))).toBe('א<$&>: "🔥&');
  });

  test('no placeholder is left in the badge', () => {
    const text = fc
      .tuple(anyText, fc.constantFrom('', 'ب', '🔥', '\u064e', '\u200f'), anyText)
      .map((parts) => parts.join(''));
    fc.assert(
      fc.property(text, text, (label, message) => {
        expect(() => parseXml(draw({ label, message }))).not.toThrow();
      }),
      { numRuns: 100 },
    );
  });
});

test.each([
  ['GitHub', 'github'],
  ['Node.js', 'nodedotjs'],
  ['home assistant', 'homeassistant'],
  ['mdi:chip', 'chip'],
])('the logo %s is the icon %s', (logo, name) => {
  expect(findLogo(logo).name).toBe(name);
});

test.each(['../package', 'mdi:../svg/home', 'github/github', 'github\0', 'data:image/png;base64,AA', ''])(
  'the logo %j is no icon',
  (logo) => {
    expect(findLogo(logo)).toBeUndefined();
  },
);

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
      fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), (text) => {
        expect(measure(text, { font })).toBe(anafanafo(text, { font }));
      }),
    );
  },
);
