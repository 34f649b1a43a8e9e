import { Hono } from 'hono/tiny';
import { errorHandler, notFoundHandler } from './badges/error-handler.ts';
import { badgeRoutes } from './badges/routes.ts';
import { classicRoutes } from './classic/routes.ts';
import type { Config } from './config/compile.ts';
import { galleryRoutes } from './gallery/routes.ts';
import { graphRoutes } from './graphs/routes.ts';
import type { AppEnv } from './server/context.ts';
import { defaultHeaders } from './server/default-headers.ts';
import { probeRoutes } from './server/health.ts';
import { observe } from './server/observe.ts';
import { queryContext } from './server/query-middleware.ts';
import { rateLimit } from './server/rate-limit.ts';
import { responseCache } from './server/response-cache.ts';
import { routePath } from './server/route-path.ts';
import { guardSlowClients } from './server/slow-client-guard.ts';
import type { Services } from './services.ts';
import { statusRoutes } from './status/routes.ts';

/** The public listener's app for one config. A reload makes a new one. */
export function createApp(config: Config, services: Services): Hono<AppEnv> {
  const { settings } = services;
  const app = new Hono<AppEnv>({ getPath: routePath(settings.publicUrl) });

  app.use(defaultHeaders());
  // Probes come before the rest of the middleware, so they are never counted, logged or limited.
  app.route('/', probeRoutes(config.entries, services.lifecycle));
  app.use(observe(settings.log.requests, services));
  app.use(guardSlowClients(services.slowClients));
  app.use(rateLimit(settings.rateLimit, services));
  app.use(queryContext(config.cache, services));
  app.use(responseCache(config.cache, services));

  app.route('/', galleryRoutes(config, services));
  app.route('/', statusRoutes(config));
  app.route('/', badgeRoutes(config, services));
  app.route('/', graphRoutes(config));
  // Last, because /:name matches nearly everything.
  app.route('/', classicRoutes(config, services));

  app.onError(errorHandler(config));
  app.notFound(notFoundHandler(config));
  return app;
}
