// A graph's formats. Each renderer is loaded when it is first asked for, since many configs have no graph.

import { memberText } from '../badges/family.ts';
import type { RangeResult } from '../prometheus/series.ts';
import { type AppContext, MEDIA, parseQuery } from '../server/context.ts';
import { reclaimMemory } from '../v8-tuning.ts';
import type { Graph } from './config.ts';
import type { GraphOptions } from './options.ts';
import { chartParameters } from './parameters.ts';
import { graphQuery, historyJson, publicSeries } from './series.ts';
import { windowOf, windowParameters } from './window.ts';

/** What a graph, or one member of it, may show. */
export interface GraphData {
  name: string;
  title: string;
  result: RangeResult;
  /** What the graph's `legend` template calls each series. */
  seriesNames?: string[];
}

/** Every series in the window that the URL asks for, with all its labels. */
export function queryWindow(c: AppContext, graph: Graph): Promise<RangeResult> {
  const queries = c.get('queries');
  const window = windowOf(parseQuery(c, windowParameters), graph, queries.cache.clock.now());
  return queries.query(graphQuery(graph, window));
}

export function graphData(graph: Graph, result: RangeResult, member: string | undefined): GraphData {
  const shown = publicSeries(graph, result, member);
  return { name: graph.name, title: graph.title ?? memberText(graph, shown.result.series[0]) ?? graph.name, ...shown };
}

/** The points as JSON. `nameKey` is the field that holds the graph's name. */
export function historyResponse(c: AppContext, { name, title, result }: GraphData, nameKey: 'id' | 'metric'): Response {
  return c.body(historyJson({ [nameKey]: name, title }, result), 200, { 'Content-Type': MEDIA.json });
}

export async function chartResponse(c: AppContext, { title, result }: GraphData): Promise<Response> {
  const options = parseQuery(c, chartParameters);
  const { renderChart } = await import('./render/chart.ts');
  return c.body(renderChart(title, result, options), 200, { 'Content-Type': MEDIA.svg });
}

export async function graphResponse(
  c: AppContext,
  { title: ownTitle, result, seriesNames }: GraphData,
  look: GraphOptions,
  format: 'svg' | 'png',
): Promise<Response> {
  const options = { ...look, seriesNames };
  const { series, omitted } = result;
  const title = ownTitle + (omitted ? ` (${series.length} of ${series.length + omitted} series)` : '');
  const { renderGraph } = await import('./render/graph.ts');
  if (format === 'svg') return c.body(renderGraph(title, result, options), 200, { 'Content-Type': MEDIA.svg });

  const { renderPng } = await import('../drawing/png/render.ts');
  const theme = options.theme === 'auto' ? 'light' : options.theme;
  const drawSvg = (): string => renderGraph(title, result, { ...options, theme, isForPng: true });
  const png = await renderPng(drawSvg, options.width, options.height, reclaimMemory);
  return c.body(png, 200, { 'Content-Type': MEDIA.png });
}
