import { Hono } from 'hono/tiny';
import * as z from 'zod';
import { parseBadgeFormat } from '../badges/parameters.ts';
import { badgeResponse, formatSubject } from '../badges/respond.ts';
import type { BadgeStyle } from '../badges/style.ts';
import type { BadgeData } from '../badges/value.ts';
import type { QueryCache } from '../prometheus/query-cache.ts';
import { type AppContext, type AppEnv, parseQuery } from '../server/context.ts';
import type { WarnThrottled } from '../server/logger.ts';
import { textParameter } from '../server/parameters.ts';
import { type Fact, queryOverallBadge, queryServiceBadge, requireWindow, USUAL_WINDOWS } from './badges.ts';
import { monitorOf } from './lookup.ts';
import { type PageOptions, pageRoutes } from './page-routes.ts';
import { numberedIdAdvice } from './services/ids.ts';
import type { StatusConfig } from './settings.ts';

interface Config {
  status?: StatusConfig;
  badgeStyle: BadgeStyle;
  cache: { maxAge: number };
  favicon?: object;
}

interface Options extends Omit<PageOptions, 'hasFavicon'> {
  queryCache: QueryCache;
  warnThrottled: WarnThrottled;
}

const groupParameters = z.object({ group: textParameter });

/** The status pages and badges, if the config has a status block. */
export function statusRoutes({ status, badgeStyle, cache, favicon }: Config, options: Options): Hono<AppEnv> {
  const routes = new Hono<AppEnv>();
  if (!status) return routes;
  monitorOf(status, options.queryCache).onNumbered = (service) =>
    options.warnThrottled('a service has a numbered id', { entry: service.id, detail: numberedIdAdvice(service) });

  async function serveBadge(
    c: AppContext,
    id: string,
    label: string,
    query: () => Promise<BadgeData>,
  ): Promise<Response> {
    const format = parseBadgeFormat(c);
    c.set('subject', { ...formatSubject(format), label, metric: 'status' });
    return badgeResponse(c, { id, data: await query(), style: badgeStyle, maxAge: cache.maxAge }, format);
  }

  const serveFact = (c: AppContext, factOf: () => Fact): Promise<Response> => {
    const id = c.req.param('id') as string;
    return serveBadge(c, id, id, () => queryServiceBadge(status, id, factOf(), c.get('queries')));
  };

  const serveWindow = async (c: AppContext, kind: 'uptime' | 'latency'): Promise<Response> => {
    const name = c.req.param('window');
    const response = await serveFact(c, () => ({ kind, window: requireWindow(status, name) }));
    // Visitors can make up any number of windows. Without declared parameters, the answer is cached among such ones.
    if (!USUAL_WINDOWS.includes(name ?? '')) c.set('parameters', undefined);
    return response;
  };

  routes.get('/status/health', (c) => {
    const { group } = parseQuery(c, groupParameters);
    return serveBadge(c, 'health', group ?? 'status', () => queryOverallBadge(status, group, c.get('queries')));
  });
  routes.get('/status/:id/health', (c) => serveFact(c, () => ({ kind: 'health' })));
  routes.get('/status/:id/cert', (c) => serveFact(c, () => ({ kind: 'cert' })));
  routes.get('/status/:id/uptime/:window?', (c) => serveWindow(c, 'uptime'));
  routes.get('/status/:id/latency/:window?', (c) => serveWindow(c, 'latency'));
  return routes.route('/', pageRoutes(status, { ...options, hasFavicon: favicon !== undefined }));
}
