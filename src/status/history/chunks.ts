// Reads one chunk of history, and works out what it says of each service.
import { HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { groupBy } from '../../lib/group-by.ts';
import type { ServiceSet } from '../config.ts';
import { type Identity, identify } from '../services/identity.ts';
import { SOURCES } from '../sources.ts';
import { NO_SAMPLES, timelineFromSamples, UP } from '../timeline/from-samples.ts';
import { type LatencyMean, LatencyMeans } from '../timeline/latency.ts';
import type { Span } from '../timeline/spans.ts';
import { ALWAYS_UP, clip, replace, type Timeline } from '../timeline/timeline.ts';
import { findDoubtfulTime, type ServiceDoubts } from './doubtful-time.ts';
import { type Probe, type RunQuery, readServices, type ServiceProbes } from './probes.ts';
import { hourlyLatencyQuery } from './promql.ts';

/** The samples of so many services are read with one query, which bounds both its text and its reply. */
const SERVICES_PER_QUERY = 25;

/** Less than a day, from a whole hour. Only a recent chunk may end within an hour, and has its latency by the minute. */
export interface Chunk extends Span {
  isRecent: boolean;
}

/** What a span says of one service. */
export interface ServiceChunk {
  identity: Identity;
  timeline: Timeline;
  minutes?: LatencyMeans;
  hours: LatencyMean[];
  /** When its certificate gauge last took a new value. */
  certificateChangedAt?: number;
}

/** The latency of the checks that succeeded. */
function latencyOf(probes: readonly Probe[], set: ServiceSet, from: number, step: number): LatencyMeans {
  const { metric, millisecondsPerUnit, least = 0 } = SOURCES[set.source].latency;
  const means = new LatencyMeans(from, step);
  for (const { states, gauges } of probes) {
    const { times, values } = gauges[metric] ?? NO_SAMPLES;
    for (let index = 0, state = -1; index < times.length; index++) {
      const time = times[index] as number;
      const value = values[index] as number;
      while (state + 1 < states.times.length && (states.times[state + 1] as number) <= time) state++;
      if (states.values[state] === UP && value >= least) means.add(time * SECOND, value * millisecondsPerUnit);
    }
  }
  return means;
}

function certificateChangedAt({ gauges }: Probe, { source }: ServiceSet): number {
  const { times, values } = gauges[SOURCES[source].certificate?.metrics[0] ?? ''] ?? NO_SAMPLES;
  const index = Array.from(values).findLastIndex((value, at) => at > 0 && value !== values[at - 1]);
  return (times[index] ?? 0) * SECOND;
}

export function serviceChunkOf(probes: ServiceProbes, set: ServiceSet, chunk: Chunk): ServiceChunk {
  const series = probes.map(({ states }) => states);
  return {
    identity: probes[0].identity,
    timeline: clip(timelineFromSamples(series, set), chunk),
    minutes: chunk.isRecent ? latencyOf(probes, set, chunk.from, MINUTE) : undefined,
    hours: latencyOf(probes, set, chunk.from, HOUR).list(),
    certificateChangedAt: Math.max(...probes.map((probe) => certificateChangedAt(probe, set))),
  };
}

/** Prometheus's own means, by the service's key. They count failed checks too, so they serve only where none failed. */
async function readHourlyLatency(run: RunQuery, set: ServiceSet, chunk: Chunk): Promise<Map<string, LatencyMeans>> {
  const services = new Map<string, LatencyMeans>();
  const { millisecondsPerUnit } = SOURCES[set.source].latency;
  const promql = hourlyLatencyQuery(set);
  const range = { start: (chunk.from + HOUR) / SECOND, end: chunk.to / SECOND, step: HOUR / SECOND };
  await run(promql, (client) =>
    client.rawSamples(promql, range, ({ labels, times, values }) => {
      const key = identify(set, labels)?.key ?? '';
      const means = services.get(key) ?? new LatencyMeans(chunk.from, HOUR);
      services.set(key, means);
      for (const [index, mean] of values.entries())
        means.add((times[index] as number) * SECOND - HOUR, mean * millisecondsPerUnit);
    }),
  );
  return services;
}

/**
 * A recent chunk is read from all its samples. In an older one, only those of the doubtful time are read, and the rest
 * is known to be up. Each moment of a service comes from one reply.
 */
export async function readChunk(run: RunQuery, set: ServiceSet, chunk: Chunk): Promise<ServiceChunk[]> {
  const { latency, certificate } = SOURCES[set.source];
  const gauges = [latency.metric, ...(certificate?.isCountdown ? certificate.metrics : [])];
  if (chunk.isRecent)
    return (await readServices(run, set, chunk, { gauges })).map((own) => serviceChunkOf(own, set, chunk));

  const [doubts, hourly] = await Promise.all([findDoubtfulTime(run, set, chunk), readHourlyLatency(run, set, chunk)]);
  const services = new Map<string, ServiceChunk>();
  for (const { identities, hasFault, doubtful = { from: 0, to: 0 } } of doubts) {
    const identity = identities[0] as Identity;
    const isClean = ({ from }: LatencyMean): boolean => !hasFault || from < doubtful.from || from >= doubtful.to;
    const hours = hourly.get(identity.key)?.list().filter(isClean) ?? [];
    services.set(identity.key, { identity, timeline: replace(clip(ALWAYS_UP, chunk), doubtful, []), hours });
  }
  for (const alike of groupBy(doubts, ({ hasFault, doubtful }) => JSON.stringify([hasFault, doubtful])).values()) {
    const { hasFault, doubtful } = alike[0] as ServiceDoubts;
    while (doubtful && alike.length > 0) {
      const only = alike.splice(0, SERVICES_PER_QUERY).flatMap(({ identities }) => identities);
      for (const probes of await readServices(run, set, doubtful, { gauges: hasFault ? gauges : [], only })) {
        const read = serviceChunkOf(probes, set, { ...doubtful, isRecent: false });
        const { timeline, hours } = services.get(read.identity.key) as ServiceChunk;
        const whole = { timeline: replace(timeline, doubtful, read.timeline), hours: [...hours, ...read.hours] };
        services.set(read.identity.key, { ...read, ...whole });
      }
    }
  }
  return [...services.values()];
}
