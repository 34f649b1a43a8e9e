import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PALETTES, rgbOf, toneOf } from '../../src/drawing/palettes.ts';
import { drawPanel } from '../../src/drawing/panel.ts';
import { svgDocument } from '../../src/drawing/svg-text.ts';

const css = readFileSync('src/drawing/page.css', 'utf8');

test.each([
  ['background', 'card'],
  ['text', 'text'],
  ['muted', 'muted'],
  ['grid', 'line'],
])("a picture's %s is the pages' --%s, in light and in dark", (role, variable) => {
  const inPages = [...css.matchAll(new RegExp(`--${variable}: (#\\w+)`, 'g'))].map(([, color]) => rgbOf(color));
  expect([PALETTES.light[role], PALETTES.dark[role]].map(rgbOf)).toEqual(inPages);
});

test("pictures have the pages' font and corners", () => {
  const fonts = /font-family: ([^;]+)/.exec(css)[1].replaceAll('"', '').replaceAll(', ', ',');
  expect(svgDocument(1, 1, '', '')).toContain(`font-family="${fonts}"`);
  const [, radius] = /\.card \{[^}]*border-radius: (\d+)px/.exec(css);
  expect(drawPanel(100, 100, PALETTES.light)).toContain(`rx="${radius}"`);
});

test('every green has one tone, and other colours stay as they are', () => {
  expect(['green', 'brightgreen', 'Success'].map(toneOf)).toEqual(Array(3).fill('#2fbf7f'));
  expect(['#67ac09', 'teal', 'grey', 'gren', undefined].map(toneOf)).toEqual([
    '#67ac09',
    'teal',
    '#555',
    toneOf('blue'),
    toneOf('blue'),
  ]);
});
