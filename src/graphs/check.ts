import { describeHistory, describeLabels, pastSeries } from '../badges/check.ts';
import { listedLabels, publishes } from '../badges/visibility.ts';
import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { lintPngText } from '../drawing/png/font.ts';
import { labelsReadFrom } from '../formulas/formula.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { LiveReport, Warn } from '../publishing/published.ts';
import type { Graph } from './config.ts';
import { graphQuery } from './series.ts';
import { windowOf } from './window.ts';

export async function checkGraph(graph: Graph, queries: QueryContext, warn: Warn): Promise<LiveReport> {
  const window = windowOf({}, graph, Date.now());
  const { series, omitted = 0 } = await queries.query(graphQuery(graph, window));
  if (series.length === 0) warn('no data; check the query');
  if (omitted > 0)
    warn(`only the first ${series.length} of ${series.length + omitted} series are shown; aggregate them`);
  const past = await pastSeries(graph.promql, graph.visibility, queries);
  const labelSets = [...series.map(({ labels }) => labels), ...past];
  const listed = labelSets.flatMap((labels) => listedLabels(graph.visibility, labels));
  const inLegend = labelsReadFrom(graph.legendTemplate, labelSets.flatMap(Object.keys));
  return {
    summary: `${series.length} series`,
    details: [describeLabels([...listed, ...inLegend]), describeHistory(graph.visibility)],
  };
}

export function lintGraphText({ name, title, path, options, visibility }: Graph, diagnostics: Diagnostics): void {
  if (!publishes(visibility, 'graph')) return;
  const { prefix, formatY, unit, suffix } = options;
  const axisText = [prefix, (formatY ?? unit?.format)?.(1), suffix].join('');
  lintPngText(title ?? name, title === undefined ? path : [...path, 'title'], diagnostics);
  lintPngText(axisText, path, diagnostics);
}
