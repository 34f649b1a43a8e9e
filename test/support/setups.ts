// Series shaped like those of common set-ups, with values whose results are easy to work out by hand.
const GIB = 2 ** 30;
const DAY = 86_400;
export const NOW = Math.floor(Date.now() / 1000);

/** Reaches into the future, so that a slow test run still finds fresh samples. */
function history(name, labels, value) {
  const pairs = Object.entries(labels).map(([label, text]) => `${label}=${JSON.stringify(text)}`);
  return { series: `${name}{${pairs.join(',')}}`, from: NOW - 1800, to: NOW + 900, step: 30, value };
}

export const gauge = (name, labels, value = 1) => history(name, labels, () => value);
export const counter = (name, labels, perSecond) => history(name, labels, (time) => (time - NOW + DAY) * perSecond);

/** What node_exporter says of one machine. Sizes are in GiB, and `traffic` is bytes a second by device, each way. */
export function machine(target, { name, os, cores, busy, memory, available, upDays, mounts, traffic }) {
  const modes = { idle: 1 - busy, user: busy * 0.75, system: busy * 0.25 };
  const cpus = Array.from({ length: cores }, (_, cpu) => String(cpu));
  return [
    gauge('up', target),
    gauge('node_uname_info', { ...target, nodename: name }),
    gauge('node_os_info', { ...target, ...os }),
    gauge('node_boot_time_seconds', target, NOW - upDays * DAY - 5 * 3600 - 600),
    gauge('node_memory_MemTotal_bytes', target, memory * GIB),
    gauge('node_memory_MemAvailable_bytes', target, available * GIB),
    ...cpus.flatMap((cpu) =>
      Object.entries(modes).map(([mode, share]) => counter('node_cpu_seconds_total', { ...target, cpu, mode }, share)),
    ),
    ...mounts.flatMap(([mountpoint, fstype, size, free, avail]) =>
      Object.entries({ size, free, avail }).map(([kind, gib]) =>
        gauge(`node_filesystem_${kind}_bytes`, { ...target, mountpoint, fstype, device: `/dev/${fstype}` }, gib * GIB),
      ),
    ),
    ...Object.entries(traffic).flatMap(([device, rate]) =>
      ['receive', 'transmit'].map((way) => counter(`node_network_${way}_bytes_total`, { ...target, device }, rate)),
    ),
  ];
}

/** What kube-state-metrics says. `prefix` is what Prometheus puts before labels that clash with the job's own. */
function stateMetrics(target, { nodes, pods, info }, prefix = '') {
  return [
    ...nodes.flatMap(([name, isReady, ageDays]) => {
      const node = { ...target, [`${prefix}node`]: name };
      return [
        gauge('kube_node_info', { ...node, ...info }),
        gauge('kube_node_created', node, NOW - ageDays * DAY - 3 * 3600),
        gauge('kube_node_status_condition', { ...node, condition: 'Ready', status: 'true' }, Number(isReady)),
        gauge('kube_node_status_condition', { ...node, condition: 'Ready', status: 'false' }, Number(!isReady)),
        gauge('kube_node_status_condition', { ...node, condition: 'DiskPressure', status: 'true' }, 1),
      ];
    }),
    ...pods.flatMap(([namespace, pod, current]) =>
      ['Running', 'Pending', 'Succeeded'].map((phase) =>
        gauge(
          'kube_pod_status_phase',
          { ...target, [`${prefix}namespace`]: namespace, pod, phase },
          Number(phase === current),
        ),
      ),
    ),
  ];
}

const TALOS = { name: 'Talos', version_id: 'v1.9.2', pretty_name: 'Talos (v1.9.2)' };
const DEBIAN = { name: 'Debian GNU/Linux', version_id: '12', pretty_name: 'Debian GNU/Linux 12 (bookworm)' };
const VIRTUAL = { lo: 9e6, cni0: 9e6, docker0: 9e6, veth1a2b: 9e6, lxc77: 9e6, 'flannel.1': 9e6, tailscale0: 9e6 };
const PODS = [
  ['media', 'db-0', 'Running'],
  ['mail', 'db-0', 'Running'],
  ['mail', 'web', 'Running'],
  ['mail', 'backup', 'Succeeded'],
  ['mail', 'new', 'Pending'],
];

// CPU (2 × 50% + 6 × 10%) / 8 = 20%. Memory 1 - (2 + 22) / (8 + 32) = 40%. Network 2 × (100 + 150) kB/s.
const SMALL = {
  name: 'atlas',
  cores: 2,
  busy: 0.5,
  memory: 8,
  available: 2,
  upDays: 3,
  traffic: { ...VIRTUAL, eth0: 1e5 },
};
const LARGE = {
  name: 'boreas',
  cores: 6,
  busy: 0.1,
  memory: 32,
  available: 22,
  upDays: 20,
  traffic: { ...VIRTUAL, enp1s0: 1e5, enp2s0: 5e4, bond0: 1.5e5, 'enp1s0.20': 4e4 },
};
// 20 used of 20 + 60 is 25%, where 1 - available / size would say 40%. And 90 of 90 + 10 is 90%.
const QUARTER = [100, 80, 60];
const NEARLY_FULL = [110, 20, 10];
const FULL = [1, 0, 0];

/** Talos, with two replicas of kube-state-metrics, and two of Prometheus that both send everything. */
export function kubePrometheusStack() {
  const talos = (sizes) => ({
    os: TALOS,
    mounts: [
      ['/', 'squashfs', ...FULL],
      ['/var', 'xfs', ...sizes],
    ],
  });
  const cluster = {
    nodes: [
      ['atlas', true, 400],
      ['boreas', true, 30],
      ['gone', false, 10],
    ],
    pods: PODS,
    info: { kubelet_version: 'v1.31.9', os_image: 'Talos (v1.9.2)' },
  };
  return ['0', '1'].flatMap((replica) => {
    const target = (job, instance) => ({ job, instance, prometheus_replica: replica });
    const alert = (alertname, alertstate) => gauge('ALERTS', { alertname, alertstate, prometheus_replica: replica });
    const ups = (name) => ({ ...target('nut', '10.42.0.9:9199'), ups: name });
    return [
      ...machine(target('node-exporter', '10.0.0.1:9100'), { ...SMALL, ...talos(QUARTER) }),
      ...machine(target('node-exporter', '10.0.0.2:9100'), { ...LARGE, ...talos(NEARLY_FULL) }),
      ...['10.42.0.5:8080', '10.42.1.5:8080'].flatMap((at) => stateMetrics(target('kube-state-metrics', at), cluster)),
      gauge('kubernetes_build_info', { ...target('apiserver', '10.0.0.1:6443'), git_version: 'v1.32.1' }),
      ...['10.0.0.1:10250', '10.0.0.2:10250'].map((at) =>
        gauge('kubernetes_build_info', { ...target('kubelet', at), git_version: 'v1.31.9' }),
      ),
      gauge('flux_instance_info', { ...target('flux-operator', '10.42.0.7:8080'), revision: 'v2.5.1@sha256:0a1b' }),
      // 120 W measured, and 20% of 400 W.
      gauge('network_ups_tools_ups_realpower', ups('rack'), 120),
      ...['rack', 'desk'].map((name) => gauge('network_ups_tools_ups_realpower_nominal', ups(name), 400)),
      ...['rack', 'desk'].map((name) => gauge('network_ups_tools_ups_load', ups(name), 20)),
      alert('Watchdog', 'firing'),
      alert('InfoInhibitor', 'firing'),
      alert('DiskFilling', 'firing'),
      alert('Slow', 'pending'),
    ];
  });
}

/** Scraped by annotation, without honor_labels. One machine is also scraped by a second job, under its name. */
export function k3s() {
  const debian = (sizes) => ({
    os: DEBIAN,
    mounts: [
      ['/', 'ext4', ...sizes],
      ['/var/lib/kubelet/pods/1', 'ext4', ...sizes],
      ['/var', 'xfs', ...FULL],
    ],
  });
  const cluster = {
    nodes: [
      ['atlas', true, 400],
      ['boreas', true, 30],
    ],
    pods: PODS,
    info: {},
  };
  const job = 'kubernetes-service-endpoints';
  return [
    ...machine({ job, instance: '10.0.0.1:9100', node: 'atlas' }, { ...SMALL, ...debian(QUARTER) }),
    ...machine({ job: 'machines', instance: 'atlas.lan:9100' }, { ...SMALL, ...debian(QUARTER) }),
    ...machine({ job, instance: '10.0.0.2:9100', node: 'boreas' }, { ...LARGE, ...debian(NEARLY_FULL) }),
    ...stateMetrics({ job, instance: '10.42.0.5:8080', node: 'atlas', namespace: 'monitoring' }, cluster, 'exported_'),
    gauge('kubernetes_build_info', { job: 'kubernetes-nodes', instance: 'atlas', git_version: 'v1.31.4+k3s1' }),
    gauge('prometheus_rule_group_rules', { rule_group: 'lab' }, 4),
    gauge('nut_load', { instance: 'nas:3493', ups: 'ups' }, 0.25),
    gauge('nut_real_power_nominal_watts', { instance: 'nas:3493', ups: 'ups' }, 600),
  ];
}

/** One host, whose node_exporter runs in a container and is scraped by two jobs. It has probes too. */
export function composeHost() {
  const mounts = [['/', 'overlay', ...FULL], ...['/etc/hostname', '/etc/hosts'].map((at) => [at, 'ext4', ...QUARTER])];
  const instance = 'node-exporter:9100';
  return [
    ...['node', 'docker'].flatMap((job) => [
      ...machine({ job, instance }, { ...SMALL, os: DEBIAN, mounts }),
      gauge('node_hwmon_power_average_watt', { job, instance, chip: 'lnxsybus:00_acpi000d:00', sensor: 'power1' }, 95),
      gauge('node_hwmon_power_average_watt', { job, instance, chip: '0000:03:00_0', sensor: 'power1' }, 30),
    ]),
    gauge('probe_success', { job: 'web', instance: 'https://private.example.org' }),
  ];
}

/** Two machines under the same `labelsOf(name)` scheme, for set-ups that differ only in their labels. */
export function twoMachines(labelsOf, more = {}) {
  const debian = (sizes) => ({ os: DEBIAN, mounts: [['/', 'ext4', ...sizes]], ...more });
  return [
    ...machine(labelsOf('atlas'), { ...SMALL, ...debian(QUARTER) }),
    ...machine(labelsOf('boreas'), { ...LARGE, ...debian(NEARLY_FULL) }),
  ];
}
