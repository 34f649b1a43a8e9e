import { pixel } from '../../badges/plot.ts';
import { median, sum } from '../../lib/numbers.ts';
import type { Series } from '../../prometheus/series.ts';
import type { GraphOptions, MarkLine } from '../options.ts';
import { formatValue } from './axes.ts';
import { type Palette, paint } from './palettes.ts';
import { FONT_SIZE, fitText, textAt, textWidth } from './text.ts';

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const STATISTICS: Record<MarkLine, (values: Float64Array) => number> = {
  average: (values) => sum(values) / values.length,
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  median,
};

/** Dashed lines at a series' statistics. A caption that would cover another moves left of it. */
export function drawMarks(
  series: Series,
  options: GraphOptions,
  toY: (value: number) => number,
  plot: Box,
  colors: Palette,
): string {
  const values = series.values.filter(Number.isFinite);
  const captions: { left: number; y: number }[] = [];
  let [lines, texts] = ['', ''];
  for (const mark of values.length > 0 ? options.markLines : []) {
    const value = STATISTICS[mark](values);
    const y = toY(value);
    if (!(y >= plot.top - 0.5 && y <= plot.bottom + 0.5)) continue;
    lines += `<path d="M${plot.left},${pixel(y)}H${plot.right}" ${paint(colors, 0, 'stroke')} stroke-dasharray="4 4" stroke-opacity=".7"/>`;
    const text = fitText(`${mark} ${formatValue(value, options)}`, (plot.right - plot.left) * 0.6);
    const neighbours = captions.filter((caption) => Math.abs(caption.y - y) < FONT_SIZE + 4);
    const width = textWidth(text) + 8;
    const left = Math.min(plot.right, ...neighbours.map((caption) => caption.left - 4)) - width;
    if (left < plot.left) continue;
    captions.push({ left, y });
    texts += `<rect x="${pixel(left)}" y="${pixel(y - 7)}" width="${pixel(width)}" height="14" rx="4" fill-opacity=".88" ${paint(colors, 'background')}/>`;
    texts += textAt(left + 4, y + 4, text, paint(colors, 'muted'));
  }
  return lines + texts;
}
