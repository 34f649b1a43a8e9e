import { withoutLabels } from '../counting/scrapes.ts';
import { groupSame, once, type Selection, select, seriesOf } from '../counting/selection.ts';
import { tally } from '../counting/tally.ts';
import type { Lab } from '../lab.ts';
import type { FitVariant, Variant } from '../recipe.ts';

export const WINDOWS_EXPORTER = 'windows_exporter';
const BOOT_TIME = 'windows_system_boot_time_timestamp';
/** Its name up to windows_exporter 0.29, and in 0.30.0 to 0.30.5. Some of the latter give the seconds since the boot. */
const OLDER_BOOT_TIMES = [
  'windows_system_system_up_time',
  `${BOOT_TIME}_seconds > 1e9`,
  `time() - (${BOOT_TIME}_seconds < 1e9)`,
];
/** One series for each scrape target. Its value is the boot time, or 0 where that is not scraped. */
const TARGETS = `${[BOOT_TIME, ...OLDER_BOOT_TIMES].join(' or ')} or 0 * windows_memory_available_bytes or 0 * count without (core, mode) (windows_cpu_time_total)`;
export const WINDOWS_MACHINES = `count by (instance) (${TARGETS})`;

function overWindowsMachines(queryOf: (selection: Selection, lab: Lab) => string | Promise<string>): FitVariant {
  return async (lab) => {
    const machines = groupSame(await lab.query(TARGETS), (left, right) => {
      const isScrapedTwice = left.value > 0 && left.value === right.value && left.labels.job !== right.labels.job;
      return isScrapedTwice || left.labels.instance === right.labels.instance;
    });
    const counted = machines.map((copies) => copies.map(({ labels }) => withoutLabels(labels)));
    const selection = select({ counted, leftOut: [], usualLabels: [['instance']], countsNewcomers: true });
    if (!selection || machines.length === 0) return undefined;
    return {
      source: WINDOWS_EXPORTER,
      query: await queryOf(selection, lab),
      counts: [tally(machines.length, 'Windows machine')],
    };
  };
}

export const windowsUptime = overWindowsMachines(async (_, lab) => {
  const isScraped = await Promise.all(OLDER_BOOT_TIMES.map((bootTime) => lab.has(bootTime)));
  return `time() - max(${[BOOT_TIME, ...OLDER_BOOT_TIMES.filter((_, at) => isScraped[at])].join('\n  or ')})`;
});

// The busy modes overlap, so only the idle time can be used. rate() of it reads too low for five minutes after a start.
export const windowsCpu = overWindowsMachines((selection) => {
  const idle = `irate(${seriesOf(selection, 'windows_cpu_time_total', 'mode="idle"')}[5m])`;
  return `100 * clamp_min(1 - avg(${once(selection, idle, 'core')}), 0)`;
});

export const windowsMemory = overWindowsMachines(async (selection, lab) => {
  const [available, size] = ['windows_memory_available_bytes', 'windows_memory_physical_total_bytes'];
  // Older versions of the exporter lack the size, and such a machine must be in neither sum.
  const ifSized = (await lab.has(`${available} unless ${size}`)) ? ` and ${size}` : '';
  const total = (metric: string, filter = ''): string =>
    `sum(${once(selection, seriesOf(selection, metric) + filter)})`;
  return `100 - 100 * ${total(available, ifSized)}\n  / ${total(size)}`;
});

export const windowsDisk: Variant = {
  source: WINDOWS_EXPORTER,
  query: '100 - 100 * min(windows_logical_disk_free_bytes{volume="C:"} / windows_logical_disk_size_bytes)',
  keys: { title: 'Fullest disk', each: undefined },
};
