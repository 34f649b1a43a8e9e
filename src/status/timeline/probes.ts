// Reads raw samples from Prometheus.
import { formatDuration, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import type { PrometheusClient } from '../../prometheus/client.ts';
import { labelsKey, type Series } from '../../prometheus/series.ts';
import type { ServiceSet } from '../service-set.ts';
import { type Identity, identify } from '../services/identity.ts';
import { SOURCES } from '../sources.ts';
import { type Samples, UP } from './from-samples.ts';
import { selectorFor } from './promql.ts';
import type { Span } from './spans.ts';
import { CHECKS_NEEDED, CHECKS_REACH, checksOf, withStallsMarked } from './stalls.ts';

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
}

/** By their labels. */
export type Probes = Map<string, Probe>;

/** What was read before one moment. A caller that asks from the same moment again passes it back in. */
export interface LeadIn {
  before?: number;
  probes?: Probes;
}

/** A span's query starts this much earlier. With the default `lookback`, nothing older can matter. */
const MARGIN = 10 * MINUTE;
const LONGEST_LEAD_IN_QUERY = 6 * HOUR;
const NO_SAMPLES: Samples = { times: [], values: [] };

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

/** Any value that the source does not define is down, such as the 0.9 that downsampling makes of a short outage. */
function statesOf({ times, values }: Samples, hasOtherStates = false): Samples {
  const states = new Uint8Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    if (value === UP || (hasOtherStates && (value === 2 || value === 3))) states[index] = value;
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

  const probe = probes.get(key) ?? { identity, states: NO_SAMPLES, counters: {}, gauges: {} };
  probes.set(key, probe);
  if (metric === source.state) probe.states = statesOf(samples, source.hasOtherStates);
  else if (metric === source.checkCounter) probe.counters[String(outcome === 'true')] = withoutRepeats(samples);
  else if (metric !== source.latency.metric) probe.gauges[metric] = withoutRepeats(samples);
  else probe.gauges[metric] = { times: new Uint32Array(samples.times), values: new Float32Array(samples.values) };
}

/** Adds the samples that a selector finds in the span, up to just before its end. */
async function select(run: RunQuery, set: ServiceSet, selector: string, span: Span, probes: Probes): Promise<Probes> {
  const promql = `${selector}[${formatDuration(span.to - span.from)}]`;
  const onSeries = (series: Series): void => addSeries(probes, set, series);
  await run(promql, (client) => client.rawSamples(promql, (span.to - 1) / SECOND, onSeries));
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

function stateMetrics({ source }: ServiceSet): string[] {
  const { state, checkCounter } = SOURCES[source];
  return checkCounter ? [state, checkCounter] : [state];
}

/** Reads back beyond the margin: for twice a long `lookback`, and until each endpoint's usual interval is known. */
async function readLeadIn(run: RunQuery, set: ServiceSet, from: number, probes: Probes): Promise<Probes> {
  const leadIn: Probes = new Map();
  const lacksChecks = (key: string): boolean => {
    const counters = { ...probes.get(key)?.counters };
    for (const [outcome, samples] of Object.entries(leadIn.get(key)?.counters ?? {})) {
      counters[outcome] = concat(samples, counters[outcome]);
    }
    const checks = checksOf(Object.values(counters));
    return checks.length > 0 && checks.filter((time) => time * SECOND <= from).length < CHECKS_NEEDED;
  };

  let last = probes;
  for (let to = from - MARGIN, length = HOUR; ; to -= length, length = LONGEST_LEAD_IN_QUERY) {
    const mayHold = to > from - 2 * set.lookback;
    const lacking = [...last].filter(([key]) => to > from - CHECKS_REACH && lacksChecks(key));
    if (!mayHold && lacking.length === 0) return leadIn;
    const names = lacking.map(([, { identity }]) => identity.labelValue);
    const selector = mayHold
      ? selectorFor(set, stateMetrics(set))
      : selectorFor(set, stateMetrics(set).slice(1), names);
    last = await select(run, set, selector, { from: to - length, to }, new Map());
    prepend(leadIn, last);
  }
}

/**
 * All state samples that bear on the span, and those of the given gauges. The span's own come in one reply, so that
 * two replicas of Prometheus behind a load balancer cannot be mixed into an all-clear that neither has.
 */
export async function readProbes(
  run: RunQuery,
  set: ServiceSet,
  { from, to }: Span,
  gauges: readonly string[],
  leadIn: LeadIn = {},
): Promise<Probes> {
  const selector = selectorFor(set, [...stateMetrics(set), ...gauges]);
  const probes = await select(run, set, selector, { from: from - MARGIN, to }, new Map());
  if (leadIn.before !== from) Object.assign(leadIn, { probes: await readLeadIn(run, set, from, probes), before: from });
  prepend(probes, leadIn.probes as Probes);
  for (const probe of probes.values()) {
    probe.states = withStallsMarked(probe.states, Object.values(probe.counters), set.lookback);
  }
  return probes;
}

/** Adds the samples of some gauges to the probes, for the services with these values of the name label. */
export async function readGauges(
  run: RunQuery,
  set: ServiceSet,
  { from, to }: Span,
  { gauges, names }: { gauges: readonly string[]; names: readonly string[] },
  probes: Probes,
): Promise<void> {
  await select(run, set, selectorFor(set, gauges, names), { from: from - MARGIN, to }, probes);
}
