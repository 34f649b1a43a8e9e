import type { Handler, MiddlewareHandler } from 'hono';
import { matchedRoutes } from 'hono/route';
import { pathOf } from '../lib/url.ts';
import type { AppContext, AppEnv, Subject } from './context.ts';

/** Says what a request is about, from its URL and the config alone. It runs for every request, and must not throw. */
export type Describe = (c: AppContext) => Subject;

type DescribedHandler = Handler<AppEnv> & { describe?: Describe };

/** A route that says nothing about itself is a page, and so needs the password. */
const UNDESCRIBED: Subject = { kind: 'page', label: 'page', metric: 'unknown', format: 'page' };

/**
 * A handler that says whether it serves a page, an image or data. It gets no `next`, so that a request which was let in
 * as an image cannot go on to a page.
 *
 *     routes.get('/logo', route(() => ({ kind: 'image', label: 'logo', metric: 'logo', format: 'badge' }), drawLogo));
 */
export function route(describe: Describe, serve: (c: AppContext) => Response | Promise<Response>): Handler<AppEnv> {
  return Object.assign((c: AppContext) => serve(c), { describe });
}

/** For a URL that names nothing. An error badge shows its path. */
export function unknownSubject(c: AppContext, kind: 'image' | 'data'): Subject {
  return { kind, label: c.req.path.slice(1), metric: 'unknown', format: kind === 'image' ? 'badge' : 'json' };
}

function subjectOf(c: AppContext, routeIndex: number): Subject {
  const handler: DescribedHandler | undefined = matchedRoutes(c)[routeIndex]?.handler;
  if (!handler) return unknownSubject(c, 'data');
  // Hono reads `c.req.param()` from the match at this index, and sets it anew before it calls each handler.
  c.req.routeIndex = routeIndex;
  return handler.describe?.(c) ?? UNDESCRIBED;
}

/** Gives the middleware with one in front, which sets `subject` from the first route that the router matched after them. */
export function withSubject(middleware: MiddlewareHandler<AppEnv>[]): MiddlewareHandler<AppEnv>[] {
  const setSubject: MiddlewareHandler<AppEnv> = (c, next) => {
    c.set('subject', subjectOf(c, c.req.routeIndex + 1 + middleware.length));
    return next();
  };
  return [setSubject, ...middleware];
}

/**
 * Gives the path that routes match: without PUBLIC_URL's path in front, and without a slash at its end. It stays
 * percent-encoded, so that %2F remains inside its segment and each parameter is decoded exactly once.
 */
export function routePath(publicUrl: URL | undefined): (request: Request) => string {
  const prefix = publicUrl?.pathname.replace(/\/+$/, '') ?? '';
  return ({ url }) => {
    const path = pathOf(url);
    const inner = path === prefix || path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
    return inner.replace(/\/$/, '') || '/';
  };
}
