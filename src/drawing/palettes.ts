// The colours of cards and graphs. Those of `light` and `dark` are the pages' own, from page.css.
import { type CatppuccinFlavor, flavors } from '@catppuccin/palette';
import { fromString } from 'css-color-converter';
import { memoize } from '../lib/memoize.ts';
import { badgeColor, isColor, shieldsName } from './color.ts';
import { PALETTE_OF_THEME, type ThemeName } from './themes.ts';

export interface Palette {
  background: string;
  text: string;
  muted: string;
  grid: string;
  /** One colour for each series, in order. */
  lines: readonly string[];
}

type Rgb = [red: number, green: number, blue: number];

/** What shields.io's colour names look like on a card or a graph. A badge keeps shields.io's own. */
const TONES = {
  brightgreen: '#2fbf7f',
  green: '#2fbf7f',
  yellowgreen: '#8db832',
  yellow: '#e0ab12',
  orange: '#f58a2c',
  red: '#e5394a',
  blue: '#3b82f0',
};

/** Yellow on white, the faintest of the named colours, is just above this. */
const LEAST_CONTRAST = 1.9;

const PAGE_LINES = [TONES.blue, TONES.green, TONES.orange, '#9066ee', TONES.red, '#17b2cc', TONES.yellow, '#e45ba6'];

function catppuccin({ colors }: CatppuccinFlavor): Palette {
  const { base, text, subtext0, surface0, blue, peach, green, mauve, red, teal, yellow, pink } = colors;
  const lines = [blue, peach, green, mauve, red, teal, yellow, pink].map(({ hex }) => hex);
  return { background: base.hex, text: text.hex, muted: subtext0.hex, grid: surface0.hex, lines };
}

export const PALETTES: Record<(typeof PALETTE_OF_THEME)[ThemeName], Palette> = {
  light: { background: '#ffffff', text: '#111827', muted: '#5b6472', grid: '#e4e7ec', lines: PAGE_LINES },
  dark: { background: '#131822', text: '#e9edf4', muted: '#9aa5b6', grid: '#252c3a', lines: PAGE_LINES },
  grafana: {
    background: '#181b1f',
    text: '#ccccdc',
    muted: '#9a9ca8',
    grid: '#2c2f35',
    lines: ['#73bf69', '#f2cc0c', '#8ab8ff', '#ff780a', '#f2495c', '#5794f2', '#b877d9', '#6ed0e0'],
  },
  dracula: {
    background: '#282a36',
    text: '#f8f8f2',
    muted: '#a4aed0',
    grid: '#44475a',
    lines: ['#bd93f9', '#50fa7b', '#ff79c6', '#8be9fd', '#ffb86c', '#ff5555', '#f1fa8c', '#6272a4'],
  },
  monokai: {
    background: '#272822',
    text: '#f8f8f2',
    muted: '#b0ac96',
    grid: '#3e3d32',
    lines: ['#a6e22e', '#f92672', '#66d9ef', '#fd971f', '#ae81ff', '#e6db74', '#a1efe4', '#cfcfc2'],
  },
  nightOwl: {
    background: '#011627',
    text: '#d6deeb',
    muted: '#8badc1',
    grid: '#122d42',
    lines: ['#82aaff', '#f78c6c', '#addb67', '#c792ea', '#ef5350', '#7fdbca', '#ecc48d', '#ff5874'],
  },
  latte: catppuccin(flavors.latte),
  frappe: catppuccin(flavors.frappe),
  macchiato: catppuccin(flavors.macchiato),
  mocha: catppuccin(flavors.mocha),
};

export function paletteOf(theme: ThemeName): Palette {
  return PALETTES[PALETTE_OF_THEME[theme]];
}

// Parsing a colour is slow, and a table asks about the same few for each of its hundreds of cells.
const rgbaOf = memoize((color) => fromString(color)?.toRgbaArray() ?? []);
const knownToneOf = memoize((color) => {
  const name = shieldsName(isColor(color) ? color : 'blue');
  return name && name in TONES ? TONES[name as keyof typeof TONES] : badgeColor(color);
});

/** A colour from the config, as CSS for a card or a graph. Without one that can be drawn, it is blue. */
export function toneOf(color = 'blue'): string {
  return knownToneOf(color);
}

export function rgbOf(color: string): Rgb {
  const [red = 0, green = 0, blue = 0] = rgbaOf(color);
  return [red, green, blue];
}

/** The opaque colour that lies `share` of the way from one colour to another. */
function mix(from: string, to: string, share: number): string {
  const target = rgbOf(to);
  const parts = rgbOf(from).map((part, index) => part + share * ((target[index] as number) - part));
  return `#${parts.map((part) => Math.min(255, Math.round(part)).toString(16).padStart(2, '0')).join('')}`;
}

/** WCAG's relative luminance, with a plain gamma curve. */
function luminance(color: string): number {
  const [red, green, blue] = rgbOf(color);
  return 0.2126 * (red / 255) ** 2.2 + 0.7152 * (green / 255) ** 2.2 + 0.0722 * (blue / 255) ** 2.2;
}

function contrast(left: string, right: string): number {
  const ratio = (luminance(left) + 0.05) / (luminance(right) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** The CSS colour as it is, unless it would vanish on this theme, as black does on a dark one. */
export function visibleOn({ background, text }: Palette, color: string): string {
  if (contrast(color, background) < LEAST_CONTRAST) return mix(color, text, 0.5);
  const isOpaque = rgbaOf(color)[3] === 1;
  return isOpaque ? color : mix(color, color, 0);
}

/**
 * The palette with a colour for each of `count` series. The `chosen` ones come first, then the theme's own, and then
 * those again in a stronger and a fainter shade. Dashes would tell series apart too, but make a PNG slow to draw.
 */
export function withLineColors(palette: Palette, count: number, chosen: readonly (string | undefined)[] = []): Palette {
  const own = chosen.map((color) => color && visibleOn(palette, toneOf(color)));
  const stronger = palette.lines.map((color) => mix(color, palette.text, 0.55));
  const fainter = palette.lines.map((color) => mix(color, palette.background, 0.45));
  const spare = [...palette.lines.filter((color) => !own.includes(color)), ...stronger, ...fainter];
  let taken = 0;
  const lines = Array.from({ length: Math.max(1, count) }, (_, index) => own[index] ?? spare[taken++ % spare.length]);
  return { ...palette, lines: lines as string[] };
}

type Role = Exclude<keyof Palette, 'lines'>;

/** The attributes that colour an element. A number is a series. The class lets `darkSchemeStyle` set another colour. */
export function paint(colors: Palette, role: Role | number, property: 'fill' | 'stroke' | 'both' = 'fill'): string {
  const color = typeof role === 'string' ? colors[role] : colors.lines[role];
  if (property === 'both') return `class="fill-${role} stroke-${role}" fill="${color}" stroke="${color}"`;
  return `class="${property}-${role}" ${property}="${color}"`;
}

/** The style sheet of the `auto` theme, which repaints everything where the viewer prefers a dark scheme. */
export function darkSchemeStyle({ lines, ...roles }: Palette): string {
  const rules = Object.entries({ ...lines, ...roles }).map(
    ([name, color]) => `.fill-${name}{fill:${color}}.stroke-${name}{stroke:${color}}`,
  );
  return `<style>@media (prefers-color-scheme:dark){${rules.join('')}}</style>`;
}
