import { type Palette, paint } from '../../drawing/palettes.ts';
import { pixel } from '../../drawing/plot.ts';
import { clamp, sum } from '../../lib/numbers.ts';
import { type Column, columnCount, runsOf, type Summary } from '../../prometheus/summary.ts';
import type { Line } from '../content.ts';

/** More columns than this cannot be told apart, and only make the SVG and its PNG heavy. */
const MAX_DRAWN_COLUMNS = 5000;
/** In pixels. With narrower columns, a noisy line is a smear. */
const NARROWEST_COLUMN = 2.2;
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

/** A stretch of a series as the points of three paths. `high` and `low` are empty where the line's stroke covers its band. */
function pointsOf(run: Column[], { toX, toY, stroke }: LineOptions): Record<'mean' | 'high' | 'low', string[]> {
  const xs = run.map(({ time }) => `${pixel(toX(time))},`);
  const at = (part: 'mean' | 'high' | 'low'): string[] =>
    run.map((column, index) => `${xs[index]}${pixel(clamp(toY(column[part]), -FAR_OUTSIDE, FAR_OUTSIDE))}`);
  const hasBand = run.some(({ low, high }) => toY(low) - toY(high) > stroke);
  return { mean: at('mean'), high: hasBand ? at('high') : [], low: hasBand ? at('low') : [] };
}

function path(parts: string[], attributes = ''): string {
  return parts.length > 0 ? `<path d="${parts.join('')}"${attributes && ` ${attributes}`}/>` : '';
}

/** Draws each series as a line through its columns' means, on a faint band from their lowest to their highest. */
export function drawLines(lines: readonly Line[], options: LineOptions, colors: Palette): string {
  const { stroke, baseline } = options;
  const allColumns = sum(lines.map(({ summary }) => (summary ? columnCount(summary) : 0)));
  const shadeOpacity = Math.max(0.02, 0.16 / Math.sqrt(lines.length)).toFixed(2);
  const bandOpacity = Math.max(0.1, 0.26 / lines.length ** 0.25).toFixed(2);

  const drawings = lines.map(({ summary }, index) => {
    const columns = summary ? runsOf(summary, mergedColumns(summary, allColumns, options)) : [];
    const runs = columns.map((run) => pointsOf(run, options));
    const stretches = runs.filter(({ mean }) => mean.length > 1).map(({ mean }) => mean.join('L'));
    const dots = runs.filter(({ mean }) => mean.length === 1).map(({ mean }) => `M${mean}h.01`);
    const bands = runs.flatMap(({ high, low }) => (high.length > 0 ? `M${high.concat(low.reverse()).join('L')}z` : []));
    const shades =
      baseline === undefined ? [] : stretches.map((line) => `M${line}V${baseline}H${Number.parseFloat(line)}z`);
    const under =
      path(shades, `${paint(colors, index)} fill-opacity="${shadeOpacity}"`) +
      // Its outline makes a peak visible that is only one column wide.
      path(
        bands,
        `${paint(colors, index, 'both')} fill-opacity="${bandOpacity}" stroke-opacity="${bandOpacity}" stroke-width="1"`,
      );
    const line = path(stretches.map((points) => `M${points}`)) + path(dots, `stroke-width="${stroke + 3}"`);
    return { under, line: `<g ${paint(colors, index, 'stroke')}>${line}</g>` };
  });
  // The first series is the one that the marks and the heading speak of, so it goes on top.
  drawings.reverse();
  const content = [...drawings.map(({ under }) => under), ...drawings.map(({ line }) => line)].join('');
  return `<g fill="none" stroke-width="${stroke}" stroke-linecap="round" stroke-linejoin="round">${content}</g>`;
}
