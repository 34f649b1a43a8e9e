import type { AppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import { BackendError } from '../prometheus/backend-error.ts';
import type { Logger, WarnThrottled } from './logger.ts';

const MAX_QUERY_TEXT = 300;

/** Logs how queries end. An outage is one line when it begins and one when it ends, however many queries it fails. */
export class QueryLog {
  /** What was last logged of a failure that all queries share, while it lasts. */
  private loggedTrouble?: string;

  constructor(
    private readonly logger: Logger,
    private readonly warnThrottled: WarnThrottled,
  ) {}

  success(promql: string, duration: number): void {
    if (this.loggedTrouble !== undefined) this.logger.info('Prometheus answers again');
    this.loggedTrouble = undefined;
    this.logger.debug({ query: promql, ms: duration }, 'query');
  }

  failure(promql: string, error: AppError): void {
    const fields = { reason: error.phrase, detail: error.detail };
    if (!(error instanceof BackendError)) {
      this.warnThrottled('a query failed', { query: shorten(promql, MAX_QUERY_TEXT), ...fields });
      return;
    }
    // In one restart the errors go from reset to refused to 503. A wrong path or password is news even then.
    const trouble = error.isTransient ? 'outage' : error.detail;
    if (trouble === this.loggedTrouble) return;
    if (this.warnThrottled('Prometheus cannot be queried', fields)) this.loggedTrouble = trouble;
  }
}

export function warnOfReply(warnThrottled: WarnThrottled): (promql: string, warning: string) => void {
  return (promql, detail) => warnThrottled('Prometheus warns', { query: shorten(promql, MAX_QUERY_TEXT), detail });
}
