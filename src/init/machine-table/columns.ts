// The columns of `init --machines`, and the PromQL that each exporter has for them.
import { UniqueNames } from '../../status/services/ids.ts';
import { findMachines, type Machine, selectMachines, shortName } from '../counting/machines.ts';
import { MEMORY_SIZES } from '../counting/scrapes.ts';
import { matcher, once, type Selection, seriesOf } from '../counting/selection.ts';
import type { Lab } from '../lab.ts';
import { type FitVariant, percentage, type Recipe } from '../recipe.ts';
import { cpuOf } from '../recipes/node-exporter/cpu.ts';
import { memoryOf } from '../recipes/node-exporter/memory.ts';
import { type Measure, NODE_EXPORTER } from '../recipes/node-exporter/totals.ts';
import { PVE_EXPORTER, selectProxmox } from '../recipes/proxmox.ts';
import { inRows, nameRows, ROW_LABEL } from './rows.ts';

const COLUMNS = {
  model: { about: 'model', keys: { title: 'Model', icon: 'mdi:server', label: 'model' } },
  os: { about: 'operating system', keys: { title: 'OS', icon: 'si:linux', label: 'pretty_name' } },
  cores: { about: 'cores, with each thread counted as one', keys: { title: 'Cores', icon: 'mdi:cpu-64-bit' } },
  memory: { about: 'memory', keys: { title: 'Memory', icon: 'mdi:memory', unit: 'bytes' } },
  cpu: { about: 'share of busy cores', keys: { title: 'CPU', icon: 'mdi:speedometer', ...percentage(60, 85) } },
  used: { about: 'share of memory in use', keys: { title: 'Memory used', icon: 'mdi:memory', ...percentage(75, 90) } },
  uptime: { about: 'time since it started', keys: { title: 'Uptime', icon: 'mdi:clock-outline', unit: 'seconds' } },
};

type Column = keyof typeof COLUMNS;
type Queries = Partial<Record<Column, string>>;

/** What makers leave in a field that they do not fill in. */
const NO_MODEL =
  '(?i)|to be filled.*|system product name|default string|not specified|not applicable|none|o\\\\.e\\\\.m\\\\.';
/** Where a machine's model stands, best first. Lenovo's product name is an order number. */
const MODEL_FIELDS = [
  ['product_version', 'product_version=~"(Think|Idea).*"'],
  ['product_name', `product_name!~"${NO_MODEL}"`],
  ['board_name', `board_name!~"${NO_MODEL}"`],
] as const;
/** The first word of a host name. It matches no IP address. */
const HOST_NAME = '([A-Za-z][\\\\w-]*)([.:].*)?';

async function thosePresent(lab: Lab, series: string[], joiner = ' or '): Promise<string> {
  const isPresent = await Promise.all(series.map((one) => lab.has(one)));
  return series.filter((_, index) => isPresent[index]).join(joiner);
}

/** Machines are named by node_uname_info. Where an allow-list has dropped that, a scrape job's label may do. */
function hostNames(all: Machine[], selection: Selection): string {
  const by = selection.by.join(', ');
  const fromUname = `topk by (${by}) (1, ${seriesOf(selection, 'node_uname_info')})`;
  const unnamed = all.filter(({ hostName }) => !hostName);
  if (unnamed.length === 0) return fromUname;
  const label = unnamed.every(({ labels }) => labels.node) ? 'node' : 'instance';
  const targets = `group by (${by}, ${label}) (${seriesOf(selection, 'node_cpu_seconds_total', `${label}=~"${HOST_NAME}"`)})`;
  return `${fromUname}\n    or on (${by}) topk by (${by}) (1, label_replace(${targets}, "${ROW_LABEL}", "$1", "${label}", "${HOST_NAME}"))`;
}

async function nodeQueries(lab: Lab, taken: UniqueNames): Promise<Queries> {
  const machines = await findMachines(lab);
  const { all } = machines;
  const selection = all.length > 0 && selectMachines(machines, all);
  if (!selection) return {};
  const by = selection.by.join(', ');
  const rows = await nameRows(
    lab,
    all.map(({ labels }) => labels),
    selection.by,
    hostNames(all, selection),
    taken,
  );
  const own = (metric: string, ...more: string[]): string => seriesOf(selection, metric, ...more);
  const newest = (series: string): string => `topk by (${by}) (1, ${series})`;

  // A container reports its host's model, boot time and ZFS cache.
  const containers = all.filter(({ kind }) => kind === 'container');
  const ofContainers = containers.length > 0 ? selectMachines(machines, containers) : undefined;
  const notContainers = ofContainers ? `\n  unless on (${by}) ${seriesOf(ofContainers, 'node_boot_time_seconds')}` : '';
  const forEach = ({ chosen, query }: Measure, { matchers }: Selection): string[] => {
    const total = (series: string, ...labels: string[]): string =>
      `sum by (${by}) (${once(selection, series, ...labels)})`;
    return chosen.length > 0 ? [query({ selection: { ...selection, matchers }, total })] : [];
  };
  const used = [
    ...(ofContainers ? forEach(await memoryOf(lab, containers), ofContainers) : []),
    ...forEach(
      await memoryOf(
        lab,
        all.filter((one) => !containers.includes(one)),
      ),
      selection,
    ),
  ];
  const models = MODEL_FIELDS.map(
    ([field, isFilled]) => `label_replace(${own('node_dmi_info', isFilled)}, "model", "$1", "${field}", "(.*)")`,
  );
  const model = await thosePresent(lab, models, `\n  or on (${by}) `);
  const memory = await thosePresent(
    lab,
    MEMORY_SIZES.map((metric) => own(metric)),
  );
  const series: Queries = {
    model: model && `${newest(model)}${notContainers}`,
    os: newest(own('node_os_info', 'pretty_name!=""')),
    cores: `count by (${by}) (${once(selection, own('node_cpu_seconds_total', 'mode="idle"'), 'cpu')})`,
    memory,
    cpu: forEach(await cpuOf(lab, all), selection).join(),
    used: used.join('\nor '),
    uptime: `time() - ${own('node_boot_time_seconds')}${notContainers}`,
  };
  const shown: Queries = { model: 'model', os: 'pretty_name' };
  const pairs = Object.entries(series).filter(([, query]) => query);
  return Object.fromEntries(pairs.map(([column, query]) => [column, inRows(query, rows, shown[column as Column])]));
}

/** Proxmox's nodes and running guests, but for those that node_exporter tells of. */
async function proxmoxQueries(lab: Lab, taken: UniqueNames): Promise<Queries> {
  const { selection } = (await selectProxmox(lab)) ?? {};
  if (!selection) return {};
  const by = [...selection.by, 'id'];
  const namesOf = (from: Pick<Selection, 'matchers'>): string => {
    const running = `${seriesOf(from, 'pve_up', 'id=~"(node|qemu|lxc)/.*"')} == 1`;
    const guests = `label_replace(${seriesOf(from, 'pve_guest_info')} and on (${by.join(', ')}) ${running}, "${ROW_LABEL}", "$1", "name", "(.*)")`;
    const others = `label_replace(${running}, "${ROW_LABEL}", "$1", "id", "(?:node/)?(.*)")`;
    return `topk by (${by.join(', ')}) (1, ${guests}\n    or on (${by.join(', ')}) ${others})`;
  };
  const scraped = (await findMachines(lab)).all.map(({ hostName = '' }) => shortName(hostName));
  const resources = (await lab.query(namesOf(selection))).map(({ labels }) => labels);
  const known = resources.filter((labels) => scraped.includes(shortName(labels[ROW_LABEL] ?? '')));
  if (known.length === resources.length) return {};
  const knownIds =
    known.length > 0
      ? [
          matcher(
            'id',
            known.map(({ id }) => id as string),
            '!',
          ),
        ]
      : [];
  const usual = namesOf({ matchers: [...selection.matchers, ...knownIds] });
  const rows = await nameRows(
    lab,
    resources.filter((labels) => !known.includes(labels)),
    by,
    usual,
    taken,
  );
  const column = (metric: string, rest = ''): string => inRows(seriesOf(selection, metric) + rest, rows);
  return {
    cores: column('pve_cpu_usage_limit'),
    memory: column('pve_memory_size_bytes'),
    cpu: column('pve_cpu_usage_ratio', ' * 100'),
    used: column('pve_memory_usage_bytes', ' * 100 / pve_memory_size_bytes'),
    uptime: column('pve_uptime_seconds'),
  };
}

function variantFor(column: Column): FitVariant {
  return async (lab) => {
    const taken = new UniqueNames(' ');
    const queries = {
      [NODE_EXPORTER]: (await nodeQueries(lab, taken))[column],
      [PVE_EXPORTER]: (await proxmoxQueries(lab, taken))[column],
    };
    const found = Object.entries(queries).filter(([, query]) => query);
    if (found.length === 0) return undefined;
    const query = found.map(([, one]) => one).join(`\nor on (${ROW_LABEL}) `);
    return { source: found.map(([source]) => source).join(' and '), query };
  };
}

/** A family for each column. Those that no machine has a value for are skipped, as any recipe is. */
export const MACHINE_COLUMNS: Recipe[] = Object.entries(COLUMNS).map(([column, { about, keys }]) => ({
  name: `machine-${column}`,
  about: `Each machine's ${about}.`,
  keys: { ...keys, each: ROW_LABEL },
  needs: { exporter: NODE_EXPORTER, metrics: [], otherwise: 'no machine has it' },
  variants: [variantFor(column as Column)],
}));
