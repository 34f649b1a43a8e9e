// The shape of a sparkline, for badges, tiles and tables.
import { median } from '../lib/numbers.ts';
import { type Column, runsOf, type Summary } from '../prometheus/summary.ts';
import { type Box, fitValues, pixel } from './plot.ts';

/** The `d` of two paths, and the point where the line ends. */
export interface SparklineShape {
  line: string;
  shade: string;
  endX: number;
  endY: number;
}

/** A single point is no trend. */
export function isDrawable(trend: Summary | undefined): trend is Summary {
  return trend !== undefined && trend.lastTime > trend.firstTime;
}

/**
 * The line follows each column's mean, and the shade reaches up to its highest point. A band would not show at this
 * size, so the line itself goes out to a peak or a dip that stands out from the noise. The shade ends at `floor`.
 */
export function sparklineShape(trend: Summary, { left, right, top, bottom }: Box, floor: number): SparklineShape {
  const { start, end } = trend.grid;
  const runs = runsOf(trend);
  const columns = runs.flat();
  const [lowest, highest] = [Math.min(...columns.map(({ low }) => low)), Math.max(...columns.map(({ high }) => high))];
  const noise = median(columns.map(({ low, high }) => high - low));
  const lineValue = ({ mean, low, high }: Column): number => {
    const furthest = high - mean >= mean - low ? high : low;
    if (high - low <= 2 * noise) return mean;
    if (high === highest) return low === lowest ? furthest : high;
    return low === lowest ? low : furthest;
  };
  const toX = ({ time }: Column): number => pixel(left + ((right - left) * (time - start)) / (end - start));
  const toY = fitValues([lowest, highest], bottom, top);
  const through = (run: Column[], pick: (column: Column) => number): string =>
    run.map((column) => `${toX(column)},${pixel(toY(pick(column)))}`).join('L');
  // Under a dip, the shade must not stay up where the line has left it.
  const shadeValue = (column: Column): number => (lineValue(column) < column.mean ? column.low : column.high);
  const last = columns.at(-1) as Column;
  return {
    line: runs.map((run) => `M${through(run, lineValue)}h0`).join(''),
    shade: runs.map((run) => `M${toX(run[0] as Column)},${floor}L${through(run, shadeValue)}V${floor}z`).join(''),
    endX: toX(last),
    endY: pixel(toY(lineValue(last))),
  };
}
