import { MINUTE, SECOND } from '../../lib/duration.ts';
import type { Query } from '../../prometheus/queries.ts';
import type { ServiceSet } from '../config.ts';
import { SOURCES } from '../sources.ts';
import { NO_SAMPLES } from '../timeline/from-samples.ts';
import { floorTo } from '../timeline/spans.ts';
import { type State, stateAt } from '../timeline/timeline.ts';
import { type ServiceChunk, serviceChunkOf } from './chunks.ts';
import { type Probe, readServices, type ServiceProbes } from './probes.ts';
import { selectorFor } from './promql.ts';

/** Samples can arrive late, through remote write or a slow scrape, so the newest minutes are never kept. */
const SETTLES_AFTER = 5 * MINUTE;
const SETTLING_STEP = 2 * MINUTE;

/** One service in the newest minutes, which are not kept in the history. */
export interface CurrentService extends ServiceChunk {
  state?: State;
  /** Whether a sample of it holds. It can be scraped and still have no state, where its prober has stopped checking. */
  isScraped: boolean;
  /** The lowest value of its certificate gauges. */
  certificate?: number;
}

export interface Current {
  at: number;
  services: ReadonlyMap<string, CurrentService>;
  isAnyScraped: boolean;
}

/** Where the kept history ends and the current minutes begin. It moves every two minutes. */
export function settledUntil(now: number): number {
  return floorTo(now - SETTLES_AFTER, SETTLING_STEP);
}

/** The value of the first certificate gauge that holds for this probe. */
function certificateOf({ gauges }: Probe, set: ServiceSet, at: number): number | undefined {
  const { metrics = [], isCountdown = false } = SOURCES[set.source].certificate ?? {};
  const held = metrics.flatMap((metric) => {
    const { times, values } = gauges[metric] ?? NO_SAMPLES;
    return (times[times.length - 1] ?? 0) * SECOND + set.lookback >= at ? (values[values.length - 1] as number) : [];
  });
  return held.find((value) => Number.isFinite(value) && (isCountdown || value > 0));
}

function currentService(probes: ServiceProbes, set: ServiceSet, at: number): CurrentService {
  const chunk = serviceChunkOf(probes, set, { from: settledUntil(at), to: at, isRecent: true });
  const lastSampleAt = Math.max(...probes.map(({ states: { times } }) => times[times.length - 1] ?? 0)) * SECOND;
  const certificates = probes.flatMap((probe) => certificateOf(probe, set, at) ?? []);
  return {
    ...chunk,
    state: stateAt(chunk.timeline, at - 1),
    isScraped: lastSampleAt + set.lookback >= at,
    certificate: certificates.length > 0 ? Math.min(...certificates) : undefined,
  };
}

/** For the query cache, which gives it the `ttl` and the last good value that every other query has. */
export function currentStateQuery(set: ServiceSet): Query<Current> {
  const { state, latency, certificate } = SOURCES[set.source];
  const gauges = [latency.metric, ...(certificate?.metrics ?? [])];
  const leadIn = {};
  return {
    key: `status ${JSON.stringify(set)}`,
    owner: 'status',
    promql: selectorFor(set, [state, ...gauges]),
    async run(client, now) {
      const at = floorTo(now, SECOND);
      const found = await readServices(
        (_, ask) => ask(client),
        set,
        { from: settledUntil(at), to: at },
        { gauges, leadIn },
      );
      const services = found.map((probes) => currentService(probes, set, at));
      const isAnyScraped = services.some(({ isScraped }) => isScraped);
      return { at, services: new Map(services.map((service) => [service.identity.key, service])), isAnyScraped };
    },
    bytes: ({ services }) => 1000 * services.size,
  };
}
