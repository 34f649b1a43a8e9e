// Reads what node_exporter says about each of its scrape targets. `machines.ts` decides from that what to count.
import { type Labels, labelsKey, type Sample, toLabels } from '../../prometheus/series.ts';
import type { Lab } from '../lab.ts';

/** The metric for all memory on Linux, the BSDs and macOS. */
export const MEMORY_SIZES = ['node_memory_MemTotal_bytes', 'node_memory_size_bytes', 'node_memory_total_bytes'];
/** The rate of each CPU mode, without a series for every core. */
export const CPU_MODES = 'count without (cpu) (rate(node_cpu_seconds_total{mode=~"idle|iowait|user"}[5m]))';
/** Leaves out the devices of single containers and guests, of which there may be thousands. */
const DEVICES = 'node_network_receive_bytes_total{device!~"(veth|cali|tap|fw).*|lxc[0-9a-f]+"}';

/** One scrape target of node_exporter. An allow-list may have dropped any of these facts. */
export interface Scrape {
  /** The labels that Prometheus adds to each of its series. */
  labels: Labels;
  hostName?: string;
  bootTimeSeconds?: number;
  memoryBytes?: number;
  kernel?: string;
  /** The maker and model, from DMI. */
  hardware?: string;
  rootDevice?: string;
  /** Whether it has ever waited for a hypervisor. */
  hasStealTime?: boolean;
  networkDevices: string[];
}

export function withoutLabels(labels: Labels, ...names: string[]): Labels {
  return toLabels(Object.entries(labels).filter(([name]) => name !== '__name__' && !names.includes(name)));
}

export function belongsTo({ labels }: Sample, scrape: Scrape): boolean {
  for (const name in scrape.labels) if (scrape.labels[name] !== labels[name]) return false;
  return true;
}

export async function readScrapes(lab: Lab): Promise<Scrape[]> {
  const [memory, boots, modes, devices, roots, unames, boards, steals] = await Promise.all([
    lab.query(MEMORY_SIZES.join(' or ')),
    lab.query('node_boot_time_seconds'),
    lab.query(CPU_MODES),
    lab.query(DEVICES),
    lab.query('node_filesystem_size_bytes{mountpoint="/"}'),
    lab.query('node_uname_info'),
    lab.query('node_dmi_info'),
    lab.query('sum without (cpu, mode) (node_cpu_seconds_total{mode="steal"}) > 0'),
  ]);
  const scrapes = new Map<string, Scrape>();
  function scrapeOf(sample: Sample, ...ownLabels: string[]): Scrape {
    const labels = withoutLabels(sample.labels, ...ownLabels);
    const scrape = scrapes.get(labelsKey(labels)) ?? { labels, networkDevices: [] };
    scrapes.set(labelsKey(labels), scrape);
    return scrape;
  }

  for (const sample of memory) scrapeOf(sample).memoryBytes = sample.value;
  for (const sample of boots) scrapeOf(sample).bootTimeSeconds = sample.value;
  for (const sample of devices) scrapeOf(sample, 'device', 'ifalias').networkDevices.push(sample.labels.device ?? '');
  // A rate outlives its target by minutes, so it tells of a machine only where no gauge does.
  if (scrapes.size === 0) for (const sample of modes) scrapeOf(sample, 'mode');
  return [...scrapes.values()].map((scrape) => {
    const labelsIn = (samples: Sample[]): Labels | undefined => samples.find((one) => belongsTo(one, scrape))?.labels;
    const [uname, board] = [labelsIn(unames), labelsIn(boards)];
    return {
      ...scrape,
      hostName: uname?.nodename,
      kernel: uname?.release,
      hardware: board && `${board.system_vendor ?? ''} ${board.product_name ?? ''}`,
      rootDevice: labelsIn(roots)?.device,
      hasStealTime: labelsIn(steals) !== undefined,
    };
  });
}
