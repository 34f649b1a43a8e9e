// What handlers and middleware share through Hono's context.

import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type * as z from 'zod';
import type { AppError } from '../lib/errors.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { Usage } from './protection/local-limiter.ts';

export const MEDIA = {
  svg: 'image/svg+xml; charset=utf-8',
  png: 'image/png',
  json: 'application/json; charset=utf-8',
  html: 'text/html; charset=utf-8',
  text: 'text/plain; charset=utf-8',
};

/** What a request is about. Its route says so before any middleware runs: see `route`. */
export interface Subject {
  /**
   * A page needs the password, in whichever format it is asked for. An image's errors are images. Data is JSON that
   * is as open as an image.
   */
  kind: 'page' | 'image' | 'data';
  /** A page that is asked for as JSON or the like. As data does, it waits past the deadline for a slow query. */
  isForProgram?: boolean;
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
    /** Whether a reload has replaced this app. The new one then answers the request again, with the same bindings. */
    isOvertaken?(): boolean;
    /** What the rate limit has counted for this request, so that a second answer costs the client nothing. */
    usage?: Usage;
  };
  Variables: {
    subject: Subject;
    queries: QueryContext;
    /** Set once the response cache has answered. */
    cached?: { staleSince?: number };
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
