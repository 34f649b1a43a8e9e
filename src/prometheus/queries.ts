import { MINUTE, SECOND } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { plainNumber, sum } from '../lib/numbers.ts';
import type { PrometheusClient } from './client.ts';
import {
  type InstantResult,
  labelBytes,
  type RangeResult,
  type Sample,
  type Series,
  type Span,
  sameLabels,
} from './series.ts';
import { spanOf, type Window } from './window.ts';

export const MAX_GRAPH_SERIES = 100;
const MAX_KEPT_POINTS = 120_000;
const LONGEST_HOLD = 5 * MINUTE;

/** Something to ask Prometheus. Queries with the same key share a call and a result. */
export interface Query<Result> {
  key: string;
  promql: string;
  /** A visitor chose its window, so it has a queue and a cache apart from configured queries. */
  isCustom?: boolean;
  /** For a result that is too costly, or changes too slowly, to be asked for after each `ttl`. */
  holdUntil?(now: number): number;
  run(client: PrometheusClient, now: number): Promise<Result>;
  bytes(result: Result): number;
  /** Lets answers rendered from the previous result live on. */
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

export async function collectRange(
  client: PrometheusClient,
  promql: string,
  span: Span,
  maxSeries: number,
): Promise<RangeResult> {
  const series: Series[] = [];
  let points = 0;
  await client.range(promql, span, (next) => {
    if (series.length >= maxSeries) return;
    series.push(next);
    // A series weighs about as much as 40 points before it has any.
    points += Math.max(40, next.times.length);
    if (points > MAX_KEPT_POINTS)
      throw new AppError('query_error', `more than ${MAX_KEPT_POINTS} points; use a longer step or fewer series`);
  });
  return { ...span, series };
}

export function windowQuery(promql: string, window: Window, maxSeries: number): Query<RangeResult> {
  const { start, end, length, step, cap, isCustom } = window;
  const stretch = start === undefined ? `${length} to ${end}` : `from ${start} to ${end} cap ${cap}`;
  return {
    key: `window ${stretch} step ${step} series ${maxSeries} ${promql}`,
    promql,
    isCustom,
    holdUntil: (now) => now + Math.min(step * SECOND, LONGEST_HOLD),
    run: (client, now) => collectRange(client, promql, spanOf(window, now), maxSeries),
    bytes: rangeBytes,
  };
}

export const REDUCERS = {
  last: (values) => values.at(-1) as number,
  first: (values) => values[0] as number,
  avg: (values) => sum(values) / values.length,
  min: (values) => values.reduce((least, value) => Math.min(least, value)),
  max: (values) => values.reduce((most, value) => Math.max(most, value)),
  sum,
} satisfies Record<string, (values: Float64Array) => number>;

export const REDUCER_NAMES = Object.keys(REDUCERS) as (keyof typeof REDUCERS)[];

/** All in seconds. */
export interface Reduction {
  length: number;
  offset: number;
  step: number;
  reduce: keyof typeof REDUCERS;
}

/** A range badge's query. Its result looks like an instant one, so nothing further on knows the difference. */
export function reducedQuery(promql: string, { length, offset, step, reduce }: Reduction): Query<InstantResult> {
  return {
    ...instantQuery(promql),
    key: `${reduce} ${length} offset ${offset} step ${step} ${promql}`,
    async run(client, now) {
      const end = Math.floor(now / SECOND) - offset;
      const samples: Sample[] = [];
      await client.range(promql, { start: end - length, end, step }, ({ labels, values }) => {
        const finite = values.filter(Number.isFinite);
        if (finite.length === 0) return;
        const value = REDUCERS[reduce](finite);
        samples.push({ labels, time: end, value, text: plainNumber(value) });
      });
      return { isBare: false, samples };
    },
  };
}
