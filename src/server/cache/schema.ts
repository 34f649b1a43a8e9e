import { duration, flag, type Raw, seconds, section } from '../../config-fields/fields.ts';
import { formatDuration, MINUTE, SECOND } from '../../lib/duration.ts';

const DEFAULT_TTL = 5 * SECOND;
const DEFAULT_STALE_IF_ERROR = 5 * MINUTE;

export const cacheSchema = section('Caching, in promshield and in front of it.', {
  enabled: flag(
    'With false, browsers and proxies may not keep answers, and ttl and staleIfError are 0 unless you set them.',
  ).prefault(true),
  maxAge: seconds('How many seconds browsers and proxies may keep an answer.').prefault(60),
  ttl: duration(
    `How long a query's result is reused. With 0, only a query that is still running is shared. Default: ${formatDuration(DEFAULT_TTL)}.`,
  ),
  staleIfError: duration(
    `How long the last good value is served while Prometheus fails. Default: ${formatDuration(DEFAULT_STALE_IF_ERROR)}.`,
  ),
})
  .prefault({})
  .transform((cache) => ({
    ...cache,
    ttl: cache.ttl ?? (cache.enabled ? DEFAULT_TTL : 0),
    staleIfError: cache.staleIfError ?? (cache.enabled ? DEFAULT_STALE_IF_ERROR : 0),
  }));

export type CacheConfig = Raw<typeof cacheSchema>;
