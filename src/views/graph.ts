import { ownSeries } from '../badges/family.ts';
import { historyJson, onlyPublic } from '../badges/json.ts';
import type { Graph } from '../config/catalog.ts';
import type { ChartOptions, GraphOptions } from '../graphs/options.ts';
import { MAX_GRAPH_SERIES, windowQuery } from '../prometheus/queries.ts';
import type { RangeResult } from '../prometheus/series.ts';
import type { Window } from '../prometheus/window.ts';
import { type Body, MEDIA, type View } from './view.ts';

export interface Selection {
  graph: Graph;
  window: Window;
  member?: string;
}

type Draw = (title: string, result: RangeResult) => Body | Promise<Body>;

/** `draw` is given only the member's own series, and only public labels. */
function seriesView({ graph, window, member }: Selection, contentType: string, draw: Draw): View {
  const query = windowQuery(graph.promql, window, graph.each === undefined ? MAX_GRAPH_SERIES : Infinity);
  return {
    contentType,
    maxAge: graph.maxAge,
    async prepare(inquiry) {
      const result = await inquiry.need(query);
      return () => {
        const own = ownSeries(graph, result.series, member).slice(0, MAX_GRAPH_SERIES);
        const series = own.map((one) => ({ ...one, labels: onlyPublic(one.labels, graph.publicLabels) }));
        return draw(graph.title ?? member ?? graph.name, { ...result, series });
      };
    },
  };
}

export function historyView(selection: Selection, nameKey: 'id' | 'metric'): View {
  return seriesView(selection, MEDIA.json, (title, result) =>
    historyJson({ [nameKey]: selection.graph.name, title }, result),
  );
}

export function graphView(selection: Selection, options: GraphOptions): View {
  return seriesView(selection, MEDIA.svg, async (title, result) => {
    const { renderGraph } = await import('../graphs/render/graph.ts');
    return renderGraph(title, result, options);
  });
}

export function pngView(selection: Selection, options: GraphOptions): View {
  return seriesView(selection, MEDIA.png, async (title, result) => {
    const [{ renderGraph }, { renderPng }] = await Promise.all([
      import('../graphs/render/graph.ts'),
      import('../graphs/png.ts'),
    ]);
    const theme = options.theme === 'auto' ? 'light' : options.theme;
    return renderPng(() => renderGraph(title, result, { ...options, theme }), options.width, options.height);
  });
}

export function chartView(selection: Selection, options: ChartOptions): View {
  return seriesView(selection, MEDIA.svg, async (title, result) => {
    const { renderChart } = await import('../graphs/render/chart.ts');
    return renderChart(title, result, options);
  });
}
