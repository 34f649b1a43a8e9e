// A graph's formats. Each renderer is loaded when it is first asked for, since many configs have no graph.
import { reclaimMemory } from '../lib/memory.ts';
import type { RangeResult } from '../prometheus/series.ts';
import type { Window } from '../prometheus/window.ts';
import { type AppContext, MEDIA, parseQuery } from '../server/context.ts';
import type { Graph } from './config.ts';
import { chartParameters, graphParameters, overrideOptions } from './parameters.ts';
import { graphQuery, historyJson, publicSeries } from './series.ts';
import { windowOf, windowParameters } from './window.ts';

function parseWindow(c: AppContext, { publication }: Graph): Window {
  const now = c.get('queries').cache.clock.now();
  return windowOf(parseQuery(c, windowParameters), publication.maxDuration as number, now);
}

async function querySeries(c: AppContext, graph: Graph, window: Window): Promise<RangeResult> {
  const result = await c.get('queries').query(graphQuery(graph, window));
  return publicSeries(graph, result, c.req.param('member'));
}

function titleOf(c: AppContext, graph: Graph): string {
  return graph.title ?? c.req.param('member') ?? graph.name;
}

/** The points as JSON. `nameKey` is the field that holds the graph's name. */
export async function historyResponse(c: AppContext, graph: Graph, nameKey: 'id' | 'metric'): Promise<Response> {
  const result = await querySeries(c, graph, parseWindow(c, graph));
  const json = historyJson({ [nameKey]: graph.name, title: titleOf(c, graph) }, result);
  return c.body(json, 200, { 'Content-Type': MEDIA.json });
}

export async function chartResponse(c: AppContext, graph: Graph): Promise<Response> {
  const options = parseQuery(c, chartParameters);
  const result = await querySeries(c, graph, parseWindow(c, graph));
  const { renderChart } = await import('./render/chart.ts');
  return c.body(renderChart(titleOf(c, graph), result, options), 200, { 'Content-Type': MEDIA.svg });
}

export async function graphResponse(c: AppContext, graph: Graph, format: 'svg' | 'png'): Promise<Response> {
  const window = parseWindow(c, graph);
  const options = overrideOptions(graph.options, parseQuery(c, graphParameters));
  const result = await querySeries(c, graph, window);
  const { series, omitted } = result;
  const title = titleOf(c, graph) + (omitted ? ` (${series.length} of ${series.length + omitted} series)` : '');
  const { renderGraph } = await import('./render/graph.ts');
  if (format === 'svg') return c.body(renderGraph(title, result, options), 200, { 'Content-Type': MEDIA.svg });

  const { renderPng } = await import('./png.ts');
  const theme = options.theme === 'auto' ? 'light' : options.theme;
  const drawSvg = (): string => renderGraph(title, result, { ...options, theme });
  const png = await renderPng(drawSvg, options.width, options.height, reclaimMemory);
  return c.body(png, 200, { 'Content-Type': MEDIA.png });
}
