import type { Handler } from 'hono';
import { Hono } from 'hono/tiny';
import { defaultHeaders } from './default-headers.ts';
import type { Metrics } from './telemetry/metrics.ts';

export interface Lifecycle {
  /** The process has been told to stop, and serves on only while clients move away. */
  isDraining: boolean;
}

const liveness: Handler = (c) => c.text('OK');

/** Readiness does not ask Prometheus, because last good values are served without it. */
function readiness(lifecycle: Lifecycle): Handler {
  return (c) => (lifecycle.isDraining ? c.text('Shutting down', 503) : c.text('OK'));
}

/** The probes of the public listener. An entry of the same name wins over one. */
export function probeRoutes(entries: ReadonlyMap<string, unknown>, lifecycle: Lifecycle): Hono {
  const routes = new Hono();
  if (!entries.has('healthz')) routes.get('/healthz', liveness);
  if (!entries.has('readyz')) routes.get('/readyz', readiness(lifecycle));
  return routes;
}

/** The second listener: probes and metrics. */
export function createHealthApp(lifecycle: Lifecycle, metrics: Metrics): Hono {
  const app = new Hono({ strict: false });
  app.use(defaultHeaders());
  app.on('GET', ['/healthz', '/-/health'], liveness);
  app.on('GET', ['/readyz', '/-/ready'], readiness(lifecycle));
  app.get('/metrics', async (c) => {
    const { text, contentType } = await metrics.scrape();
    return c.body(text, 200, { 'Content-Type': contentType });
  });
  return app;
}
