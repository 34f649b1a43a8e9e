import type { MiddlewareHandler } from 'hono';
import type { CachePolicy, QueryCache } from '../prometheus/query-cache.ts';
import { QueryContext } from '../prometheus/query-context.ts';
import type { AppEnv } from './context.ts';

interface Options {
  queryCache: QueryCache;
  isExport: boolean;
}

/** Gives each request its `c.get('queries')`. */
export function queryContext(policy: CachePolicy, { queryCache, isExport }: Options): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    const { kind, isForProgram = false } = c.get('subject');
    // In an export even an image waits for a slow query.
    const isPatient = isExport || kind === 'data' || isForProgram;
    c.set('queries', new QueryContext(queryCache, policy, () => isPatient));
    return next();
  };
}
