import { LRUCache } from 'lru-cache';
import { LIMITED_CLIENTS } from '../../limits.ts';
import type { ClientKey } from './clients.ts';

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
  // With `max`, the table would be allocated whole at once, also where it is never used.
  private readonly windows = new LRUCache<ClientKey, Usage>({ maxSize: LIMITED_CLIENTS, sizeCalculation: () => 1 });

  constructor(private readonly windowLength: number) {}

  /** What the client has used so far, without counting a request. Undefined if it has no open window. */
  peek(key: ClientKey, now: number): Usage | undefined {
    const window = this.windows.get(key);
    return window && this.isOpen(window, now) ? window : undefined;
  }

  take(key: ClientKey, now: number): Usage {
    let window = this.windows.get(key);
    if (!window) {
      // Reusing the evicted record keeps a flood of addresses from making garbage.
      window = (this.windows.size === LIMITED_CLIENTS && this.windows.pop()) || { used: 0, resetAt: 0 };
      window.resetAt = 0;
      this.windows.set(key, window);
    }
    if (!this.isOpen(window, now)) {
      window.used = 0;
      window.resetAt = now + this.windowLength;
    }
    window.used++;
    return { used: window.used, resetAt: window.resetAt };
  }

  /** The second test is for a clock that was set back. */
  private isOpen({ resetAt }: Usage, now: number): boolean {
    return now < resetAt && resetAt - now <= this.windowLength;
  }
}
