import { hash } from 'node:crypto';
import type { Clock } from '../../lib/clock.ts';
import { SECOND } from '../../lib/duration.ts';
import type { AppError } from '../../lib/errors.ts';
import type { QueryCache } from '../../prometheus/query-cache.ts';
import { QueryContext } from '../../prometheus/query-context.ts';
import { expectGarbage } from '../../v8-tuning.ts';
import { type Body, LARGE_BODY } from '../body.ts';
import type { Answer, AppContext, ParsedRequest, RouteContext } from '../context.ts';
import { defaultHeadersFor } from '../default-headers.ts';
import type { Metrics } from '../telemetry/metrics.ts';
import { acceptsGzip, isCompressible, tryGzip, VARY } from './compression.ts';
import type { CacheConfig } from './schema.ts';
import type { AnswerStore, CachedAnswer, Representation } from './store.ts';

const CACHING_OFF = 'no-cache, no-store, must-revalidate, max-age=0';

interface Options {
  answers: AnswerStore;
  queryCache: QueryCache;
  metrics: Metrics;
  clock: Clock;
  isExport: boolean;
}

type Outcome = CachedAnswer | (Answer & { error: AppError });

/** Short ASCII goes out fastest as a string, in one piece with the headers. Anything else becomes bytes. */
function compact(body: Body): Body {
  if (typeof body !== 'string') return body;
  return body.length > LARGE_BODY || Buffer.byteLength(body) !== body.length ? Buffer.from(body) : body;
}

/**
 * Keeps each good answer for as long as the query results behind it hold, and after that for as long as they come back
 * unchanged. An answer that used no query is kept for `ttl`. It also sets Cache-Control, ETag and Age, and compresses
 * large text.
 */
export class AnswerCache {
  /** Requests with one key share the work that is under way for it, and its failure too. */
  private readonly pending = new Map<string, { outcome: Promise<Outcome>; context: RouteContext }>();
  private readonly compressing = new Map<CachedAnswer, Promise<void>>();

  constructor(
    private readonly config: CacheConfig,
    private readonly options: Options,
  ) {}

  async respond(c: AppContext, request: ParsedRequest): Promise<Response> {
    const { answers, metrics, clock } = this.options;
    const stored = answers.get(request.key);
    const isFresh = stored !== undefined && clock.steadyNow() < stored.freshUntil;
    if (isFresh) metrics.lookups.hit.inc();
    const answer = isFresh ? stored : await this.refreshOnce(c, request, stored);
    if ('error' in answer) {
      c.error = answer.error;
      return c.body(answer.body, answer.error.status, answer.headers);
    }
    const wantsGzip = answer.isCompressible && acceptsGzip(c.req.header('accept-encoding'));
    if (wantsGzip && !answer.gzipped) await this.compressOnce(answer);
    c.set('subject', answer.subject);
    c.set('cached', answer);
    if (isFresh && !request.dependsOnHost) c.env?.onCached?.(answer.key);
    return this.responseFor(c, answer, wantsGzip ? answer.gzipped : undefined);
  }

  private async refreshOnce(c: AppContext, request: ParsedRequest, old: CachedAnswer | undefined): Promise<Outcome> {
    let work = this.pending.get(request.key);
    if (!work) {
      const context = this.contextFor(c, request);
      work = { context, outcome: this.refresh(request, context, old).finally(() => this.pending.delete(request.key)) };
      this.pending.set(request.key, work);
    }
    try {
      return await work.outcome;
    } finally {
      c.set('subject', work.context.subject);
    }
  }

  private contextFor(c: AppContext, { subject }: ParsedRequest): RouteContext {
    const { queryCache, isExport } = this.options;
    // In an export even an image waits for a slow query.
    const isPatient = isExport || subject.kind === 'data' || subject.isForProgram === true;
    const queries = new QueryContext(queryCache, this.config, isPatient);
    return { queries, subject, onError: (error) => c.env?.onError?.(error) };
  }

  private async refresh(request: ParsedRequest, context: RouteContext, old?: CachedAnswer): Promise<Outcome> {
    const { queries } = context;
    if (old?.usedResults && (await queries.revalidate(old.usedResults))) {
      return Object.assign(old, this.freshnessOf(queries));
    }
    const { error, ...answer } = await request.serve(context);
    if (error) return { ...answer, error };

    const body = compact(answer.body);
    if (body.length > LARGE_BODY) expectGarbage(body.length);
    const type = answer.headers['content-type'];
    const etag = `"${hash('sha1', body, 'base64url').slice(0, 16)}"`;
    const cached: CachedAnswer = {
      key: request.key,
      body,
      etag,
      isCompressible: isCompressible(body, type),
      gzipped: old?.etag === etag ? old.gzipped : undefined,
      headers: { ...defaultHeadersFor(200, type), ...answer.headers },
      subject: context.subject,
      usedResults: queries.isReusable && queries.usedResults.length > 0 ? queries.usedResults : undefined,
      lastUrl: old?.lastUrl,
      ...this.freshnessOf(queries),
    };
    this.options.answers.set(cached);
    return cached;
  }

  private freshnessOf(queries: QueryContext): Pick<CachedAnswer, 'freshUntil' | 'staleSince' | 'isIncomplete'> {
    const { usedResults, isReusable, staleSince, isIncomplete } = queries;
    const freshUntil = usedResults.length > 0 ? queries.freshUntil : this.options.clock.steadyNow() + this.config.ttl;
    return { freshUntil: isReusable ? freshUntil : 0, staleSince, isIncomplete };
  }

  private compressOnce(answer: CachedAnswer): Promise<void> {
    const work = this.compressing.get(answer) ?? this.compress(answer).finally(() => this.compressing.delete(answer));
    this.compressing.set(answer, work);
    return work;
  }

  private async compress(answer: CachedAnswer): Promise<void> {
    const { answers } = this.options;
    const body = await tryGzip(answer.body, answer.subject.priority ?? 'custom');
    if (!body) return;
    answer.gzipped = { body, etag: answer.etag.replace(/"$/, '-gzip"') };
    if (answers.get(answer.key) === answer) answers.set(answer);
  }

  private cacheControl({ staleSince, isIncomplete, subject }: CachedAnswer): string {
    if (staleSince !== undefined || isIncomplete) return 'no-store';
    const { maxAge = this.config.maxAge } = subject;
    const [own, shared] = subject.isLive
      ? [0, Math.min(maxAge, Math.floor(this.config.ttl / SECOND))]
      : [maxAge, maxAge];
    return this.config.enabled ? `public, max-age=${own}, s-maxage=${shared}` : CACHING_OFF;
  }

  private responseFor(c: AppContext, answer: CachedAnswer, gzipped: Representation | undefined): Response {
    const { staleSince } = answer;
    const { body, etag } = gzipped ?? answer;
    const held = c.req.header('if-none-match');
    const isHeld = held === '*' || held?.includes(etag);
    const headers = Object.assign({}, isHeld ? defaultHeadersFor(304) : answer.headers);
    headers['cache-control'] = this.cacheControl(answer);
    headers.etag = etag;
    if (answer.isCompressible) headers.vary = VARY;
    if (staleSince !== undefined) {
      headers.age = String(Math.floor((this.options.clock.steadyNow() - staleSince) / SECOND));
    }
    if (isHeld) return c.body(null, 304, headers);
    headers['content-length'] = String(body.length);
    if (gzipped) headers['content-encoding'] = 'gzip';
    return c.body(body, 200, headers);
  }
}
