// The rule for which power meters a total counts: those of one kind, each once, and no impossible reading.
import { labelsKey, type Sample } from '../../prometheus/series.ts';
import type { Lab } from '../lab.ts';
import { findMachines } from './machines.ts';
import { belongsTo, withoutLabels } from './scrapes.ts';
import { groupSame, keyOf, once, select, seriesOf } from './selection.ts';

/** No home lab draws this much. Meters report a fault as 65,535 W or 4,294,967 W. */
const IMPOSSIBLE_WATTS = 30_000;
/** Two readings of one meter agree this well when they are averaged over a quarter of an hour. */
const SAME_READING_RATIO = 1.02;

/** A metric, and what it is multiplied by to give watts. */
type Reading = [metric: string, factor?: string];

export interface MeterKind {
  source: string;
  noun: string;
  nouns?: string;
  /** Ways to get watts, best first. */
  readings: Reading[];
  /** Such a meter may give an error code at any time, so its query always has the filter against that. */
  reportsFaultsAsWatts?: boolean;
  /** Matchers that pick these meters out of the metric. */
  matcher?: string;
  /** Labels that name a meter within one exporter. */
  names: string[];
  /**
   * Where the exporter runs. One that is `remote` may read the same meter as another does. One `on the machine` is
   * node_exporter, whose guests see their host's meters. Otherwise `instance` is the meter's own address.
   */
  exporter?: 'remote' | 'on the machine';
}

export interface Meters {
  /** PromQL for their sum, in watts. */
  query: string;
  count: number;
  /** How many series were left out for an impossible reading. */
  faults: number;
}

function isPossible({ value }: Sample): boolean {
  return value > 0 && value < IMPOSSIBLE_WATTS;
}

function wattsOf([metric, factor]: Reading, matchers: string[]): string {
  return seriesOf({ matchers }, metric) + (factor ? ` * ${factor}` : '');
}

function hasSameAddress(left: Sample, right: Sample): boolean {
  const address = ['cluster', 'instance', 'node', 'server'];
  return keyOf(left.labels, address) === keyOf(right.labels, address);
}

/** The series of each meter. Those that a guest sees of its host's meters are in no group. */
async function groupMeters(lab: Lab, kind: MeterKind, samples: Sample[], watts: string): Promise<Sample[][]> {
  const group = (some: Sample[], isSamePlace: (left: Sample, right: Sample) => boolean): Sample[][] =>
    groupSame(
      some,
      (left, right) => keyOf(left.labels, kind.names) === keyOf(right.labels, kind.names) && isSamePlace(left, right),
    );

  if (kind.exporter === 'on the machine') {
    const { all } = await findMachines(lab);
    const machineOf = new Map(
      samples.map((one) => [one, all.find(({ scrapes }) => scrapes.some((scrape) => belongsTo(one, scrape)))]),
    );
    const own = samples.filter((one) => machineOf.get(one)?.kind !== 'container');
    return group(own, (left, right) =>
      machineOf.get(left) ? machineOf.get(left) === machineOf.get(right) : hasSameAddress(left, right),
    );
  }
  if (samples.length === 1) return [samples];

  const averages = await lab.query(`avg_over_time((${watts})[15m:1m])`);
  const averageByLabels = new Map(averages.map(({ labels, value }) => [labelsKey(withoutLabels(labels)), value]));
  const averageOf = ({ labels, value }: Sample): number => averageByLabels.get(labelsKey(labels)) ?? value;
  return group(samples, (left, right) => {
    const ratio = averageOf(left) / averageOf(right);
    const readsSame = Math.max(ratio, 1 / ratio) < SAME_READING_RATIO;
    const hasSameJob = left.labels.job === right.labels.job;
    // One exporter can read several meters through a job for each, and one job does not list a meter twice.
    return kind.exporter === 'remote'
      ? readsSame || (hasSameJob && hasSameAddress(left, right))
      : hasSameAddress(left, right) || (readsSame && !hasSameJob);
  });
}

/** Undefined where the lab has no such meter with a possible reading. */
export async function findMeters(lab: Lab, kind: MeterKind): Promise<Meters | undefined> {
  const ownMatchers = kind.matcher ? [kind.matcher] : [];
  const possible = new Map<string, Sample>();
  const seen = new Set<string>();
  const used: { reading: Reading; filter: string }[] = [];
  for (const reading of kind.readings) {
    const samples = (await lab.query(wattsOf(reading, ownMatchers))).map((one) => ({
      ...one,
      labels: withoutLabels(one.labels),
    }));
    const added = samples.filter((one) => isPossible(one) && !possible.has(labelsKey(one.labels)));
    for (const one of samples) seen.add(labelsKey(one.labels));
    for (const one of added) possible.set(labelsKey(one.labels), one);
    const needsFilter = kind.reportsFaultsAsWatts || !samples.every(isPossible);
    if (added.length > 0) used.push({ reading, filter: needsFilter ? ` > 0 < ${IMPOSSIBLE_WATTS}` : '' });
  }
  if (used.length === 0) return undefined;

  const watts = (matchers: string[]): string =>
    used.map(({ reading, filter }) => wattsOf(reading, [...matchers, ...ownMatchers]) + filter).join('\n  or ');
  const samples = [...possible.values()];
  const meters = await groupMeters(lab, kind, samples, watts([]));
  const selection = select({
    counted: meters.map((copies) => copies.map(({ labels }) => labels)),
    leftOut: samples.filter((one) => !meters.flat().includes(one)).map(({ labels }) => labels),
    usualLabels: (kind.exporter === 'remote' ? [[], ['instance']] : [['instance'], ['node']]).map((by) => [
      ...by,
      ...kind.names,
    ]),
    countsNewcomers: true,
  });
  if (!selection || meters.length === 0) return undefined;
  return {
    query: `sum(${once(selection, watts(selection.matchers))})`,
    count: meters.length,
    faults: seen.size - possible.size,
  };
}
