// What routes, middleware and the answer cache hand to each other.

import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { AppError } from '../lib/errors.ts';
import type { Priority } from '../limits.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { Body } from './body.ts';
import type { Usage } from './protection/local-limiter.ts';

export const MEDIA = {
  svg: 'image/svg+xml; charset=utf-8',
  png: 'image/png',
  json: 'application/json; charset=utf-8',
  html: 'text/html; charset=utf-8',
  atom: 'application/atom+xml; charset=utf-8',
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
  /** The URL names nothing, and may be that of a page with a typo. A browser is then told so on a page. */
  mayBePage?: boolean;
  /** The entry, graph or card that it shows. A password setting that has strayed into that item closes it. */
  item?: string;
  /** It may show any entry, as a card does. */
  showsOtherItems?: boolean;
  /** The left side of an error badge, and its style. */
  label: string;
  style?: string;
  /** The labels of kromgo_requests_total. They must come from the config or the code, never from the URL. */
  metric: string;
  format: string;
  /** Seconds that browsers and proxies may keep the answer, where that is not the config's `cache.maxAge`. */
  maxAge?: number;
  /** It tells of right now. A browser asks for it each time, and a shared cache keeps it for `cache.ttl`. */
  isLive?: boolean;
  /** Where it stands in queues and caches. Default: `custom`, which goes last. */
  priority?: Priority;
}

/** What a handler gives. */
export interface Answer {
  body: Body;
  /** With their names in lower case. */
  headers: Record<string, string>;
  /** Set where the body tells of this failure. The answer then has the error's status, and is not cached. */
  error?: AppError;
}

export function answerOf(type: keyof typeof MEDIA, body: Body): Answer {
  return { body, headers: { 'content-type': MEDIA[type] } };
}

/** All that a handler gets besides its parsed values. Nothing in it leads to the request. */
export interface RouteContext {
  queries: QueryContext;
  /** A handler replaces this where only a query tells what the URL means. */
  subject: Subject;
  /** Hears of a failure that the answer survives, such as that of one tile on a card. */
  onError(error: AppError): void;
}

/** A request as its route has read it. */
export interface ParsedRequest {
  /** Made from the route and its parsed values alone. Requests with one key share one answer. */
  key: string;
  subject: Subject;
  /** The values include the site's address as the Host header gives it, so the URL alone does not decide the answer. */
  dependsOnHost: boolean;
  serve(context: RouteContext): Answer | Promise<Answer>;
}

export interface AppEnv {
  /** Undefined under a plain `app.request()`. */
  Bindings: Partial<HttpBindings> & {
    /** Hears of the error behind an answer, which the status of an image does not show. */
    onError?(error: AppError): void;
    /** Hears the key of an answer that came straight from the answer cache. */
    onCached?(key: string): void;
    /** Whether a reload has replaced this app. The new one then answers the request again, with the same bindings. */
    isOvertaken?(): boolean;
    /** What the rate limit has counted for this request, so that a second answer costs the client nothing. */
    usage?: Usage;
  };
  Variables: {
    subject: Subject;
    /** Answers the request from the answer cache, which runs its route's handler if it must. */
    respond(): Promise<Response>;
    /** Set once the answer cache has given a good answer. */
    cached?: { staleSince?: number };
  };
}

export type AppContext = Context<AppEnv>;
