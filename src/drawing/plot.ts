import { RESIDUE } from '../lib/numbers.ts';
import type { Summary } from '../prometheus/summary.ts';

/** A rectangle, in pixels. */
export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export type Extent = [low: number, high: number];

/** The least and greatest values, or undefined if there is no series. */
export function extentOf(series: readonly Summary[]): Extent | undefined {
  if (series.length === 0) return undefined;
  return [Math.min(...series.map(({ min }) => min)), Math.max(...series.map(({ max }) => max))];
}

/**
 * Maps values onto `bottom` to `top`, for a line without an axis. That height stands for at least a twentieth of the
 * largest value, or a change of a millionth would be drawn as a mountain.
 */
export function fitValues([low, high]: Extent, bottom: number, top: number): (value: number) => number {
  const span = Math.max(high - low, Math.max(-low, high) / 20, RESIDUE);
  return (value) => bottom + (0.5 + (value - low / 2 - high / 2) / span) * (top - bottom);
}

/** A coordinate, rounded to a tenth of a pixel so that the SVG stays small. */
export function pixel(position: number): number {
  return Math.round(position * 10) / 10;
}
