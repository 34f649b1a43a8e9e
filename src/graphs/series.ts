import { ownSeries } from '../badges/family.ts';
import { publicLabels } from '../badges/visibility.ts';
import type { Formula } from '../formulas/formula.ts';
import { plainNumber } from '../lib/numbers.ts';
import { MAX_GRAPH_SERIES, type Query, windowQuery } from '../prometheus/queries.ts';
import type { RangeResult, Series } from '../prometheus/series.ts';
import type { Window } from '../prometheus/window.ts';
import { largeJson } from '../server/large-json.ts';
import type { Graph } from './config.ts';

/** A family's members share one query, so none of its series may be left out before a member's are picked. */
export function graphQuery({ name, promql, each }: Graph, window: Window): Query<RangeResult> {
  return { ...windowQuery(promql, window, each === undefined ? MAX_GRAPH_SERIES : Infinity), owner: `graphs/${name}` };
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
  const { visibility, legendTemplate } = graph;
  const all = ownSeries(graph, result.series, member);
  const shown = all.slice(0, MAX_GRAPH_SERIES);
  const omitted = (result.omitted ?? 0) + all.length - shown.length;
  const series = shown.map((one) => ({ ...one, labels: publicLabels(visibility, 'graph', one.labels) }));
  return {
    result: { ...result, omitted, series },
    seriesNames: legendTemplate && shown.map((one) => seriesName(legendTemplate, one)),
  };
}

function seriesJson({ labels, times, values }: Series): string {
  const data = Array.from(values, (v, index) => ({ t: times[index], v })).filter(({ v }) => Number.isFinite(v));
  return JSON.stringify({ labels, data });
}

export function historyJson(heading: object, { start, end, step, series }: RangeResult): Buffer<ArrayBuffer> {
  return largeJson({ ...heading, start, end, step, series: [] }, series, seriesJson);
}
