import { Hono } from 'hono/tiny';
import { type Badge, badgeRoute, DEEPER_PATH, imageNotFound } from '../badges/badge-route.ts';
import { withEndings } from '../badges/image-route.ts';
import type { BadgeStyle } from '../badges/style.ts';
import type { BadgeData } from '../publishing/badges.ts';
import type { AppEnv } from '../server/context.ts';
import { priorityOf, textParameter } from '../server/parameters.ts';
import type { RouteHandler } from '../server/route.ts';
import type { WarnThrottled } from '../server/telemetry/logger.ts';
import { type Fact, queryOverallBadge, queryServiceBadge, requireWindow, USUAL_WINDOWS } from './badges.ts';
import type { StatusMonitor } from './monitor.ts';
import { pageRoutes } from './page-routes.ts';

interface Config {
  badgeStyle: BadgeStyle;
  cache: { maxAge: number };
  favicon?: object;
}

interface Options {
  statusMonitor?: StatusMonitor;
  warnThrottled: WarnThrottled;
  isExport: boolean;
}

function statusBadgeRoutes(monitor: StatusMonitor, { badgeStyle: style, cache: { maxAge } }: Config): Hono<AppEnv> {
  const badgeOf = (id: string, data: BadgeData): Badge => ({ id, data, style, maxAge });

  const overall = badgeRoute({
    parameters: { group: textParameter },
    read: ({ params, query }) => ({ group: params.file?.slice('health-'.length) ?? query.group }),
    // A group can be spelt in any number of ways, such as `Home Lab` and `home-lab`.
    describe: ({ group }) => ({ label: group ?? 'status', metric: 'status', priority: priorityOf({ group }) }),
    serve: async ({ group }, { queries }) => badgeOf('health', await queryOverallBadge(monitor, group, queries)),
  });

  function serviceBadge(kind: Fact['kind']): RouteHandler {
    return badgeRoute({
      parameters: {},
      read: ({ params }) => ({ id: params.id as string, window: params.window }),
      describe({ id, window }) {
        const isUsual = window === undefined || USUAL_WINDOWS.includes(window);
        return { label: id, metric: 'status', priority: isUsual ? 'configured' : 'custom' };
      },
      async serve({ id, window }, { queries }) {
        const hasWindow = kind === 'uptime' || kind === 'latency';
        const fact = hasWindow ? { kind, window: requireWindow(monitor.config, window) } : { kind };
        return badgeOf(id, await queryServiceBadge(monitor, id, fact, queries));
      },
    });
  }

  // A group's badge also answers under the name that `export` gives its file.
  return new Hono<AppEnv>()
    .on('GET', [...withEndings('/status/health'), '/status/:file{health-[^/]+\\.(?:svg|png)}'], overall)
    .on('GET', withEndings('/status/:id/health'), serviceBadge('health'))
    .on('GET', withEndings('/status/:id/cert'), serviceBadge('cert'))
    .get('/status/:id/uptime/:window?', serviceBadge('uptime'))
    .get('/status/:id/latency/:window?', serviceBadge('latency'));
}

/** The status pages and badges, if the config has a status section. */
export function statusRoutes(
  config: Config,
  { statusMonitor: monitor, warnThrottled, isExport }: Options,
): Hono<AppEnv> {
  const routes = new Hono<AppEnv>();
  if (monitor) {
    monitor.onAdvice = ({ topic, ...fields }) => warnThrottled(topic, fields);
    routes.route('/', statusBadgeRoutes(monitor, config));
    routes.route('/', pageRoutes(monitor, { isExport, hasFavicon: config.favicon !== undefined }));
  }
  return routes.get(`/status/${DEEPER_PATH}`, imageNotFound);
}
