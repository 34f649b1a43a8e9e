import type { Box } from '../../drawing/plot.ts';
import { sparklineShape } from '../../drawing/sparkline.ts';
import type { Summary } from '../../prometheus/summary.ts';

/** How far the shade reaches below the lowest point. */
const SHADE_DEPTH = 4;

/** A sparkline in the current colour. */
export function drawTrend(trend: Summary, box: Box): string {
  const { line, shade, endX, endY } = sparklineShape(trend, { ...box, bottom: box.bottom - SHADE_DEPTH }, box.bottom);
  return (
    `<path d="${shade}" fill-opacity=".14"/>` +
    `<path d="${line}" fill="none" stroke="currentColor" stroke-width="1.5"/>` +
    `<circle cx="${endX}" cy="${endY}" r="2.2"/>`
  );
}
