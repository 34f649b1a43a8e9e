import type { ThemeName } from '../drawing/themes.ts';
import type { Unit } from '../formulas/units.ts';
import { clamp } from '../lib/numbers.ts';

export const MARK_LINES = ['average', 'min', 'max', 'median'] as const;
export type MarkLine = (typeof MARK_LINES)[number];

export const MAX_SIDE = 2048;
export const SMALLEST_SIZE = { width: 100, height: 60 };
export const DEFAULT_SIZE = { width: 600, height: 200 };

export interface GraphOptions {
  width: number;
  height: number;
  legend: boolean;
  /** The config's colours for the first series. An undefined one is left to the theme. */
  colors?: readonly (string | undefined)[];
  fill: boolean;
  theme: ThemeName;
  yMin?: number;
  yMax?: number;
  markLines: readonly MarkLine[];
  /** The config's template or expression. It wins over the unit, which then only places the ticks. */
  formatY?: (value: number) => string;
  unit?: Unit;
  /** An entry's text around each number. */
  prefix?: string;
  suffix?: string;
  /** Of the time axis. Default UTC. */
  timeZone?: string;
  isForPng?: boolean;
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
  return clamp(Math.round(width), SMALLEST_SIZE.width, MAX_SIDE);
}

export function fitHeight(height: number): number {
  return clamp(Math.round(height), SMALLEST_SIZE.height, MAX_SIDE);
}
