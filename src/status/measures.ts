import { DAY, SECOND } from '../lib/duration.ts';
import { sum } from '../lib/numbers.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import { type StatusPlan, startOfDay } from './plan.ts';
import { ownerOf } from './services.ts';

/** A number for each service key. A service that is absent has no data. */
export type Measure = ReadonlyMap<string, number>;

/** For each day, oldest first: how many samples were up, and how many count. */
export interface DayCounts {
  up: number[];
  all: number[];
}

/** Cut, not rounded, so that any downtime at all keeps a service from 100. */
export function percentUp(up: number, all: number): number | undefined {
  return all > 0 ? Math.floor((Math.min(up, all) * 10_000) / all) / 100 : undefined;
}

function measure(
  plan: StatusPlan,
  result: InstantResult | undefined,
  combine: (part: (name: string) => number[]) => number | undefined,
): Measure {
  const collected = new Map<string, { part: string; value: number }[]>();
  for (const { labels, value } of result?.samples ?? []) {
    const owner = ownerOf(plan, labels);
    if (owner && Number.isFinite(value))
      collected.set(owner.key, [...(collected.get(owner.key) ?? []), { part: owner.part, value }]);
  }
  const measured = new Map<string, number>();
  for (const [key, values] of collected) {
    const value = combine((name) => values.filter(({ part }) => part === name).map(({ value }) => value));
    if (value !== undefined) measured.set(key, value);
  }
  return measured;
}

export function uptimes(plan: StatusPlan, result: InstantResult | undefined): Measure {
  return measure(plan, result, (part) => percentUp(sum(part('up')), sum(part('all'))));
}

export function latencies(plan: StatusPlan, result: InstantResult | undefined): Measure {
  return measure(plan, result, (part) =>
    sum(part('count')) > 0 ? Math.round(sum(part('total')) / sum(part('count'))) : undefined,
  );
}

export function certificateDays(plan: StatusPlan, result: InstantResult | undefined): Measure {
  return measure(plan, result, (part) => Math.max(0, Math.floor(Math.min(...part('days')))));
}

/** `firstDay` is the midnight that starts the oldest bar. */
export function countDays(
  plan: StatusPlan,
  firstDay: number,
  past?: RangeResult,
  today?: InstantResult,
): Map<string, DayCounts> {
  const counts = new Map<string, DayCounts>();
  const adder = (owner: ReturnType<typeof ownerOf>) => {
    if (owner?.part !== 'up' && owner?.part !== 'all') return undefined;
    const days = counts.get(owner.key) ?? { up: Array(plan.days).fill(0), all: Array(plan.days).fill(0) };
    counts.set(owner.key, days);
    const column = days[owner.part];
    return (dayStart: number, value: number): void => {
      const index = Math.round((dayStart - firstDay) / DAY);
      if (index in column && Number.isFinite(value)) column[index] += value;
    };
  };
  for (const { labels, times, values } of past?.series ?? []) {
    const add = adder(ownerOf(plan, labels));
    times.forEach((time, index) => void add?.(time * SECOND - DAY, values[index] as number));
  }
  for (const { labels, time, value } of today?.samples ?? []) {
    const day = startOfDay(time * SECOND);
    // Just after midnight the last good "today" may be a day that `past` already has.
    if (!past || day >= past.end * SECOND) adder(ownerOf(plan, labels))?.(day, value);
  }
  return counts;
}
