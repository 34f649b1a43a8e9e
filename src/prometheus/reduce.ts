// A range badge's query: a window of any length, read a piece at a time and reduced as the pieces arrive.

import { HOUR, SECOND } from '../lib/duration.ts';
import { plainNumber } from '../lib/numbers.ts';
import { REPLY } from '../limits.ts';
import type { PrometheusClient } from './client.ts';
import { instantQuery, type Query } from './queries.ts';
import { MAX_SHORTFALL_SECONDS, pinToRange, readEnd, stopsEarly } from './range-end.ts';
import { requireFewSeries } from './reply.ts';
import { type InstantResult, type Labels, labelsKey, type RangeSeconds, type Sample } from './series.ts';

export const MAX_REDUCED_POINTS = 600_000;
const POINTS_PER_QUERY = 2000;
/** A result that takes several queries is held for this long for each of its points: 100 seconds for a week of minutes. */
const HOLD_MS_PER_POINT = 10;
const LONGEST_HOLD = HOUR;

/** What every reducer needs to know of the finite points of one series. */
class Totals {
  count = 0;
  first = Number.NaN;
  last = Number.NaN;
  min = Infinity;
  max = -Infinity;
  private total = 0;
  /** What rounding has taken from `total`. Prometheus sums this way too, so that 0.1 ten thousand times is 1000. */
  private lost = 0;

  constructor(readonly labels: Labels) {}

  get sum(): number {
    return Number.isFinite(this.total) ? this.total + this.lost : this.total;
  }

  get avg(): number {
    return this.sum / this.count;
  }

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    if (this.count === 0) this.first = value;
    this.count++;
    this.last = value;
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
    const total = this.total + value;
    this.lost += Math.abs(this.total) >= Math.abs(value) ? this.total - total + value : value - total + this.total;
    this.total = total;
  }
}

export const REDUCER_NAMES = ['last', 'first', 'avg', 'min', 'max', 'sum'] as const;

/** A window that ends `offsetMs` before now, and how its points become one value. */
export interface Reduction {
  lengthMs: number;
  offsetMs: number;
  stepMs: number;
  reduce: (typeof REDUCER_NAMES)[number];
}

export function pointCount(lengthMs: number, stepMs: number): number {
  return Math.floor(lengthMs / stepMs) + 1;
}

async function readTotals(
  client: PrometheusClient,
  written: string,
  reduction: Reduction,
  now: number,
): Promise<Totals[]> {
  const { lengthMs, offsetMs, stepMs } = reduction;
  const points = pointCount(lengthMs, stepMs);
  const endMs = now - (now % SECOND) - offsetMs;
  // Points are counted back from the end, so that the last one lies on it whatever the step.
  const rangeOfPoints = (first: number, last: number): RangeSeconds => ({
    start: (endMs - (points - 1 - first) * stepMs) / SECOND,
    end: (endMs - (points - 1 - last) * stepMs) / SECOND,
    step: stepMs / SECOND,
  });
  const whole = rangeOfPoints(0, points - 1);
  const promql = pinToRange(written, whole);

  const bySeries = new Map<string, Totals>();
  const totalsOf = (labels: Labels): Totals => {
    const key = labelsKey(labels);
    if (!bySeries.has(key)) bySeries.set(key, new Totals(labels));
    requireFewSeries(bySeries.size);
    return bySeries.get(key) as Totals;
  };

  let newest: number | undefined;
  for (let first = 0; first < points; first += POINTS_PER_QUERY) {
    newest = undefined;
    await client.rawSamples(
      promql,
      rangeOfPoints(first, Math.min(points, first + POINTS_PER_QUERY) - 1),
      ({ labels, times, values }) => {
        const totals = totalsOf(labels);
        values.forEach((value, index) => {
          // A backend that moves the range gives a point from before the window. The one at the end takes its place.
          if ((times[index] as number) >= whole.start - MAX_SHORTFALL_SECONDS) totals.add(value);
        });
        newest = Math.max(newest ?? 0, times.at(-1) ?? 0);
      },
      REPLY.reducedBytes,
    );
  }
  if (stopsEarly(whole, newest))
    await readEnd(client, promql, whole.end, (labels, _, value) => totalsOf(labels).add(value));
  return [...bySeries.values()].filter(({ count }) => count > 0);
}

/** Its result has the form of an instant query's, so the code that draws a badge treats both alike. */
export function reducedQuery(promql: string, reduction: Reduction): Query<InstantResult> {
  const { lengthMs, offsetMs, stepMs, reduce } = reduction;
  const points = pointCount(lengthMs, stepMs);
  const isCostly = points > POINTS_PER_QUERY;
  return {
    ...instantQuery(promql),
    key: `${reduce} ${lengthMs} offset ${offsetMs} step ${stepMs} ${promql}`,
    isCostly,
    holdFor: isCostly ? Math.min(points * HOLD_MS_PER_POINT, LONGEST_HOLD) : 0,
    async run(client, now) {
      const time = Math.floor((now - offsetMs) / SECOND);
      const toSample = (totals: Totals): Sample => {
        const value = totals[reduce];
        return { labels: totals.labels, time, value, text: plainNumber(value) };
      };
      return { isBare: false, samples: (await readTotals(client, promql, reduction, now)).map(toSample) };
    },
  };
}
