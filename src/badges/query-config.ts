import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { formatDuration, MINUTE, SECOND } from '../lib/duration.ts';
import { instantQuery, MAX_GRAPH_SERIES, type Query, windowQuery } from '../prometheus/queries.ts';
import { MAX_REDUCED_POINTS, pointCount, type Reduction, reducedQuery } from '../prometheus/reduce.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import { stepFor } from '../prometheus/window.ts';
import type { EntrySource } from './entry-source.ts';

const SPARKLINE_POINTS = 48;

/** These would miss a peak that falls between two points, so they read every minute unless a step is written. */
const FINE_REDUCERS: Reduction['reduce'][] = ['max', 'min', 'avg'];

/** The shortest step of whole seconds that keeps a window within the limit on points. */
function shortestStepMs(lengthMs: number): number {
  return Math.ceil(lengthMs / (MAX_REDUCED_POINTS - 1) / SECOND) * SECOND;
}

function defaultStepMs(lengthMs: number, reduce: Reduction['reduce']): number {
  if (lengthMs > MINUTE && FINE_REDUCERS.includes(reduce)) return Math.max(MINUTE, shortestStepMs(lengthMs));
  return stepFor(lengthMs, Math.min(lengthMs, Math.max(lengthMs / 100, MINUTE))) * SECOND;
}

/** A written step is kept, since a sum depends on it, unless that makes too many points. */
function writtenStepMs(lengthMs: number, written: number, path: Path, diagnostics: Diagnostics): number {
  if (pointCount(lengthMs, written) <= MAX_REDUCED_POINTS) return written;
  const raised = shortestStepMs(lengthMs);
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
  const step = range.step
    ? writtenStepMs(last, range.step, [...path, 'range', 'step'], diagnostics)
    : defaultStepMs(last, reduce);
  return reducedQuery(promql, { lengthMs: last, offsetMs: offset, stepMs: step, reduce });
}

export function compileSparkline({ query = '', sparkline, each }: EntrySource): Query<RangeResult> | undefined {
  if (!sparkline) return undefined;
  const step = stepFor(sparkline, Math.max(5 * SECOND, sparkline / SPARKLINE_POINTS));
  const window = { length: Math.ceil(sparkline / SECOND), step, isCustom: false };
  return windowQuery(query.trim(), window, each === undefined ? MAX_GRAPH_SERIES : Infinity);
}
