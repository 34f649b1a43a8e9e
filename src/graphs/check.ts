import { describeHistory, describeLabels, pastSeries } from '../badges/check.ts';
import { listedLabels, publishes } from '../badges/visibility.ts';
import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { lintPngText } from '../drawing/png/font.ts';
import { labelsReadFrom } from '../formulas/formula.ts';
import type { AppError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { LiveReport, Warn } from '../publishing/published.ts';
import type { Graph } from './config.ts';
import { queryPicture } from './series.ts';

export async function checkGraph(graph: Graph, queries: QueryContext, warn: Warn): Promise<LiveReport> {
  const failures: AppError[] = [];
  const { parts } = await queryPicture(
    graph,
    'graph',
    { window: {} },
    { queries, onError: (one) => failures.push(one) },
  );
  if (failures[0]) throw failures[0];
  for (const { name, series, omitted } of parts) {
    const of = name === undefined ? '' : ` of "${name}"`;
    if (series.length === 0) warn(`no data; check the query${of}`);
    if (omitted > 0) {
      warn(`only the first ${series.length} of ${series.length + omitted} series${of} are shown; aggregate them`);
    }
  }
  const series = parts.flatMap((part) => part.series);
  const past = await Promise.all(graph.queries.map(({ promql }) => pastSeries(promql, graph.visibility, queries)));
  const labelSets = [...series.map(({ labels }) => labels), ...past.flat()];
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
