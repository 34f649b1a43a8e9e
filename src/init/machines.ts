// One machine's series can be in Prometheus twice: from two jobs, two addresses, or two replicas of Prometheus. So a
// recipe keeps one series of each machine before it adds anything up, and what names a machine differs by set-up.

export interface Machines {
  /** Set for a special case, which is taken where this PromQL gives data. */
  when?: string;
  /** Keeps one series for each machine and each combination of `labels`. */
  once(series: string, ...labels: string[]): string;
  /** The label that joins one of a machine's series to another. */
  label: string;
}

/** Adds the label `nodename`. `topk` keeps the join valid in the minutes after a host has been renamed. */
export function withHostName(series: string, label: string): string {
  return `${series} * on (${label}) group_left (nodename) topk by (${label}) (1, node_uname_info)`;
}

function maxBy(labels: string[], series: string): string {
  return `max by (${labels.join(', ')}) (${series})`;
}

function byLabel(label: string): Machines {
  return { label, once: (series, ...labels) => maxBy([label, ...labels], series) };
}

function countOf(label: string): string {
  return `count(count by (${label}) (node_memory_MemTotal_bytes))`;
}

const BOOT_TIMES = withHostName(maxBy(['instance'], 'node_boot_time_seconds'), 'instance');

export const BY_INSTANCE = byLabel('instance');

/** The first whose `when` gives data is taken, and else BY_INSTANCE. */
export const SPECIAL_MACHINES: Machines[] = [
  // Relabelling has dropped `instance`, or made it the same for all.
  {
    ...byLabel('node'),
    when: `${countOf('node')} > ${countOf('instance')} or node_memory_MemTotal_bytes{instance="", node!=""}`,
  },
  // One machine under two addresses. The boot time tells that from two machines that are both named raspberrypi.
  {
    when: `count_values by (nodename) ("boot", ${BOOT_TIMES}) > 1`,
    label: 'instance',
    once: (series, ...labels) => maxBy(['nodename', ...labels], withHostName(`(${series})`, 'instance')),
  },
];
