import { darkSchemeStyle, PALETTES, type Palette, paint } from '../../drawing/palettes.ts';
import { extentOf, pixel } from '../../drawing/plot.ts';
import { fitText, svgDocument, textAt, textWidth } from '../../drawing/svg-text.ts';
import { PALETTE_OF_THEME } from '../../drawing/themes.ts';
import { clamp } from '../../lib/numbers.ts';
import { UTC } from '../../lib/time-zone.ts';
import type { RangeResult } from '../../prometheus/series.ts';
import type { GraphOptions } from '../options.ts';
import { formatValue, valueAxis } from './axes.ts';
import { layOutLegend, legendNames } from './legend.ts';
import { drawLines } from './lines.ts';
import { type Box, layOutMarks } from './marks.ts';
import { timeScale, timeTicks, zoneCaption } from './time-axis.ts';

const PADDING = 12;
const HEADING_SIZE = 13;
const HEADING_HEIGHT = 26;
const TIME_AXIS_HEIGHT = 16;
const ZONE_SIZE = 9;

/** The title, and for a single series its newest value. */
function drawHeading(title: string, { series }: RangeResult, options: GraphOptions, colors: Palette): string {
  const room = options.width - 2 * PADDING;
  const newest = series.length === 1 ? series[0]?.values.findLast(Number.isFinite) : undefined;
  const value = newest === undefined ? '' : fitText(formatValue(newest, options), room * 0.4, HEADING_SIZE);
  const size = `font-size="${HEADING_SIZE}"`;
  return (
    textAt(
      PADDING,
      PADDING + 10,
      fitText(title, room - textWidth(`${value}  `, HEADING_SIZE), HEADING_SIZE),
      `${size} ${paint(colors, 'text')}`,
    ) + (value && textAt(PADDING + room, PADDING + 10, value, `${size} text-anchor="end" ${paint(colors, 0)}`))
  );
}

function drawPlot(
  result: RangeResult,
  extent: [number, number],
  frame: Box,
  options: GraphOptions,
  colors: Palette,
): string {
  const { toY, ticks } = valueAxis(extent, options, frame.bottom, frame.top);
  const labels = ticks.map(({ position, text }) => ({ position, text: fitText(text, options.width * 0.3) }));
  const labelsEnd = frame.left + Math.ceil(Math.max(0, ...labels.map(({ text }) => textWidth(text))));
  const marks = layOutMarks(result.series[0], options, toY, frame);
  const plot = { ...frame, left: labelsEnd + 8, right: frame.right - marks.width };
  const toX = timeScale(result, plot.left, plot.right);
  const timeBaseline = plot.bottom + TIME_AXIS_HEIGHT + 1;
  const { timeZone = UTC } = options;
  const zone = fitText(zoneCaption(timeZone), options.width * 0.3, ZONE_SIZE);
  const times = timeTicks(result, timeZone, toX, frame.left + textWidth(zone, ZONE_SIZE) + 6, options.width - 3);

  const rules = [...ticks.map(({ position }) => position), plot.bottom].map(
    (y) => `M${plot.left},${Math.round(y) + 0.5}H${plot.right}`,
  );
  const baseline = options.fill ? pixel(clamp(toY(0), plot.top, plot.bottom)) : undefined;
  const stroke = result.series.length > 8 ? 1 : 1.75;
  const gridPath = (parts: string[]): string =>
    `<path d="${parts.join('')}" ${paint(colors, 'grid', 'stroke')} fill="none"/>`;
  const cover = (from: number, to: number): string =>
    `M${plot.left - 3},${from}H${plot.right + 3}V${to}H${plot.left - 3}z`;
  const isCut = toY(extent[1]) < plot.top - 1 || toY(extent[0]) > plot.bottom + 1;
  return (
    gridPath(rules) +
    drawLines(result, { toX, toY, stroke, baseline }, colors) +
    // Lines that leave the axis are painted over. A clip path would cost a PNG two more buffers of its own size.
    (isCut
      ? `<path d="${cover(0, plot.top - 3)}${cover(plot.bottom + 3, options.height)}" ${paint(colors, 'background')}/>`
      : '') +
    gridPath(times.map(({ position }) => `M${Math.round(position) + 0.5},${plot.bottom}v4`)) +
    `<g ${paint(colors, 'muted')}>` +
    labels.map(({ position, text }) => textAt(labelsEnd, position + 4, text, 'text-anchor="end"')).join('') +
    times.map(({ position, text }) => textAt(position, timeBaseline, text, 'text-anchor="middle"')).join('') +
    `${textAt(frame.left, timeBaseline, zone, `font-size="${ZONE_SIZE}"`)}</g>` +
    marks.draw(plot, colors)
  );
}

/** The labels in `result` must be the public ones already. */
export function renderGraph(title: string, result: RangeResult, options: GraphOptions): string {
  const { width, height, theme } = options;
  const colors = PALETTES[PALETTE_OF_THEME[theme]];
  const extent = extentOf(result.series);
  const hasHeading = height >= 90;
  const top = PADDING + (hasHeading ? HEADING_HEIGHT : 0);
  const names = options.legend && extent ? legendNames(result.series.map(({ labels }) => labels)) : [];
  const legend = layOutLegend(names, width - 2 * PADDING, Math.min(96, (height - top - 50) / 3));
  const legendTop = height - PADDING + 4 - legend.height;
  const frame = {
    left: PADDING,
    right: width - PADDING,
    top,
    bottom: legendTop - TIME_AXIS_HEIGHT - (legend.height > 0 ? 8 : 2),
  };

  const parts = [
    theme === 'auto' ? darkSchemeStyle() : '',
    `<rect width="${width}" height="${height}" rx="6" ${paint(colors, 'background')}/>`,
    extent
      ? drawPlot(result, extent, frame, options, colors)
      : textAt(width / 2, (top + height) / 2, 'no data', `text-anchor="middle" ${paint(colors, 'muted')}`),
    hasHeading ? drawHeading(title, result, options, colors) : '',
    legend.draw(PADDING, legendTop, colors),
    `<rect x=".5" y=".5" width="${width - 1}" height="${height - 1}" rx="5.5" ${paint(colors, 'grid', 'stroke')} fill="none"/>`,
  ];
  return svgDocument(width, height, title, parts.join(''));
}
