import { PALETTES, paint, withLineColors } from '../../drawing/palettes.ts';
import { extentOf, fitValues } from '../../drawing/plot.ts';
import { svgDocument, textAt } from '../../drawing/svg-text.ts';
import { type GraphContent, summariesOf } from '../content.ts';
import type { ChartOptions } from '../options.ts';
import { layOutLegend } from './legend.ts';
import { drawLines } from './lines.ts';
import { timeScale } from './time-axis.ts';

/** A chart has no background, so its text must be readable on a light page and on a dark one. */
const NEUTRAL_TEXT = '#7d8590';

/** Lines without axes. */
export function renderChart(
  content: GraphContent,
  { width, height, stroke, color, legend: hasLegend }: ChartOptions,
): string {
  const { lines } = withLineColors(PALETTES.dark, content.lines.length);
  const colors = {
    ...PALETTES.dark,
    text: NEUTRAL_TEXT,
    muted: NEUTRAL_TEXT,
    lines: color ? [color, ...lines.slice(1)] : lines,
  };
  const extent = extentOf(summariesOf(content));
  const names = hasLegend && extent ? content.lines.map(({ name }) => name) : [];
  const legend = layOutLegend(names, width - 4, height * 0.4);
  const margin = Math.min(stroke / 2 + 2, width / 4, height / 4);
  const bottom = height - legend.height - margin;
  const drawing = extent
    ? drawLines(
        content.lines,
        {
          toX: timeScale(content, margin, width - margin),
          toY: fitValues(extent, bottom, margin),
          stroke,
          baseline: bottom,
        },
        colors,
      )
    : textAt(width / 2, height / 2 + 4, 'no data', `text-anchor="middle" ${paint(colors, 'muted')}`);
  return svgDocument(width, height, content.title, drawing + legend.draw(2, height - legend.height, colors));
}
