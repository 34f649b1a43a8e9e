import { LRUCache } from 'lru-cache';
import type { RateLimitSettings } from '../config/environment.ts';
import { SECOND } from '../lib/duration.ts';
import type { ClientKey } from './clients.ts';

const MAX_CLIENTS = 10_000;

export interface Verdict {
  /** Requests in this window, with this one. */
  used: number;
  resetAt: number;
}

export interface Limiter {
  take(key: ClientKey, now: number): Verdict | Promise<Verdict>;
  close?(): void;
}

/** Fixed windows in a table of bounded size. The library's own memory store grows by a timer for every address. */
export class LocalLimiter implements Limiter {
  private readonly windows = new LRUCache<ClientKey, Verdict>({ max: MAX_CLIENTS });

  constructor(private readonly windowLength: number) {}

  take(key: ClientKey, now: number): Verdict {
    let window = this.windows.get(key);
    if (!window) {
      // Reusing the evicted record keeps a flood of addresses from making garbage.
      window = (this.windows.size === MAX_CLIENTS && this.windows.pop()) || { used: 0, resetAt: 0 };
      window.resetAt = 0;
      this.windows.set(key, window);
    }
    if (now >= window.resetAt || window.resetAt - now > this.windowLength) {
      window.used = 0;
      window.resetAt = now + this.windowLength;
    }
    return { used: ++window.used, resetAt: window.resetAt };
  }
}

export function limitHeaders({ used, resetAt }: Verdict, { limit }: RateLimitSettings, now: number): string[] {
  const headers = [
    'X-RateLimit-Limit',
    `${limit}`,
    'X-RateLimit-Remaining',
    `${Math.max(0, limit - used)}`,
    'X-RateLimit-Reset',
    `${Math.ceil(resetAt / SECOND)}`,
  ];
  if (used > limit) headers.push('Retry-After', `${Math.max(1, Math.ceil((resetAt - now) / SECOND))}`);
  return headers;
}
