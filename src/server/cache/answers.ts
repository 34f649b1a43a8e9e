import { hash } from 'node:crypto';
import type { MiddlewareHandler, Next } from 'hono';
import type { Clock } from '../../lib/clock.ts';
import { SECOND } from '../../lib/duration.ts';
import { expectGarbage } from '../../v8-tuning.ts';
import { type Body, LARGE_BODY, readBody } from '../body.ts';
import { CacheKeys } from '../cache-keys.ts';
import type { AppContext, AppEnv } from '../context.ts';
import { defaultHeadersFor } from '../default-headers.ts';
import type { Clients } from '../protection/clients.ts';
import type { Metrics } from '../telemetry/metrics.ts';
import { acceptsGzip, isCompressible, tryGzip, VARY } from './compression.ts';
import type { CacheConfig } from './schema.ts';
import { type CacheEntry, isFresh, type Representation, type ResponseStore } from './store.ts';

const CACHING_OFF = 'no-cache, no-store, must-revalidate, max-age=0';

interface Options {
  responses: ResponseStore;
  clients: Clients;
  metrics: Metrics;
  clock: Clock;
}

/** Short ASCII goes out fastest as a string, in one piece with the headers. Anything else becomes bytes. */
function compact(body: Body): Body {
  if (typeof body !== 'string') return body;
  return body.length > LARGE_BODY || Buffer.byteLength(body) !== body.length ? Buffer.from(body) : body;
}

function cacheControl({ staleSince, isIncomplete, subject }: CacheEntry, config: CacheConfig): string {
  if (staleSince !== undefined || isIncomplete) return 'no-store';
  const maxAge = subject.maxAge ?? config.maxAge;
  return config.enabled ? `public, max-age=${maxAge}, s-maxage=${maxAge}` : CACHING_OFF;
}

/**
 * Keeps each good answer for as long as the query results behind it hold, and after that for as long as they come back
 * unchanged. An answer that used no query is kept for `ttl`. It also sets Cache-Control, ETag and Age, and
 * compresses large text. It makes its own response, so middleware in front of it must set headers after `next()`.
 */
export function responseCache(
  config: CacheConfig,
  { responses, clients, metrics, clock }: Options,
): MiddlewareHandler<AppEnv> {
  const keys = new CacheKeys((c) => clients.addressOf(c.env?.incoming).base);
  /** Requests for one URL share the work that is under way for it. */
  const pending = new Map<string, Promise<CacheEntry | undefined>>();
  const compressing = new Map<CacheEntry, Promise<void>>();

  function markChecked(entry: CacheEntry, c: AppContext): CacheEntry {
    const { freshUntil, staleSince, isIncomplete } = c.get('queries');
    entry.checkedAt = clock.now();
    entry.freshUntil = Math.min(freshUntil, entry.expiresAt);
    entry.staleSince = staleSince;
    entry.isIncomplete = isIncomplete;
    return entry;
  }

  /** Runs the handler. Anything but a good answer is left in `c.res`, and gives undefined. */
  async function render(c: AppContext, next: Next): Promise<CacheEntry | undefined> {
    // What earlier middleware has set may be meant for this visitor alone, so it is not stored.
    const inherited = [...c.body(null).headers.keys()];
    await next();
    if (c.error || c.res.status !== 200) return undefined;
    const { usedResults, expiresAt } = c.get('queries');
    const own = Object.fromEntries([...c.res.headers].filter(([name]) => !inherited.includes(name)));
    const headers = { ...defaultHeadersFor(200, own['content-type']), ...own };
    const body = compact(await readBody(c.res));
    if (body.length > LARGE_BODY) expectGarbage(body.length);
    const { key, isCustom } = keys.ofAnswer(c);
    const entry: CacheEntry = {
      key,
      isCustom,
      body,
      etag: `"${hash('sha1', body, 'base64url').slice(0, 16)}"`,
      isCompressible: isCompressible(body, headers['content-type']),
      gzipped: undefined,
      headers,
      subject: c.get('subject'),
      usedResults,
      expiresAt: usedResults.length === 0 && expiresAt === Infinity ? clock.now() + config.ttl : expiresAt,
      checkedAt: 0,
      freshUntil: 0,
      staleSince: undefined,
      isIncomplete: false,
    };
    const previous = responses.get(key);
    if (previous?.etag === entry.etag) entry.gzipped = previous.gzipped;
    responses.add(markChecked(entry, c));
    return entry;
  }

  async function refresh(c: AppContext, next: Next, old: CacheEntry | undefined): Promise<CacheEntry | undefined> {
    const now = clock.now();
    if (!old || now >= old.expiresAt || now < old.checkedAt) return render(c, next);
    const isUnchanged = await c.get('queries').revalidate(old.usedResults);
    return isUnchanged ? markChecked(old, c) : render(c, next);
  }

  async function refreshOnce(c: AppContext, next: Next, old: CacheEntry | undefined): Promise<CacheEntry | undefined> {
    const url = keys.full(c);
    const shared = pending.get(url);
    // An error is not shared, since its form depends on the request. The query cache makes the second try cheap.
    if (shared) return (await shared) ?? render(c, next);
    const work = refresh(c, next, old);
    pending.set(url, work);
    try {
      return await work;
    } finally {
      pending.delete(url);
    }
  }

  async function compress(entry: CacheEntry): Promise<void> {
    const body = await tryGzip(entry.body).finally(() => compressing.delete(entry));
    if (!body) return;
    entry.gzipped = { body, etag: entry.etag.replace(/"$/, '-gzip"') };
    responses.resize(entry);
  }

  function compressOnce(entry: CacheEntry): Promise<void> {
    const work = compressing.get(entry) ?? compress(entry);
    compressing.set(entry, work);
    return work;
  }

  function respond(c: AppContext, entry: CacheEntry, gzipped: Representation | undefined): Response {
    const { staleSince } = entry;
    const { body, etag } = gzipped ?? entry;
    const held = c.req.header('if-none-match');
    const isHeld = held === '*' || held?.includes(etag);
    const headers = Object.assign({}, isHeld ? defaultHeadersFor(304) : entry.headers);
    headers['cache-control'] = cacheControl(entry, config);
    headers.etag = etag;
    if (entry.isCompressible) headers.vary = VARY;
    if (staleSince !== undefined) headers.age = String(Math.max(0, Math.floor((clock.now() - staleSince) / SECOND)));
    if (isHeld) return new Response(null, { status: 304, headers });
    headers['content-length'] = String(body.length);
    if (gzipped) headers['content-encoding'] = 'gzip';
    // `c.body` would check each header again, which takes a tenth of such a request's time.
    return new Response(body, { headers });
  }

  return async (c, next) => {
    if (c.req.method !== 'GET' && c.req.method !== 'HEAD') return next();
    let entry = responses.get(keys.narrow(c)) ?? responses.get(keys.full(c));
    if (entry && isFresh(entry, clock.now())) metrics.lookups.hit.inc();
    else entry = await refreshOnce(c, next, entry);
    if (!entry) return;
    const wantsGzip = entry.isCompressible && acceptsGzip(c.req.header('accept-encoding'));
    if (wantsGzip && !entry.gzipped) await compressOnce(entry);
    c.set('subject', entry.subject);
    c.set('cached', entry);
    // The full key holds the Host, which the fast path does not look at.
    if (entry.key.startsWith('/')) c.env?.onCached?.(entry.key);
    // Hono would otherwise merge the handler's response into the new one, through a stream.
    c.res = undefined;
    c.res = respond(c, entry, wantsGzip ? entry.gzipped : undefined);
  };
}
