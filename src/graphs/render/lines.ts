import { type Palette, paint } from '../../drawing/palettes.ts';
import { pixel } from '../../drawing/plot.ts';
import { clamp, sum } from '../../lib/numbers.ts';
import { type Column, columnCount, runsOf, type Summary } from '../../prometheus/summary.ts';
import type { Line } from '../content.ts';

/** More columns than this cannot be told apart, and only make the SVG and its PNG heavy. */
const MAX_DRAWN_COLUMNS = 8000;
/** In pixels. With narrower columns, a noisy line is a smear. */
const NARROWEST_COLUMN = 1.8;
const FAR_OUTSIDE = 20_000;

export interface LineOptions {
  toX(time: number): number;
  toY(value: number): number;
  stroke: number;
  /** Where the shade under a line ends. Undefined is no shade. */
  baseline?: number;
}

/** How many neighbouring columns are drawn as one. */
function mergedColumns({ grid }: Summary, allColumns: number, { toX }: LineOptions): number {
  const columnWidth = ((toX(grid.end) - toX(grid.start)) * grid.column) / (grid.end - grid.start);
  return Math.max(1, Math.ceil(allColumns / MAX_DRAWN_COLUMNS), Math.round(NARROWEST_COLUMN / columnWidth) || 1);
}

/** Draws each series as a line through its columns' means, on a faint band from their lowest to their highest. */
export function drawLines(lines: readonly Line[], options: LineOptions, colors: Palette): string {
  const { toX, toY, stroke, baseline } = options;
  const through = (run: Column[], part: 'mean' | 'low' | 'high'): string =>
    run
      .map((column) => `${pixel(toX(column.time))},${pixel(clamp(toY(column[part]), -FAR_OUTSIDE, FAR_OUTSIDE))}`)
      .join('L');
  const allColumns = sum(lines.map(({ summary }) => (summary ? columnCount(summary) : 0)));
  const shadeOpacity = Math.max(0.02, 0.16 / Math.sqrt(lines.length)).toFixed(2);
  const bandOpacity = Math.max(0.1, 0.26 / lines.length ** 0.25).toFixed(2);

  const drawings = lines.map(({ summary }, index) => {
    if (!summary) return { under: '', line: '' };
    const runs = runsOf(summary, mergedColumns(summary, allColumns, options));
    const stretches = runs.filter((run) => run.length > 1);
    const dots = runs.filter((run) => run.length === 1);
    const banded = runs.filter((run) => run.some(({ low, high }) => toY(low) - toY(high) > stroke));
    const path = (parts: string[], attributes = ''): string =>
      parts.length > 0 ? `<path d="${parts.join('')}"${attributes && ` ${attributes}`}/>` : '';

    const shade = path(
      baseline === undefined
        ? []
        : stretches.map(
            (run) => `M${pixel(toX((run[0] as Column).time))},${baseline}L${through(run, 'mean')}V${baseline}z`,
          ),
      `${paint(colors, index)} fill-opacity="${shadeOpacity}"`,
    );
    // Its outline makes a peak visible that is only one column wide.
    const band = path(
      banded.map((run) => `M${through(run, 'high')}L${through(run.toReversed(), 'low')}z`),
      `${paint(colors, index, 'both')} fill-opacity="${bandOpacity}" stroke-opacity="${bandOpacity}" stroke-width="1"`,
    );
    const line =
      path(stretches.map((run) => `M${through(run, 'mean')}`)) +
      path(
        dots.map((run) => `M${through(run, 'mean')}h.01`),
        `stroke-width="${stroke + 3}"`,
      );
    return { under: shade + band, line: `<g ${paint(colors, index, 'stroke')}>${line}</g>` };
  });
  // The first series is the one that the marks and the heading speak of, so it goes on top.
  drawings.reverse();
  const content = [...drawings.map(({ under }) => under), ...drawings.map(({ line }) => line)].join('');
  return `<g fill="none" stroke-width="${stroke}" stroke-linecap="round" stroke-linejoin="round">${content}</g>`;
}
