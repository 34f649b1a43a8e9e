import { summarize } from '../../src/prometheus/summary.ts';

/** The summary of values that are `step` seconds apart, the first at the window's start. */
export function summaryOf(
  values,
  { start = 0, step = 60, end = start + step * Math.max(1, values.length - 1), column = step } = {},
) {
  const times = Uint32Array.from(values, (_, index) => start + step * index);
  return summarize({ labels: {}, times, values: Float64Array.from(values) }, { start, end, step, column });
}

/** What a graph of these lines draws. Each is a list of values, and one without a finite value is left out. */
export function contentOf(lines, grid, { names = lines.map((_, index) => `node-${index}`), ...more } = {}) {
  const drawn = lines.map((values, index) => ({ name: names[index] ?? '', summary: summaryOf(values, grid) }));
  return {
    title: 'Load',
    start: grid.start,
    end: grid.end,
    now: grid.end,
    notes: [],
    lines: drawn.filter(({ summary }) => summary),
    ...more,
  };
}

/** The points of each stretch of an SVG path. */
export function pointsIn(path) {
  return path
    .split('M')
    .slice(1)
    .map((run) => [...run.matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) => ({ x: Number(x), y: Number(y) })));
}
