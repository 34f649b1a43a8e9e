// A picture has room for a few hundred columns, and its window has up to 10,000 points. Each series is folded into
// columns as it arrives, in a way that loses no peak and no gap.
import { clamp, sum } from '../lib/numbers.ts';
import { type Labels, labelBytes, type RangeSeconds, type Series } from './series.ts';

/** Larger values are drawn as this one, which keeps the arithmetic on an axis finite. */
export const LARGEST = 1e300;

/** A window with its step, and the seconds that one column covers. Points and columns are counted from 1970. */
export interface Grid extends RangeSeconds {
  column: number;
}

/** What is kept of the finite points of one series. The statistics come from the points, and not from the columns. */
export interface Summary {
  labels: Labels;
  grid: Grid;
  /** The times of the first point and the last, and the value of the last. */
  firstTime: number;
  lastTime: number;
  last: number;
  min: number;
  max: number;
  average: number;
  median: number;
  /** The mean, the lowest and the highest of each column, from the first point's to the last's. NaN where one is empty. */
  columns: Float64Array | Float32Array;
  /** The columns that follow a gap, by their index. A gap counts if it is at least as wide as a column. */
  breaks: number[];
}

export interface Column {
  /** The middle of the time that it covers. */
  time: number;
  mean: number;
  low: number;
  high: number;
}

const VALUES_PER_COLUMN = 3;

/** Holds the values of one series at a time. An array for each would be 7 MB of garbage for a month of 100 series. */
let scratch = new Float64Array(0);

/** Undefined if the series has no finite point in the window. */
export function summarize({ labels, times, values }: Series, grid: Grid): Summary | undefined {
  const { start, end, step, column } = grid;
  const counts = (time: number, index: number): boolean =>
    time >= start && time <= end && Number.isFinite(values[index]);
  const [firstTime, lastTime] = [times.find(counts), times.findLast(counts)];
  if (firstTime === undefined || lastTime === undefined) return undefined;
  const columnOf = (time: number): number => Math.floor(time / column) - Math.floor(firstTime / column);
  const columns = new Float64Array(VALUES_PER_COLUMN * (columnOf(lastTime) + 1)).fill(Number.NaN);
  const breaks: number[] = [];
  if (scratch.length < values.length) scratch = new Float64Array(values.length);

  let count = 0;
  let previousTime = firstTime;
  let open = { index: 0, count: 0, total: 0, low: Infinity, high: -Infinity };
  const close = (): void => columns.set([open.total / open.count, open.low, open.high], VALUES_PER_COLUMN * open.index);
  for (let position = 0; position < times.length; position++) {
    const time = times[position] as number;
    if (!counts(time, position) || time < previousTime) continue;
    const index = columnOf(time);
    if (index > open.index) {
      close();
      if (time - previousTime - step >= column || index > open.index + 1) breaks.push(index);
      open = { index, count: 0, total: 0, low: Infinity, high: -Infinity };
    }
    const value = clamp(values[position] as number, -LARGEST, LARGEST);
    open.count++;
    open.total += value;
    open.low = Math.min(open.low, value);
    open.high = Math.max(open.high, value);
    scratch[count++] = value;
    previousTime = time;
    if (time === lastTime) break;
  }
  close();

  const last = scratch[count - 1] as number;
  const sorted = scratch.subarray(0, count).sort();
  const [min, max] = [sorted[0] as number, sorted[count - 1] as number];
  const median = ((sorted[(count - 1) >> 1] as number) + (sorted[count >> 1] as number)) / 2;
  return { labels, grid, firstTime, lastTime, last, min, max, average: sum(sorted) / count, median, columns, breaks };
}

/** The same in half the memory. Seven digits are plenty for a sparkline, and a family may have thousands of those. */
export function withSmallColumns(summary: Summary): Summary {
  const fits = Number.isFinite(Math.fround(Math.max(-summary.min, summary.max)));
  return fits ? { ...summary, columns: Float32Array.from(summary.columns) } : summary;
}

export function columnCount({ columns }: Summary): number {
  return columns.length / VALUES_PER_COLUMN;
}

export function summaryBytes({ columns, breaks, labels }: Summary): number {
  return 400 + columns.byteLength + 8 * breaks.length + labelBytes(labels);
}

/** The unbroken stretches of a series. With `merged`, so many neighbouring columns become one. */
export function runsOf({ grid, firstTime, lastTime, columns, breaks }: Summary, merged = 1): Column[][] {
  const { column, step } = grid;
  const offset = Math.floor(firstTime / column);

  /** The columns from `from` up to `to` as one. */
  function columnOf(from: number, to: number): Column {
    let [total, low, high] = [0, Infinity, -Infinity];
    for (let at = VALUES_PER_COLUMN * from; at < VALUES_PER_COLUMN * to; at += VALUES_PER_COLUMN) {
      total += columns[at] as number;
      low = Math.min(low, columns[at + 1] as number);
      high = Math.max(high, columns[at + 2] as number);
    }
    const earliest = Math.max(firstTime, (offset + from) * column);
    const latest = Math.min(lastTime, (offset + to) * column - step);
    return { time: (earliest + latest) / 2, mean: total / (to - from), low, high };
  }

  return [0, ...breaks].map((first, index) => {
    let end = breaks[index] ?? columns.length / VALUES_PER_COLUMN;
    while (Number.isNaN(columns[VALUES_PER_COLUMN * (end - 1)])) end--;
    const run: Column[] = [];
    for (let from = first; from < end; ) {
      const to = Math.min(end, from + merged - ((offset + from) % merged));
      run.push(columnOf(from, to));
      from = to;
    }
    return run;
  });
}
