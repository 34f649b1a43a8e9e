// A graph's formats. Each renderer is loaded when it is first needed, since many configs have no graph.
import { memberText } from '../badges/family.ts';
import type { Image } from '../badges/image-route.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { RangeResult } from '../prometheus/series.ts';
import { type Answer, answerOf, type RouteContext } from '../server/context.ts';
import { drawInTurn } from '../server/drawing-queue.ts';
import type { Graph } from './config.ts';
import type { GraphOptions } from './options.ts';
import type { ChartLook } from './parameters.ts';
import { graphQuery, historyJson, publicSeries } from './series.ts';
import { type WindowParameters, windowOf } from './window.ts';

/** What a graph, or one member of it, may show. */
export interface GraphData {
  name: string;
  title: string;
  result: RangeResult;
  /** What the graph's `legend` template calls each series. */
  seriesNames?: string[];
}

export async function queryGraph(
  graph: Graph,
  { member, window }: { member?: string; window: WindowParameters },
  queries: QueryContext,
): Promise<GraphData> {
  const result = await queries.query(graphQuery(graph, windowOf(window, graph, queries.cache.clock.now())));
  const shown = publicSeries(graph, result, member);
  return { name: graph.name, title: graph.title ?? memberText(graph, shown.result.series[0]) ?? graph.name, ...shown };
}

/** The points as JSON. `nameKey` is the field that holds the graph's name. */
export function historyAnswer(
  { name, title, result }: GraphData,
  nameKey: 'id' | 'metric',
  context: RouteContext,
): Promise<Answer> {
  return drawInTurn(context, () => answerOf('json', historyJson({ [nameKey]: name, title }, result)));
}

export async function chartImage({ title, result }: GraphData, look: ChartLook): Promise<Image> {
  const { width = 300, height = 80, stroke = 2, legend = true, color } = look;
  const { renderChart } = await import('./render/chart.ts');
  return { draw: () => renderChart(title, result, { width, height, stroke, legend, color }) };
}

export async function graphImage({ title, result, seriesNames }: GraphData, options: GraphOptions): Promise<Image> {
  const { series, omitted } = result;
  const heading = title + (omitted ? ` (${series.length} of ${series.length + omitted} series)` : '');
  const { renderGraph } = await import('./render/graph.ts');
  return {
    draw(isForPng) {
      const theme = isForPng && options.theme === 'auto' ? 'light' : options.theme;
      return renderGraph(heading, result, { ...options, seriesNames, theme, isForPng });
    },
  };
}
