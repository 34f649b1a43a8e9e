import { Hono } from 'hono/tiny';
import { requirePassword } from './auth/middleware.ts';
import { errorHandler, wrongMethodHandler } from './badges/error-handler.ts';
import type { Config } from './config/compile.ts';
import { FEATURES, publishedBy } from './features.ts';
import type { Published } from './publishing/published.ts';
import type { AppEnv } from './server/context.ts';
import { defaultHeaders } from './server/default-headers.ts';
import { probeRoutes } from './server/health.ts';
import { observe } from './server/observe.ts';
import { queryContext } from './server/query-middleware.ts';
import { rateLimit } from './server/rate-limit.ts';
import { responseCache } from './server/response-cache.ts';
import { withSubject } from './server/route.ts';
import { routePath } from './server/route-path.ts';
import { guardSlowClients } from './server/slow-client-guard.ts';
import type { Services } from './services.ts';

/** The public listener's app for one config. A reload makes a new one. */
export function createApp(config: Config, services: Services): Hono<AppEnv> {
  const { settings } = services;
  const app = new Hono<AppEnv>({ getPath: routePath(settings.publicUrl) });

  app.use(defaultHeaders());
  // Probes come before the rest of the middleware, so they are never counted, logged or limited.
  app.route('/', probeRoutes(config.entries, services.lifecycle));
  const middleware = [
    observe(settings.log.requests, services),
    guardSlowClients(services.slowClients),
    rateLimit(settings.rateLimit, services),
    requirePassword(config.auth, services),
    queryContext(config.cache, services),
    responseCache(config.cache, services),
  ];
  app.use(...withSubject(middleware.filter((one) => one !== undefined)));
  const published = (): Published[] => publishedBy(config, services);
  for (const { routes } of FEATURES) app.route('/', routes(config, services, published));

  app.onError(errorHandler(config.badgeStyle));
  app.notFound(wrongMethodHandler(config.badgeStyle));
  return app;
}
