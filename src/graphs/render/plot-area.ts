// The part of a graph between its heading and its legend: the grid, the lines, both axes and the marks.

import { type Palette, paint } from '../../drawing/palettes.ts';
import { drawBorder } from '../../drawing/panel.ts';
import { type Box, type Extent, pixel } from '../../drawing/plot.ts';
import { FONT_SIZE, fitText, textAt, textWidth } from '../../drawing/svg-text.ts';
import { clamp } from '../../lib/numbers.ts';
import { UTC } from '../../lib/time-zone.ts';
import type { GraphContent } from '../content.ts';
import type { GraphOptions } from '../options.ts';
import { type Tick, valueAxis } from './axes.ts';
import { drawLines } from './lines.ts';
import { drawShortageNote } from './shortage-note.ts';
import { timeScale, timeTicks, zoneCaption } from './time-axis.ts';

export const TIME_AXIS_HEIGHT = 16;

const ZONE_SIZE = 9;
/** The ticks' texts get the same room in every graph, so that the time axes of graphs above each other line up. */
const GUTTER = { width: 52, narrowestGraph: 320, smallestFont: 8.5 };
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

function drawTimeAxis(content: GraphContent, plot: Box, left: number, options: GraphOptions, colors: Palette): string {
  const { timeZone = UTC, width } = options;
  const baseline = plot.bottom + TIME_AXIS_HEIGHT + 1;
  const zone = fitText(zoneCaption(timeZone), width * 0.3, ZONE_SIZE);
  const toX = timeScale(content, plot.left, plot.right);
  const ticks = timeTicks(content, timeZone, toX, left + textWidth(zone, ZONE_SIZE) + 6, width - 6);
  const dashes = ticks.map(({ position }) => `M${Math.round(position) + 0.5},${plot.bottom}v4`);
  const texts = ticks.map(({ position, text }) => textAt(position, baseline, text, 'text-anchor="middle"'));
  const caption = textAt(left, baseline, zone, `font-size="${ZONE_SIZE}"`);
  return `${drawGrid(dashes, colors)}<g ${paint(colors, 'muted')}>${texts.join('')}${caption}</g>`;
}

/** Long texts first shrink, and only then take more than the usual room. */
function fitTicks(all: Tick[], graphWidth: number): { ticks: Tick[]; width: number; size: number } {
  const ticks = all.map(({ position, text }) => ({ position, text: fitText(text, graphWidth * 0.3) }));
  const widest = Math.max(1, ...ticks.map(({ text }) => textWidth(text)));
  if (graphWidth < GUTTER.narrowestGraph) return { ticks, width: Math.ceil(widest), size: FONT_SIZE };
  const size = clamp(Math.floor((2 * FONT_SIZE * GUTTER.width) / widest) / 2, GUTTER.smallestFont, FONT_SIZE);
  return { ticks, width: Math.max(GUTTER.width, Math.ceil((widest * size) / FONT_SIZE)), size };
}

/** Dashed lines at the first series' statistics. Their values are among the notes. */
function drawMarks(heights: number[], plot: Box, colors: Palette): string {
  const dashes = `${paint(colors, 0, 'stroke')} stroke-dasharray="4 4" stroke-opacity=".7"`;
  return heights
    .filter((y) => y >= plot.top - 0.5 && y <= plot.bottom + 0.5)
    .map((y) => `<path d="M${plot.left},${pixel(y)}H${plot.right}" ${dashes}/>`)
    .join('');
}

export function drawPlot(
  content: GraphContent,
  extent: Extent,
  frame: Box,
  options: GraphOptions,
  colors: Palette,
): string {
  const axis = valueAxis(extent, options, frame.bottom, frame.top);
  const { toY } = axis;
  const { ticks, width, size } = fitTicks(axis.ticks, options.width);
  const ticksEnd = frame.left + width;
  const plot = { ...frame, left: ticksEnd + 6 };

  const heights = [...ticks.map(({ position }) => position), plot.bottom];
  const rules = heights.map((y) => `M${plot.left},${Math.round(y) + 0.5}H${plot.right}`);
  const tickFont = `text-anchor="end"${size === FONT_SIZE ? '' : ` font-size="${size}"`}`;
  const tickTexts = ticks.map(({ position, text }) => textAt(ticksEnd, position + 4, text, tickFont));
  const lines = {
    toX: timeScale(content, plot.left, plot.right),
    toY,
    stroke: content.lines.length > 8 ? 1.25 : 1.75,
    baseline: options.fill ? pixel(clamp(toY(0), plot.top, plot.bottom)) : undefined,
  };
  const first = content.lines[0]?.summary;
  const overflows = toY(extent[1]) < plot.top - 1 || toY(extent[0]) > plot.bottom + 1;
  return (
    drawGrid(rules, colors) +
    drawLines(content.lines, lines, colors) +
    (overflows ? coverOverflow(plot, options, colors) : '') +
    `<g ${paint(colors, 'muted')}>${tickTexts.join('')}</g>` +
    drawTimeAxis(content, plot, frame.left, options, colors) +
    drawMarks(first ? options.markLines.map((name) => toY(first[name])) : [], plot, colors) +
    drawShortageNote(content, plot, colors)
  );
}
