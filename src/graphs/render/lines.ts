import { area, line } from 'd3-shape';
import { type Palette, paint } from '../../drawing/palettes.ts';
import { type Point, runsOf } from '../../drawing/plot.ts';
import { clamp } from '../../lib/numbers.ts';
import type { RangeResult } from '../../prometheus/series.ts';

/** More than this cannot be told apart, and only makes the SVG and its PNG heavy. */
const MAX_DRAWN_POINTS = 24_000;
const FAR_OUTSIDE = 20_000;

export interface LineOptions {
  toX(time: number): number;
  toY(value: number): number;
  stroke: number;
  /** Where the shade under a line ends. Undefined is no shade. */
  baseline?: number;
}

/** Keeps the lowest and the highest of each bucket of points, so that no spike is lost. */
function thin(run: Point[], bucketSize: number): Point[] {
  if (bucketSize <= 2) return run;
  const kept = new Set([run[0] as Point]);
  for (let from = 0; from < run.length; from += bucketSize) {
    const byValue = run.slice(from, from + bucketSize).sort((left, right) => left[1] - right[1]);
    for (const point of [byValue[0] as Point, byValue.at(-1) as Point].sort((left, right) => left[0] - right[0]))
      kept.add(point);
  }
  return [...kept.add(run.at(-1) as Point)];
}

export function drawLines(
  { series, step }: RangeResult,
  { toX, toY, stroke, baseline }: LineOptions,
  colors: Palette,
): string {
  const x = ([time]: Point): number => toX(time);
  const y = ([, value]: Point): number => clamp(toY(value), -FAR_OUTSIDE, FAR_OUTSIDE);
  const drawLine = line(x, y).digits(1);
  const drawArea = area(x, baseline ?? 0, y).digits(1);
  const bucketSize = Math.ceil((2 * series.reduce((count, { times }) => count + times.length, 0)) / MAX_DRAWN_POINTS);
  const shadeOpacity = Math.max(0.02, 0.16 / Math.sqrt(series.length)).toFixed(2);

  const drawings = series.map((one, index) => {
    const runs = runsOf(one, step);
    const stretches = runs.filter((run) => run.length > 1).map((run) => thin(run, bucketSize));
    const dots = runs.filter((run) => run.length === 1).map((run) => `${drawLine(run)?.replace('Z', '')}h.01`);
    const shade = baseline === undefined ? [] : stretches.map((run) => drawArea(run));
    const paths = [
      shade.length > 0 &&
        `<path d="${shade.join('')}" ${paint(colors, index)} fill-opacity="${shadeOpacity}" stroke="none"/>`,
      stretches.length > 0 && `<path d="${stretches.map((run) => drawLine(run)).join('')}"/>`,
      dots.length > 0 && `<path d="${dots.join('')}" stroke-width="${stroke + 3}"/>`,
    ];
    return `<g ${paint(colors, index, 'stroke')}>${paths.filter(Boolean).join('')}</g>`;
  });
  // The first series is the one that the marks and the heading speak of, so it goes on top.
  return `<g fill="none" stroke-width="${stroke}" stroke-linecap="round" stroke-linejoin="round">${drawings.reverse().join('')}</g>`;
}
