import type { MiddlewareHandler } from 'hono';
import type { Clock } from '../../lib/clock.ts';
import { type AppError, OverloadError, toAppError } from '../../lib/errors.ts';
import { shorten } from '../../lib/text.ts';
import type { AppContext, AppEnv } from '../context.ts';
import type { Logger, WarnThrottled } from './logger.ts';
import { type Metrics, OUTCOME_OF, type Outcome } from './metrics.ts';

interface Options {
  metrics: Metrics;
  logger: Logger;
  warnThrottled: WarnThrottled;
  clock: Clock;
}

function outcomeOf(c: AppContext, error: AppError | undefined): Outcome {
  if (error) return OUTCOME_OF[error.code];
  const { status } = c.res;
  if (status >= 400) return status === 401 || status === 403 ? 'forbidden' : 'invalid';
  if (c.get('cached')?.staleSince !== undefined) return 'stale';
  return status === 304 ? 'not_modified' : 'ok';
}

/** Counts each request, reports its error if it had one, and logs it if `logsRequests`. */
export function recordRequests(
  logsRequests: boolean,
  { metrics, logger, warnThrottled, clock }: Options,
): MiddlewareHandler<AppEnv> {
  function report(error: AppError, entry: string): void {
    const isOverload = error instanceof OverloadError;
    if (isOverload) metrics.refusals.overload.inc();
    if (error.code === 'rate_limited') metrics.refusals.rate_limit.inc();
    // A failed query was logged when it failed, and a visitor's mistake is not worth a line.
    if (isOverload || error.code === 'expression_error' || error.code === 'internal_error') {
      warnThrottled(error.phrase, { entry, reason: error.code, detail: error.detail });
    }
  }

  return async (c, next) => {
    const startedAt = clock.now();
    await next();
    if (c.env?.isOvertaken?.()) return;
    const duration = clock.now() - startedAt;
    const subject = c.get('subject');
    const error = c.error && toAppError(c.error);
    const outcome = outcomeOf(c, error);
    metrics.countRequest(subject, outcome, duration);
    if (error) {
      report(error, subject.metric);
      c.env?.onError?.(error);
    }
    if (!logsRequests) return;
    const { url = c.req.path, socket } = c.env?.incoming ?? {};
    const { status } = c.res;
    logger.info(
      { method: c.req.method, url: shorten(url, 500), status, outcome, ms: duration, remote: socket?.remoteAddress },
      'request',
    );
  };
}
