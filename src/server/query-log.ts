import type { AppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import { BackendError } from '../prometheus/backend-error.ts';
import type { QueryObserver } from '../prometheus/query-cache.ts';
import type { Counters } from './counters.ts';
import type { Logger, WarnThrottled } from './logger.ts';

const MAX_QUERY_TEXT = 300;

interface Options {
  counters: Counters;
  logger: Logger;
  warnThrottled: WarnThrottled;
}

export function warnOfReply({ warnThrottled }: Options): (promql: string, warning: string) => void {
  return (promql, detail) => warnThrottled('Prometheus warns', { query: shorten(promql, MAX_QUERY_TEXT), detail });
}

/** Counts and logs queries. An outage is one line when it begins and one when it ends, however many queries it fails. */
export function queryObserver({ counters, logger, warnThrottled }: Options): QueryObserver {
  /** What was last logged of a failure that all queries share, while it lasts. */
  let loggedTrouble: string | undefined;

  function logFailure(promql: string, error: AppError): void {
    const fields = { reason: error.phrase, detail: error.detail };
    if (!(error instanceof BackendError)) {
      warnThrottled('a query failed', { query: shorten(promql, MAX_QUERY_TEXT), ...fields });
      return;
    }
    // In one restart the errors go from reset to refused to 503. A wrong path or password is news even then.
    const trouble = error.isTransient ? 'outage' : error.detail;
    if (trouble !== loggedTrouble && warnThrottled('Prometheus cannot be queried', fields)) loggedTrouble = trouble;
  }

  return {
    onLookup(outcome) {
      counters.lookups[outcome]++;
    },
    onQuery(promql, duration, error) {
      counters.queries[error ? 'failed' : 'ok']++;
      counters.queryDurations.observe(duration);
      if (error) return logFailure(promql, error);
      if (loggedTrouble !== undefined) logger.info('Prometheus answers again');
      loggedTrouble = undefined;
      logger.debug({ query: promql, ms: duration }, 'query');
    },
  };
}
