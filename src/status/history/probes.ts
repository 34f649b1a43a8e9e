// Reads raw samples from Prometheus.
import { formatDuration, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { groupBy } from '../../lib/group-by.ts';
import type { PrometheusClient } from '../../prometheus/client.ts';
import { requireFewSeries } from '../../prometheus/reply.ts';
import { labelsKey, type Series } from '../../prometheus/series.ts';
import type { ServiceSet } from '../config.ts';
import { type Identity, identify } from '../services/identity.ts';
import { SOURCES } from '../sources.ts';
import { NO_SAMPLES, type Samples, UP } from '../timeline/from-samples.ts';
import type { Span } from '../timeline/spans.ts';
import { CHECKS_NEEDED, CHECKS_REACH, checksOf, withStallsMarked } from '../timeline/stalls.ts';
import { selectorFor } from './promql.ts';

/** Runs one query. It is how queries get queued, counted and logged. */
export type RunQuery = <Result>(promql: string, ask: (client: PrometheusClient) => Promise<Result>) => Promise<Result>;

/** The series that differ in nothing but their metric: one prober's results for one target. */
export interface Probe {
  identity: Identity;
  states: Samples;
  /** The counters of checks, by their `success` label. */
  counters: Record<string, Samples>;
  /** Latency and certificates, by metric. */
  gauges: Record<string, Samples>;
  /** Which of Uptime Kuma's push monitors it is, if it is one. */
  pushMonitor?: string;
}

export type ServiceProbes = [Probe, ...Probe[]];

/** By their labels. */
type Probes = Map<string, Probe>;

export interface ReadOptions {
  /** The metrics that are wanted besides the state. */
  gauges: readonly string[];
  /** Leaves out all other services. */
  only?: Identity[];
  /** Keeps what was read before the span, for a caller that asks from the same moment again. */
  leadIn?: { before?: number; probes?: Probes };
}

/** A span's query starts this much earlier. With the default `lookback`, nothing older can matter. */
const MARGIN = 10 * MINUTE;
const LONGEST_LEAD_IN_QUERY = 6 * HOUR;

function filter({ times, values }: Samples, isKept: (index: number) => boolean): Samples {
  const kept = { times: [] as number[], values: [] as number[] };
  for (let index = 0; index < times.length; index++) {
    if (!isKept(index)) continue;
    kept.times.push(times[index] as number);
    kept.values.push(values[index] as number);
  }
  return kept;
}

/** A counter or a certificate gauge says nothing by repeating itself, except for how long it went on. */
function withoutRepeats(samples: Samples): Samples {
  const { values } = samples;
  return filter(samples, (index) => index === 0 || index === values.length - 1 || values[index] !== values[index - 1]);
}

function concat(older: Samples, newer = NO_SAMPLES): Samples {
  const join = (key: keyof Samples): number[] => Array.from(older[key]).concat(Array.from(newer[key]));
  return { times: join('times'), values: join('values') };
}

/** Anything less than 1 is down, such as the 0.9 that downsampling makes of a short outage. */
function statesOf({ times, values }: Samples, hasOtherStates = false): Samples {
  const states = new Uint8Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    if (!hasOtherStates) states[index] = value >= UP ? UP : 0;
    else if (value === UP || value === 2 || value === 3) states[index] = value;
  }
  return { times: new Uint32Array(times), values: states };
}

/** Copies a series into its probe. */
function addSeries(probes: Probes, set: ServiceSet, series: Series): void {
  const source = SOURCES[set.source];
  const { __name__: metric = source.state, ...labels }: Record<string, string> = series.labels;
  const outcome = labels.success ?? '';
  if (metric === source.checkCounter) delete labels.success;
  const key = labelsKey(labels);
  const identity = probes.get(key)?.identity ?? identify(set, series.labels);
  const hasNaN = series.values.includes(Number.NaN);
  const samples = hasNaN ? filter(series, (index) => !Number.isNaN(series.values[index])) : series;
  if (!identity || samples.times.length === 0) return;

  const probe: Probe = probes.get(key) ?? { identity, states: NO_SAMPLES, counters: {}, gauges: {} };
  probes.set(key, probe);
  if (labels.monitor_type === 'push') probe.pushMonitor = `${labels.instance} ${labels.monitor_id}`;
  requireFewSeries(probes.size);
  if (metric === source.state) probe.states = statesOf(samples, source.hasOtherStates);
  else if (metric === source.checkCounter) probe.counters[String(outcome === 'true')] = withoutRepeats(samples);
  else if (metric !== source.latency.metric) probe.gauges[metric] = withoutRepeats(samples);
  else probe.gauges[metric] = { times: new Uint32Array(samples.times), values: new Float32Array(samples.values) };
}

/** The samples that a selector finds in the span, up to just before its end. */
async function select(run: RunQuery, set: ServiceSet, selector: string, { from, to }: Span): Promise<Probes> {
  const probes: Probes = new Map();
  const promql = `${selector}[${formatDuration(to - from)}]`;
  await run(promql, (client) =>
    client.rawSamples(promql, (to - 1) / SECOND, (series) => addSeries(probes, set, series)),
  );
  return probes;
}

/** Puts what matters of older samples in front: the last two states of each probe, and its counters. */
function prepend(probes: Probes, older: Probes): void {
  for (const [key, { identity, states, counters }] of older) {
    const probe = probes.get(key) ?? { identity, states: NO_SAMPLES, counters: {}, gauges: {} };
    probes.set(key, probe);
    const lastTwo = filter(states, (index) => index >= states.times.length - 2);
    if (lastTwo.times.length > 0) probe.states = concat(lastTwo, probe.states);
    for (const [outcome, samples] of Object.entries(counters)) {
      probe.counters[outcome] = concat(samples, probe.counters[outcome]);
    }
  }
}

/** Reads back beyond the margin: for twice a long `lookback`, and until each endpoint's usual interval is known. */
async function readLeadIn(
  run: RunQuery,
  set: ServiceSet,
  from: number,
  probes: Probes,
  only?: Identity[],
): Promise<Probes> {
  const { state, checkCounter } = SOURCES[set.source];
  const leadIn: Probes = new Map();
  const checkCount = (probe?: Probe): number =>
    checksOf(Object.values(probe?.counters ?? {})).filter((time) => time * SECOND <= from).length;
  const lacksChecks = ([key, { counters }]: [string, Probe]): boolean =>
    Object.keys(counters).length > 0 && checkCount(probes.get(key)) + checkCount(leadIn.get(key)) < CHECKS_NEEDED;

  let last = probes;
  for (let to = from - MARGIN, length = HOUR; ; to -= length, length = LONGEST_LEAD_IN_QUERY) {
    const mayHold = to > from - 2 * set.lookback;
    const lacking = to > from - CHECKS_REACH ? [...last].filter(lacksChecks).map(([, { identity }]) => identity) : [];
    if (!mayHold && lacking.length === 0) return leadIn;
    const selector = selectorFor(set, [mayHold ? state : undefined, checkCounter], mayHold ? only : lacking);
    last = await select(run, set, selector, { from: to - length, to });
    prepend(leadIn, last);
  }
}

/**
 * The probes of each service, with all state samples that bear on the span. The span's own come in one reply, so that
 * two replicas of Prometheus behind a load balancer cannot be mixed into an all-clear that neither has.
 */
export async function readServices(
  run: RunQuery,
  set: ServiceSet,
  { from, to }: Span,
  { gauges, only, leadIn = {} }: ReadOptions,
): Promise<ServiceProbes[]> {
  const { state, checkCounter } = SOURCES[set.source];
  const selector = selectorFor(set, [state, checkCounter, ...gauges], only);
  const probes = await select(run, set, selector, { from: from - MARGIN, to });
  if (leadIn.before !== from)
    Object.assign(leadIn, { probes: await readLeadIn(run, set, from, probes, only), before: from });
  prepend(probes, leadIn.probes as Probes);
  for (const probe of probes.values())
    probe.states = withStallsMarked(probe.states, Object.values(probe.counters), set.lookback);
  const services = [...groupBy(probes.values(), ({ identity }) => identity.key)];
  return services
    .filter(
      ([key, own]) =>
        own.some(({ states }) => states.times.length > 0) && (!only || only.some((one) => one.key === key)),
    )
    .map(([, own]) => own as ServiceProbes);
}
