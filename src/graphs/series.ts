// Runs a graph's queries, and keeps of their results what may be shown.
import { memberText, ownSeries } from '../badges/family.ts';
import { publicLabels } from '../badges/visibility.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import { type Picture, type PictureKind, pictureQuery } from '../prometheus/picture-query.ts';
import { MAX_GRAPH_SERIES, type Query, windowQuery } from '../prometheus/queries.ts';
import type { Snapshot } from '../prometheus/query-cache.ts';
import type { Labels, RangeResult } from '../prometheus/series.ts';
import type { Window } from '../prometheus/window.ts';
import type { RouteContext } from '../server/context.ts';
import type { Graph } from './config.ts';
import { type WindowParameters, windowOf } from './window.ts';

export interface AskedWindow {
  member?: string;
  window: WindowParameters;
}

/** What one of a graph's queries gave. It has no snapshot if it failed. */
export interface Part<Result extends Picture | RangeResult> {
  name?: string;
  snapshot?: Snapshot<Result>;
  /** The series that are shown. They still have all their labels, since a `legend` template may read any. */
  series: Result['series'][number][];
  omitted: number;
}

export interface GraphData<Result extends Picture | RangeResult> {
  title: string;
  parts: Part<Result>[];
  /** Those of the queries that worked. There is at least one. */
  snapshots: [Snapshot<Result>, ...Snapshot<Result>[]];
}

type Context = Pick<RouteContext, 'queries' | 'onError'>;
type QueryFor<Result> = (promql: string, window: Window, maxSeries: number) => Query<Result>;

/** It throws only if every query fails. */
async function queryGraph<Result extends Picture | RangeResult>(
  graph: Graph,
  { member, window: parameters }: AskedWindow,
  { queries, onError }: Context,
  queryFor: QueryFor<Result>,
): Promise<GraphData<Result>> {
  const window = windowOf(parameters, graph, queries.cache.clock.now());
  const share = Math.floor(MAX_GRAPH_SERIES / graph.queries.length);
  // A family's members share one query, so none of its series may be left out before a member's are picked.
  const maxSeries = graph.each === undefined ? share : Infinity;
  const outcomes = await Promise.all(
    graph.queries.map(({ promql }) =>
      queries
        .querySnapshot({ ...queryFor(promql, window, maxSeries), owner: `graphs/${graph.name}` })
        .catch(toAppError),
    ),
  );
  const [first, ...others] = outcomes.filter((outcome): outcome is Snapshot<Result> => !(outcome instanceof AppError));
  if (!first) throw outcomes[0];

  const parts = graph.queries.map(({ name }, index): Part<Result> => {
    const snapshot = outcomes[index] as Snapshot<Result> | AppError;
    if (snapshot instanceof AppError) {
      queries.markIncomplete();
      onError(new AppError(snapshot.code, `the query "${name}": ${snapshot.detail}`, snapshot.phrase));
      return { name, series: [], omitted: 0 };
    }
    const own = ownSeries<Result['series'][number]>(graph, snapshot.result.series, member);
    const series = own.slice(0, share);
    return { name, snapshot, series, omitted: (snapshot.result.omitted ?? 0) + own.length - series.length };
  });
  const title = graph.title ?? memberText(graph, parts[0]?.series[0]) ?? graph.name;
  return { title, parts, snapshots: [first, ...others] };
}

/** The points themselves, for the JSON formats. */
export function queryPoints(graph: Graph, asked: AskedWindow, context: Context): Promise<GraphData<RangeResult>> {
  return queryGraph(graph, asked, context, windowQuery);
}

export function queryPicture(
  graph: Graph,
  kind: PictureKind,
  asked: AskedWindow,
  context: Context,
): Promise<GraphData<Picture>> {
  return queryGraph(graph, asked, context, (promql, window, maxSeries) =>
    pictureQuery(promql, window, kind, maxSeries),
  );
}

export function shownLabels({ visibility }: Graph, { labels }: { labels: Labels }): Labels {
  return publicLabels(visibility, 'graph', labels);
}
