// The queries for node_exporter, on Linux and the BSDs. Each has only the clauses that the lab's machines need.
import { groupBy } from '../../lib/group-by.ts';
import type { Sample } from '../../prometheus/series.ts';
import { findMachines, type Machine, type Machines, selectMachines, talliesOf } from '../counting/machines.ts';
import { cardPatterns, cardsAmong, ETHERNET, isNamed, PORTS } from '../counting/network-cards.ts';
import { belongsTo, CPU_MODES, MEMORY_SIZES } from '../counting/scrapes.ts';
import { once, type Selection, seriesOf } from '../counting/selection.ts';
import { tally } from '../counting/tally.ts';
import type { Lab } from '../lab.ts';
import { commonest, type FitVariant, type Variant } from '../recipe.ts';
import { WINDOWS_MACHINES } from './windows.ts';

export const NODE_EXPORTER = 'node_exporter';
const NO_LABELS_TO_TELL_APART = 'no label tells the machines apart; give each scrape target its own instance';

/** The parts that a total's query is made of. */
interface Parts {
  selection: Selection;
  /** Adds up the series of all machines, or of each machine where they cannot be added up. */
  total(series: string, ...labels: string[]): string;
}

/** Adds the label `nodename`. `topk` keeps the join valid in the minutes after a host has been renamed. */
function byHostName(series: string, by: string[]): string {
  const labels = by.join(', ');
  return `max by (nodename) (\n  (${series.replaceAll('\n', '\n  ')})\n  * on (${labels}) group_left (nodename) topk by (${labels}) (1, node_uname_info)\n)`;
}

/** The total over `chosen`, which are the counted machines that have its metrics, or else a badge for each of them. */
function totalOf(
  machines: Machines,
  chosen: Machine[],
  title: string,
  queryOf: (parts: Parts) => string,
): Variant | string | undefined {
  if (chosen.length === 0) return undefined;
  const selection = selectMachines(machines, chosen);
  if (!selection) return NO_LABELS_TO_TELL_APART;
  const sum = machines.addsUp ? 'sum' : `sum by (${selection.by.join(', ')}) `;
  const query = queryOf({ selection, total: (series, ...labels) => `${sum}(${once(selection, series, ...labels)})` });
  const { counts, leftOut } = talliesOf(machines, chosen);
  if (machines.addsUp) {
    return { source: NODE_EXPORTER, query, counts, leftOut: [...leftOut, tally(WINDOWS_MACHINES, 'Windows machine')] };
  }
  if (chosen.some(({ hostName }) => !hostName)) {
    return 'two scrape targets may be one machine, and node_uname_info, which would name each, is missing';
  }
  return {
    source: `${NODE_EXPORTER}. There is no total, because two scrape targets may be one machine, or a host and its container`,
    query: byHostName(query, selection.by),
    keys: { title: `{{labels.nodename}} ${title}`, each: 'nodename' },
    counts: [tally(chosen.length, 'machine', 'machines, each by itself, since two may be one')],
    leftOut,
  };
}

/** Fits a query that is no sum, so that it needs only the matchers. */
function overCountedMachines(variantOf: (selection: Pick<Selection, 'matchers'>) => Variant): FitVariant {
  return async (lab) => {
    const machines = await findMachines(lab);
    const selection = selectMachines(machines, machines.counted);
    return selection ? { ...variantOf(selection), ...talliesOf(machines, machines.counted) } : NO_LABELS_TO_TELL_APART;
  };
}

export const nodeOs = overCountedMachines((selection) =>
  commonest(NODE_EXPORTER, 'pretty_name', seriesOf(selection, 'node_os_info', 'pretty_name!=""')),
);

export const nodeUptime = overCountedMachines((selection) => ({
  source: NODE_EXPORTER,
  query: `time() - max(${seriesOf(selection, 'node_boot_time_seconds')})`,
}));

export const nodeCpu: FitVariant = async (lab) => {
  const [machines, modes] = await Promise.all([findMachines(lab), lab.query(CPU_MODES)]);
  const byMode = groupBy(modes, ({ labels }) => labels.mode);
  const having = (mode: string): Machine[] =>
    machines.counted.filter((machine) => byMode.get(mode)?.some((sample) => belongsTo(sample, machine)));
  const chosen = having('idle');
  // A core that waits for a disk is free for other work.
  const waits = having('iowait').length > 0;

  return totalOf(machines, chosen, 'CPU', ({ selection, total }) => {
    const time = (rate: string, ...matchers: string[]): string =>
      `${rate}(${seriesOf(selection, 'node_cpu_seconds_total', ...matchers)}[5m])`;
    if (having('user').length >= chosen.length) {
      // A ratio, because 1 - rate(idle) reads far too high until the series is five minutes old.
      const busy = time('rate', waits ? 'mode!~"idle|iowait"' : 'mode!="idle"');
      return `100 * ${total(busy, 'cpu', 'mode')}\n  / ${total(time('rate'), 'cpu', 'mode')}`;
    }
    // An allow-list has kept only the idle modes, so the idle time is held against the number of cores.
    const idle = total(time('irate', waits ? 'mode=~"idle|iowait"' : 'mode="idle"'), 'cpu', 'mode');
    return `100 * clamp_min(1 - ${idle}\n  / ${total(`${time('irate', 'mode="idle"')} >= bool 0`, 'cpu')}, 0)`;
  });
};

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
  const zfs = countsZfs ? ZFS_CACHES.filter((metrics) => metrics.every(has)) : [];
  return { rank, terms: [...terms, ...zfs.map(([size, least]) => `clamp_min(${size} - ${least}, 0)`)] };
}

async function metricsByMachine(lab: Lab, metrics: string[]): Promise<(machine: Machine, metric: string) => boolean> {
  const results = new Map<string, Sample[]>();
  await Promise.all(metrics.map(async (metric) => results.set(metric, await lab.query(metric))));
  return (machine, metric) => results.get(metric)?.some((sample) => belongsTo(sample, machine)) ?? false;
}

export const nodeMemory: FitVariant = async (lab) => {
  const machines = await findMachines(lab);
  if (machines.counted.length === 0) return undefined;
  const has = await metricsByMachine(lab, [...MEMORY_SIZES, ...AVAILABLE_MEMORY.flat(), ...ZFS_CACHES.flat()]);
  // A container sees its host's ZFS cache, which is no part of its own memory.
  const countsZfs = machines.counted.every(({ kind }) => kind !== 'container');
  const readings = machines.counted.flatMap((machine) => {
    const size = MEMORY_SIZES.find((metric) => has(machine, metric));
    const available = availableMemory((metric) => has(machine, metric), countsZfs);
    return size && available ? [{ machine, size, ...available }] : [];
  });
  // `or` takes the first sum that a machine has all the terms of, so the longer sums must come first.
  readings.sort((left, right) => left.rank - right.rank || right.terms.length - left.terms.length);

  return totalOf(
    machines,
    readings.map(({ machine }) => machine),
    'memory',
    ({ selection, total }) => {
      const anyOf = (sums: string[][]): string => {
        const texts = sums.map(([first, ...rest]) => [seriesOf(selection, first as string), ...rest].join(' + '));
        return total([...new Set(texts)].join('\n    or '));
      };
      return `100 - 100 * ${anyOf(readings.map(({ terms }) => terms))}\n  / ${anyOf(readings.map(({ size }) => [size]))}`;
    },
  );
};

export const nodeNetwork: FitVariant = async (lab) => {
  const machines = await findMachines(lab);
  const senders = await lab.query('count without (device) (node_network_transmit_bytes_total)');
  const chosen = machines.counted.filter(
    (machine) => cardsAmong(machine.networkDevices).length > 0 && senders.some((sample) => belongsTo(sample, machine)),
  );
  const having = (some: Machine[], pattern: string): Machine[] =>
    some.filter(({ networkDevices }) => networkDevices.some((device) => isNamed(device, pattern)));
  const withPorts = having(chosen, PORTS);
  const switches = having(withPorts, ETHERNET);
  const patterns = cardPatterns(chosen.flatMap(({ networkDevices }) => networkDevices));
  if (switches.length === 0 && withPorts.length > 0) patterns.push(PORTS);

  return totalOf(machines, chosen, 'network', ({ selection, total }) => {
    const traffic = (way: string): string => {
      const counters = (pattern: string): string =>
        seriesOf(selection, `node_network_${way}_bytes_total`, `device=~"${pattern}"`);
      const cards = `rate(${counters(patterns.join('|'))}[5m])`;
      if (switches.length === 0 || switches.length === withPorts.length) return total(cards, 'device');
      const ports = `rate(${counters(PORTS)}[5m]) unless on (${selection.by.join(', ')}) ${counters(ETHERNET)}`;
      return total(`${cards}\n    or ${ports}`, 'device');
    };
    return `${traffic('receive')}\n  + ${traffic('transmit')}`;
  });
};

const WRITABLE_ROOT = '{mountpoint="/", fstype!~"overlay|squashfs|erofs|rootfs|tmpfs"}';
/** Where `/` is an image, as on Talos or in a container, the disk is mounted at one of these. */
const OTHER_ROOTS = '{mountpoint=~"/var|/host|/rootfs|/etc/hostname"}';

/** A disk is each machine's own, so guests have a badge too. */
export const nodeDisks: FitVariant = async (lab) => {
  const machines = await findMachines(lab);
  const by = selectMachines(machines, machines.all)?.by ?? ['instance'];
  const [root, otherRoot] = [WRITABLE_ROOT, OTHER_ROOTS].map((matchers) => `node_filesystem_size_bytes${matchers}`);
  const otherRoots = `on (${by.join(', ')}) ${otherRoot}`;
  const needsOtherRoots = await lab.has(`${otherRoot} unless on (${by.join(', ')}) ${root}`);
  const size = needsOtherRoots ? `(${root}\n    or ${otherRoots})\n ` : root;
  const fullness = `100 * (${size} - node_filesystem_free_bytes)\n  / (node_filesystem_size_bytes - node_filesystem_free_bytes + node_filesystem_avail_bytes)`;

  if (await lab.has('node_uname_info')) return { source: NODE_EXPORTER, query: byHostName(fullness, by) };
  if (await lab.has('node_filesystem_size_bytes{node!=""}')) {
    return {
      source: NODE_EXPORTER,
      query: `max by (node) (${fullness})`,
      keys: { title: '{{labels.node}} disk', each: 'node' },
    };
  }
  // `instance` would publish addresses.
  return { source: NODE_EXPORTER, query: `max(${fullness})`, keys: { title: 'Fullest disk', each: undefined } };
};
