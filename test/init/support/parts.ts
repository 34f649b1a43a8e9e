// Parts to build labs from, and a way to try many labs on one backend.
import { discover } from '../../../src/init/discover.ts';
import { labOf } from '../../../src/init/lab.ts';
import { PrometheusClient } from '../../../src/prometheus/client.ts';
import { Transport } from '../../../src/prometheus/transport.ts';
import { counter, gauge, NOW } from '../../support/setups.ts';

export const GIB = 2 ** 30;
export const at = (name, job = 'node') => ({ job, instance: `${name}:9100` });
export const without = (pattern, history) => history.filter(({ series }) => !pattern.test(series));

/** Gauges named `prefix` and each key of `values`. */
export function gauges(prefix, labels, values) {
  return Object.entries(values).map(([name, value]) => gauge(prefix + name, labels, value));
}

/**
 * node_exporter on a machine of one core. Sizes are in GiB, and `cards` is the bytes a second that each device
 * receives. It sends as much. Machines share a boot time only where they are given one.
 */
export function host(name, options = {}) {
  const {
    target = at(name),
    size = 32,
    available = 16,
    modes = { user: 0.1, idle: 0.9 },
    cards = { eth0: 500 },
  } = options;
  const { memory = { MemTotal: size, MemAvailable: available }, vendor, root } = options;
  const boot = options.boot ?? 1e9 + Buffer.from(name).reduce((hash, byte) => (hash * 31 + byte) % 1e6, 0) * 60;
  return [
    gauge('node_uname_info', { ...target, nodename: name }),
    gauge('node_boot_time_seconds', target, boot),
    ...Object.entries(memory).map(([metric, gib]) => gauge(`node_memory_${metric}_bytes`, target, gib * GIB)),
    ...Object.entries(modes).map(([mode, share]) =>
      counter('node_cpu_seconds_total', { ...target, cpu: '0', mode }, share),
    ),
    ...Object.entries(cards).flatMap(([device, rate]) =>
      ['receive', 'transmit'].map((way) => counter(`node_network_${way}_bytes_total`, { ...target, device }, rate)),
    ),
    ...(vendor ? [gauge('node_dmi_info', { ...target, system_vendor: vendor })] : []),
    ...(root ? [gauge('node_filesystem_size_bytes', { ...target, mountpoint: '/', device: root }, GIB)] : []),
  ];
}

export function kubeNode(node, { isReady = true, ...labels } = {}) {
  const { internal_ip, ...own } = labels;
  return [
    gauge('kube_node_info', { node, ...labels }),
    gauge('kube_node_status_condition', { node, ...own, condition: 'Ready', status: 'true' }, Number(isReady)),
  ];
}

/** Further apart than any recipe looks back. */
const SECONDS_APART = 26 * 3600;

/** Gives each lab a time of its own, so that one backend holds them all. The first lab is in the present. */
export function oneAfterAnother(labs) {
  const placed = labs.flatMap((history, index) => {
    const shift = index * SECONDS_APART;
    return history.map(({ series, from, step, to, value }) => ({
      series,
      from: Math.max(from, Math.min(to, NOW) - 600) - shift,
      to: (index === 0 ? to : Math.min(to, NOW)) - shift,
      step: Math.max(step, 60),
      value: (time) => value(time + shift),
    }));
  });
  // promtool wants each series' samples in the order of their times.
  return placed.reverse();
}

/** One for each backend, since Prometheus takes only 512 connections. */
const clients = new Map();

/** One of the labs that `oneAfterAnother` placed. */
export function labAt(url, index) {
  if (!clients.has(url)) clients.set(url, new PrometheusClient(new Transport({ url }, 30_000), () => {}));
  const client = clients.get(url);
  return labOf({ instant: (query) => client.instant(query, NOW - 60 - index * SECONDS_APART) });
}

/** Tries every recipe on such a lab. Gives the outcomes by name. */
export async function discoverLab(url, index) {
  const lab = labAt(url, index);
  const outcomes = {};
  await discover(lab, (outcome) => {
    outcomes[outcome.recipe.name] = outcome;
  });
  return { lab, outcomes };
}
