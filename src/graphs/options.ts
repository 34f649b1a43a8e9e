import { clamp } from '../lib/numbers.ts';

/** Each name that a config or a URL may use, and the palette it stands for. */
export const PALETTE_OF_THEME = {
  light: 'light',
  dark: 'dark',
  auto: 'light',
  grafana: 'grafana',
  dracula: 'dracula',
  monokai: 'monokai',
  'night-owl': 'nightOwl',
  'catppuccin-latte': 'latte',
  'catppuccin-frappe': 'frappe',
  'catppuccin-macchiato': 'macchiato',
  'catppuccin-mocha': 'mocha',
  'vivid-dark': 'dark',
  'nature-dark': 'dark',
  slate: 'dark',
  'vivid-light': 'light',
  'nature-light': 'light',
  ant: 'light',
  retro: 'light',
  ocean: 'light',
  gray: 'light',
  winter: 'light',
  spring: 'light',
  summer: 'light',
  fall: 'light',
} as const;

export type ThemeName = keyof typeof PALETTE_OF_THEME;
export const THEME_NAMES = Object.keys(PALETTE_OF_THEME) as ThemeName[];

export const MARK_LINES = ['average', 'min', 'max', 'median'] as const;
export type MarkLine = (typeof MARK_LINES)[number];

export const MAX_SIDE = 2048;
export const DEFAULT_SIZE = { width: 600, height: 200 };

export interface GraphOptions {
  width: number;
  height: number;
  legend: boolean;
  fill: boolean;
  theme: ThemeName;
  yMin?: number;
  yMax?: number;
  markLines: readonly MarkLine[];
  formatY?: (value: number) => string;
}

/** For a line without axes. */
export interface ChartOptions {
  width: number;
  height: number;
  stroke: number;
  legend: boolean;
  /** As CSS. */
  color?: string;
}

export function fitWidth(width: number): number {
  return clamp(Math.round(width), 100, MAX_SIDE);
}

export function fitHeight(height: number): number {
  return clamp(Math.round(height), 60, MAX_SIDE);
}
