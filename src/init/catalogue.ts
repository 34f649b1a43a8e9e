// Every recipe. `init` tries them, and docs/recipes.md is made from them (`npx vitest run test/init -u`).
import { type Machines, withHostName } from './machines.ts';
import type { Recipe, Variant } from './recipe.ts';

const STATE_METRICS = 'kube-state-metrics';
const NODE_EXPORTER = 'node_exporter';
/** Prometheus renames an exporter's label to `exported_…` where the scrape job sets one of the same name. */
const RENAMED_STATE_METRICS = `${STATE_METRICS} without honor_labels`;

const DURATION = { valueTemplate: '{{humanizeDuration value}}' };
const PERCENT_AXIS = { valueTemplate: '{{value}}%', yMin: 0 };
const BYTES_A_SECOND = '{{humanizeBytes value}}/s';

/** Network cards. Bridges, bonds, VLANs, tunnels and containers' devices carry the same bytes a second time. */
const PHYSICAL = '{device=~"(en|eth|em|wl|ww|lan|wan|nic)[^.]*|(igb|igc|ix|re|vtnet)[0-9]+"}';
const WRITABLE_ROOT = '{mountpoint="/", fstype!~"overlay|squashfs|erofs|rootfs|tmpfs"}';
/** Where `/` is an image, as on Talos or in a container, the disk is mounted at one of these. */
const OTHER_ROOTS = '{mountpoint=~"/var|/host|/rootfs|/etc/hostname"}';

function percentage(greenUpTo: number, orangeUpTo: number): object {
  const colors = [{ color: 'green', max: greenUpTo }, { color: 'orange', max: orangeUpTo }, { color: 'red' }];
  return { decimals: 0, suffix: '%', colors };
}

/** Shows the value of `label` that most series have, so that one odd machine does not decide. */
function commonest(source: string, label: string, series: string): Variant {
  return { source, query: `topk(1, count by (${label}) (${series}))`, keys: { label } };
}

function extract(series: string, label: string, pattern: string): string {
  return `label_replace(${series}, "version", "$1", "${label}", "${pattern}")`;
}

const CLUSTER: Recipe[] = [
  {
    name: 'kubernetes',
    about: 'The version of Kubernetes.',
    needs: `the API server, the kubelet or ${STATE_METRICS}`,
    keys: { title: 'Kubernetes', icon: 'si:kubernetes', color: 'blue' },
    variants: [
      commonest('the API server', 'git_version', 'kubernetes_build_info{job=~".*apiserver.*"}'),
      commonest('the kubelet, as on k3s', 'git_version', 'kubernetes_build_info'),
      commonest(STATE_METRICS, 'kubelet_version', 'kube_node_info'),
    ],
  },
  {
    name: 'talos',
    about: 'The version of Talos Linux.',
    needs: `Talos, with ${NODE_EXPORTER} or ${STATE_METRICS}`,
    keys: { title: 'Talos', icon: 'si:talos', color: 'blue' },
    variants: [
      commonest(`${NODE_EXPORTER} on Talos`, 'version_id', 'node_os_info{name="Talos"}'),
      commonest(
        `${STATE_METRICS} on Talos`,
        'version',
        extract('kube_node_info{os_image=~"Talos.*"}', 'os_image', 'Talos .(.+).'),
      ),
    ],
  },
  {
    name: 'flux',
    about: 'The version of Flux.',
    keys: { title: 'Flux', icon: 'si:flux', color: 'blue' },
    variants: [commonest('the Flux Operator', 'version', extract('flux_instance_info', 'revision', '([^@]+).*'))],
  },
  {
    name: 'os',
    about: 'The operating system that most machines run.',
    needs: `${NODE_EXPORTER} or ${STATE_METRICS}`,
    keys: { title: 'OS', icon: 'si:linux', color: 'blue' },
    variants: [
      commonest(NODE_EXPORTER, 'pretty_name', 'node_os_info{pretty_name!=""}'),
      commonest(STATE_METRICS, 'os_image', 'kube_node_info'),
    ],
    repeats: 'talos',
  },
  {
    name: 'nodes',
    about: 'Nodes that are ready.',
    needs: `${STATE_METRICS} or the kubelet`,
    keys: { title: 'Nodes', icon: 'mdi:server', colors: [{ color: 'red', max: 0 }, { color: 'green' }] },
    variants: [
      {
        source: RENAMED_STATE_METRICS,
        when: 'count(kube_node_status_condition{exported_node!=""})',
        query: 'sum(max by (exported_node) (kube_node_status_condition{condition="Ready", status="true"}))',
      },
      {
        source: STATE_METRICS,
        query: 'sum(max by (node) (kube_node_status_condition{condition="Ready", status="true"}))',
      },
      { source: 'the kubelets that answer', query: 'count(count by (node) (kubelet_node_name))' },
    ],
  },
  {
    name: 'pods',
    about: 'Pods that are running.',
    needs: `${STATE_METRICS} or the kubelet`,
    keys: { title: 'Pods', icon: 'mdi:cube-outline', color: 'green' },
    variants: [
      {
        source: RENAMED_STATE_METRICS,
        when: 'count(kube_pod_status_phase{exported_pod!=""})',
        query: 'sum(max by (exported_namespace, exported_pod) (kube_pod_status_phase{phase="Running"}))',
      },
      {
        source: RENAMED_STATE_METRICS,
        when: 'count(kube_pod_status_phase{exported_namespace!=""})',
        query: 'sum(max by (exported_namespace, pod) (kube_pod_status_phase{phase="Running"}))',
      },
      { source: STATE_METRICS, query: 'sum(max by (namespace, pod) (kube_pod_status_phase{phase="Running"}))' },
      // On k3s the API server's address gives the kubelet's series too, so this goes by the node's name.
      {
        source: 'the kubelet',
        query:
          'sum(max by (node) (\n  kubelet_running_pods * on (instance) group_left (node) topk by (instance) (1, kubelet_node_name)\n))',
      },
    ],
  },
  {
    name: 'age',
    about: 'The age of the oldest node.',
    keys: { title: 'Age', icon: 'mdi:calendar', ...DURATION, color: 'blue' },
    variants: [{ source: STATE_METRICS, query: 'time() - min(kube_node_created)' }],
  },
];

function diskVariants({ label }: Machines): Variant[] {
  const fullness = `100 * (
    (
      node_filesystem_size_bytes${WRITABLE_ROOT}
      or on (${label}) node_filesystem_size_bytes${OTHER_ROOTS}
    ) - node_filesystem_free_bytes
  ) / (node_filesystem_size_bytes - node_filesystem_free_bytes + node_filesystem_avail_bytes)`;
  return [
    { source: NODE_EXPORTER, query: `max by (nodename) (\n  ${withHostName(`${fullness}\n `, label)}\n)` },
    {
      source: `${NODE_EXPORTER} with a node label`,
      query: `max by (node) (\n  ${fullness}\n)`,
      keys: { title: '{{labels.node}} disk', each: 'node' },
    },
    // `instance` would publish addresses.
    {
      source: `${NODE_EXPORTER} without host names`,
      query: `max(\n  ${fullness}\n)`,
      keys: { title: 'Fullest disk', each: undefined },
    },
  ];
}

function machineRecipes(machines: Machines): Recipe[] {
  const { once } = machines;
  const total = (series: string, ...labels: string[]): string => `sum(${once(series, ...labels)})`;
  const cpuTime = (selector: string): string => total(`rate(node_cpu_seconds_total${selector}[5m])`, 'cpu', 'mode');
  const traffic = (way: string): string => total(`rate(node_network_${way}_bytes_total${PHYSICAL}[5m])`, 'device');
  const meters = (selector: string): string =>
    total(`node_hwmon_power_average_watt${selector} or node_hwmon_power_watt${selector}`, 'chip', 'sensor');
  const upsTotal = (watts: string): string => `sum(max by (instance, server, ups) (\n  ${watts}\n))`;
  return [
    {
      name: 'uptime',
      about: 'The time since any machine last started.',
      keys: { title: 'Uptime', icon: 'mdi:clock-outline', ...DURATION, color: 'green' },
      variants: [{ source: NODE_EXPORTER, query: 'time() - max(node_boot_time_seconds)' }],
    },
    {
      name: 'cpu',
      about: 'The share of all cores that was not idle, over five minutes.',
      needs: `${NODE_EXPORTER}, with two scrapes in the last five minutes`,
      keys: { title: 'CPU', icon: 'mdi:cpu-64-bit', sparkline: '24h', ...percentage(60, 85) },
      variants: [
        // A ratio, because 1 - rate(idle) reads far too high until the series is five minutes old.
        { source: NODE_EXPORTER, query: `100 * ${cpuTime('{mode!="idle"}')}\n  / ${cpuTime('')}` },
        {
          source: `${NODE_EXPORTER} with only the idle mode kept`,
          query: `100 * clamp_min(1 - avg(${once('irate(node_cpu_seconds_total{mode="idle"}[5m])', 'cpu')}), 0)`,
        },
      ],
      graph: PERCENT_AXIS,
    },
    {
      name: 'memory',
      about: 'The share of all memory that is not available to programs.',
      keys: { title: 'Memory', icon: 'mdi:memory', sparkline: '24h', ...percentage(75, 90) },
      variants: [
        {
          source: NODE_EXPORTER,
          query: `100 - 100 * ${total('node_memory_MemAvailable_bytes')}\n  / ${total('node_memory_MemTotal_bytes')}`,
        },
      ],
      graph: PERCENT_AXIS,
    },
    {
      name: 'disk',
      about: "How full each machine's system disk is: used / (used + available), as df counts.",
      needs: NODE_EXPORTER,
      keys: { title: '{{labels.nodename}} disk', icon: 'mdi:harddisk', each: 'nodename', ...percentage(75, 90) },
      variants: diskVariants(machines),
    },
    {
      name: 'network',
      about: 'Bytes received and sent by all network cards over five minutes, without virtual devices.',
      needs: `${NODE_EXPORTER}, with two scrapes of a card such as eth0 or enp1s0`,
      keys: {
        title: 'Network',
        icon: 'mdi:swap-vertical',
        sparkline: '24h',
        valueTemplate: BYTES_A_SECOND,
        color: 'blue',
      },
      variants: [{ source: NODE_EXPORTER, query: `${traffic('receive')}\n  + ${traffic('transmit')}` }],
      graph: { valueTemplate: BYTES_A_SECOND, yMin: 0 },
    },
    {
      name: 'power',
      about: 'The power that is drawn.',
      needs: `a UPS in a NUT exporter, or a hwmon power sensor in ${NODE_EXPORTER}`,
      keys: { title: 'Power', icon: 'mdi:flash', sparkline: '24h', decimals: 0, suffix: ' W', color: 'blue' },
      variants: [
        {
          source: "NUT's nut_exporter",
          query: upsTotal(
            'network_ups_tools_ups_realpower\n  or network_ups_tools_ups_realpower_nominal * network_ups_tools_ups_load / 100',
          ),
        },
        {
          source: "NUT's prometheus-nut-exporter",
          query: upsTotal('nut_real_power_watts or nut_real_power_nominal_watts * nut_load'),
        },
        { source: 'snmp_exporter on an APC UPS', query: 'sum(max by (instance) (upsAdvOutputActivePower))' },
        { source: "a server's power meter in hwmon", query: meters('{chip=~".*(acpi000d|power_meter).*"}') },
        // These measure a part, such as a graphics card, and the title must not pass that off as the whole.
        { source: 'other power sensors in hwmon', query: meters(''), keys: { title: 'Sensor power' } },
      ],
    },
  ];
}

/** What exporters tell of a cluster and its machines. */
export function exporterRecipes(machines: Machines): Recipe[] {
  return [...CLUSTER, ...machineRecipes(machines)];
}

export const ALERTS: Recipe = {
  name: 'alerts',
  about: 'Alerts that are firing, without Watchdog and InfoInhibitor.',
  keys: {
    title: 'Alerts',
    icon: 'mdi:bell',
    colors: [{ color: 'green', max: 0 }, { color: 'red' }],
  },
  when: 'count(ALERTS or prometheus_rule_group_rules or vmalert_alerts_firing)',
  variants: [
    {
      source: 'alerting rules',
      query: `count(max without (replica, prometheus_replica) (
  ALERTS{alertstate="firing", alertname!~"Watchdog|InfoInhibitor"}
)) or vector(0)`,
    },
  ],
};

const ITSELF = 'Prometheus scraping itself';

/** For a Prometheus that has none of those exporters. */
export const PROMETHEUS_RECIPES: Recipe[] = [
  {
    name: 'prometheus',
    about: 'The version of Prometheus.',
    keys: { title: 'Prometheus', icon: 'si:prometheus', color: 'blue' },
    variants: [commonest(ITSELF, 'version', 'prometheus_build_info')],
  },
  {
    name: 'targets',
    about: 'Scrape targets that answer.',
    keys: {
      title: 'Targets up',
      icon: 'mdi:target',
      sparkline: '24h',
      colors: [{ color: 'red', max: 0 }, { color: 'green' }],
    },
    variants: [{ source: 'a scrape job', query: 'sum(max by (job, instance) (up))' }],
  },
  {
    name: 'series',
    about: 'Series that Prometheus holds in memory.',
    keys: {
      title: 'Series',
      icon: 'mdi:database',
      sparkline: '24h',
      valueTemplate: '{{humanize value}}',
      color: 'blue',
    },
    variants: [{ source: ITSELF, query: 'max(prometheus_tsdb_head_series)' }],
    graph: { yMin: 0 },
  },
];

/** What a status page can be made from. The selectors name no job or target, so that the file holds no label. */
export const PROBERS = [
  { name: 'blackbox_exporter', source: 'blackbox', match: '{instance!=""}' },
  { name: 'Gatus', source: 'gatus', match: '{name!=""}' },
  // Its group monitors would look like services.
  { name: 'Uptime Kuma', source: 'uptime-kuma', match: '{monitor_name!="", monitor_type!="group"}' },
] as const;

export type Prober = (typeof PROBERS)[number];
