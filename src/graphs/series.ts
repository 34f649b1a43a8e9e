import { ownSeries } from '../badges/family.ts';
import { publicLabels } from '../badges/publication.ts';
import type { Formula } from '../formulas/formula.ts';
import { plainNumber } from '../lib/numbers.ts';
import { MAX_GRAPH_SERIES, type Query, windowQuery } from '../prometheus/queries.ts';
import type { RangeResult, Series } from '../prometheus/series.ts';
import type { Window } from '../prometheus/window.ts';
import type { Graph } from './config.ts';

/** A family's members share one query, so none of its series may be left out before a member's are picked. */
export function graphQuery({ promql, each }: Graph, window: Window): Query<RangeResult> {
  return windowQuery(promql, window, each === undefined ? MAX_GRAPH_SERIES : Infinity);
}

/** A template that fails leaves its series out of the legend, and does not cost the whole graph. */
function seriesName(template: Formula, { labels, values }: Series): string {
  const result = values.findLast(Number.isFinite) ?? Number.NaN;
  try {
    return template({ value: plainNumber(result), result, labels });
  } catch {
    return '';
  }
}

/** The part of a result that may be shown: a member's own series, with their public labels and their names. */
export function publicSeries(
  graph: Graph,
  result: RangeResult,
  member: string | undefined,
): { result: RangeResult; seriesNames?: string[] } {
  const { publication, legendTemplate } = graph;
  const all = ownSeries(graph, result.series, member);
  const shown = all.slice(0, MAX_GRAPH_SERIES);
  const omitted = (result.omitted ?? 0) + all.length - shown.length;
  const series = shown.map((one) => ({ ...one, labels: publicLabels(publication, 'graph', one.labels) }));
  return {
    result: { ...result, omitted, series },
    seriesNames: legendTemplate && shown.map((one) => seriesName(legendTemplate, one)),
  };
}

/** The points as JSON. It can run to megabytes, so it is built one series at a time, outside the heap. */
export function historyJson(heading: object, { start, end, step, series }: RangeResult): Buffer<ArrayBuffer> {
  const pieces = series.map(({ labels, times, values }, position) => {
    const data = Array.from(values, (v, index) => ({ t: times[index], v })).filter(({ v }) => Number.isFinite(v));
    return Buffer.from((position > 0 ? ',' : '') + JSON.stringify({ labels, data }));
  });
  const opening = JSON.stringify({ ...heading, start, end, step, series: [] }).slice(0, -']}'.length);
  return Buffer.concat([Buffer.from(opening), ...pieces, Buffer.from(']}')]);
}
