import { type Box, extentOf, fitValues, pixel, runsOf, type Trend } from '../../drawing/plot.ts';
import { clamp } from '../../lib/numbers.ts';

/** How far the shade reaches below the lowest point. */
const SHADE_DEPTH = 4;

/** A sparkline in the current colour. */
export function drawTrend({ series, span }: Trend, { left, right, top, bottom }: Box): string {
  const toX = (time: number): number =>
    left + (right - left) * clamp((time - span.start) / (span.end - span.start), 0, 1);
  const toY = fitValues(extentOf([series]) as [number, number], bottom - SHADE_DEPTH, top);
  const runs = runsOf(series, span.step).map((run) =>
    run.map(([time, value]) => [pixel(toX(time)), pixel(toY(value))]),
  );
  let line = '';
  let shade = '';
  for (const run of runs) {
    const points = run.join(' ');
    line += `M${points}h0`;
    shade += `M${run[0]?.[0]},${bottom} ${points}V${bottom}z`;
  }
  const [lastX, lastY] = runs.at(-1)?.at(-1) ?? [];
  return (
    `<path d="${shade}" fill-opacity=".14"/>` +
    `<path d="${line}" fill="none" stroke="currentColor" stroke-width="1.5"/>` +
    `<circle cx="${lastX}" cy="${lastY}" r="2.2"/>`
  );
}
