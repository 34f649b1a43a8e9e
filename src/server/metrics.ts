import type { Metric } from 'prom-client';
import Registry from 'prom-client/lib/registry.js';
import { SECOND } from '../lib/duration.ts';
import { VERSION } from '../lib/version.ts';
import { type Counters, Durations } from './counters.ts';
import { addRuntimeMetrics } from './runtime-metrics.ts';

interface Value {
  labels: Record<string, string | number>;
  value: number;
  metricName?: string;
}

function single(value: number, labels: Value['labels'] = {}): Value[] {
  return [{ labels, value }];
}

function split(label: string, counts: Record<string, number>): Value[] {
  return Object.entries(counts).map(([name, value]) => ({ labels: { [label]: name }, value }));
}

function histogram(name: string, { buckets, total }: Durations): Value[] {
  let count = 0;
  const cumulative = Durations.BOUNDS.map((bound, index) => {
    count += buckets[index] as number;
    return { metricName: `${name}_bucket`, labels: { le: bound === Infinity ? '+Inf' : bound / SECOND }, value: count };
  });
  return [
    ...cumulative,
    { metricName: `${name}_sum`, labels: {}, value: total / SECOND },
    { metricName: `${name}_count`, labels: {}, value: count },
  ];
}

export function createRegistry(counters: Counters): Registry {
  const registry = new Registry();
  addRuntimeMetrics(registry);
  const add = (type: string, name: string, help: string, values: (name: string) => Value[]): void => {
    registry.registerMetric({
      name,
      get: async () => ({ name, help, type, values: values(name) }),
    } as unknown as Metric);
  };

  add('counter', 'kromgo_requests_total', 'Requests by entry and format.', () =>
    [...counters.requests.values()].map(({ metric, format, count }) => ({ labels: { metric, format }, value: count })),
  );
  add('counter', 'promshield_responses_total', 'Answers by outcome, also where an error went out as a 200.', () =>
    split('outcome', counters.responses),
  );
  add('histogram', 'promshield_request_duration_seconds', 'Time until an answer was ready.', (name) =>
    histogram(name, counters.requestDurations),
  );
  add('counter', 'promshield_queries_total', 'Queries sent to Prometheus.', () => split('outcome', counters.queries));
  add('histogram', 'promshield_query_duration_seconds', 'Time that Prometheus took.', (name) =>
    histogram(name, counters.queryDurations),
  );
  add('counter', 'promshield_cache_lookups_total', 'Lookups that found a result, joined a query or started one.', () =>
    split('result', counters.lookups),
  );
  add('counter', 'promshield_refusals_total', 'Requests refused by a limit.', () => split('reason', counters.refusals));
  add('counter', 'promshield_redis_fallbacks_total', 'Requests limited locally because Redis was away.', () =>
    single(counters.redisFallbacks),
  );
  add('counter', 'promshield_reloads_total', 'Config reloads.', () => split('outcome', counters.reloads));
  add('gauge', 'promshield_config_last_reload_successful', '0 while an old config stands in for a bad one.', () =>
    single(Number(counters.isConfigCurrent)),
  );
  add('gauge', 'promshield_build_info', 'The versions in use.', () =>
    single(1, { version: VERSION, node_version: process.version }),
  );
  return registry;
}
