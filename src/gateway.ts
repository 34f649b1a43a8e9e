import type { RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { createApp } from './app.ts';
import { newlyOpen } from './auth/access.ts';
import type { Config } from './config/compile.ts';
import type { Reloadable } from './config/reload.ts';
import { type Dependencies, dependenciesFor, type ProcessDependencies } from './dependencies.ts';
import { SECOND } from './lib/duration.ts';
import { joinBatch } from './server/batch.ts';
import { FastPath } from './server/cache/fast-path.ts';
import type { AppEnv } from './server/context.ts';
import { createHealthApp } from './server/health.ts';
import { type Listener, listen } from './server/listener.ts';

export interface Gateway extends Reloadable {
  port: number;
  healthPort?: number;
  /** Fails readiness, serves on for `grace` while clients move away, and then lets what is in flight finish. */
  stop(grace: number): Promise<void>;
}

/** One config, and all that is made from it. */
interface Generation {
  config: Config;
  dependencies: Dependencies;
  app: ReturnType<typeof createApp>;
  fastPath: FastPath;
}

function createGeneration(config: Config, shared: ProcessDependencies, earlier?: Generation): Generation {
  const dependencies = dependenciesFor(config, shared, earlier);
  return {
    config,
    dependencies,
    app: createApp(config, dependencies),
    fastPath: new FastPath(dependencies, config.entries.size),
  };
}

/** Starts both listeners. */
export async function startGateway(firstConfig: Config, shared: ProcessDependencies): Promise<Gateway> {
  const { settings, lifecycle, metrics, warnThrottled } = shared;
  let current = createGeneration(firstConfig, shared);

  async function fetch(request: Request, { incoming, outgoing }: HttpBindings): Promise<Response> {
    let generation = current;
    let cacheKey: string | undefined;
    const bindings: AppEnv['Bindings'] = {
      incoming,
      outgoing,
      onCached(key) {
        cacheKey = key;
      },
      isOvertaken: () => generation !== current,
    };
    let response = await generation.app.fetch(request, bindings);
    // A reload came meanwhile, and the new config may publish less.
    while (generation !== current) {
      generation = current;
      cacheKey = undefined;
      response = await generation.app.fetch(request, bindings);
    }
    if (cacheKey !== undefined) generation.fastPath.record(incoming, cacheKey, response);
    if (lifecycle.isDraining) outgoing.shouldKeepAlive = false;
    return response;
  }

  const viaApp = getRequestListener((request, bindings) => fetch(request, bindings as HttpBindings), {
    hostname: 'localhost',
  });
  const servePublic: RequestListener = (request, response) =>
    joinBatch(() => {
      // The client may have left while its request waited.
      if (request.socket.destroyed) return undefined;
      const isReplayed = !lifecycle.isDraining && current.fastPath.replay(request, response);
      return isReplayed ? undefined : viaApp(request, response);
    });

  const listeners: Listener[] = [];
  async function close(): Promise<void> {
    for (const listener of listeners) await listener.close(settings.queryTimeout + SECOND);
    shared.limiter?.close?.();
  }

  try {
    listeners.push(
      await listen(servePublic, {
        ...settings.server,
        portVariable: 'SERVER_PORT or --port',
        tls: settings.tls,
        warnThrottled,
      }),
    );
    if (settings.health) {
      const { host, port = current.config.healthPort } = settings.health;
      const { readTimeout } = settings.server;
      const serveHealth = getRequestListener(createHealthApp(lifecycle, metrics).fetch, { hostname: 'localhost' });
      listeners.push(
        await listen(serveHealth, { host, port, portVariable: 'HEALTH_PORT', readTimeout, warnThrottled }),
      );
    }
  } catch (error) {
    await close();
    throw error;
  }

  return {
    port: (listeners[0] as Listener).port,
    healthPort: listeners[1]?.port,
    metrics,
    swap(config) {
      for (const what of newlyOpen(current.config.auth, config.auth)) {
        shared.logger.warn(`with this config, auth no longer protects ${what}; they are open to anyone`);
      }
      current = createGeneration(config, shared, current);
    },
    clearAnswers() {
      current.dependencies.answers.clear();
    },
    async stop(grace) {
      lifecycle.isDraining = true;
      await sleep(grace);
      await close();
    },
  };
}
