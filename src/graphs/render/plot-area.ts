// The part of a graph between its heading and its legend: the grid, the lines, both axes and the marks.

import { type Palette, paint } from '../../drawing/palettes.ts';
import { drawBorder } from '../../drawing/panel.ts';
import { type Box, pixel } from '../../drawing/plot.ts';
import { fitText, textAt, textWidth } from '../../drawing/svg-text.ts';
import { clamp } from '../../lib/numbers.ts';
import { UTC } from '../../lib/time-zone.ts';
import type { RangeResult } from '../../prometheus/series.ts';
import type { GraphOptions } from '../options.ts';
import { valueAxis } from './axes.ts';
import { drawLines } from './lines.ts';
import { layOutMarks } from './marks.ts';
import { drawShortageNote } from './shortage-note.ts';
import { timeScale, timeTicks, zoneCaption } from './time-axis.ts';

export const TIME_AXIS_HEIGHT = 16;

const ZONE_SIZE = 9;
/** How far a line's stroke may reach beyond the plot. */
const BLEED = 3;

function drawGrid(segments: string[], colors: Palette): string {
  return `<path d="${segments.join('')}" ${paint(colors, 'grid', 'stroke')} fill="none"/>`;
}

/** Paints over lines that leave the axis. A clip path would cost a PNG two more buffers of its own size. */
function coverOverflow(plot: Box, { width, height }: GraphOptions, colors: Palette): string {
  const band = (from: number, to: number): string =>
    `M${plot.left - BLEED},${from}H${plot.right + BLEED}V${to}H${plot.left - BLEED}z`;
  const bands = band(0, plot.top - BLEED) + band(plot.bottom + BLEED, height);
  return `<path d="${bands}" ${paint(colors, 'background')}/>${drawBorder(width, height, colors)}`;
}

function drawTimeAxis(result: RangeResult, plot: Box, left: number, options: GraphOptions, colors: Palette): string {
  const { timeZone = UTC, width } = options;
  const baseline = plot.bottom + TIME_AXIS_HEIGHT + 1;
  const zone = fitText(zoneCaption(timeZone), width * 0.3, ZONE_SIZE);
  const toX = timeScale(result, plot.left, plot.right);
  const ticks = timeTicks(result, timeZone, toX, left + textWidth(zone, ZONE_SIZE) + 6, width - 6);
  const dashes = ticks.map(({ position }) => `M${Math.round(position) + 0.5},${plot.bottom}v4`);
  const texts = ticks.map(({ position, text }) => textAt(position, baseline, text, 'text-anchor="middle"'));
  const caption = textAt(left, baseline, zone, `font-size="${ZONE_SIZE}"`);
  return `${drawGrid(dashes, colors)}<g ${paint(colors, 'muted')}>${texts.join('')}${caption}</g>`;
}

export function drawPlot(
  result: RangeResult,
  extent: [low: number, high: number],
  frame: Box,
  options: GraphOptions,
  colors: Palette,
): string {
  const axis = valueAxis(extent, options, frame.bottom, frame.top);
  const { toY } = axis;
  const ticks = axis.ticks.map(({ position, text }) => ({ position, text: fitText(text, options.width * 0.3) }));
  const ticksEnd = frame.left + Math.ceil(Math.max(0, ...ticks.map(({ text }) => textWidth(text))));
  const marks = layOutMarks(result.series[0], options, toY, frame);
  const plot = { ...frame, left: ticksEnd + 8, right: frame.right - marks.width };

  const heights = [...ticks.map(({ position }) => position), plot.bottom];
  const rules = heights.map((y) => `M${plot.left},${Math.round(y) + 0.5}H${plot.right}`);
  const tickTexts = ticks.map(({ position, text }) => textAt(ticksEnd, position + 4, text, 'text-anchor="end"'));
  const lines = {
    toX: timeScale(result, plot.left, plot.right),
    toY,
    stroke: result.series.length > 8 ? 1.25 : 1.75,
    baseline: options.fill ? pixel(clamp(toY(0), plot.top, plot.bottom)) : undefined,
  };
  const overflows = toY(extent[1]) < plot.top - 1 || toY(extent[0]) > plot.bottom + 1;
  return (
    drawGrid(rules, colors) +
    drawLines(result, lines, colors) +
    (overflows ? coverOverflow(plot, options, colors) : '') +
    `<g ${paint(colors, 'muted')}>${tickTexts.join('')}</g>` +
    drawTimeAxis(result, plot, frame.left, options, colors) +
    marks.draw(plot, colors) +
    drawShortageNote(result, plot, colors)
  );
}
