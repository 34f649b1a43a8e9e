import type { Clock } from '../lib/clock.ts';
import type { Backend } from './backend.ts';
import { type CacheObserver, QueryCache } from './cache.ts';
import { PrometheusClient } from './client.ts';
import { Transport } from './transport.ts';

export interface Connection {
  backend: Backend;
  queryTimeout: number;
  entryCount: number;
  clock: Clock;
  observer: CacheObserver & { warned(promql: string, warning: string): void };
}

export function connect({ backend, queryTimeout, entryCount, clock, observer }: Connection): QueryCache {
  const client = new PrometheusClient(new Transport(backend, queryTimeout), observer.warned);
  return new QueryCache(client, clock, observer, queryTimeout, entryCount);
}
