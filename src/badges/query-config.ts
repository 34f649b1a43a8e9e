import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { formatDuration, MINUTE, SECOND } from '../lib/duration.ts';
import { instantQuery, MAX_GRAPH_SERIES, type Query, windowQuery } from '../prometheus/queries.ts';
import { MAX_REDUCED_POINTS, pointCount, reducedQuery } from '../prometheus/reduce.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import { stepFor } from '../prometheus/window.ts';
import type { EntrySource } from './entry-source.ts';

const SPARKLINE_POINTS = 48;

/** In milliseconds. A written step is kept, since a sum depends on it, unless that makes too many points. */
function rangeStep(length: number, written: number | undefined, path: Path, diagnostics: Diagnostics): number {
  if (!written) return stepFor(length, Math.min(length, Math.max(length / 100, MINUTE))) * SECOND;
  if (pointCount(length, written) <= MAX_REDUCED_POINTS) return written;
  const raised = Math.ceil(length / (MAX_REDUCED_POINTS - 1) / SECOND) * SECOND;
  diagnostics.warn(
    path,
    `a step of ${formatDuration(written)} gives more than the limit of ${MAX_REDUCED_POINTS} points, so a step of ${formatDuration(raised)} is used`,
  );
  return raised;
}

/** The query that gives an entry's value: an instant one, or a window reduced to one value for each series. */
export function compileQuery(
  { path, query = '', type, range }: EntrySource,
  diagnostics: Diagnostics,
): Query<InstantResult> {
  const promql = query.trim();
  if (type !== 'range') {
    if (range) diagnostics.warn([...path, 'range'], 'range is ignored without "type: range"');
    return instantQuery(promql);
  }
  diagnostics.requireKey(range?.last, [...path, range ? 'range' : 'type', 'last'], '7d');
  if (range?.last === 0) diagnostics.error([...path, 'range', 'last'], 'last must be longer than 0');
  if (!range?.last) return instantQuery(promql);
  const { last, offset, reduce } = range;
  const step = rangeStep(last, range.step, [...path, 'range', 'step'], diagnostics);
  return reducedQuery(promql, { length: last, offset, step, reduce });
}

export function compileSparkline({ query = '', sparkline, each }: EntrySource): Query<RangeResult> | undefined {
  if (!sparkline) return undefined;
  const step = stepFor(sparkline, Math.max(5 * SECOND, sparkline / SPARKLINE_POINTS));
  const window = { length: Math.ceil(sparkline / SECOND), step, isCustom: false };
  return windowQuery(query.trim(), window, each === undefined ? MAX_GRAPH_SERIES : Infinity);
}
