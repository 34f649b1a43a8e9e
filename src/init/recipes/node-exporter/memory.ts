import type { Sample } from '../../../prometheus/series.ts';
import { findMachines, type Machine } from '../../counting/machines.ts';
import { belongsTo, MEMORY_SIZES } from '../../counting/scrapes.ts';
import { seriesOf } from '../../counting/selection.ts';
import type { Lab } from '../../lab.ts';
import type { FitVariant } from '../../recipe.ts';
import { type Measure, totalOf } from './totals.ts';

/** What is available to programs, best first: a metric, and those that are added where a machine has them. */
const AVAILABLE_MEMORY = [
  ['node_memory_MemAvailable_bytes'],
  [
    'node_memory_MemFree_bytes',
    'node_memory_Buffers_bytes',
    'node_memory_Cached_bytes',
    'node_memory_SReclaimable_bytes',
  ],
  ['node_memory_free_bytes', 'node_memory_inactive_bytes', 'node_memory_cache_bytes'],
] as const;
/** ZFS gives its cache back down to a minimum, but the kernel counts it as used. These are for Linux and FreeBSD. */
const ZFS_CACHES = [
  ['node_zfs_arc_size', 'node_zfs_arc_c_min'],
  ['node_zfs_arcstats_size_bytes', 'node_zfs_arcstats_c_min_bytes'],
] as const;

/** The terms that add up to a machine's available memory. `rank` is lower for the better metric. */
function availableMemory(
  has: (metric: string) => boolean,
  countsZfs: boolean,
): { rank: number; terms: string[] } | undefined {
  const rank = AVAILABLE_MEMORY.findIndex(([first]) => has(first));
  const terms = AVAILABLE_MEMORY[rank]?.filter(has);
  // Free memory without the page cache would make any Linux machine look full.
  if (!terms || (terms[0] === 'node_memory_MemFree_bytes' && !has('node_memory_Cached_bytes'))) return undefined;
  // The minimum is a thirty-second of the memory by default, so little is lost where an allow-list has dropped it.
  const zfs = ZFS_CACHES.filter(([size]) => countsZfs && has(size)).map(([size, least]) =>
    has(least) ? `clamp_min(${size} - ${least}, 0)` : size,
  );
  return { rank, terms: [...terms, ...zfs] };
}

async function metricsByMachine(lab: Lab, metrics: string[]): Promise<(machine: Machine, metric: string) => boolean> {
  const results = new Map<string, Sample[]>();
  await Promise.all(metrics.map(async (metric) => results.set(metric, await lab.query(metric))));
  return (machine, metric) => results.get(metric)?.some((sample) => belongsTo(sample, machine)) ?? false;
}

/** The share of their memory that is in use, for those of the machines that have the metrics. */
export async function memoryOf(lab: Lab, machines: Machine[]): Promise<Measure> {
  const has = await metricsByMachine(lab, [...MEMORY_SIZES, ...AVAILABLE_MEMORY.flat(), ...ZFS_CACHES.flat()]);
  // A container sees its host's ZFS cache, which is no part of its own memory.
  const countsZfs = machines.every(({ kind }) => kind !== 'container');
  const readings = machines.flatMap((machine) => {
    const size = MEMORY_SIZES.find((metric) => has(machine, metric));
    const available = availableMemory((metric) => has(machine, metric), countsZfs);
    return size && available ? [{ machine, size, ...available }] : [];
  });
  // `or` takes the first sum that a machine has all the terms of, so the longer sums must come first.
  readings.sort((left, right) => left.rank - right.rank || right.terms.join().length - left.terms.join().length);

  const query: Measure['query'] = ({ selection, total }) => {
    const anyOf = (sums: string[][]): string => {
      const texts = sums.map(([first, ...rest]) => [seriesOf(selection, first as string), ...rest].join(' + '));
      return total([...new Set(texts)].join('\n    or '));
    };
    return `100 - 100 * ${anyOf(readings.map(({ terms }) => terms))}\n  / ${anyOf(readings.map(({ size }) => [size]))}`;
  };
  return { chosen: readings.map(({ machine }) => machine), query };
}

export const nodeMemory: FitVariant = async (lab) => {
  const machines = await findMachines(lab);
  if (machines.counted.length === 0) return undefined;
  const { chosen, query } = await memoryOf(lab, machines.counted);
  return totalOf(machines, chosen, 'memory', query);
};
