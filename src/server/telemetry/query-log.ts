import type { AppError } from '../../lib/errors.ts';
import { shorten } from '../../lib/text.ts';
import { BackendError } from '../../prometheus/backend-error.ts';
import type { Logger, WarnThrottled } from './logger.ts';

const MAX_QUERY_TEXT = 300;

/** Logs how queries end. An outage is one line when it begins and one when it ends, however many queries it fails. */
export class QueryLog {
  /** What was last logged of a failure that all queries share, while it lasts. */
  private loggedTrouble?: string | number;

  constructor(
    private readonly logger: Logger,
    private readonly warnThrottled: WarnThrottled,
  ) {}

  success(promql: string, durationMs: number): void {
    if (this.loggedTrouble !== undefined) this.logger.info('Prometheus answers again');
    this.loggedTrouble = undefined;
    this.logger.debug({ query: promql, ms: durationMs }, 'query');
  }

  failure(promql: string, error: AppError): void {
    const fields = { reason: error.phrase, detail: error.detail };
    if (!(error instanceof BackendError)) {
      this.warnThrottled('a query failed', { query: shorten(promql, MAX_QUERY_TEXT), ...fields });
      return;
    }
    // During one restart the errors go from a reset to a refusal to a 503, and those are all one outage. Other replies are
    // told apart by their status, since a backend's words may hold an id that is new each time.
    const trouble = error.isTransient ? 'outage' : (error.replyStatus ?? error.detail);
    if (trouble === this.loggedTrouble) return;
    if (this.warnThrottled('Prometheus cannot be queried', fields)) this.loggedTrouble = trouble;
  }
}

export function warnOfReply(warnThrottled: WarnThrottled): (promql: string, warning: string) => void {
  return (promql, detail) => warnThrottled('Prometheus warns', { query: shorten(promql, MAX_QUERY_TEXT), detail });
}
