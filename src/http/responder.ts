import type { IncomingMessage, ServerResponse } from 'node:http';
import { getRequestListener, type HttpBindings, RequestError } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { Settings } from '../config/environment.ts';
import { AppError, OverloadError, toAppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import type { Clients } from '../server/clients.ts';
import type { Counters } from '../server/counters.ts';
import { probeAnswer } from '../server/health.ts';
import { type Limiter, limitHeaders, type Verdict } from '../server/local-limiter.ts';
import type { Logger, WarnThrottled } from '../server/logger.ts';
import { SlowClientGuard } from '../server/slow-client-guard.ts';
import { type Answer, failureAnswer, plainAnswer, toResponse } from './answer.ts';
import type { Resource } from './resource.ts';
import type { Site } from './site.ts';
import type { Subject, Target } from './target.ts';

export interface ResponderOptions {
  settings: Settings;
  state: { readonly site: Site; readonly isDraining: boolean };
  clients: Clients;
  limiter?: Limiter;
  counters: Counters;
  logger: Logger;
  warnThrottled: WarnThrottled;
  now(): number;
}

/** One request on its way through. */
interface Exchange {
  response: ServerResponse;
  site: Site;
  target: Target;
  /** Absent where the URL was refused. */
  resource?: Resource;
  started: number;
  limitHeaders?: string[];
}

const TOO_MANY = new AppError('rate_limited');

/** The public listener's handler: find the resource, count against the limit, answer, write. */
export function createResponder(
  options: ResponderOptions,
): (request: IncomingMessage, response: ServerResponse) => void {
  const { settings, state, clients, limiter, counters, logger, warnThrottled, now } = options;
  const guard = new SlowClientGuard(settings.server.writeTimeout);
  /** Requests that a reload overtook. They go round again, but are counted and limited once. */
  const overtaken = new WeakMap<ServerResponse, Exchange>();

  function write(response: ServerResponse, { status, headers, body }: Answer, extraHeaders?: string[]): void {
    if (state.isDraining) response.shouldKeepAlive = false;
    response.writeHead(status, extraHeaders ? headers.concat(extraHeaders) : headers).end(body, 'latin1');
    if (!response.writableFinished) guard.watch(response, body);
  }

  function send(exchange: Exchange, full: Answer, duration: number): void {
    const { response } = exchange;
    const held = response.req.headers['if-none-match'];
    const answer =
      held && full.notModified && (held === '*' || held.includes(full.etag as string)) ? full.notModified : full;
    if (!guard.hasRoomFor(answer.body)) {
      fail(exchange, new OverloadError('too many large answers are waiting for slow clients'));
      return;
    }
    write(response, answer, exchange.limitHeaders);
    counters.responses[answer.outcome]++;
    counters.requestDurations.observe(duration);
    if (settings.log.requests) {
      const { method, url = '', socket } = response.req;
      logger.info(
        {
          method,
          url: shorten(url, 500),
          status: answer.status,
          outcome: answer.outcome,
          ms: duration,
          remote: socket.remoteAddress,
        },
        'request',
      );
    }
  }

  function report({ metric }: Subject, failure: AppError): void {
    if (failure === TOO_MANY) counters.refusals.rate_limit++;
    if (failure instanceof OverloadError) counters.refusals.overload++;
    // A failed query was logged when it failed.
    const isNews =
      failure instanceof OverloadError || failure.code === 'expression_error' || failure.code === 'internal_error';
    if (isNews) warnThrottled(failure.phrase, { entry: metric, detail: failure.detail });
  }

  function fail(exchange: Exchange, failure: AppError): void {
    const { response, target, started } = exchange;
    report(target, failure);
    send(exchange, failureAnswer(target, failure, response.req.headers['user-agent']), now() - started);
  }

  function sendRefreshed(exchange: Exchange, outcome: Answer | AppError): void {
    if (exchange.site !== state.site) {
      overtaken.set(exchange.response, exchange);
      void route(exchange.response.req, exchange.response);
    } else if (outcome instanceof AppError) fail(exchange, outcome);
    else send(exchange, outcome, now() - exchange.started);
  }

  function answer(exchange: Exchange, time: number): void {
    const { site, target, resource } = exchange;
    const fresh = site === state.site ? resource?.freshAnswer(time) : undefined;
    if (fresh) {
      counters.lookups.hit++;
      send(exchange, fresh, time - exchange.started);
    } else if (resource) void site.refresh(resource).then((outcome) => sendRefreshed(exchange, outcome));
    else if ('failure' in target) fail(exchange, target.failure);
  }

  function judge(exchange: Exchange, verdict: Verdict, time: number): void {
    const rateLimit = settings.rateLimit as NonNullable<Settings['rateLimit']>;
    exchange.limitHeaders = limitHeaders(verdict, rateLimit, time);
    if (verdict.used > rateLimit.limit) fail(exchange, TOO_MANY);
    else answer(exchange, time);
  }

  function admit(response: ServerResponse, site: Site, target: Target, resource: Resource | undefined): void {
    const started = now();
    const exchange: Exchange = { response, site, target, resource, started, limitHeaders: undefined };
    (resource?.requests ?? counters.requestCount(target.metric, target.format)).count++;
    const verdict = settings.rateLimit && limiter?.take(clients.keyFor(response.req, settings.rateLimit), started);
    if (!verdict) answer(exchange, started);
    else if (verdict instanceof Promise) void verdict.then((shared) => judge(exchange, shared, now()));
    else judge(exchange, verdict, started);
  }

  async function dispatch(request: Request, { incoming, outgoing }: HttpBindings): Promise<void> {
    const { site } = state;
    const destination = await site.route(request, incoming);
    if (typeof destination === 'string') return write(outgoing, probeAnswer(destination, state.isDraining));
    const resource =
      'view' in destination
        ? site.resourceFor(destination, destination.isAboutHost ? undefined : incoming.url)
        : undefined;
    const earlier = overtaken.get(outgoing);
    if (earlier) answer({ ...earlier, site, target: destination, resource }, now());
    else admit(outgoing, site, destination, resource);
  }

  const route = getRequestListener(
    async (request, bindings) => {
      await dispatch(request, bindings as HttpBindings);
      return RESPONSE_ALREADY_SENT;
    },
    {
      hostname: 'localhost',
      errorHandler(error) {
        if (error instanceof RequestError) return toResponse(plainAnswer(400, 'Bad Request'));
        warnThrottled('Internal Error', { detail: toAppError(error).detail });
        return toResponse(plainAnswer(500, 'Internal Error'));
      },
    },
  );

  return (request, response) => {
    const { site } = state;
    const resource = request.method === 'GET' ? site.known(request.url as string) : undefined;
    if (resource) admit(response, site, resource.target, resource);
    else void route(request, response);
  };
}
