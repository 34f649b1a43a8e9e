import { MINUTE, SECOND } from '../../lib/duration.ts';
import type { Query } from '../../prometheus/queries.ts';
import type { ServiceSet } from '../service-set.ts';
import { SOURCES } from '../sources.ts';
import { NO_SAMPLES } from './from-samples.ts';
import { type ServicePiece, servicePieceOf } from './pieces.ts';
import { type Probe, readServices, type ServiceProbes } from './probes.ts';
import { selectorFor } from './promql.ts';
import { floorTo } from './spans.ts';
import { type State, stateAt } from './timeline.ts';

/** Samples can arrive late, through remote write or a slow scrape, so the newest minutes are never kept. */
const SETTLES_AFTER = 5 * MINUTE;
const EDGE_STEP = 2 * MINUTE;

/** One service in the newest minutes, from the edge on. */
export interface CurrentService extends ServicePiece {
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
export function edgeAt(now: number): number {
  return floorTo(now - SETTLES_AFTER, EDGE_STEP);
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
  const piece = servicePieceOf(probes, set, { from: edgeAt(at), to: at, isRecent: true });
  const lastSampleAt = Math.max(...probes.map(({ states: { times } }) => times[times.length - 1] ?? 0)) * SECOND;
  const certificates = probes.flatMap((probe) => certificateOf(probe, set, at) ?? []);
  return {
    ...piece,
    state: stateAt(piece.timeline, at - 1),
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
    promql: selectorFor(set, [state, ...gauges]),
    async run(client, now) {
      const at = floorTo(now, SECOND);
      const found = await readServices((_, ask) => ask(client), set, { from: edgeAt(at), to: at }, { gauges, leadIn });
      const services = found.map((probes) => currentService(probes, set, at));
      const isAnyScraped = services.some(({ isScraped }) => isScraped);
      return { at, services: new Map(services.map((service) => [service.identity.key, service])), isAnyScraped };
    },
    bytes: ({ services }) => 1000 * services.size,
  };
}
