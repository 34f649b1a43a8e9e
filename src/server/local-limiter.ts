import { LRUCache } from 'lru-cache';
import type { ClientKey } from './clients.ts';

const MAX_CLIENTS = 10_000;

export interface Usage {
  /** Requests in this window, with this one. */
  used: number;
  resetAt: number;
}

export interface Limiter {
  take(key: ClientKey, now: number): Usage | Promise<Usage>;
  close?(): void;
}

/** Fixed windows in a table of bounded size. The library's own memory store grows by a timer for every address. */
export class LocalLimiter implements Limiter {
  private readonly windows = new LRUCache<ClientKey, Usage>({ max: MAX_CLIENTS });

  constructor(private readonly windowLength: number) {}

  take(key: ClientKey, now: number): Usage {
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
    window.used++;
    return { used: window.used, resetAt: window.resetAt };
  }
}
