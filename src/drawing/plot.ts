import type { RangeSeconds, Series } from '../prometheus/series.ts';

export type Point = [time: number, value: number];

/** A rectangle, in pixels. */
export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Keeps the arithmetic on an axis finite. */
export const LARGEST = 1e300;

/** The unbroken stretches of a series. A missing or non-finite point ends one. */
export function runsOf({ times, values }: Series, step: number): Point[][] {
  const runs: Point[][] = [];
  let run: Point[] = [];
  values.forEach((value, index) => {
    if (!Number.isFinite(value)) return;
    const time = times[index] as number;
    if (time - (run.at(-1)?.[0] ?? -Infinity) > 1.5 * step) {
      run = [];
      runs.push(run);
    }
    run.push([time, Math.max(-LARGEST, Math.min(LARGEST, value))]);
  });
  return runs;
}

/** The least and greatest finite values, or undefined if there is none. */
export function extentOf(series: readonly Series[]): [low: number, high: number] | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const { values } of series) {
    for (const value of values) {
      if (!Number.isFinite(value)) continue;
      low = Math.min(low, value, LARGEST);
      high = Math.max(high, value, -LARGEST);
    }
  }
  return low <= high ? [Math.max(low, -LARGEST), Math.min(high, LARGEST)] : undefined;
}

/** Whether the two differ by no more than rounding noise, which must not be drawn as a mountain. */
export function isFlat(low: number, high: number): boolean {
  return high - low <= Math.max(1e-9 * Math.max(Math.abs(low), Math.abs(high)), 1e-290);
}

/** Maps values onto `bottom` to `top`, with a flat line in the middle. */
export function fitValues([low, high]: [number, number], bottom: number, top: number): (value: number) => number {
  return (value) => bottom + (isFlat(low, high) ? 0.5 : (value - low) / (high - low)) * (top - bottom);
}

/** A coordinate, rounded to a tenth of a pixel so that the SVG stays small. */
export function pixel(position: number): number {
  return Math.round(position * 10) / 10;
}

/** What a sparkline shows: one series, and the times at which it was read. */
export interface Trend {
  series: Series;
  span: RangeSeconds;
}

/** A single point is no trend. */
export function isDrawable(trend: Trend | undefined): trend is Trend {
  return trend !== undefined && trend.series.values.filter(Number.isFinite).length >= 2;
}
