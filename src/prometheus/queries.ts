import { MINUTE, SECOND } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { type Priority, REPLY } from '../limits.ts';
import { expectGarbage } from '../v8-tuning.ts';
import type { PrometheusClient } from './client.ts';
import { pinToRange, readEnd, stopsEarly } from './range-end.ts';
import {
  type InstantResult,
  labelBytes,
  labelsKey,
  type RangeResult,
  type RangeSeconds,
  type Sample,
  type Series,
  sameLabels,
} from './series.ts';
import { spanOf, type Window, windowKey } from './window.ts';

export const MAX_GRAPH_SERIES = 100;
const LONGEST_HOLD = 5 * MINUTE;

/** Something to ask Prometheus. Queries with the same key share a call and a result. */
export interface Query<Result> {
  key: string;
  promql: string;
  /** What the log calls the entry or graph that asks it. */
  owner?: string;
  /** Set where a URL chose its window. It then has a queue and a cache apart from the configured queries. */
  priority?: Priority;
  /** It takes many requests, so it has a queue of its own, where it cannot delay the others. */
  isCostly?: boolean;
  /** How long the result is reused even if `ttl` is shorter, because it is costly or changes slowly. */
  holdFor?: number;
  /** How long after it was read a result may stand in for a refresh that is late, whatever `staleIfError` says. */
  standsInFor?: number;
  /** `previous` is what it gave the last time, if that is still cached. */
  run(client: PrometheusClient, now: number, previous?: Result): Promise<Result>;
  bytes(result: Result): number;
  /** If two results are the same, an answer that was made from the first is used again. */
  isSame?(previous: Result, next: Result): boolean;
}

function instantBytes({ samples }: InstantResult): number {
  return samples.reduce((bytes, { labels, text }) => bytes + 100 + text.length + labelBytes(labels), 0);
}

export function rangeBytes({ series }: RangeResult): number {
  return series.reduce((bytes, { labels, times }) => bytes + 400 + 12 * times.length + labelBytes(labels), 0);
}

function sameSamples(previous: InstantResult, next: InstantResult): boolean {
  return (
    previous.samples.length === next.samples.length &&
    previous.samples.every(({ text, labels }, index) => {
      const other = next.samples[index] as Sample;
      return text === other.text && sameLabels(labels, other.labels);
    })
  );
}

export function instantQuery(promql: string): Query<InstantResult> {
  return {
    key: `instant ${promql}`,
    promql,
    run: (client) => client.instant(promql),
    bytes: instantBytes,
    isSame: sameSamples,
  };
}

/** The first `maxSeries` series of a range, each up to the range's end. */
export async function collectRange(
  client: PrometheusClient,
  promql: string,
  range: RangeSeconds,
  maxSeries: number,
): Promise<RangeResult> {
  const series = new Map<string, Series>();
  let points = 0;
  let omitted = 0;
  let newest: number | undefined;
  const keep = (next: Series): void => {
    newest = Math.max(newest ?? 0, next.times.at(-1) ?? 0);
    if (series.size >= maxSeries) {
      omitted++;
      return;
    }
    series.set(labelsKey(next.labels), { ...next, times: next.times.slice(), values: next.values.slice() });
    expectGarbage(next.times.byteLength + next.values.byteLength);
    // A series takes about as much memory as 40 points before it has any.
    points += Math.max(40, next.times.length);
    if (points > REPLY.keptPoints) {
      throw new AppError('query_error', `more than ${REPLY.keptPoints} points; use a longer step or fewer series`);
    }
  };
  await client.rawSamples(promql, range, keep, REPLY.graphBytes);
  if (stopsEarly(range, newest)) {
    await readEnd(client, pinToRange(promql, range), range.end, (labels, time, value) => {
      const key = labelsKey(labels);
      const known = series.get(key);
      if (!known && series.size >= Math.min(maxSeries, REPLY.keptPoints / 40)) return;
      const times = Uint32Array.of(...(known?.times ?? []), time);
      series.set(key, { labels, times, values: Float64Array.of(...(known?.values ?? []), value) });
    });
  }
  return { ...range, series: [...series.values()], omitted };
}

/** The points of a window, for the JSON formats. */
export function windowQuery(promql: string, window: Window, maxSeries: number): Query<RangeResult> {
  const { step, priority } = window;
  return {
    key: `window ${windowKey(window)} step ${step} series ${maxSeries} ${promql}`,
    promql,
    priority,
    holdFor: Math.min(step * SECOND, LONGEST_HOLD),
    run: (client, now) => collectRange(client, promql, spanOf(window, now), maxSeries),
    bytes: rangeBytes,
  };
}
