// Builds labs from parts whose true totals are known. Each badge must give the true value, or not be written.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { sum } from '../../src/lib/numbers.ts';
import { at, discoverLab, GIB, gauges, host, kubeNode, oneAfterAnother, without } from '../init/support/parts.ts';
import { gauge } from '../support/setups.ts';

const LAB_COUNT = 60;
const RECIPES = ['cpu', 'memory', 'network', 'power'];

/** The labels of a scrape target, from the machine's name and its number. */
const NAMINGS = {
  'by name': (name) => at(name),
  'by address': (_, number) => at(`10.0.0.${number}`),
  'as a pod': (name, number) => ({ ...at(`10.42.0.${number}`), node: name, pod: `exporter-${number}` }),
  'by node alone': (name) => ({ job: 'node', node: name }),
  'with a job each': (name) => at('localhost', name),
};

const figures = {
  busy: fc.integer({ min: 1, max: 60 }).map((percent) => percent / 100),
  iowait: fc.constantFrom(0, 0.3),
  used: fc.integer({ min: 1, max: 50 }).map((percent) => percent / 100),
  traffic: fc.integer({ min: 1, max: 1000 }),
  scrapedAgain: fc.constantFrom('no', 'no', 'by another job', 'under another address'),
  lacks: fc.constantFrom(undefined, undefined, undefined, undefined, 'cpu', 'memory', 'network'),
  isNode: fc.boolean(),
};
const guest = fc.record({ ...figures, kind: fc.constantFrom('virtual', 'container'), size: fc.constantFrom(2, 4, 8) });
const physical = fc.record({
  ...figures,
  size: fc.constantFrom(16, 32, 64),
  system: fc.constantFrom('linux', 'zfs', 'old kernel', 'freebsd'),
  cards: fc.constantFrom(
    ['eth0', 'docker0'],
    ['eno1', 'vmbr0', 'eno1.20'],
    ['igb0', 'igb0_vlan2', 'enc0'],
    ['eth0', 'lan1'],
  ),
  watts: fc.constantFrom(undefined, 45, 120, 0xffffffff / 1000),
  guests: fc.array(guest, { maxLength: 2 }),
  bootsWithTheFirst: fc.constantFrom(false, false, false, true),
});
const lab = fc.record({
  hosts: fc.array(physical, { minLength: 1, maxLength: 3 }),
  hasCluster: fc.boolean(),
  naming: fc.constantFrom(...Object.keys(NAMINGS)),
  replicas: fc.constantFrom([{}], [{}], [{ replica: 'a' }, { replica: 'b' }]),
});

function memoryOf({ size, used, system }) {
  const free = size * (1 - used);
  if (system === 'freebsd') return { size, free: free / 4, inactive: (free * 3) / 4 };
  if (system === 'old kernel') return { MemTotal: size, MemFree: free / 2, Buffers: free / 4, Cached: free / 4 };
  return { MemTotal: size, MemAvailable: system === 'zfs' ? free - 4 : free };
}

function machinesOf({ hosts, hasCluster }) {
  return hosts.flatMap((own, index) => {
    const boot = 1.7e9 + (own.bootsWithTheFirst ? 0 : index * 1000);
    const name = `host${index}`;
    const guests = own.guests.map((one, number) => {
      const isVirtual = one.kind === 'virtual';
      const traits = isVirtual
        ? { boot: boot + 100 * index + 10 * (number + 1), vendor: 'QEMU', cards: ['ens18'] }
        : { boot, cards: ['eth0'], watts: own.watts, isNode: false };
      return { ...one, ...traits, name: `${name}-guest${number}` };
    });
    const cards = guests.length > 0 && own.isNode ? [...new Set([...own.cards, 'vmbr0'])] : own.cards;
    return [{ ...own, kind: 'physical', cards, name, boot, root: '/dev/sda1' }, ...guests].map((machine) => ({
      ...machine,
      isNode: hasCluster && machine.isNode,
    }));
  });
}

function historyOf({ machines, replicas, naming }) {
  return machines.flatMap((machine, number) => {
    const { name, busy, iowait, cards, traffic, scrapedAgain, lacks, watts } = machine;
    const first = NAMINGS[naming](name, number);
    const again = {
      'by another job': [{ ...first, job: `${first.job}-again` }],
      'under another address': [at(`${name}.lan`, 'again')],
    };
    const targets = [first, ...(again[scrapedAgain] ?? [])].flatMap((one) =>
      replicas.map((more) => ({ ...one, ...more })),
    );
    const history = targets.flatMap((target) => [
      ...host(name, {
        ...machine,
        target,
        memory: memoryOf(machine),
        modes: { user: busy, iowait, idle: 1 - busy - iowait },
        cards: Object.fromEntries(cards.map((device) => [device, traffic])),
      }),
      ...(machine.system === 'zfs' ? gauges('node_zfs_arc_', target, { size: 5 * GIB, c_min: GIB }) : []),
      ...(watts ? [gauge('node_hwmon_power_average_watt', { ...target, chip: 'power_meter' }, watts)] : []),
    ]);
    const dropped = {
      cpu: /^node_cpu/,
      memory: /^node_memory_(MemAv|MemFree|free)/,
      network: /^node_network_transmit/,
    };
    return [...(lacks ? without(dropped[lacks], history) : history), ...(machine.isNode ? kubeNode(name) : [])];
  });
}

function trueValue(recipe, machines) {
  const total = (of) => sum(machines.map(of));
  if (recipe === 'cpu') return (100 * total(({ busy }) => busy)) / machines.length;
  if (recipe === 'memory') return (100 * total(({ used, size }) => used * size)) / total(({ size }) => size);
  if (recipe === 'network') return 2 * total(({ traffic }) => traffic);
  return total(({ kind, watts }) => (kind === 'physical' && watts < 1000 ? watts : 0));
}

test('each total is true or not written, on random labs', async () => {
  const labs = fc.sample(lab, { seed: 19, numRuns: LAB_COUNT }).map((one) => ({ ...one, machines: machinesOf(one) }));
  const prometheus = await startPrometheus({
    history: oneAfterAnother(labs.map(historyOf)),
  });
  let totals = 0;
  for (const [index, { machines }] of labs.entries()) {
    const { lab, outcomes } = await discoverLab(prometheus.url, index);
    const nodes = machines.filter(({ isNode }) => isNode);
    const hasHypervisor = nodes.length === 0 || nodes.some(({ cards }) => cards.includes('vmbr0'));
    const counted = (nodes.length > 0 ? nodes : machines).filter(({ kind }) => !hasHypervisor || kind === 'physical');
    for (const recipe of RECIPES) {
      const { variant } = outcomes[recipe];
      if (!variant) continue;
      for (const { labels, value } of await lab.query(variant.query)) {
        const chosen = recipe === 'power' ? machines : counted.filter(({ lacks }) => lacks !== recipe);
        const own = labels.nodename ? machines.filter(({ name }) => name === labels.nodename) : chosen;
        expect(value, `${variant.query}\n${JSON.stringify(machines)}`).toBeCloseTo(trueValue(recipe, own), 3);
        if (!labels.nodename) totals++;
      }
    }
  }
  // Writing nothing would pass too.
  expect(totals).toBeGreaterThan(0.75 * LAB_COUNT * RECIPES.length);
  await prometheus.stop();
});
