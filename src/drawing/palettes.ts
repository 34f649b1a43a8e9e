import { type CatppuccinFlavor, flavors } from '@catppuccin/palette';
import type { PALETTE_OF_THEME, ThemeName } from './themes.ts';

export interface Palette {
  background: string;
  text: string;
  muted: string;
  grid: string;
  lines: readonly string[];
}

function palette(background: string, text: string, muted: string, grid: string, lines: string): Palette {
  return { background, text, muted, grid, lines: lines.split(' ') };
}

function catppuccin({ colors }: CatppuccinFlavor): Palette {
  const { base, text, subtext0, surface0, blue, peach, green, mauve, red, teal, yellow, pink } = colors;
  const lines = [blue, peach, green, mauve, red, teal, yellow, pink].map(({ hex }) => hex);
  return { background: base.hex, text: text.hex, muted: subtext0.hex, grid: surface0.hex, lines };
}

export const PALETTES: Record<(typeof PALETTE_OF_THEME)[ThemeName], Palette> = {
  light: palette(
    '#ffffff',
    '#1f2328',
    '#59636e',
    '#e4e8ec',
    '#0969da #e16f24 #1a7f37 #8250df #cf222e #0d9aa8 #bf8700 #d6409f',
  ),
  dark: palette(
    '#0d1117',
    '#e6edf3',
    '#9198a1',
    '#262c36',
    '#4493f8 #f0883e #3fb950 #ab7df8 #f85149 #39c5cf #e3b341 #f778ba',
  ),
  grafana: palette(
    '#181b1f',
    '#ccccdc',
    '#9a9ca8',
    '#2c2f35',
    '#73bf69 #f2cc0c #8ab8ff #ff780a #f2495c #5794f2 #b877d9 #6ed0e0',
  ),
  dracula: palette(
    '#282a36',
    '#f8f8f2',
    '#a4aed0',
    '#44475a',
    '#bd93f9 #50fa7b #ff79c6 #8be9fd #ffb86c #ff5555 #f1fa8c #6272a4',
  ),
  monokai: palette(
    '#272822',
    '#f8f8f2',
    '#b0ac96',
    '#3e3d32',
    '#a6e22e #f92672 #66d9ef #fd971f #ae81ff #e6db74 #a1efe4 #cfcfc2',
  ),
  nightOwl: palette(
    '#011627',
    '#d6deeb',
    '#8badc1',
    '#122d42',
    '#82aaff #f78c6c #addb67 #c792ea #ef5350 #7fdbca #ecc48d #ff5874',
  ),
  latte: catppuccin(flavors.latte),
  frappe: catppuccin(flavors.frappe),
  macchiato: catppuccin(flavors.macchiato),
  mocha: catppuccin(flavors.mocha),
};

type Role = Exclude<keyof Palette, 'lines'>;

/** A number is a series. The class lets the `auto` theme's style sheet set another colour. */
export function paint(colors: Palette, role: Role | number, property: 'fill' | 'stroke' = 'fill'): string {
  const name = typeof role === 'string' ? role : role % colors.lines.length;
  return `class="${property}-${name}" ${property}="${typeof name === 'string' ? colors[name] : colors.lines[name]}"`;
}

export function darkSchemeStyle(): string {
  const { lines, ...roles } = PALETTES.dark;
  const rules = Object.entries({ ...lines, ...roles }).map(
    ([name, color]) => `.fill-${name}{fill:${color}}.stroke-${name}{stroke:${color}}`,
  );
  return `<style>@media (prefers-color-scheme:dark){${rules.join('')}}</style>`;
}
