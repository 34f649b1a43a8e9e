// The query behind every graph, chart and sparkline. It reads all of its window finely, and keeps a summary of it.

import { DAY, HOUR, MINUTE, SECOND } from '../lib/duration.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import { clamp, sum } from '../lib/numbers.ts';
import { REPLY } from '../limits.ts';
import { expectGarbage } from '../v8-tuning.ts';
import { BackendError } from './backend-error.ts';
import type { PrometheusClient } from './client.ts';
import type { Query } from './queries.ts';
import { pinToRange, readEnd } from './range-end.ts';
import { labelsKey, type RangeSeconds, type Series } from './series.ts';
import { columnCount, type Grid, type Summary, summarize, summaryBytes, withSmallColumns } from './summary.ts';
import { spanOf, type Window, windowKey } from './window.ts';

export type PictureKind = 'graph' | 'chart' | 'sparkline';

export interface Picture extends Grid {
  series: Summary[];
  /** How many further series the query gave. */
  omitted: number;
  /** When it was read, in Unix milliseconds. */
  readAt: number;
  /** Since when it has had to be read more coarsely than its window asks for. */
  coarseSince?: number;
}

/** A picture that was read less often than this may miss what a rate over five minutes shows. */
export const FINE_STEP = 300;

/** A graph has about one column for each pixel and a half, and a sparkline one for each pixel. */
const MAX_COLUMNS: Record<PictureKind, number> = { graph: 366, chart: 366, sparkline: 48 };
/** Prometheus refuses more than 11,000. */
const MAX_POINTS = 9999;
const [MINUTE_SECONDS, HOUR_SECONDS, DAY_SECONDS] = [MINUTE / SECOND, HOUR / SECOND, DAY / SECOND];
const ROUND_STEPS = [
  ...[5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE_SECONDS),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR_SECONDS),
];
/** Each failed try costs Prometheus a query, so the next step is this many times as long. */
const COARSER = 5;
/** So long a step that had to be raised stays raised, so that not every read begins with one that fails. */
const STAYS_COARSE = 6 * HOUR;

/** The finest round step that is at least so many seconds. */
function roundStep(seconds: number): number {
  return ROUND_STEPS.find((step) => step >= seconds) ?? DAY_SECONDS * Math.ceil(seconds / DAY_SECONDS);
}

function finestStep(length: number, kind: PictureKind): number {
  if (length > 2 * DAY_SECONDS) return roundStep(Math.max(FINE_STEP, length / MAX_POINTS));
  if (kind === 'graph') return MINUTE_SECONDS;
  // A sparkline of ten minutes would have two points.
  return length >= HOUR_SECONDS ? FINE_STEP : roundStep(length / 24);
}

/** The steps to try in turn. The last gives no more points than the window's JSON has. */
function stepsFor(window: Window, kind: PictureKind): number[] {
  if (window.isStepWritten) return [window.step];
  const coarsest = roundStep(window.step);
  const steps = [finestStep(window.length, kind)];
  for (let step = steps[0] as number; step < coarsest; steps.push(step)) {
    step = Math.min(coarsest, roundStep(COARSER * step));
  }
  return steps;
}

function columnFor(length: number, step: number, kind: PictureKind): number {
  return step * Math.max(1, Math.ceil(length / step / MAX_COLUMNS[kind]));
}

/** Each series' point at the window's end, by its labels. */
async function lastPoints(client: PrometheusClient, promql: string, end: number): Promise<Map<string, Series>> {
  const points = new Map<string, Series>();
  await readEnd(client, promql, end, (labels, time, value) => {
    if (points.size >= REPLY.keptSeries) return;
    points.set(labelsKey(labels), { labels, times: Uint32Array.of(time), values: Float64Array.of(value) });
  });
  return points;
}

function withLastPoint(series: Series, last: Series | undefined): Series {
  if (!last || (last.times[0] as number) <= (series.times.at(-1) ?? 0)) return series;
  const [times, values] = [
    Uint32Array.from([...series.times, ...last.times]),
    Float64Array.from([...series.values, ...last.values]),
  ];
  return { labels: series.labels, times, values };
}

interface Budget {
  series: number;
  points: number;
  isSmall: boolean;
}

async function readGrid(
  client: PrometheusClient,
  promql: string,
  grid: Grid,
  budget: Budget,
): Promise<Pick<Picture, 'series' | 'omitted'>> {
  const { start, end, step } = grid;
  const series: Summary[] = [];
  let [omitted, points, columns] = [0, 0, 0];

  function keep(one: Series): void {
    points += one.times.length;
    if (series.length < budget.series) {
      const summary = summarize(one, grid);
      if (summary) series.push(budget.isSmall ? withSmallColumns(summary) : summary);
      // A series takes about as much memory as 40 columns before it has any.
      columns += summary ? Math.max(40, columnCount(summary)) : 0;
    } else {
      omitted++;
    }
    if (points > budget.points || columns > REPLY.keptColumns) {
      throw new AppError('query_error', 'the query gives too many points; use a longer step or fewer series');
    }
  }

  // With a long step, the last multiple of it may be hours old, and a service that has since died would be drawn as up.
  const ends = step > FINE_STEP ? await lastPoints(client, promql, end) : undefined;
  const range: RangeSeconds = { start: step * Math.ceil(start / step), end: step * Math.floor(end / step), step };
  if (range.start <= range.end) {
    await client.rawSamples(promql, range, (one) => {
      const key = ends ? labelsKey(one.labels) : '';
      keep(withLastPoint(one, ends?.get(key)));
      // Summing up a series leaves a few bytes of typed arrays for each of its points.
      expectGarbage(one.times.byteLength);
      ends?.delete(key);
    });
  }
  // A series that is younger than a step has no other point.
  const young = ends ?? (series.length === 0 ? await lastPoints(client, promql, end) : []);
  for (const one of young.values()) keep(one);
  return { series, omitted };
}

/** Whether the same query may work with fewer points. Backends word their limits in too many ways to list them. */
function mayBeTooCostly(error: AppError): boolean {
  if (error.code === 'timeout') return true;
  if (error instanceof BackendError) return error.replyStatus === 500;
  return error.code === 'query_error' && !/\bpars(e|ing)\b/i.test(error.detail);
}

/** It keeps the first `maxSeries` series. Where that is too much for Prometheus or for us, it takes a coarser step. */
export function pictureQuery(promql: string, window: Window, kind: PictureKind, maxSeries: number): Query<Picture> {
  const steps = stepsFor(window, kind);
  const finest = steps[0] as number;
  const tenth = (window.length * SECOND) / 10;

  async function run(client: PrometheusClient, now: number, previous?: Picture): Promise<Picture> {
    const { start, end } = spanOf(window, now);
    const pinned = pinToRange(promql, { start, end });
    const earlier = previous && now < (previous.coarseSince ?? 0) + STAYS_COARSE ? previous : undefined;
    const [first = finest, ...coarser] = steps.filter((step) => step >= (earlier?.step ?? 0));

    async function read(step: number, [next, ...rest]: number[]): Promise<Picture> {
      const grid = { start, end, step, column: columnFor(window.length, step, kind) };
      const points = next === undefined ? Infinity : REPLY.picturePoints;
      const budget = { series: maxSeries, points, isSmall: kind === 'sparkline' };
      const coarseSince = step > finest ? (earlier?.coarseSince ?? now) : undefined;
      try {
        return { ...grid, ...(await readGrid(client, pinned, grid, budget)), readAt: now, coarseSince };
      } catch (error) {
        if (next === undefined || !mayBeTooCostly(toAppError(error))) throw error;
        return read(next, rest);
      }
    }
    return read(first, coarser);
  }

  return {
    key: `${kind} ${windowKey(window)} steps ${steps} series ${maxSeries} ${promql}`,
    promql,
    priority: window.priority,
    // It costs Prometheus several times what a hundred points do, and the picture moves by only a column in this time.
    holdFor: Math.min(clamp(columnFor(window.length, finest, kind) * SECOND, 5 * MINUTE, HOUR), tenth),
    standsInFor: tenth,
    run,
    bytes: ({ series }) => sum(series.map(summaryBytes)),
  };
}
