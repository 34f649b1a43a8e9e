import type { MiddlewareHandler } from 'hono';
import type { Clock } from '../../lib/clock.ts';
import { SECOND } from '../../lib/duration.ts';
import { AppError } from '../../lib/errors.ts';
import type { AppEnv } from '../context.ts';
import type { ClientRule, Clients } from './clients.ts';
import type { Limiter, Usage } from './local-limiter.ts';

export interface RateLimitSettings extends ClientRule {
  limit: number;
  /** Milliseconds. */
  window: number;
  redisUrl?: string;
}

interface Options {
  limiter?: Limiter;
  clients: Clients;
  clock: Clock;
}

export function rateLimitHeaders({ used, resetAt }: Usage, limit: number): [name: string, value: string][] {
  return [
    ['x-ratelimit-limit', `${limit}`],
    ['x-ratelimit-remaining', `${Math.max(0, limit - used)}`],
    ['x-ratelimit-reset', `${Math.ceil(resetAt / SECOND)}`],
  ];
}

export function retryAfter({ resetAt }: Usage, now: number): string {
  return `${Math.max(1, Math.ceil((resetAt - now) / SECOND))}`;
}

/** Counts the request against its client's limit, and refuses it past that. Undefined where there is no limit. */
export function rateLimit(
  settings: RateLimitSettings | undefined,
  { limiter, clients, clock }: Options,
): MiddlewareHandler<AppEnv> | undefined {
  if (!settings || !limiter) return undefined;
  return async (c, next) => {
    const usage = c.env?.usage ?? (await limiter.take(clients.keyFor(c.env?.incoming, settings), clock.now()));
    if (c.env) c.env.usage = usage;
    const headers = rateLimitHeaders(usage, settings.limit);
    if (usage.used <= settings.limit) {
      await next();
      for (const [name, value] of headers) c.res.headers.set(name, value);
      return;
    }
    for (const [name, value] of headers) c.header(name, value);
    c.header('retry-after', retryAfter(usage, clock.now()));
    throw new AppError('rate_limited');
  };
}
