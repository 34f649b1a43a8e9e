// What handlers and middleware share through Hono's context.
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type * as z from 'zod';
import type { AppError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';

export const MEDIA = {
  svg: 'image/svg+xml; charset=utf-8',
  png: 'image/png',
  json: 'application/json; charset=utf-8',
  html: 'text/html; charset=utf-8',
  text: 'text/plain; charset=utf-8',
};

/** What a request is about. A handler sets it first, so that an error is drawn and counted as the answer would be. */
export interface Subject {
  /** An image's errors are images. Only `data` waits past the deadline for a slow query. */
  kind: 'image' | 'page' | 'data';
  /** The left side of an error badge, and its style. */
  label: string;
  style?: string;
  /** The labels of kromgo_requests_total. They must come from the config or the code, never from the URL. */
  metric: string;
  format: string;
  /** Seconds that browsers and proxies may keep the answer, where that is not the config's `cache.maxAge`. */
  maxAge?: number;
}

export interface AppEnv {
  /** Undefined under a plain `app.request()`. */
  Bindings: Partial<HttpBindings> & {
    /** Hears of the error behind an answer, which the status of an image does not show. */
    onError?(error: AppError): void;
    /** Hears the key of an answer that is in the response cache. */
    onCached?(key: string): void;
  };
  Variables: {
    subject?: Subject;
    queries: QueryContext;
    /** The URL parameters that `parseQuery` knows of, each with what it made of it. */
    parameters?: Record<string, unknown>;
  };
}

export type AppContext = Context<AppEnv>;

/**
 * Validates the URL's parameters. It also declares that the answer depends on nothing in the request but these and
 * the path, so that URLs which differ only in others, such as a cache-busting `?v=2`, can share one answer.
 */
export function parseQuery<Schema extends z.ZodObject>(c: AppContext, schema: Schema): z.output<Schema> {
  const parsed = schema.parse(c.req.query());
  const parameters = c.get('parameters') ?? {};
  for (const name in schema.shape) parameters[name] = parsed[name];
  c.set('parameters', parameters);
  return parsed;
}
