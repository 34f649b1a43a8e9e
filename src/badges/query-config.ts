import type { Diagnostics } from '../lib/diagnostics.ts';
import { MINUTE, SECOND } from '../lib/duration.ts';
import { instantQuery, MAX_GRAPH_SERIES, type Query, reducedQuery, windowQuery } from '../prometheus/queries.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import { stepFor } from '../prometheus/window.ts';
import type { EntrySource } from './config.ts';

const SPARKLINE_POINTS = 48;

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
  const { last, offset, step, reduce } = range;
  return reducedQuery(promql, {
    length: Math.ceil(last / SECOND),
    offset: Math.round(offset / SECOND),
    step: stepFor(last, step || Math.min(last, Math.max(last / 100, MINUTE))),
    reduce,
  });
}

export function compileSparkline({ query = '', sparkline, each }: EntrySource): Query<RangeResult> | undefined {
  if (!sparkline) return undefined;
  const step = stepFor(sparkline, Math.max(5 * SECOND, sparkline / SPARKLINE_POINTS));
  const window = { length: Math.ceil(sparkline / SECOND), step, isCustom: false };
  return windowQuery(query.trim(), window, each === undefined ? MAX_GRAPH_SERIES : Infinity);
}
