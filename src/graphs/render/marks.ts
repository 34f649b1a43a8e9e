import { type Palette, paint } from '../../drawing/palettes.ts';
import { type Box, pixel } from '../../drawing/plot.ts';
import { FONT_SIZE, fitText, textAt, textWidth } from '../../drawing/svg-text.ts';
import { median, sum } from '../../lib/numbers.ts';
import type { Series } from '../../prometheus/series.ts';
import type { GraphOptions, MarkLine } from '../options.ts';
import { formatValue } from './axes.ts';

const STATISTICS: Record<MarkLine, (values: Float64Array) => number> = {
  average: (values) => sum(values) / values.length,
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  median,
};

const LINE_HEIGHT = FONT_SIZE + 2;
const GAP = 8;
/** The most of a graph's width that the captions take from the plot. */
const MAX_SHARE = 0.25;

interface Mark {
  y: number;
  caption: string;
}

export interface Marks {
  /** The room that the captions need to the right of the plot. */
  width: number;
  draw(plot: Box, colors: Palette): string;
}

/** In a narrow graph, the number matters more than the statistic's name, and half a number says nothing. */
function captionOf(name: MarkLine, value: number, options: GraphOptions): string {
  const room = options.width * MAX_SHARE - GAP;
  const number = formatValue(value, options);
  const fitting = [`${name} ${number}`, number].find((text) => textWidth(text) <= room);
  return fitText(fitting ?? '', room);
}

/** Moves heights, which are in ascending order, a line apart. None ends below `bottom`. */
function spread(heights: number[], bottom: number): number[] {
  let previous = -Infinity;
  return heights.map((height, index) => {
    const lowest = bottom - (heights.length - 1 - index) * LINE_HEIGHT;
    previous = Math.min(Math.max(height, previous + LINE_HEIGHT), lowest);
    return previous;
  });
}

/** Dashed lines at a series' statistics. Their captions stand beside the plot, where no data can cross them. */
export function layOutMarks(
  series: Series | undefined,
  options: GraphOptions,
  toY: (value: number) => number,
  { top, bottom }: Box,
): Marks {
  const values = series?.values.filter(Number.isFinite);
  if (!values?.length) return { width: 0, draw: () => '' };
  const marks = options.markLines
    .map((name): Mark => {
      const value = STATISTICS[name](values);
      return { y: toY(value), caption: captionOf(name, value, options) };
    })
    .filter(({ y }) => y >= top - 0.5 && y <= bottom + 0.5);
  const rows = Math.floor((bottom - top) / LINE_HEIGHT) + 1;
  const captioned = marks
    .filter(({ caption }) => caption !== '')
    .slice(0, rows)
    .sort((left, right) => left.y - right.y);
  const heights = spread(
    captioned.map(({ y }) => y),
    bottom,
  );

  return {
    width: Math.max(0, ...captioned.map(({ caption }) => Math.ceil(textWidth(caption)) + GAP)),
    draw(plot, colors) {
      const dashes = `${paint(colors, 0, 'stroke')} stroke-dasharray="4 4" stroke-opacity=".7"`;
      const lines = marks.map(({ y }) => `<path d="M${plot.left},${pixel(y)}H${plot.right}" ${dashes}/>`);
      const captions = captioned.map(({ caption }, index) =>
        textAt(plot.right + GAP, (heights[index] as number) + 4, caption, paint(colors, 'muted')),
      );
      return [...lines, ...captions].join('');
    },
  };
}
