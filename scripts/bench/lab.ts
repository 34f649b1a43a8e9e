import type { History } from '../lib/prometheus.ts';

const GIB = 2 ** 30;
const MACHINES = ['atlas', 'borei', 'ceres'];
const CORES = [0, 1, 2, 3];
const CPU_SHARES = { idle: 0.7, user: 0.2, system: 0.08, iowait: 0.02 };

/**
 * A cluster of three machines as node_exporter and kube-state-metrics show it, with a sample every minute. Its samples go
 * on past now, so that none falls silent meanwhile.
 */
export function labHistory(days: number): History[] {
  const now = Math.floor(Date.now() / 1000);
  const span = { from: now - days * 86_400 - 3600, to: now + 3600, step: 60 };
  const gauge = (series: string, value: number): History => ({ ...span, series, value: () => value });
  const wavy = (series: string, middle: number): History => ({
    ...span,
    series,
    value: (time) => Math.round(middle * (1 + Math.sin(time / 5000) / 4 + Math.sin(time) / 20)),
  });
  const counter = (series: string, rate: number, seed: number): History => ({
    ...span,
    series,
    value: (time) => rate * (time - span.from + 9000 + 2000 * Math.sin(time / 7000 + seed) + 8 * Math.sin(time + seed)),
  });
  return MACHINES.flatMap((name, index) => {
    const target = `job="node",instance="${name}:9100"`;
    const disk = `{${target},mountpoint="/",device="/dev/sda1",fstype="ext4"}`;
    const kubelet = 'kubelet_version="v1.31.0",os_image="Talos (v1.8.0)"';
    return [
      gauge(`node_uname_info{${target},nodename="${name}"}`, 1),
      gauge(`node_os_info{${target},pretty_name="Talos (v1.8.0)"}`, 1),
      gauge(`node_boot_time_seconds{${target}}`, now - (index + 40) * 86_400),
      gauge(`node_memory_MemTotal_bytes{${target}}`, 32 * GIB),
      wavy(`node_memory_MemAvailable_bytes{${target}}`, (12 + index) * GIB),
      gauge(`node_filesystem_size_bytes${disk}`, 500 * GIB),
      ...['avail', 'free'].map((part) => wavy(`node_filesystem_${part}_bytes${disk}`, 200 * GIB)),
      ...CORES.flatMap((cpu) =>
        Object.entries(CPU_SHARES).map(([mode, share], seed) =>
          counter(`node_cpu_seconds_total{${target},cpu="${cpu}",mode="${mode}"}`, share, seed),
        ),
      ),
      ...['receive', 'transmit'].map((way, seed) =>
        counter(`node_network_${way}_bytes_total{${target},device="eth0"}`, 2e6 / (seed + 1), seed),
      ),
      gauge(`kube_node_info{node="${name}",${kubelet}}`, 1),
      gauge(`kube_node_status_condition{node="${name}",condition="Ready",status="true"}`, 1),
      ...CORES.map((pod) =>
        gauge(`kube_pod_status_phase{namespace="default",pod="${name}-${pod}",phase="Running"}`, 1),
      ),
    ];
  });
}
