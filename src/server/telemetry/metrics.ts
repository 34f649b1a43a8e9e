// prom-client's parts are imported one by one, since its index also loads cluster, OpenTelemetry and a Pushgateway client.
import Counter from 'prom-client/lib/counter.js';
import Gauge from 'prom-client/lib/gauge.js';
import Histogram from 'prom-client/lib/histogram.js';
import Registry from 'prom-client/lib/registry.js';
import { SECOND } from '../../lib/duration.ts';
import type { ErrorCode } from '../../lib/errors.ts';
import { VERSION } from '../../lib/version.ts';
import type { Subject } from '../context.ts';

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

const OUTCOMES = ['ok', 'not_modified', 'stale', ...Object.values(OUTCOME_OF)] as const;
export type Outcome = (typeof OUTCOMES)[number];

const BUCKETS_IN_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 3, 10, 30];

/**
 * Steps that a counter has not been told of yet. prom-client checks and hashes a series' labels at each step, which
 * would take a twentieth of a warm answer's time. So the steps are handed over together, when it collects.
 */
class Tally {
  private steps = 0;

  inc(): void {
    this.steps++;
  }

  take(): number {
    const { steps } = this;
    this.steps = 0;
    return steps;
  }
}

/** What the health listener serves at /metrics. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly registers = [this.registry];

  /** By entry, and then by format. */
  private readonly requestTallies = new Map<string, Record<string, Tally>>();
  private readonly requests: Counter = new Counter({
    name: 'kromgo_requests_total',
    help: 'Requests by entry and format.',
    labelNames: ['metric', 'format'],
    registers: this.registers,
    collect: () => {
      for (const [metric, formats] of this.requestTallies) {
        for (const [format, tally] of Object.entries(formats)) this.requests.inc({ metric, format }, tally.take());
      }
    },
  });
  private readonly responses = this.splitCounter(
    'promshield_responses_total',
    'Answers by outcome, also where an error went out as a 200.',
    'outcome',
    OUTCOMES,
  );
  private readonly requestDurations = this.histogram(
    'promshield_request_duration_seconds',
    'Time until an answer was ready.',
  );
  private readonly queries = this.splitCounter('promshield_queries_total', 'Queries sent to Prometheus.', 'outcome', [
    'ok',
    'failed',
  ]);
  private readonly queryDurations = this.histogram('promshield_query_duration_seconds', 'Time that Prometheus took.');
  readonly lookups = this.splitCounter(
    'promshield_cache_lookups_total',
    'Lookups that found a result, joined a query or started one.',
    'result',
    ['hit', 'shared', 'miss'],
  );
  readonly refusals = this.splitCounter('promshield_refusals_total', 'Requests refused by a limit.', 'reason', [
    'rate_limit',
    'overload',
  ]);
  readonly reloads = this.splitCounter('promshield_reloads_total', 'Config reloads.', 'outcome', ['ok', 'failed']);
  readonly redisFallbacks = new Counter({
    name: 'promshield_redis_fallbacks_total',
    help: 'Requests limited locally because Redis was away.',
    registers: this.registers,
  });
  readonly droppedLogLines = new Counter({
    name: 'promshield_log_lines_dropped_total',
    help: 'Log lines that were dropped because the disk was full or the reader had stalled.',
    registers: this.registers,
  });
  readonly lastReloadSuccessful = new Gauge({
    name: 'promshield_config_last_reload_successful',
    help: '0 while an old config stands in for a bad one.',
    registers: this.registers,
  });

  private runtimeMetrics?: Promise<void>;

  constructor() {
    this.lastReloadSuccessful.set(1);
    new Gauge({
      name: 'promshield_build_info',
      help: 'The versions in use.',
      labelNames: ['version', 'node_version'],
      registers: this.registers,
    }).set({ version: VERSION, node_version: process.version }, 1);
  }

  countRequest({ metric, format }: Subject, outcome: Outcome, milliseconds: number): void {
    let formats = this.requestTallies.get(metric);
    if (!formats) {
      formats = {};
      this.requestTallies.set(metric, formats);
    }
    formats[format] ??= new Tally();
    formats[format].inc();
    this.responses[outcome].inc();
    this.requestDurations.observe(Math.max(0, milliseconds) / SECOND);
  }

  countQuery(outcome: 'ok' | 'failed', milliseconds: number): void {
    this.queries[outcome].inc();
    this.queryDurations.observe(Math.max(0, milliseconds) / SECOND);
  }

  /** Node's own metrics are loaded at the first scrape, since many gateways are never scraped. */
  async scrape(): Promise<{ text: string; contentType: string }> {
    const { registry } = this;
    this.runtimeMetrics ??= import('./runtime-metrics.ts').then(({ addRuntimeMetrics }) => addRuntimeMetrics(registry));
    await this.runtimeMetrics;
    return { text: await registry.metrics(), contentType: registry.contentType };
  }

  /** A counter with one label, as a series for each of its values. All start at 0, so that `rate` sees the first step. */
  private splitCounter<const Value extends string>(
    name: string,
    help: string,
    label: string,
    values: readonly Value[],
  ): Record<Value, Tally> {
    const tallies = values.map((value) => [value, new Tally()] as const);
    new Counter({
      name,
      help,
      labelNames: [label],
      registers: this.registers,
      collect() {
        for (const [value, tally] of tallies) this.inc({ [label]: value }, tally.take());
      },
    });
    return Object.fromEntries(tallies) as Record<Value, Tally>;
  }

  private histogram(name: string, help: string): Histogram {
    return new Histogram({ name, help, buckets: BUCKETS_IN_SECONDS, registers: this.registers });
  }
}
