import { Hono } from 'hono/tiny';
import { requirePassword } from './auth/middleware.ts';
import { errorHandler, wrongMethodHandler } from './badges/error-handler.ts';
import type { Config } from './config/compile.ts';
import type { Dependencies } from './dependencies.ts';
import { FEATURES, publishedBy } from './features.ts';
import type { Published } from './publishing/published.ts';
import { AnswerCache } from './server/cache/answers.ts';
import type { AppEnv } from './server/context.ts';
import { defaultHeaders } from './server/default-headers.ts';
import { probeRoutes } from './server/health.ts';
import { rateLimit } from './server/protection/rate-limit.ts';
import { guardSlowClients } from './server/protection/slow-clients.ts';
import { parseRequest, requireDeclared, routePath } from './server/route.ts';
import { recordRequests } from './server/telemetry/requests.ts';

/** The public listener's app for one config. A reload makes a new one. */
export function createApp(config: Config, dependencies: Dependencies): Hono<AppEnv> {
  const { settings } = dependencies;
  const app = new Hono<AppEnv>({ getPath: routePath(settings.publicUrl) });

  app.use(defaultHeaders());
  // Probes come before the rest of the middleware, so they are never counted, logged or limited.
  app.route('/', probeRoutes(config.entries, dependencies.lifecycle));
  const answerCache = new AnswerCache(config.cache, dependencies);
  const middleware = [
    parseRequest(dependencies.clients, (c, request) => answerCache.respond(c, request)),
    recordRequests(settings.log.requests, dependencies),
    guardSlowClients(dependencies.slowClients),
    rateLimit(settings.rateLimit, dependencies),
    requirePassword(config.auth, dependencies),
  ];
  app.use(...middleware.filter((one) => one !== undefined));
  const published = (): Published[] => publishedBy(config, dependencies);
  for (const feature of FEATURES) {
    const routes = feature.routes(config, dependencies, published);
    requireDeclared(routes);
    app.route('/', routes);
  }

  app.onError(errorHandler(config.badgeStyle, dependencies.clients));
  app.notFound(wrongMethodHandler);
  return app;
}
