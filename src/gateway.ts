import { getRequestListener } from '@hono/node-server';
import type { Catalog } from './config/catalog.ts';
import type { Settings } from './config/environment.ts';
import { createResponder } from './http/responder.ts';
import { Site } from './http/site.ts';
import type { Clock } from './lib/clock.ts';
import { SECOND } from './lib/duration.ts';
import { shorten } from './lib/text.ts';
import type { Backend } from './prometheus/backend.ts';
import { type Connection, connect } from './prometheus/connect.ts';
import { Clients } from './server/clients.ts';
import { Counters } from './server/counters.ts';
import { createHealthApp } from './server/health.ts';
import { type Listener, listen } from './server/listener.ts';
import { type Limiter, LocalLimiter } from './server/local-limiter.ts';
import { type Logger, throttledWarnings, type WarnThrottled } from './server/logger.ts';

export interface Gateway {
  port: number;
  healthPort?: number;
  counters: Counters;
  swap(catalog: Catalog): void;
  /** Drops the rendered answers, which are drawn again from the cached results when next asked for. */
  forgetAnswers(): void;
  /** Fails readiness, serves on for `grace` while clients move away, and then lets what is in flight finish. */
  stop(grace: number): Promise<void>;
}

function observerFor(counters: Counters, warnThrottled: WarnThrottled, logger: Logger): Connection['observer'] {
  return {
    lookedUp: (outcome) => void counters.lookups[outcome]++,
    warned: (promql, warning) =>
      warnThrottled('Prometheus warns', { query: shorten(promql, 300), detail: shorten(warning, 500) }),
    queried({ promql }, duration, failure) {
      counters.queries[failure ? 'failed' : 'ok']++;
      counters.queryDurations.observe(duration);
      if (failure)
        warnThrottled('a query failed', {
          query: shorten(promql, 300),
          reason: failure.phrase,
          detail: failure.detail,
        });
      else logger.debug({ query: promql, ms: duration }, 'query');
    },
  };
}

async function createLimiter(
  { rateLimit }: Settings,
  counters: Counters,
  warnThrottled: WarnThrottled,
): Promise<Limiter | undefined> {
  if (!rateLimit?.redisUrl) return rateLimit && new LocalLimiter(rateLimit.window);
  const { RedisLimiter } = await import('./server/redis-limiter.ts');
  return new RedisLimiter(rateLimit.redisUrl, rateLimit.window, counters, warnThrottled);
}

/** Starts both listeners. The catalog must have a backend. */
export async function startGateway(settings: Settings, first: Catalog, logger: Logger, clock: Clock): Promise<Gateway> {
  const { now } = clock;
  const counters = new Counters();
  const warnThrottled = throttledWarnings(logger, now);
  const clients = new Clients(settings.trustedProxies, settings.publicUrl);
  const observer = observerFor(counters, warnThrottled, logger);
  const prefix = settings.publicUrl?.pathname.replace(/\/+$/, '') ?? '';

  function createSite(catalog: Catalog, previous?: Site): Site {
    // Results outlive a reload, so that last good values do, unless they came from another backend.
    const queries =
      previous && JSON.stringify(previous.catalog.backend) === JSON.stringify(catalog.backend)
        ? previous.queries
        : connect({
            backend: catalog.backend as Backend,
            queryTimeout: settings.queryTimeout,
            entryCount: catalog.entries.size,
            clock,
            observer,
          });
    return new Site(catalog, queries, {
      prefix,
      now,
      counters,
      warnThrottled,
      addressOf: (request) => clients.addressOf(request),
    });
  }

  const state = { site: createSite(first), isDraining: false };
  const limiter = await createLimiter(settings, counters, warnThrottled);
  const listeners: Listener[] = [];
  const close = async (): Promise<void> => {
    for (const listener of listeners) await listener.close(Math.min(settings.queryTimeout + SECOND, 2 ** 31 - 1));
    limiter?.close?.();
  };

  try {
    const responder = createResponder({ settings, state, clients, limiter, counters, logger, warnThrottled, now });
    listeners.push(
      await listen(responder, { ...settings.server, portVariable: 'SERVER_PORT', tls: settings.tls, warnThrottled }),
    );
    if (settings.health) {
      const { host, port = first.healthPort } = settings.health;
      const handler = getRequestListener(createHealthApp(state, counters).fetch, { hostname: 'localhost' });
      listeners.push(
        await listen(handler, {
          host,
          port,
          portVariable: 'HEALTH_PORT',
          readTimeout: settings.server.readTimeout,
          warnThrottled,
        }),
      );
    }
  } catch (error) {
    await close();
    throw error;
  }

  return {
    port: (listeners[0] as Listener).port,
    healthPort: listeners[1]?.port,
    counters,
    swap(catalog) {
      state.site = createSite(catalog, state.site);
    },
    forgetAnswers() {
      state.site = createSite(state.site.catalog, state.site);
    },
    async stop(grace) {
      state.isDraining = true;
      await new Promise((resolve) => setTimeout(resolve, grace));
      await close();
    },
  };
}
