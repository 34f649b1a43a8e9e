import type { IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import type { Clock } from '../../lib/clock.ts';
import { FAST_PATH } from '../../limits.ts';
import { isSent, peekBody } from '../body.ts';
import type { Clients } from '../protection/clients.ts';
import { type Limiter, LocalLimiter } from '../protection/local-limiter.ts';
import { type RateLimitSettings, rateLimitHeaders } from '../protection/rate-limit.ts';
import type { SlowClientGuard } from '../protection/slow-clients.ts';
import type { Metrics } from '../telemetry/metrics.ts';
import { acceptsGzip, VARY } from './compression.ts';
import type { AnswerStore } from './store.ts';

const RECORDING_BYTES = 700;

interface Options {
  settings: { rateLimit?: RateLimitSettings; log: { requests: boolean } };
  answers: AnswerStore;
  limiter?: Limiter;
  clients: Clients;
  slowClients: SlowClientGuard;
  metrics: Metrics;
  clock: Clock;
}

/** The headers that the app gave one representation. */
interface RecordedHeaders {
  /** Names and values in turn, which is the form that Node writes fastest. */
  list: string[];
  /** The app has given these twice running, so no middleware makes them anew for each request. */
  isConfirmed: boolean;
}

/** How the app answered a URL. The body stays in the answer cache, under `key`. */
interface Recording {
  key: string;
  etag: string;
  plain?: RecordedHeaders;
  gzipped?: RecordedHeaders;
}

function isShareable({ status, headers }: Response): boolean {
  return (
    status === 200 &&
    Boolean(headers.get('cache-control')?.startsWith('public')) &&
    (headers.get('vary') ?? VARY) === VARY
  );
}

/**
 * One lookup in front of Hono, which by itself reaches under half the speed of a bare server. Like any shared HTTP
 * cache, it replays only answers that the app marked public, with every header that the app's middleware gave them.
 */
export class FastPath {
  private readonly recordings: LRUCache<string, Recording>;
  private readonly limiter?: LocalLimiter;
  private readonly isOn: boolean;

  constructor(
    private readonly options: Options,
    entryCount: number,
  ) {
    const { limiter, settings } = options;
    this.recordings = new LRUCache({
      maxSize: RECORDING_BYTES * (FAST_PATH.urls + entryCount),
      sizeCalculation: (_, url) => RECORDING_BYTES + url.length,
    });
    this.limiter = limiter instanceof LocalLimiter ? limiter : undefined;
    // A log line or a round trip to Redis costs far more than this would save.
    this.isOn = !settings.log.requests && limiter === this.limiter;
  }

  /** Notes what the app answered from the answer cache, under `key`. */
  record(request: IncomingMessage, key: string, response: Response): void {
    const { url = '', headers: sent } = request;
    // Middleware may have let the request through because of these.
    if (sent.authorization || sent.cookie) return;
    const answer = this.isOn && url.length <= FAST_PATH.urlLength ? this.options.answers.get(key) : undefined;
    if (!answer) return;
    // A URL that comes only once, as one with a cache-busting `?v=` does, is not worth a recording.
    const isRepeated = answer.lastUrl === url;
    answer.lastUrl = url;
    if (!isRepeated) return;
    const body = peekBody(response);
    if (!body || !isShareable(response)) return;
    if (body !== answer.body && body !== answer.gzipped?.body) return;
    const encoding = body === answer.body ? 'plain' : 'gzipped';
    const known = this.recordings.get(url);
    const recording: Recording = known?.etag === answer.etag ? known : { key, etag: answer.etag };
    const list = [...response.headers].filter(([name]) => !name.startsWith('x-ratelimit-')).flat();
    recording[encoding] = { list, isConfirmed: recording[encoding]?.list.join() === list.join() };
    this.recordings.set(url, recording);
  }

  /** Answers the request and gives true, or leaves it to the app. */
  replay(request: IncomingMessage, response: ServerResponse): boolean {
    const { answers, slowClients, metrics, clock } = this.options;
    const recording = request.method === 'GET' ? this.recordings.get(request.url as string) : undefined;
    if (!recording || request.headers['if-none-match']) return false;
    const answer = answers.get(recording.key);
    if (answer?.etag !== recording.etag || clock.steadyNow() >= answer.freshUntil) return false;
    const wantsGzip = answer.isCompressible && acceptsGzip(request.headers['accept-encoding']);
    const recorded = wantsGzip ? recording.gzipped : recording.plain;
    const body = wantsGzip ? answer.gzipped?.body : answer.body;
    if (!recorded?.isConfirmed || !body || !slowClients.hasRoomFor(body)) return false;
    const headers = this.withRateLimit(recorded.list, request);
    if (!headers) return false;
    response.writeHead(200, headers).end(body, 'latin1');
    if (!isSent(response)) slowClients.watch(response, body);
    metrics.lookups.hit.inc();
    metrics.countRequest(answer.subject, 'ok', 0);
    return true;
  }

  /** Undefined for a client that is past its limit, which the app then refuses. */
  private withRateLimit(headers: string[], request: IncomingMessage): string[] | undefined {
    const { settings, clients, clock } = this.options;
    const { rateLimit } = settings;
    if (!rateLimit || !this.limiter) return headers;
    const usage = this.limiter.take(clients.keyFor(request, rateLimit), clock.now());
    return usage.used > rateLimit.limit ? undefined : headers.concat(...rateLimitHeaders(usage, rateLimit.limit));
  }
}
