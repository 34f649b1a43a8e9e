// A route declares what it reads from a request. Its handler gets only the parsed values, and they alone are the key of
// its answer. So no handler can give one visitor the answer that was made for another.

import type { Handler, Hono, MiddlewareHandler } from 'hono';
import { matchedRoutes } from 'hono/route';
import type { RouterRoute } from 'hono/types';
import * as z from 'zod';
import { pathOf } from '../lib/url.ts';
import type { Answer, AppContext, AppEnv, ParsedRequest, RouteContext, Subject } from './context.ts';
import type { Address, Clients } from './protection/clients.ts';

/** Plain data, which can be written as a key. A Map or a function cannot be among a route's values. */
export type Plain<Value> = Value extends string | number | boolean | undefined
  ? Value
  : Value extends (...args: never[]) => unknown
    ? never
    : { [Name in keyof Value]: Plain<Value[Name]> };

export type ParsedQuery<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** What a route may take its values from. */
export interface RouteUrl<Query> {
  /** Still percent-encoded. */
  path: string;
  /** The decoded parts of the path that the route's pattern names, such as `id` for `/cards/:id`. */
  params: Record<string, string | undefined>;
  /** The declared parameters, parsed. */
  query: Query;
  /** What a link from this URL to the site's root starts with. It is empty where the URL is in the root's folder. */
  root(): string;
  /** The site's absolute address, for an answer that shows it. */
  address(): Address;
}

export interface RouteDefinition<Shape extends z.ZodRawShape, Values> {
  /** The parameters of the URL's query that count. All others are ignored. */
  parameters: Shape;
  /** Picks all that the answer depends on. It runs for every request, and must not throw. */
  read(url: RouteUrl<ParsedQuery<Shape>>): Values & Plain<Values>;
  /** Says what the request is about, from the values and the config alone. The same holds for it. */
  describe(values: Values): Subject;
  serve(values: Values, context: RouteContext): Answer | Promise<Answer>;
}

type Parse = (c: AppContext, clients: Clients) => ParsedRequest;

export type RouteHandler = Handler<AppEnv> & { parse: Parse };

/** Unlike JSON, this tells NaN from Infinity, and leaves out what is undefined at any depth. */
function keyOf(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object') return String(value);
  let key = '{';
  for (const name in value) {
    const part = (value as Record<string, unknown>)[name];
    if (part !== undefined) key += `${name}:${keyOf(part)},`;
  }
  return `${key}}`;
}

/** The handler gets no `next`, so a request that was let in as an image cannot go on to a page. */
export function handlerFor(parse: Parse): RouteHandler {
  return Object.assign((c: AppContext) => c.get('respond')(), { parse });
}

let routeCount = 0;

/**
 * The last handler of a route. Any Hono middleware may stand before it, and runs for cached answers too.
 *
 *     routes.get('/hello', route({
 *       parameters: { who: textParameter },
 *       read: ({ query }) => query,
 *       describe: () => ({ kind: 'page', label: 'hello', metric: 'hello', format: 'page' }),
 *       serve: ({ who = 'world' }) => answerOf('text', `Hello, ${who}`),
 *     }));
 */
export function route<Shape extends z.ZodRawShape, Values>(definition: RouteDefinition<Shape, Values>): RouteHandler {
  const { parameters, read, describe, serve } = definition;
  const schema = z.object(parameters);
  // Most URLs have no query, and zod compiles a schema when it first parses with it.
  const noQuery = schema.parse({}, { jitless: true });
  const number = ++routeCount;
  return handlerFor((c, clients) => {
    let dependsOnHost = false;
    const values = read({
      path: c.req.path,
      params: c.req.param(),
      query: c.req.url.includes('?') ? schema.parse(c.req.query()) : noQuery,
      root: () => clients.rootFrom(c.req.url),
      address() {
        const address = clients.addressOf(c.env?.incoming);
        dependsOnHost = address.isBaseGuessed;
        return address;
      },
    });
    const subject = describe(values);
    const isMadeUp = (subject.priority ?? 'custom') === 'custom';
    return {
      key: `${number} ${keyOf(values)}`,
      subject: dependsOnHost && !isMadeUp ? { ...subject, priority: 'guessedAddress' } : subject,
      dependsOnHost,
      serve: (context) => serve(values, context),
    };
  });
}

/** Throws if a feature has a handler that is not from `route`, since nothing would say who may see its answer. */
export function requireDeclared({ routes }: Pick<Hono<AppEnv>, 'routes'>): void {
  for (const { method, path, handler } of routes) {
    const takesNext = handler.length > 1;
    const isDeclared = routes.some((other) => other.path === path && 'parse' in other.handler);
    if ('parse' in handler || (takesNext && (method === 'ALL' || isDeclared))) continue;
    throw new Error(`${path} must be answered by route(). Middleware for several routes is added with use().`);
  }
}

/** For a URL that names nothing. An error badge shows its path. */
export function unknownSubject(path: string, kind: 'image' | 'data'): Subject {
  return { kind, label: path.slice(1), metric: 'unknown', format: kind === 'image' ? 'badge' : 'json' };
}

/** Has the route that will answer parse the request, so that the middleware after this knows what it is about. */
export function parseRequest(
  clients: Clients,
  respond: (c: AppContext, request: ParsedRequest) => Promise<Response>,
): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    const matches = matchedRoutes(c);
    const index = matches.findIndex(({ handler }) => 'parse' in handler);
    // Every path has a route for GET, if only the one that says Not Found. So only another method finds none.
    if (index < 0) {
      c.set('subject', unknownSubject(c.req.path, 'data'));
      return next();
    }
    // Hono reads `c.req.param()` from the match at this index, and sets it anew before it calls each handler.
    c.req.routeIndex = index;
    const { handler } = matches[index] as RouterRoute;
    const request = (handler as RouteHandler).parse(c, clients);
    c.set('subject', request.subject);
    c.set('respond', () => respond(c, request));
    return next();
  };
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
