import type { IncomingMessage } from 'node:http';
import type { Context } from 'hono';
import { Hono } from 'hono/tiny';
import type { Catalog } from '../config/catalog.ts';
import { type Asked, badgeTarget, classicTarget, graphTarget } from './entry-targets.ts';
import {
  type Address,
  faviconTarget,
  galleryTarget,
  overallTarget,
  refusedTarget,
  serviceTarget,
  statusPageTarget,
} from './page-targets.ts';
import type { Target } from './target.ts';

export type Probe = 'healthz' | 'readyz';

/** Where a request goes. `isAboutHost` marks a target that depends on more than the URL. */
export type Destination = Probe | (Target & { isAboutHost?: boolean });
export type Router = (request: Request, incoming: IncomingMessage) => Promise<Destination>;

export interface RouterOptions {
  /** The path of PUBLIC_URL, without its last slash. */
  prefix: string;
  addressOf(incoming: IncomingMessage): Address;
  now(): number;
}

interface Routing {
  Bindings: { incoming: IncomingMessage; query: URLSearchParams; destination?: Destination };
}

/** Left percent-encoded, so that %2F stays inside its segment and each parameter is decoded once. */
function routablePath(url: string, prefix: string): string {
  const path = /^https?:\/\/[^/]*([^?#]*)/.exec(url)?.[1] ?? '/';
  const inner = path === prefix || path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
  return inner.replace(/\/$/, '') || '/';
}

/** All public routes. They only say where a request goes; answering is the same for all, and skips them when it can. */
export function createRouter(catalog: Catalog, { prefix, addressOf, now }: RouterOptions): Router {
  const app = new Hono<Routing>({ getPath: ({ url }) => routablePath(url, prefix) });
  const routed = new Response();

  type Resolve = (asked: Asked, context: Context<Routing>) => Destination;
  const handler =
    (resolve: Resolve) =>
    (context: Context<Routing>): Response => {
      const { name = '', member } = context.req.param() as Record<string, string | undefined>;
      context.env.destination = resolve({ name, member, query: context.env.query, now: now() }, context);
      return routed;
    };
  const get = (path: string, resolve: Resolve): unknown => app.get(path, handler(resolve));
  const unlessConfigured = (name: string, resolve: Resolve): unknown =>
    catalog.entries.has(name) || get(`/${name}`, resolve);

  get('/', ({ query }, { env }) => ({ ...galleryTarget(catalog, query, addressOf(env.incoming)), isAboutHost: true }));
  unlessConfigured('healthz', () => 'healthz');
  unlessConfigured('readyz', () => 'readyz');
  unlessConfigured('query', (asked) => classicTarget(catalog, { ...asked, name: asked.query.get('metric') ?? '' }));
  const { favicon, status } = catalog;
  if (favicon) get('/favicon.ico', () => faviconTarget(catalog, favicon));
  if (status) {
    const site = { ...catalog, status };
    get('/status', ({ query }, { req }) =>
      statusPageTarget(site, query, /\/status\/(\?|$)/.test(req.url) ? '../' : ''),
    );
    get('/status/health', ({ query }) => overallTarget(site, query));
    get('/status/:name/health', ({ name, query }) => serviceTarget(site, query, name, 'health'));
    get('/status/:name/cert', ({ name, query }) => serviceTarget(site, query, name, 'cert'));
    get('/status/:name/uptime/:member?', ({ name, member, query }) =>
      serviceTarget(site, query, name, 'uptime', member),
    );
    get('/status/:name/latency/:member?', ({ name, member, query }) =>
      serviceTarget(site, query, name, 'latency', member),
    );
    get('/status/:name', ({ query }, { req }) => refusedTarget(catalog, req.path, query, 'not_found'));
  }
  get('/badges/:name/:member?', (asked) => badgeTarget(catalog, asked));
  get('/graphs/:name/:member?', (asked) => graphTarget(catalog, asked));
  get('/:name/:member?', (asked) => classicTarget(catalog, asked));
  app.notFound(() => routed);
  app.onError((error) => {
    throw error;
  });

  return async (request, incoming) => {
    const start = request.url.indexOf('?');
    const routing: Routing['Bindings'] = {
      incoming,
      query: new URLSearchParams(start < 0 ? '' : request.url.slice(start)),
    };
    const isRead = incoming.method === 'GET' || incoming.method === 'HEAD';
    if (isRead) await app.fetch(request, routing);
    return (
      routing.destination ??
      refusedTarget(
        catalog,
        routablePath(request.url, prefix),
        routing.query,
        isRead ? 'not_found' : 'method_not_allowed',
      )
    );
  };
}
