import { Hono } from 'hono/tiny';
import type { Registry } from 'prom-client';
import { type Answer, plainAnswer, toResponse } from '../http/answer.ts';
import type { Probe } from '../http/routes.ts';
import type { Counters } from './counters.ts';

/** Readiness does not ask Prometheus, because last good values are served without it. */
export function probeAnswer(probe: Probe, isDraining: boolean): Answer {
  return probe === 'readyz' && isDraining ? plainAnswer(503, 'Shutting down') : plainAnswer(200, 'OK');
}

export function createHealthApp(state: { readonly isDraining: boolean }, counters: Counters): Hono {
  let registry: Promise<Registry> | undefined;
  const app = new Hono({ strict: false });
  app.on('GET', ['/healthz', '/-/health'], () => toResponse(probeAnswer('healthz', state.isDraining)));
  app.on('GET', ['/readyz', '/-/ready'], () => toResponse(probeAnswer('readyz', state.isDraining)));
  app.get('/metrics', async (context) => {
    registry ??= import('./metrics.ts').then(({ createRegistry }) => createRegistry(counters));
    const loaded = await registry;
    return context.body(await loaded.metrics(), 200, { 'Content-Type': loaded.contentType });
  });
  return app;
}
