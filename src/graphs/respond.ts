// A graph's formats. Each renderer is loaded when it is first needed, since many configs have no graph.
import type { Image } from '../badges/image-route.ts';
import type { Series } from '../prometheus/series.ts';
import { type Answer, answerOf, type RouteContext } from '../server/context.ts';
import { drawInTurn } from '../server/drawing-queue.ts';
import { largeJsonInTurns } from '../server/large-json.ts';
import type { Graph } from './config.ts';
import { contentOf, type GraphContent } from './content.ts';
import type { GraphOptions } from './options.ts';
import type { ChartLook } from './parameters.ts';
import { type AskedWindow, queryPicture, queryPoints, shownLabels } from './series.ts';

/** An answer may have 120,000 points, so they are written without an object for each. */
function seriesJson({ name, labels, times, values }: Series & { name?: string }): string {
  const points: string[] = [];
  values.forEach((value, index) => {
    if (Number.isFinite(value)) points.push(`{"t":${times[index]},"v":${value}}`);
  });
  return `${JSON.stringify({ name, labels }).slice(0, -1)},"data":[${points.join()}]}`;
}

/** The points as JSON. `nameKey` is the field that holds the graph's name. */
export async function historyAnswer(
  graph: Graph,
  asked: AskedWindow,
  nameKey: 'id' | 'metric',
  context: RouteContext,
): Promise<Answer> {
  const { title, parts, snapshots } = await queryPoints(graph, asked, context);
  const { start, end, step } = snapshots[0].result;
  const failed = parts.filter(({ snapshot }) => !snapshot).map(({ name }) => name);
  const heading = { [nameKey]: graph.name, title, ...(failed.length > 0 && { failed }), start, end, step, series: [] };
  const series = parts.flatMap(({ name, series: own }) =>
    own.map((one) => ({ ...one, name, labels: shownLabels(graph, one) })),
  );
  return drawInTurn(context, async () => answerOf('json', await largeJsonInTurns(heading, series, seriesJson)));
}

/** Gives the function that names the lines. That is left until the drawing, which a flood's requests never reach. */
async function queryContent(
  graph: Graph,
  kind: 'graph' | 'chart',
  asked: AskedWindow,
  context: RouteContext,
): Promise<() => GraphContent> {
  const { queries } = context;
  const data = await queryPicture(graph, kind, asked, context);
  // The headline says how old it is, and grows older for as long as an earlier result stands in.
  if (data.snapshots.some(({ isStale }) => isStale)) queries.isReusable = false;
  return () => contentOf(graph, data, kind === 'graph', queries.cache.clock.now());
}

export async function chartImage(
  graph: Graph,
  asked: AskedWindow,
  look: ChartLook,
  context: RouteContext,
): Promise<Image> {
  const { width = 300, height = 80, stroke = 2, legend = true, color } = look;
  const content = await queryContent(graph, 'chart', asked, context);
  const { renderChart } = await import('./render/chart.ts');
  return { draw: () => renderChart(content(), { width, height, stroke, legend, color }) };
}

export async function graphImage(
  graph: Graph,
  asked: AskedWindow,
  options: GraphOptions,
  context: RouteContext,
): Promise<Image> {
  const content = await queryContent(graph, 'graph', asked, context);
  const { renderGraph } = await import('./render/graph.ts');
  return {
    draw(isForPng) {
      const theme = isForPng && options.theme === 'auto' ? 'light' : options.theme;
      return renderGraph(content(), { ...options, theme, isForPng });
    },
  };
}
