import type { MiddlewareHandler } from 'hono';
import type { CachePolicy, QueryCache } from '../prometheus/query-cache.ts';
import { QueryContext } from '../prometheus/query-context.ts';
import type { AppEnv } from './context.ts';

interface Options {
  queryCache: QueryCache;
  /** For `export`, where even an image waits for a slow query. */
  isAlwaysPatient: boolean;
}

/** Gives each request its `c.get('queries')`. */
export function queryContext(policy: CachePolicy, { queryCache, isAlwaysPatient }: Options): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    c.set('queries', new QueryContext(queryCache, policy, () => isAlwaysPatient || c.get('subject')?.kind === 'data'));
    return next();
  };
}
