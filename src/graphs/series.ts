import { ownSeries } from '../badges/family.ts';
import { publicLabels } from '../badges/publication.ts';
import { MAX_GRAPH_SERIES, type Query, windowQuery } from '../prometheus/queries.ts';
import type { RangeResult } from '../prometheus/series.ts';
import type { Window } from '../prometheus/window.ts';
import type { Graph } from './config.ts';

/** A family's members share one query, so none of its series may be left out before a member's are picked. */
export function graphQuery({ promql, each }: Graph, window: Window): Query<RangeResult> {
  return windowQuery(promql, window, each === undefined ? MAX_GRAPH_SERIES : Infinity);
}

/** What of a result may be shown: a member's own series, with their public labels. */
export function publicSeries(graph: Graph, result: RangeResult, member: string | undefined): RangeResult {
  const all = ownSeries(graph, result.series, member);
  const own = all.slice(0, MAX_GRAPH_SERIES);
  const omitted = (result.omitted ?? 0) + all.length - own.length;
  return {
    ...result,
    omitted,
    series: own.map((one) => ({ ...one, labels: publicLabels(graph.publication, 'graph', one.labels) })),
  };
}

/** Built a series at a time, outside the heap, since it can run to megabytes. */
export function historyJson(heading: object, { start, end, step, series }: RangeResult): Buffer<ArrayBuffer> {
  const pieces = series.map(({ labels, times, values }, position) => {
    const data = Array.from(values, (v, index) => ({ t: times[index], v })).filter(({ v }) => Number.isFinite(v));
    return Buffer.from((position > 0 ? ',' : '') + JSON.stringify({ labels, data }));
  });
  const opening = JSON.stringify({ ...heading, start, end, step, series: [] }).slice(0, -']}'.length);
  return Buffer.concat([Buffer.from(opening), ...pieces, Buffer.from(']}')]);
}
