import { HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { groupBy } from '../../lib/group-by.ts';
import { sum } from '../../lib/numbers.ts';
import { expectGarbage } from '../../v8-tuning.ts';
import type { ServiceSet } from '../service-set.ts';
import { type Identity, identify } from '../services/identity.ts';
import { SOURCES } from '../sources.ts';
import { timelineFromSamples, UP } from './from-samples.ts';
import type { LatencyMean } from './latency.ts';
import { type Probe, type Probes, type RunQuery, readGauges, readProbes } from './probes.ts';
import { hourlyLatencyQuery } from './promql.ts';
import { floorTo, type Span } from './spans.ts';
import { clip, type Timeline, totalsOf } from './timeline.ts';

const BYTES_PER_SAMPLE = 5;

/** Less than a day, from a whole hour. Only a recent piece may end within an hour, and has its latency by the minute. */
export interface Piece extends Span {
  isRecent: boolean;
}

/** What the samples of a span say of one service. */
export interface ServicePiece {
  identity: Identity;
  timeline: Timeline;
  minutes: LatencyMean[];
  hours: LatencyMean[];
  /** When its certificate gauge last took a new value, or 0. */
  certificateChangedAt: number;
}

/** The probes of each service that has state samples. */
export function probesByService(probes: Probes): [Probe, ...Probe[]][] {
  const services = [...groupBy(probes.values(), ({ identity }) => identity.key).values()];
  return services.filter((own) => own.some(({ states }) => states.times.length > 0)) as [Probe, ...Probe[]][];
}

/** Calls back with the time and the milliseconds of each latency sample whose check succeeded. */
export function forEachLatency(probe: Probe, set: ServiceSet, use: (time: number, milliseconds: number) => void): void {
  const { metric, millisecondsPerUnit, least = 0 } = SOURCES[set.source].latency;
  const { times = [], values = [] } = probe.gauges[metric] ?? {};
  const { states } = probe;
  for (let index = 0, state = -1; index < times.length; index++) {
    const [time, value] = [times[index] as number, values[index] as number];
    while ((states.times[state + 1] ?? Infinity) <= time) state++;
    if (states.values[state] === UP && value >= least && value < Infinity)
      use(time * SECOND, value * millisecondsPerUnit);
  }
}

/** Latencies in milliseconds, by the start of their minute or hour. */
type Buckets = Map<number, { total: number; count: number }>;

function addTo(buckets: Buckets, start: number, milliseconds: number): void {
  const bucket = buckets.get(start) ?? { total: 0, count: 0 };
  bucket.total += milliseconds;
  bucket.count++;
  buckets.set(start, bucket);
}

function bucketsOf(probes: readonly Probe[], set: ServiceSet, span: Span, step: number): Buckets {
  const buckets: Buckets = new Map();
  for (const probe of probes) {
    forEachLatency(probe, set, (time, milliseconds) => {
      if (time >= span.from) addTo(buckets, floorTo(time, step), milliseconds);
    });
  }
  return buckets;
}

function meansOf(buckets: Buckets, step: number, timeline: Timeline): LatencyMean[] {
  return [...buckets].map(([from, { total, count }]) => {
    const upMinutes = Math.round(totalsOf(timeline, { from, to: from + step }).up / MINUTE);
    return { from, milliseconds: total / count, weight: Math.max(1, upMinutes) };
  });
}

function certificateChangedAt(probes: readonly Probe[], { source }: ServiceSet): number {
  let changedAt = 0;
  for (const { gauges } of probes) {
    const { times = [], values = [] } = gauges[SOURCES[source].certificate?.metrics[0] ?? ''] ?? {};
    const index = Array.from(values).findLastIndex((value, at) => at > 0 && value !== values[at - 1]);
    changedAt = Math.max(changedAt, (times[index] ?? 0) * SECOND);
  }
  return changedAt;
}

/** `hourly` are Prometheus's own means, which stand in for the latency samples of a service that never failed. */
export function servicePieceOf(
  own: [Probe, ...Probe[]],
  set: ServiceSet,
  piece: Piece,
  hourly?: Buckets,
): ServicePiece {
  const series = own.map(({ states }) => states);
  const timeline = clip(timelineFromSamples(series, set), piece);
  return {
    identity: own[0].identity,
    timeline,
    minutes: piece.isRecent ? meansOf(bucketsOf(own, set, piece, MINUTE), MINUTE, timeline) : [],
    hours: meansOf(hourly ?? bucketsOf(own, set, piece, HOUR), HOUR, timeline),
    certificateChangedAt: certificateChangedAt(own, set),
  };
}

async function readHourlyLatency(run: RunQuery, set: ServiceSet, { from, to }: Span): Promise<Map<string, Buckets>> {
  const { millisecondsPerUnit } = SOURCES[set.source].latency;
  const services = new Map<string, Buckets>();
  const promql = hourlyLatencyQuery(set);
  const range = { start: (from + HOUR) / SECOND, end: to / SECOND, step: HOUR / SECOND };
  await run(promql, (client) =>
    client.range(promql, range, ({ labels, times, values }) => {
      const key = identify(set, labels)?.key ?? '';
      const buckets = services.get(key) ?? new Map();
      services.set(key, buckets);
      values.forEach((mean, index) => {
        if (Number.isFinite(mean)) addTo(buckets, (times[index] as number) * SECOND - HOUR, mean * millisecondsPerUnit);
      });
    }),
  );
  return services;
}

function hasFault(states: ArrayLike<number>): boolean {
  for (let index = 0; index < states.length; index++) if (states[index] !== UP) return true;
  return false;
}

export interface PieceResult {
  /** Each is worked out as the caller asks for it. */
  services: Iterable<ServicePiece>;
  seriesCount: number;
  sampleCount: number;
}

/**
 * A recent piece takes one query. An older one takes two, for the state samples and for hourly latency. A third gets the
 * latency samples of the services that had a failed check, since a failed check reports a time too.
 */
export async function readPiece(run: RunQuery, set: ServiceSet, piece: Piece): Promise<PieceResult> {
  const { latency, certificate } = SOURCES[set.source];
  const gauges = [latency.metric, ...(certificate?.isCountdown ? certificate.metrics : [])];
  const [probes, hourly] = await Promise.all([
    readProbes(run, set, piece, piece.isRecent ? gauges : []),
    piece.isRecent ? undefined : readHourlyLatency(run, set, piece),
  ]);
  const services = probesByService(probes);
  const failed = services.filter((own) => own.some(({ states }) => hasFault(states.values))).flat();
  if (hourly && failed.length > 0) {
    for (const { identity } of failed) hourly.delete(identity.key);
    await readGauges(run, set, piece, { gauges, names: failed.map(({ identity }) => identity.labelValue) }, probes);
  }

  const sampleCount = sum([...probes.values()].map(({ states }) => states.times.length));
  function* pieces(): Generator<ServicePiece> {
    for (const own of services) yield servicePieceOf(own, set, piece, hourly?.get(own[0].identity.key));
    expectGarbage(BYTES_PER_SAMPLE * sampleCount);
  }
  return { services: pieces(), seriesCount: probes.size, sampleCount };
}
