import { getRequestListener } from '@hono/node-server';
import type { Clock } from '../clock.ts';
import type { Catalog } from '../config/catalog.ts';
import type { Settings } from '../config/environment.ts';
import { SECOND } from '../duration.ts';
import type { Backend } from '../prometheus/backend.ts';
import { type Connection, connect } from '../prometheus/connect.ts';
import { type Complain, type Logger, throttledWarnings } from '../telemetry/logger.ts';
import { Tallies } from '../telemetry/tallies.ts';
import { shorten } from '../text.ts';
import { Clients } from './clients.ts';
import { createHealthApp } from './health.ts';
import { type Limiter, LocalLimiter } from './limit/local.ts';
import { type Listener, listen } from './listener.ts';
import { createResponder } from './responder.ts';
import { Site } from './site.ts';

export interface Gateway {
  port: number;
  healthPort?: number;
  tallies: Tallies;
  swap(catalog: Catalog): void;
  /** Drops the rendered answers, which are drawn again from the cached results when next asked for. */
  forgetAnswers(): void;
  /** Fails readiness, serves on for `grace` while clients move away, and then lets what is in flight finish. */
  stop(grace: number): Promise<void>;
}

function observerFor(tallies: Tallies, complain: Complain, logger: Logger): Connection['observer'] {
  return {
    lookedUp: (outcome) => void tallies.lookups[outcome]++,
    warned: (promql, warning) =>
      complain('Prometheus warns', { query: shorten(promql, 300), detail: shorten(warning, 500) }),
    queried({ promql }, duration, failure) {
      tallies.queries[failure ? 'failed' : 'ok']++;
      tallies.queryDurations.observe(duration);
      if (failure)
        complain('a query failed', { query: shorten(promql, 300), reason: failure.kind, detail: failure.detail });
      else logger.debug({ query: promql, ms: duration }, 'query');
    },
  };
}

async function createLimiter(
  { rateLimit }: Settings,
  tallies: Tallies,
  complain: Complain,
): Promise<Limiter | undefined> {
  if (!rateLimit?.redisUrl) return rateLimit && new LocalLimiter(rateLimit.window);
  const { SharedLimiter } = await import('./limit/shared.ts');
  return new SharedLimiter(rateLimit.redisUrl, rateLimit.window, tallies, complain);
}

/** Starts both listeners. The catalog must have a backend. */
export async function startGateway(settings: Settings, first: Catalog, logger: Logger, clock: Clock): Promise<Gateway> {
  const { now } = clock;
  const tallies = new Tallies();
  const complain = throttledWarnings(logger, now);
  const clients = new Clients(settings.trustedProxies, settings.publicUrl);
  const observer = observerFor(tallies, complain, logger);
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
      tallies,
      complain,
      addressOf: (request) => clients.addressOf(request),
    });
  }

  const state = { site: createSite(first), isDraining: false };
  const limiter = await createLimiter(settings, tallies, complain);
  const listeners: Listener[] = [];
  const close = async (): Promise<void> => {
    for (const listener of listeners) await listener.close(Math.min(settings.queryTimeout + SECOND, 2 ** 31 - 1));
    limiter?.close?.();
  };

  try {
    const responder = createResponder({ settings, state, clients, limiter, tallies, logger, complain, now });
    listeners.push(
      await listen(responder, { ...settings.server, portVariable: 'SERVER_PORT', tls: settings.tls, complain }),
    );
    if (settings.health) {
      const { host, port = first.healthPort } = settings.health;
      const handler = getRequestListener(createHealthApp(state, tallies).fetch, { hostname: 'localhost' });
      listeners.push(
        await listen(handler, {
          host,
          port,
          portVariable: 'HEALTH_PORT',
          readTimeout: settings.server.readTimeout,
          complain,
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
    tallies,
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
