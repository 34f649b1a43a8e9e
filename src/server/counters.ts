import type { ErrorCode } from '../lib/errors.ts';

export const OUTCOME_OF = {
  invalid_parameter: 'invalid',
  forbidden: 'forbidden',
  history_disabled: 'forbidden',
  not_found: 'not_found',
  method_not_allowed: 'invalid',
  rate_limited: 'rate_limited',
  query_error: 'query_error',
  expression_error: 'expression_error',
  internal_error: 'internal_error',
  unavailable: 'unavailable',
  timeout: 'timeout',
} as const satisfies Record<ErrorCode, string>;

export type Outcome = 'ok' | 'not_modified' | 'stale' | (typeof OUTCOME_OF)[ErrorCode];

export interface RequestCounter {
  metric: string;
  format: string;
  count: number;
}

function zeros<Key extends string>(...keys: Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, 0])) as Record<Key, number>;
}

export class Durations {
  static readonly BOUNDS = [1, 5, 25, 100, 250, 1000, 3000, 10_000, 30_000, Infinity];
  /** Not cumulative: each holds what lies between its bound and the one before. */
  readonly buckets = Durations.BOUNDS.map(() => 0);
  total = 0;

  observe(milliseconds: number): void {
    let index = 0;
    while (milliseconds > (Durations.BOUNDS[index] as number)) index++;
    (this.buckets[index] as number)++;
    this.total += Math.max(0, milliseconds);
  }
}

/** Plain numbers, turned into metrics only at a scrape. A labelled prom-client counter costs as much as a warm answer. */
export class Counters {
  readonly requests = new Map<string, RequestCounter>();
  readonly responses = zeros<Outcome>('ok', 'not_modified', 'stale', ...Object.values(OUTCOME_OF));
  readonly queries = zeros('ok', 'failed');
  readonly lookups = zeros('hit', 'shared', 'miss');
  readonly refusals = zeros('rate_limit', 'overload');
  readonly reloads = zeros('ok', 'failed');
  readonly requestDurations = new Durations();
  readonly queryDurations = new Durations();
  isConfigCurrent = true;
  redisFallbacks = 0;

  /** `metric` and `format` must come from the config or the code, never from a URL. */
  requestCounter(metric: string, format: string): RequestCounter {
    const key = `${format} ${metric}`;
    const counter = this.requests.get(key) ?? { metric, format, count: 0 };
    this.requests.set(key, counter);
    return counter;
  }

  countRequest(counter: RequestCounter, outcome: Outcome, duration: number): void {
    counter.count++;
    this.responses[outcome]++;
    this.requestDurations.observe(duration);
  }
}
