import { Hono } from 'hono/tiny';
import * as z from 'zod';
import type { Entry } from '../badges/entry.ts';
import { type EntryMember, queryBadge } from '../badges/entry-badge.ts';
import { ownSeries } from '../badges/family.ts';
import { rawJson } from '../badges/json.ts';
import { badgeResponse } from '../badges/respond.ts';
import { findEntry, logMistakes } from '../badges/routes.ts';
import type { Graph } from '../graphs/config.ts';
import { chartResponse, graphData, historyResponse, queryWindow } from '../graphs/respond.ts';
import { type AppContext, type AppEnv, MEDIA, parseQuery } from '../server/context.ts';
import type { WarnThrottled } from '../server/logger.ts';
import { choiceParameter, textParameter } from '../server/parameters.ts';

interface Options {
  entries: ReadonlyMap<string, Entry>;
  entryGraphs: ReadonlyMap<string, Graph>;
}

const formatParameters = z.object({ format: choiceParameter(['raw', 'badge', 'svg', 'history', 'chart']) });
const nameParameters = z.object({ metric: textParameter });

async function rawResponse(c: AppContext, { entry, member }: EntryMember): Promise<Response> {
  const { result } = await c.get('queries').querySnapshot(entry.query);
  const own = { ...result, samples: ownSeries(entry, result.samples, member) };
  return c.body(rawJson(own, entry.publication), 200, { 'Content-Type': MEDIA.json });
}

/** The URLs of kromgo before 0.12: /NAME and /query?metric=NAME. An unknown format is shields.io's JSON. */
export function classicRoutes(
  { entries, entryGraphs }: Options,
  { warnThrottled }: { warnThrottled: WarnThrottled },
): Hono<AppEnv> {
  async function serveEntry(c: AppContext, name: string): Promise<Response> {
    const asked = parseQuery(c, formatParameters).format ?? 'shields';
    const format = asked === 'svg' ? 'badge' : asked;
    const which = findEntry(c, entries, name, format);
    if (format === 'raw') return rawResponse(c, which);
    if (format === 'history' || format === 'chart') {
      const graph = entryGraphs.get(name) as Graph;
      const data = graphData(graph, await queryWindow(c, graph), which.member);
      return format === 'history' ? historyResponse(c, data, 'metric') : chartResponse(c, data);
    }
    const onMistake = logMistakes(which.entry, warnThrottled);
    const badge = await queryBadge(which, c.get('queries'), { withTrend: format === 'badge', onMistake });
    return badgeResponse(c, badge, format);
  }

  const routes = new Hono<AppEnv>();
  if (!entries.has('query')) routes.get('/query', (c) => serveEntry(c, parseQuery(c, nameParameters).metric ?? ''));
  routes.get('/:name/:member?', (c) => serveEntry(c, c.req.param('name')));
  return routes;
}
