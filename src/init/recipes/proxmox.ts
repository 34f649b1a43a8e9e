import { groupBy } from '../../lib/group-by.ts';
import { type Labels, labelsKey, type Sample } from '../../prometheus/series.ts';
import { withoutLabels } from '../counting/scrapes.ts';
import { once, type Selection, select, seriesOf } from '../counting/selection.ts';
import { tally } from '../counting/tally.ts';
import type { Lab } from '../lab.ts';
import { commonest, type FitVariant, type Recipe, type Variant } from '../recipe.ts';

export const PVE_EXPORTER = 'prometheus-pve-exporter';
const NODES = 'id=~"node/.*"';
const GUESTS = 'id=~"(qemu|lxc)/.*"';

/** One series for each node and guest, with its memory or its cores as the value where those are scraped. */
const RESOURCES = ['pve_memory_size_bytes', 'pve_cpu_usage_limit', '0 * pve_up']
  .map((series) => `${series}{id=~"(node|qemu|lxc)/.*"}`)
  .join(' or ');

/** What one scrape target reports. Two with the same `contents` report the same cluster or host. */
function scrapeOf(resources: Sample[]): { labels: Labels; nodes: string[]; contents: string } {
  const nodes = resources.map(({ labels }) => labels.id ?? '').filter((id) => id.startsWith('node/'));
  // Single hosts are often all named pve, so their sizes and guests are compared too.
  const contents = nodes.length > 1 ? nodes : resources.map(({ labels, value }) => `${labels.id} ${value}`);
  return { labels: withoutLabels(resources[0]?.labels ?? {}, 'id'), nodes, contents: contents.toSorted().join() };
}

/** Each node of a Proxmox cluster reports the whole cluster, but two separate hosts can both have a `qemu/100`. */
export async function selectProxmox(lab: Lab): Promise<{ selection: Selection; nodeCount: number } | undefined> {
  const byTarget = groupBy(await lab.query(RESOURCES), ({ labels }) => labelsKey(withoutLabels(labels, 'id')));
  const clusters = [...groupBy([...byTarget.values()].map(scrapeOf), ({ contents }) => contents).values()];
  const counted = clusters.map((copies) => copies.map(({ labels }) => labels));
  const selection = select({ counted, leftOut: [], usualLabels: [[], ['instance']], countsNewcomers: true });
  if (!selection || clusters.length === 0) return undefined;
  return { selection, nodeCount: clusters.flatMap(([first]) => first?.nodes ?? []).length };
}

function overProxmox(queryOf: (selection: Selection) => string): FitVariant {
  return async (lab) => {
    const found = await selectProxmox(lab);
    return (
      found && {
        source: PVE_EXPORTER,
        query: queryOf(found.selection),
        counts: [tally(found.nodeCount, 'Proxmox node')],
      }
    );
  };
}

function total(selection: Selection, metric: string, matcher: string, factor = ''): string {
  return `sum(${once(selection, seriesOf(selection, metric, matcher) + factor, 'id')})`;
}

export const proxmoxCpu = overProxmox((selection) => {
  const busyCores = total(selection, 'pve_cpu_usage_ratio', NODES, ' * pve_cpu_usage_limit');
  return `100 * ${busyCores}\n  / ${total(selection, 'pve_cpu_usage_limit', NODES, ' and pve_cpu_usage_ratio')}`;
});

// A node that is offline may still report its size.
export const proxmoxMemory = overProxmox((selection) => {
  const used = total(selection, 'pve_memory_usage_bytes', NODES);
  return `100 * ${used}\n  / ${total(selection, 'pve_memory_size_bytes', NODES, ' and pve_memory_usage_bytes > 0')}`;
});

export const proxmoxUptime = overProxmox(() => `min(pve_uptime_seconds{${NODES}} > 0)`);

export const proxmoxDisks: Variant = {
  source: PVE_EXPORTER,
  query: `max by (node) (label_replace(\n  100 * pve_disk_usage_bytes{${NODES}} / pve_disk_size_bytes,\n  "node", "$1", "id", "node/(.*)"\n))`,
  keys: { title: '{{labels.node}} disk', each: 'node' },
};

export const PROXMOX: Recipe[] = [
  {
    name: 'proxmox',
    about: 'The version of Proxmox VE.',
    needs: { exporter: PVE_EXPORTER, metrics: ['pve_version_info'], flag: '--collector.version' },
    keys: { title: 'Proxmox', icon: 'si:proxmox', color: 'blue' },
    variants: [commonest(PVE_EXPORTER, 'version', 'pve_version_info')],
  },
  {
    name: 'guests',
    about: 'Virtual machines and containers that are running on Proxmox.',
    needs: {
      exporter: PVE_EXPORTER,
      metrics: ['pve_up'],
      flag: '--collector.status',
      otherwise: 'there are no guests',
    },
    keys: { title: 'Guests', icon: 'mdi:monitor-multiple', color: 'green' },
    variants: [overProxmox((selection) => total(selection, 'pve_up', GUESTS))],
  },
];
