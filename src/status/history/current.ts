import { MINUTE, SECOND } from '../../lib/duration.ts';
import { median } from '../../lib/numbers.ts';
import type { Query } from '../../prometheus/queries.ts';
import type { ServiceSet } from '../config.ts';
import { SOURCES } from '../sources.ts';
import { NO_SAMPLES, SAMPLE_STATES, type Samples, UP } from '../timeline/from-samples.ts';
import { floorTo } from '../timeline/spans.ts';
import { type State, stateAt } from '../timeline/timeline.ts';
import { type ServiceChunk, serviceChunkOf } from './chunks.ts';
import { type Probe, readServices, type ServiceProbes } from './probes.ts';
import { selectorFor } from './promql.ts';

/** Samples can arrive late, through remote write or a slow scrape, so the newest minutes are never kept. */
const SETTLES_AFTER = 5 * MINUTE;
const SETTLING_STEP = 2 * MINUTE;
/** Good news holds for so many intervals of its series, and for at least so long, since samples can arrive late. */
const GOOD_NEWS = { intervals: 3, least: 90 * SECOND };
/** Series that contradict each other for this long are most likely not replicas of one probe. */
const LONG_DISAGREEMENT = 10 * MINUTE;

/** One service in the newest minutes, which are not kept in the history. */
export interface CurrentService extends ServiceChunk {
  /** What the history's rule says of this moment. */
  state?: State;
  /** When `up`, or a prober's own `maintenance`, becomes too old to be taken for the present. */
  goodUntil: number;
  /** One of its series has long said up, and another down. `twins` are two series of one push monitor. */
  conflict?: 'series' | 'twins';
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
    const samples = gauges[metric] ?? NO_SAMPLES;
    return lastTimeOf(samples) + set.lookback >= at ? (samples.values[samples.values.length - 1] as number) : [];
  });
  return held.find((value) => Number.isFinite(value) && (isCountdown || value > 0));
}

function lastTimeOf({ times }: Samples): number {
  return (times[times.length - 1] ?? 0) * SECOND;
}

/** How long a series' newest sample speaks for the present. A lone sample has no interval to go by. */
function presentFor({ times }: Samples, { lookback, isLookbackWritten }: ServiceSet): number {
  const newest = Array.prototype.slice.call(times, -6) as number[];
  const intervals = newest.slice(1).map((time, index) => (time - (newest[index] as number)) * SECOND);
  if (isLookbackWritten || intervals.length === 0) return lookback;
  return Math.min(lookback, Math.max(GOOD_NEWS.least, GOOD_NEWS.intervals * median(intervals)));
}

function conflictOf(probes: Probe[], set: ServiceSet, at: number): CurrentService['conflict'] {
  if (set.downWhen === 'all') return undefined;
  const reporting = probes.filter(({ states }) => lastTimeOf(states) + set.lookback >= at);
  const [ups = [], downs = []] = [UP, 0].map((value) =>
    reporting.filter(({ states: { values } }) => values[values.length - 1] === value),
  );
  if (ups.length === 0 || downs.length === 0) return undefined;
  if (downs.some((down) => down.pushMonitor && ups.some((up) => up.pushMonitor === down.pushMonitor))) return 'twins';
  const isSteady = ({ states: { times, values } }: Probe): boolean =>
    (times[0] as number) * SECOND <= at - LONG_DISAGREEMENT && new Set(Array.from(values)).size === 1;
  return ups.some(isSteady) && downs.some(isSteady) ? 'series' : undefined;
}

function currentService(probes: ServiceProbes, set: ServiceSet, at: number): CurrentService {
  const chunk = serviceChunkOf(probes, set, { from: settledUntil(at), to: at, isRecent: true });
  const lastSampleAt = Math.max(...probes.map(({ states }) => lastTimeOf(states)));
  const state = stateAt(chunk.timeline, at - 1);
  const agreeing = probes.filter(
    ({ states: { values } }) => SAMPLE_STATES[values[values.length - 1] as number] === state,
  );
  const certificates = probes.flatMap((probe) => certificateOf(probe, set, at) ?? []);
  return {
    ...chunk,
    state,
    goodUntil: Math.max(0, ...agreeing.map(({ states }) => lastTimeOf(states) + presentFor(states, set))),
    conflict: conflictOf(probes, set, at),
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
