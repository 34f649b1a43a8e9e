import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import RateLimiterRedis from 'rate-limiter-flexible/lib/RateLimiterRedis.js';
import { SECOND } from '../../lib/duration.ts';
import { messageOf } from '../../lib/errors.ts';
import type { WarnThrottled } from '../telemetry/logger.ts';
import type { Metrics } from '../telemetry/metrics.ts';
import type { ClientKey } from './clients.ts';
import { type Limiter, LocalLimiter, type Usage } from './local-limiter.ts';

const COMMAND_TIMEOUT = 100;
/** How long Redis is left alone after it failed, so that a slow one delays few requests. */
const PAUSE = 2 * SECOND;

/** Node sends the server's name only when told to, and hosted Redis is routed by it. An address may not be sent. */
function tlsOptions(url: string): { tls?: { servername?: string } } {
  const { protocol, hostname } = new URL(url);
  if (protocol !== 'rediss:') return {};
  return { tls: isIP(hostname) || hostname.startsWith('[') ? {} : { servername: hostname } };
}

/** One limit for all replicas, counted in Redis. Each also counts by itself, and goes by that while Redis is away. */
export class RedisLimiter implements Limiter {
  private readonly local: LocalLimiter;
  private readonly redis: Redis;
  private readonly counter: RateLimiterRedis;
  private failedAt = 0;

  constructor(
    url: string,
    windowLength: number,
    private readonly metrics: Metrics,
    private readonly warnThrottled: WarnThrottled,
  ) {
    this.local = new LocalLimiter(windowLength);
    this.redis = new Redis(url, {
      ...tlsOptions(url),
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      connectTimeout: 2 * SECOND,
      // Drops a frozen server's connection, and with it the commands that would pile up there.
      socketTimeout: 2 * SECOND,
      retryStrategy: (attempt) => Math.min(attempt * 200, 2 * SECOND),
    });
    this.redis.on('error', (error) => this.report(error));
    // The library only counts: the middleware compares with the limit, so this one is never reached.
    const points = Number.MAX_SAFE_INTEGER;
    this.counter = new RateLimiterRedis({
      storeClient: this.redis,
      keyPrefix: 'promshield',
      points,
      duration: Math.ceil(windowLength / SECOND),
    });
  }

  take(key: ClientKey, now: number): Usage | Promise<Usage> {
    const own = this.local.take(key, now);
    if (this.redis.status !== 'ready' || Math.abs(now - this.failedAt) < PAUSE) return this.fallBack(own);
    return new Promise((resolve) => {
      let isSettled = false;
      const giveUp = (error: unknown): void => {
        if (isSettled) return;
        isSettled = true;
        this.failedAt = now;
        this.report(error);
        resolve(this.fallBack(own));
      };
      const timer = setTimeout(giveUp, COMMAND_TIMEOUT, `no reply within ${COMMAND_TIMEOUT} ms`);
      this.counter.consume(key).then(({ consumedPoints, msBeforeNext }) => {
        isSettled = true;
        clearTimeout(timer);
        resolve({ used: consumedPoints, resetAt: now + msBeforeNext });
      }, giveUp);
    });
  }

  close(): void {
    this.redis.disconnect();
  }

  private fallBack(own: Usage): Usage {
    this.metrics.redisFallbacks.inc();
    return own;
  }

  private report(error: unknown): void {
    this.warnThrottled('Redis is away, so this replica limits alone', { detail: messageOf(error) });
  }
}
