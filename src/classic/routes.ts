import type { Handler } from 'hono';
import { Hono } from 'hono/tiny';
import * as z from 'zod';
import type { Entry } from '../badges/config.ts';
import { type EntryMember, queryBadge } from '../badges/entry-badge.ts';
import { askedMember, ownSeries } from '../badges/family.ts';
import { rawJson } from '../badges/json.ts';
import { notFound } from '../badges/not-found.ts';
import { badgeResponse, formatSubject } from '../badges/respond.ts';
import { entrySubject, logMistakes, requireEntry } from '../badges/routes.ts';
import type { Format } from '../badges/visibility.ts';
import type { Graph } from '../graphs/config.ts';
import { chartResponse, graphData, historyResponse, queryWindow } from '../graphs/respond.ts';
import { type AppContext, type AppEnv, MEDIA, parseQuery, type Subject } from '../server/context.ts';
import { choiceParameter, textParameter } from '../server/parameters.ts';
import { route, unknownSubject } from '../server/route.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';

export interface ClassicConfig {
  entries: ReadonlyMap<string, Entry>;
  entryGraphs: ReadonlyMap<string, Graph>;
}

const formatParameters = z.object({ format: choiceParameter(['raw', 'badge', 'svg', 'history', 'chart']) });
const nameParameters = z.object({ metric: textParameter });

async function rawResponse(c: AppContext, { entry, member }: EntryMember): Promise<Response> {
  const { result } = await c.get('queries').querySnapshot(entry.query);
  const own = { ...result, samples: ownSeries(entry, result.samples, member) };
  return c.body(rawJson(own, entry.visibility), 200, { 'Content-Type': MEDIA.json });
}

/** An unknown format is shields.io's JSON. */
function parseFormat(c: AppContext): Exclude<Format, 'details' | 'graph'> {
  const { format = 'shields' } = parseQuery(c, formatParameters);
  return format === 'svg' ? 'badge' : format;
}

export function describeClassic(c: AppContext, { entries }: ClassicConfig, name: string): Subject {
  return entrySubject(entries, name, askedMember(c, entries.get(name)), parseFormat(c));
}

export async function serveClassic(
  c: AppContext,
  { entries, entryGraphs }: ClassicConfig,
  name: string,
  warnThrottled: WarnThrottled,
): Promise<Response> {
  const format = parseFormat(c);
  const member = askedMember(c, entries.get(name));
  const which = { entry: requireEntry(entries, name, member, format), member };
  if (format === 'raw') return rawResponse(c, which);
  if (format === 'history' || format === 'chart') {
    const graph = entryGraphs.get(name) as Graph;
    const data = graphData(graph, await queryWindow(c, graph), member);
    return format === 'history' ? historyResponse(c, data, 'metric') : chartResponse(c, data);
  }
  const onMistake = logMistakes(name, warnThrottled);
  const badge = await queryBadge(which, c.get('queries'), { withTrend: format === 'badge', onMistake });
  return badgeResponse(c, badge, format);
}

/** The URLs of kromgo before 0.12: /NAME and /query?metric=NAME. Any other path is Not Found, in the format asked for. */
export function classicRoutes(
  config: ClassicConfig,
  { warnThrottled }: { warnThrottled: WarnThrottled },
): Hono<AppEnv> {
  const entryRoute = (nameIn: (c: AppContext) => string): Handler<AppEnv> =>
    route(
      (c) => describeClassic(c, config, nameIn(c)),
      (c) => serveClassic(c, config, nameIn(c), warnThrottled),
    );
  const nameInQuery = (c: AppContext): string => parseQuery(c, nameParameters).metric ?? '';
  const nameInPath = (c: AppContext): string => c.req.param('name') as string;
  const describeUnknown = (c: AppContext): Subject =>
    unknownSubject(c, formatSubject(parseFormat(c)).kind === 'image' ? 'image' : 'data');

  const routes = new Hono<AppEnv>();
  if (!config.entries.has('query')) routes.get('/query', entryRoute(nameInQuery));
  return routes.get('/:name/:member?', entryRoute(nameInPath)).get('*', route(describeUnknown, notFound));
}
