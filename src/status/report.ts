import { DAY } from '../lib/duration.ts';
import { sum } from '../lib/numbers.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import { certificateDays, countDays, latencies, percentUp } from './measures.ts';
import { type StatusPlan, startOfDay } from './plan.ts';
import { type Overall, overallOf, type Service, type ServiceState } from './services.ts';

export interface ServiceReport {
  id: string;
  name: string;
  group: string;
  state: ServiceState | 'unknown';
  uptime?: number;
  latencyMs?: number;
  certDays?: number;
  /** Percent for each of the report's dates. */
  days: (number | undefined)[];
}

/** Everything the page says, in any of its formats. */
export interface StatusReport extends Omit<Overall, 'state'> {
  title: string;
  state: Overall['state'] | 'unknown';
  updatedAt?: number;
  dates: string[];
  hasHistory: boolean;
  services: ServiceReport[];
}

export interface Evidence {
  services: Service[];
  fetchedAt: number;
  /** Prometheus is not answering, so what was up a minute ago is no longer known to be. */
  isStale: boolean;
  pastDays?: RangeResult;
  today?: InstantResult;
  latency?: InstantResult;
  certificates?: InstantResult;
}

export function unknownReport({ title }: StatusPlan): StatusReport {
  return { title, state: 'unknown', up: 0, total: 0, dates: [], hasHistory: false, services: [] };
}

export function buildReport(plan: StatusPlan, { services, fetchedAt, isStale, ...results }: Evidence): StatusReport {
  const firstDay = startOfDay(fetchedAt) - (plan.days - 1) * DAY;
  const dates = Array.from({ length: plan.days }, (_, index) =>
    new Date(firstDay + index * DAY).toISOString().slice(0, 10),
  );
  const counts = countDays(plan, firstDay, results.pastDays, results.today);
  const [latency, certificates] = [latencies(plan, results.latency), certificateDays(plan, results.certificates)];
  const hasHistory = Boolean(results.pastDays && results.today);
  return {
    ...overallOf(services),
    ...(isStale && { state: 'unknown' }),
    title: plan.title,
    updatedAt: fetchedAt,
    dates,
    hasHistory,
    services: services.map(({ key, id, name, group, state }) => {
      const { up = [], all = [] } = counts.get(key) ?? {};
      return {
        id,
        name,
        group,
        state: isStale ? 'unknown' : state,
        uptime: hasHistory ? percentUp(sum(up), sum(all)) : undefined,
        latencyMs: latency.get(key),
        certDays: certificates.get(key),
        days: dates.map((_, index) => percentUp(up[index] ?? 0, all[index] ?? 0)),
      };
    }),
  };
}
