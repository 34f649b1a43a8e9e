import type { Handler } from 'hono';
import { Hono } from 'hono/tiny';
import * as z from 'zod';
import { DEEPER_PATH, imageNotFound } from '../badges/not-found.ts';
import { parseBadgeFormat } from '../badges/parameters.ts';
import { badgeResponse, formatSubject } from '../badges/respond.ts';
import type { BadgeStyle } from '../badges/style.ts';
import type { BadgeData } from '../publishing/badges.ts';
import { type AppContext, type AppEnv, parseQuery, type Subject } from '../server/context.ts';
import { textParameter } from '../server/parameters.ts';
import { route } from '../server/route.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';
import { type Fact, queryOverallBadge, queryServiceBadge, requireWindow, USUAL_WINDOWS } from './badges.ts';
import type { StatusMonitor } from './monitor.ts';
import { type PageOptions, pageRoutes } from './page-routes.ts';
import { numberedIdAdvice } from './services/ids.ts';

interface Config {
  badgeStyle: BadgeStyle;
  cache: { maxAge: number };
  favicon?: object;
}

interface Options extends Omit<PageOptions, 'hasFavicon'> {
  statusMonitor?: StatusMonitor;
  warnThrottled: WarnThrottled;
}

const groupParameters = z.object({ group: textParameter });

function badgeSubject(c: AppContext, label: string): Subject {
  return { ...formatSubject(parseBadgeFormat(c)), label, metric: 'status' };
}

function statusBadgeRoutes(monitor: StatusMonitor, { badgeStyle, cache }: Config): Hono<AppEnv> {
  const idOf = (c: AppContext): string => c.req.param('id') as string;
  const groupOf = (c: AppContext): string | undefined =>
    c.req.param('file')?.slice('health-'.length, -'.svg'.length) ?? parseQuery(c, groupParameters).group;

  function respond(c: AppContext, id: string, data: BadgeData): Response {
    return badgeResponse(c, { id, data, style: badgeStyle, maxAge: cache.maxAge }, parseBadgeFormat(c));
  }

  async function serveFact(c: AppContext, fact: Fact): Promise<Response> {
    return respond(c, idOf(c), await queryServiceBadge(monitor, idOf(c), fact, c.get('queries')));
  }

  async function serveWindow(c: AppContext, kind: 'uptime' | 'latency'): Promise<Response> {
    const window = requireWindow(monitor.config, c.req.param('window')?.replace(/\.svg$/, ''));
    const response = await serveFact(c, { kind, window });
    // Visitors can make up any number of windows. Without declared parameters, the answer is cached among such ones.
    if (!USUAL_WINDOWS.includes(window.name)) c.set('parameters', undefined);
    return response;
  }

  const overall = route(
    (c) => badgeSubject(c, groupOf(c) ?? 'status'),
    async (c) => respond(c, 'health', await queryOverallBadge(monitor, groupOf(c), c.get('queries'))),
  );
  const ofService = (serve: (c: AppContext) => Promise<Response>): Handler<AppEnv> =>
    route((c) => badgeSubject(c, idOf(c)), serve);

  const health = ofService((c) => serveFact(c, { kind: 'health' }));
  const certificate = ofService((c) => serveFact(c, { kind: 'cert' }));
  const uptime = ofService((c) => serveWindow(c, 'uptime'));
  const latency = ofService((c) => serveWindow(c, 'latency'));

  // Each badge also answers under the name that `export` gives its file.
  return new Hono<AppEnv>()
    .on('GET', ['/status/health', '/status/health.svg', '/status/:file{health-[^/]+\\.svg}'], overall)
    .on('GET', ['/status/:id/health', '/status/:id/health.svg'], health)
    .on('GET', ['/status/:id/cert', '/status/:id/cert.svg'], certificate)
    .get('/status/:id/uptime/:window?', uptime)
    .get('/status/:id/latency/:window?', latency);
}

/** The status pages and badges, if the config has a status section. */
export function statusRoutes(config: Config, options: Options): Hono<AppEnv> {
  const routes = new Hono<AppEnv>();
  const { statusMonitor: monitor, warnThrottled } = options;
  if (monitor) {
    monitor.onNumbered = (service) =>
      warnThrottled('a service has a numbered id', { entry: service.id, detail: numberedIdAdvice(service) });
    routes.route('/', statusBadgeRoutes(monitor, config));
    routes.route('/', pageRoutes(monitor, { ...options, hasFavicon: config.favicon !== undefined }));
  }
  return routes.get(`/status/${DEEPER_PATH}`, imageNotFound);
}
