import { darkSchemeStyle, PALETTES, type Palette, paint, paletteOf, withLineColors } from '../../drawing/palettes.ts';
import { boldText, drawPanel, HEADING_SIZE, PANEL_MARGIN } from '../../drawing/panel.ts';
import { type Box, extentOf } from '../../drawing/plot.ts';
import { fitText, svgDocument, textAt, textWidth } from '../../drawing/svg-text.ts';
import type { RangeResult } from '../../prometheus/series.ts';
import type { GraphOptions } from '../options.ts';
import { formatValue } from './axes.ts';
import { type Legend, layOutLegend, legendNames, ROW_HEIGHT } from './legend.ts';
import { drawPlot, TIME_AXIS_HEIGHT } from './plot-area.ts';

/** In pixels. `headingSize` is the font size, and `headingHeight` reaches from the margin to the top of the plot. */
interface Spacing {
  margin: number;
  headingSize: number;
  headingHeight: number;
}

/** The same as a card's, so that their headings line up. */
const ROOMY: Spacing = { margin: PANEL_MARGIN + 2, headingSize: HEADING_SIZE, headingHeight: 34 };
const TIGHT: Spacing = { margin: 12, headingSize: 13, headingHeight: 26 };
const WITHOUT_HEADING: Spacing = { ...TIGHT, headingHeight: 0 };
const TALLEST_LEGEND = 6 * ROW_HEIGHT;
const HEADING_GAP = 16;

function spacingFor({ width, height }: GraphOptions): Spacing {
  if (height < 90) return WITHOUT_HEADING;
  return width >= 320 && height >= 150 ? ROOMY : TIGHT;
}

/** The newest value, if there is just one series. */
function newestText({ series }: RangeResult, options: GraphOptions): string {
  const newest = series.length === 1 ? series[0]?.values.findLast(Number.isFinite) : undefined;
  return newest === undefined ? '' : formatValue(newest, options);
}

function drawHeading(title: string, newest: string, spacing: Spacing, options: GraphOptions, colors: Palette): string {
  const { margin, headingSize: size } = spacing;
  const room = options.width - 2 * margin;
  const baseline = margin + size - 2;
  const font = `font-size="${size}" ${boldText(colors, options.isForPng)}`;
  const value = fitText(newest, room * 0.4, size);
  const heading = textAt(margin, baseline, fitText(title, room - textWidth(`${value}  `, size), size), font);
  return heading + (value && textAt(margin + room, baseline, value, `${font} text-anchor="end"`));
}

/** The legend as one row at the right of the heading, if all of it has room there. */
function legendBeside(title: string, names: readonly string[], spacing: Spacing, width: number): Legend | undefined {
  const room = width - 2 * spacing.margin - textWidth(title, spacing.headingSize) - HEADING_GAP;
  const legend = layOutLegend(names, Infinity, ROW_HEIGHT);
  return spacing.headingHeight > 0 && legend.width <= room ? legend : undefined;
}

/** The labels in `result` must be the public ones already. */
export function renderGraph(title: string, result: RangeResult, options: GraphOptions): string {
  const { width, height, theme } = options;
  const { series } = result;
  const colors = withLineColors(paletteOf(theme), series.length, options.colors);
  const extent = extentOf(series);
  const spacing = spacingFor(options);
  const { margin, headingHeight } = spacing;
  const top = margin + headingHeight;

  const newest = newestText(result, options);
  const names =
    options.legend && extent ? (options.seriesNames ?? legendNames(series.map(({ labels }) => labels))) : [];
  const beside = newest ? undefined : legendBeside(title, names, spacing, width);
  const below = layOutLegend(
    beside ? [] : names,
    width - 2 * margin,
    Math.min(TALLEST_LEGEND, (height - top - 50) / 3),
  );
  const legendTop = height - margin + 4 - below.height;
  const bottom = legendTop - TIME_AXIS_HEIGHT - (below.height > 0 ? 8 : 2);
  const frame: Box = { left: margin, right: width - margin, top, bottom };

  const parts = [
    theme === 'auto' ? darkSchemeStyle(withLineColors(PALETTES.dark, series.length, options.colors)) : '',
    drawPanel(width, height, colors),
    extent
      ? drawPlot(result, extent, frame, options, colors)
      : textAt(width / 2, (top + height) / 2, 'no data', `text-anchor="middle" ${paint(colors, 'muted')}`),
    headingHeight > 0 ? drawHeading(title, newest, spacing, options, colors) : '',
    beside ? beside.draw(frame.right - beside.width, margin + 1, colors) : below.draw(margin, legendTop, colors),
  ];
  return svgDocument(width, height, title, parts.join(''));
}
