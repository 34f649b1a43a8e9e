// Labs, and what init must say of them: each recipe's value, and in brackets what it counts.
import { counter, gauge, kubePrometheusStack, NOW } from '../../support/setups.ts';
import { at, GIB, gauges, host, kubeNode, without } from './parts.ts';

const DAY = 86_400;
const ACPI = { chip: 'lnxsybus:00_acpi000d:00', sensor: 'power1' };
const meter = (name, watts, job) => gauge('node_hwmon_power_average_watt', { ...at(name, job), ...ACPI }, watts);
const ups = (labels, watts) => gauge('network_ups_tools_ups_realpower', labels, watts);
const firing = (alertname, labels) => gauge('ALERTS', { alertname, alertstate: 'firing', ...labels });
const active = (labels, count) => gauge('alertmanager_alerts', { ...labels, state: 'active' }, count);
const pod = (labels) => gauge('kube_pod_status_phase', { namespace: 'x', phase: 'Running', ...labels });
const container = (labels, secondsAgo = 0) => gauge('container_last_seen', { image: 'i', ...labels }, NOW - secondsAgo);
const pihole = (labels, blocked, queries) =>
  gauges('pihole_', labels, { ads_blocked_today: blocked, dns_queries_today: queries });
const skipped = (pattern) => new RegExp(`^skipped: .*${pattern}`);

/** `nodes` has each node's busy share, cores, used GiB and GiB. `guests` has 1 for one that runs. */
export function proxmox(instance, nodes, guests) {
  return [
    gauge('pve_version_info', { instance, version: '8.3.2' }),
    ...Object.entries(nodes).flatMap(([name, [busy, cores, used, size]]) =>
      gauges(
        'pve_',
        { instance, id: `node/${name}` },
        {
          up: 1,
          cpu_usage_ratio: busy,
          cpu_usage_limit: cores,
          memory_usage_bytes: used * GIB,
          memory_size_bytes: size * GIB,
          disk_usage_bytes: used,
          disk_size_bytes: 100,
          uptime_seconds: cores * DAY,
        },
      ),
    ),
    ...Object.entries(guests).flatMap(([id, up]) =>
      gauges(
        'pve_',
        { instance, id },
        {
          up,
          cpu_usage_ratio: 0.9,
          cpu_usage_limit: 2,
          memory_usage_bytes: GIB,
          memory_size_bytes: GIB,
          uptime_seconds: 60,
        },
      ),
    ),
    gauge('pve_up', { instance, id: 'storage/a/local' }),
  ];
}
const PROXMOX_CLUSTER = ['a', 'b'].flatMap((instance) =>
  proxmox(instance, { a: [0.1, 12, 10, 64], b: [0.5, 4, 22, 64] }, { 'qemu/100': 1, 'qemu/101': 0, 'lxc/200': 1 }),
);

// The privileged time includes that of dpc and interrupt.
function windows(target) {
  const modes = { idle: 0.7, user: 0.2, privileged: 0.1, dpc: 0.04, interrupt: 0.03 };
  return [
    ...Object.entries(modes).map(([mode, share]) =>
      counter('windows_cpu_time_total', { ...target, core: '0,0', mode }, share),
    ),
    ...gauges('windows_memory_', target, { available_bytes: 4 * GIB, physical_total_bytes: 16 * GIB }),
    ...gauges('windows_logical_disk_', { ...target, volume: 'C:' }, { free_bytes: 40, size_bytes: 100 }),
    ...gauges('windows_logical_disk_', { ...target, volume: 'HarddiskVolume1' }, { free_bytes: 0, size_bytes: 1 }),
    gauge('windows_system_boot_time_timestamp', target, NOW - 2 * DAY - 1800),
  ];
}

/** A lab that has every exporter. */
export function everything() {
  const app = (name, health_status, sync_status) => gauge('argocd_app_info', { name, health_status, sync_status });
  const expiry = (name, time) => gauge('certmanager_certificate_expiration_timestamp_seconds', { name }, time);
  return [
    ...kubePrometheusStack(),
    ...host('nas', { size: 64, available: 60 }),
    ...PROXMOX_CLUSTER,
    ...windows(at('desk', 'windows')),
    container({ instance: 'nas', id: '/docker/1', name: 'db' }),
    container({ instance: 'nas', id: '/docker/2', name: 'web' }),
    container({ instance: 'nas', id: '/docker/3', name: 'stopped' }, 240),
    container({ instance: 'nas', id: '/system.slice', image: '' }),
    container({ instance: 'atlas', id: '/kubepods/burstable/4', name: 'f00' }),
    ...gauges('ceph_', {}, { health_status: 1, cluster_total_bytes: 1000, cluster_total_used_bytes: 310 }),
    ...gauges('longhorn_node_storage_', { node: 'atlas' }, { usage_bytes: 50, capacity_bytes: 100 }),
    ...gauges('longhorn_node_storage_', { node: 'boreas' }, { usage_bytes: 30, capacity_bytes: 300 }),
    ...['sda', 'sdb'].map((device) => gauge('smartctl_device_smart_status', { device })),
    gauge('smartctl_device_temperature', { device: 'sda', temperature_type: 'current' }, 41),
    gauge('smartctl_device_temperature', { device: 'sda', temperature_type: 'drive_trip' }, 85),
    expiry('soon', NOW + 20.2 * DAY),
    expiry('later', NOW + 80 * DAY),
    expiry('unissued', 0),
    ...gauges('speedtest_', {}, { download_bits_per_second: 940e6, upload_bits_per_second: 52.5e6 }),
    ...pihole({ hostname: 'busy' }, 180, 900),
    ...pihole({ hostname: 'spare' }, 0, 100),
    app('a', 'Healthy', 'Synced'),
    app('b', 'Healthy', 'Synced'),
    app('c', 'Healthy', 'OutOfSync'),
    app('d', 'Degraded', 'Synced'),
    ...['0', '1'].map((instance) => active({ instance }, 3)),
  ];
}

const CLUSTER_ONLY = '(2 machines in the cluster; left out: 1 machine outside the cluster';
const SAME_BOOT = { boot: 1.7e9 };

/** The first lab is the only one in the present, so only it can have values that depend on the time. */
export const LABS = [
  [
    'every exporter',
    everything(),
    {
      kubernetes: 'v1.32.1',
      talos: 'v1.9.2',
      flux: 'v2.5.1',
      nodes: '2 (3 nodes, 1 cluster)',
      pods: '3 (1 cluster)',
      age: '1y 35d',
      argocd: '2/4 (4 applications)',
      proxmox: '8.3.2',
      guests: '2 (2 Proxmox nodes)',
      containers: '2 (1 cAdvisor target)',
      os: `Talos (v1.9.2) ${CLUSTER_ONLY})`,
      uptime: `3d 5h ${CLUSTER_ONLY})`,
      cpu: `20% ${CLUSTER_ONLY}, 1 Windows machine)`,
      memory: `40% ${CLUSTER_ONLY}, 1 Windows machine)`,
      disk: 'atlas 25%, boreas 90%',
      network: `500 kB/s ${CLUSTER_ONLY}, 1 Windows machine)`,
      'windows-cpu': '30% (1 Windows machine)',
      'windows-memory': '75% (1 Windows machine)',
      power: '200 W (2 UPSes)',
      ceph: 'warning',
      'ceph-used': '31%',
      longhorn: '20% (2 nodes)',
      'disk-health': 'healthy (2 disks)',
      'disk-temperature': '41 °C',
      download: '940 Mbit/s',
      upload: '52.5 Mbit/s',
      pihole: '18% (2 Pi-holes)',
      certificate: '20 days',
      alerts: '1 (1 Alertmanager)',
    },
  ],
  [
    'no exporter',
    [
      gauge('prometheus_build_info', { version: '3.5.0' }),
      gauge('prometheus_tsdb_head_series', {}, 12_340),
      gauge('up', { job: 'a' }),
      gauge('up', { job: 'b' }, 0),
    ],
    {
      prometheus: '3.5.0',
      targets: '1',
      series: '12,340 series',
      cpu: skipped('node_cpu_seconds_total is missing .*--collector.cpu'),
      power: skipped('--nut.vars_enable'),
    },
  ],

  [
    'nodes that are matched by address, without host names',
    without(/uname/, [
      ...host('10.0.0.1'),
      ...host('10.0.0.2', { available: 0 }),
      ...kubeNode('k1', { internal_ip: '10.0.0.1' }),
    ]),
    { memory: '50% (1 machine in the cluster; left out: 1 machine outside the cluster)' },
  ],
  [
    'nodes that are matched by a label of the job',
    without(/uname/, [
      ...host('a', { target: { ...at('10.42.0.1'), kubernetes_node: 'k1' } }),
      ...host('desk', { available: 0 }),
      ...kubeNode('k1'),
    ]),
    { memory: '50% (1 machine in the cluster; left out: 1 machine outside the cluster)' },
  ],
  [
    'a cluster of virtual machines, and their host',
    [...host('K1.lan', { vendor: 'QEMU' }), ...kubeNode('k1'), ...host('pve', { available: 0 })],
    { memory: '50% (1 machine in the cluster; left out: 1 machine outside the cluster)' },
  ],
  [
    'a hypervisor and its guests',
    [
      ...host('pve', { size: 64, ...SAME_BOOT }),
      ...host('vm', { vendor: 'QEMU' }),
      ...host('firewall', { cards: { vtnet0: 9 } }),
      ...host('named'),
      gauge('pve_guest_info', { name: 'named', type: 'qemu' }),
      ...host('ct', { size: 4, available: 4, ...SAME_BOOT }),
    ],
    { memory: '75% (1 machine; left out: 3 virtual machines, 1 container)', network: /^1 kB\/s / },
  ],
  [
    'a cluster whose hypervisor is a node too',
    [
      ...host('pve', { cards: { eno1: 500, vmbr0: 500 } }),
      ...host('vm', { vendor: 'QEMU', available: 0 }),
      ...['pve', 'vm'].flatMap((name) => kubeNode(name)),
    ],
    { memory: '50% (1 machine in the cluster; left out: 1 virtual machine)', nodes: '2 (2 nodes, 1 cluster)' },
  ],
  [
    'a cluster of a physical machine and of a guest that runs elsewhere',
    [...host('a'), ...host('vm', { vendor: 'QEMU', available: 0 }), ...['a', 'vm'].flatMap((name) => kubeNode(name))],
    { memory: '75% (2 machines in the cluster)' },
  ],
  [
    'guests that are known by other signs',
    [
      ...host('a', { modes: { user: 0.1, steal: 0, idle: 0.9 } }),
      ...host('waits', { available: 0, modes: { user: 0.1, steal: 0.01, idle: 0.89 } }),
      ...host('virtio', { available: 0, root: '/dev/vda1' }),
      ...host('hyper-v', { available: 0, vendor: 'Microsoft Corporation' }),
      ...host('ct', { available: 0, root: '/dev/mapper/pve-vm--101--disk--0' }),
    ],
    { memory: '50% (1 machine; left out: 3 virtual machines, 1 container)' },
  ],
  [
    'only guests',
    [...host('a', { vendor: 'VMware, Inc.' }), ...host('b', { vendor: 'Xen', available: 0 })],
    { memory: '75% (2 virtual machines)' },
  ],
  [
    'containers whose host is not scraped',
    [
      ...host('a', { ...SAME_BOOT, root: 'rpool/data/subvol-101-disk-0' }),
      ...host('b', { ...SAME_BOOT, size: 8, available: 4, root: 'rpool/data/subvol-102-disk-0' }),
    ],
    { memory: '50% (2 containers)' },
  ],
  [
    'twins, or a host and its container',
    [...host('a', SAME_BOOT), ...host('b', { ...SAME_BOOT, available: 8 })],
    {
      memory: 'a 50%, b 75% (2 machines, each by itself, since two may be one)',
      cpu: /^a 10%, b 10% /,
      network: /^a 1 kB\/s, b 1 kB\/s /,
    },
  ],
  [
    'the same without host names',
    without(/uname/, [...host('a', SAME_BOOT), ...host('b', SAME_BOOT)]),
    { memory: skipped('node_uname_info') },
  ],
  [
    'two sites with the same address',
    ['home', 'away'].flatMap((site, index) =>
      host(site, { target: { ...at('localhost'), site }, available: index * 16 }),
    ),
    { memory: '75% (2 machines)', network: '2 kB/s (2 machines)' },
  ],
  [
    'an address with quotes and signs',
    [
      ...host('a', { target: at('a"\\(') }),
      ...host('b', { target: at('[::1]') }),
      ...host('c', { vendor: 'QEMU', available: 0 }),
    ],
    { memory: /^50% \(2 machines;/ },
  ],

  [
    'a container in a virtual machine',
    [...host('vm', { ...SAME_BOOT, vendor: 'QEMU' }), ...host('ct', { ...SAME_BOOT, size: 1, available: 1 })],
    { memory: '50% (1 virtual machine; left out: 1 container)' },
  ],
  [
    'a guest whose first scrape lacks its maker',
    [
      ...host('a'),
      ...host('vm', { available: 0 }),
      ...host('vm', { available: 0, target: at('vm', 'other'), vendor: 'QEMU' }),
    ],
    { memory: '50% (1 machine; left out: 1 virtual machine)' },
  ],

  ['iowait', host('a', { modes: { user: 0.08, iowait: 0.25, idle: 0.67 } }), { cpu: '8% (1 machine)' }],
  [
    'a machine with only its idle modes',
    [...host('a', { modes: { iowait: 0.2, idle: 0.5 } }), ...host('b')],
    { cpu: '20% (2 machines)' },
  ],
  [
    'ZFS on one machine of two',
    [
      ...host('a', { size: 64, available: 5 }),
      ...gauges('node_zfs_arc_', at('a'), { size: 48 * GIB, c_min: 2 * GIB }),
      ...host('b', { size: 36, available: 9 }),
    ],
    { memory: '40% (2 machines)' },
  ],
  [
    'ZFS on two machines, one without its minimum',
    [
      ...host('a', { size: 50, available: 5 }),
      gauge('node_zfs_arc_size', at('a'), 25 * GIB),
      ...host('b', { size: 50, available: 5 }),
      ...gauges('node_zfs_arc_', at('b'), { size: 25 * GIB, c_min: 10 * GIB }),
    ],
    { memory: '50% (2 machines)' },
  ],
  [
    'an old kernel, and a machine with no free memory to read',
    [
      ...host('a', { memory: { MemTotal: 32, MemFree: 2, Buffers: 2, Cached: 20 } }),
      ...host('b'),
      ...host('c', { memory: { MemTotal: 99 } }),
    ],
    { memory: '38% (2 machines; left out: 1 machine without these metrics)' },
  ],
  [
    'OPNsense',
    [
      ...host('fw', {
        memory: { size: 10, free: 1, inactive: 3, cache: 0 },
        cards: { em0: 100, em0_vlan10: 9, enc0: 9, vmx0: 100, bge0: 100, ixl0: 200, lagg0: 9, pflog0: 9 },
      }),
      ...gauges('node_zfs_arcstats_', at('fw'), { size_bytes: 3 * GIB, c_min_bytes: GIB }),
    ],
    { memory: '40% (1 machine)', network: '1 kB/s (1 machine)' },
  ],
  [
    'a switch, and a machine with renamed cards',
    [
      ...host('a', { cards: { eth0: 500, lan1: 300, wan: 200, 'br-lan': 300 } }),
      ...host('b', { cards: { lan0: 400, wan0: 100 } }),
    ],
    { network: '2 kB/s (2 machines)' },
  ],

  [
    'a PDU before a UPS and a graphics card',
    [
      gauge('unpoller_device_outlet_ac_power_consumption', { name: 'PDU' }, 212),
      ups({}, 90),
      gauge('node_hwmon_power_watt', { chip: 'gpu' }, 7),
    ],
    { power: '212 W (1 PDU; left out: 2 other meters)' },
  ],
  [
    'one UPS read twice, and another of its name',
    [
      ups({ instance: 'a', ups: 'ups' }, 120),
      ups({ instance: 'b', ups: 'ups' }, 121),
      ups({ instance: 'c', ups: 'ups' }, 300),
    ],
    { power: '420 W (2 UPSes)' },
  ],
  [
    'two UPSes that one exporter reads through a job each',
    [ups({ instance: 'nut', job: 'rack' }, 120), ups({ instance: 'nut', job: 'desk' }, 40)],
    { power: '160 W (2 UPSes)' },
  ],
  [
    'two UPSes in UniFi, each read twice',
    ['a', 'b'].flatMap((instance) =>
      ['Rack', 'Desk'].map((device_name) =>
        gauge('unpoller_device_ups_power_output_watts', { instance, device_name }, 64),
      ),
    ),
    { power: '128 W (2 UPSes)' },
  ],
  [
    'an APC UPS without a wattmeter',
    gauges('ups', {}, { AdvOutputActivePower: 0, HighPrecOutputCurrent: 12, HighPrecOutputVoltage: 2300 }),
    { power: '276 W (1 UPS)' },
  ],
  [
    'an APC UPS that two jobs read under two addresses',
    [at('ups', 'snmp'), at('10.0.0.5', 'other')].map((target) => gauge('upsAdvOutputActivePower', target, 276)),
    { power: '276 W (1 UPS)' },
  ],
  [
    'IPMI, with a fault and an empty reading',
    [100, 100, 65_535, 0].map((watts, index) =>
      gauge('ipmi_dcmi_power_consumption_watts', { instance: `bmc${index}` }, watts),
    ),
    { power: '200 W (2 servers; left out: 2 impossible readings)' },
  ],
  [
    'a meter that a container and a second job see too',
    [
      ...host('a', SAME_BOOT),
      ...host('a', { ...SAME_BOOT, target: at('alias', 'other') }),
      ...host('ct', { ...SAME_BOOT, size: 1 }),
      ...host('b'),
      meter('a', 120),
      meter('alias', 120, 'other'),
      meter('ct', 120),
      meter('b', 0xffffffff / 1000),
    ],
    { power: '120 W (1 server; left out: 1 impossible reading)' },
  ],
  ['only an error code', [meter('a', 0xffffffff / 1000)], { power: skipped('meter with a reading') }],

  [
    'alerting rules alone',
    [
      firing('Watchdog'),
      firing('A', { severity: 'info' }),
      firing('B', { severity: 'none' }),
      firing('C', { severity: 'warning' }),
      firing('D'),
    ],
    { alerts: '2' },
  ],
  [
    'Alertmanager without Watchdog',
    [active({ instance: 'a' }, 2), active({ instance: 'b' }, 2)],
    { alerts: '2 (1 Alertmanager)' },
  ],
  ...[
    ['only routed to nowhere', [], 2, 1, 0],
    ['inhibited itself', [], 1, 2, 0],
    ['routed to nowhere, beside a real alert', [firing('B', { severity: 'warning' })], 3, 1, 1],
    ['inhibited, beside a real alert', [firing('B', { severity: 'warning' })], 2, 2, 1],
    ['routed to nowhere, beside an alert from another ruler', [], 3, 1, 1],
    ['inhibited, beside an alert from another ruler', [], 2, 2, 1],
  ].map(([how, others, activeCount, suppressed, shown]) => [
    `InfoInhibitor, ${how}`,
    [
      firing('Watchdog', { severity: 'none' }),
      firing('InfoInhibitor', { severity: 'none', namespace: 'a' }),
      firing('Throttled', { severity: 'info', namespace: 'a' }),
      ...others,
      active({}, activeCount),
      gauge('alertmanager_alerts', { state: 'suppressed' }, suppressed),
    ],
    { alerts: `${shown} (1 Alertmanager)` },
  ]),
  [
    'Alertmanager that counts by group',
    ['a', 'b'].flatMap((instance) =>
      [2, 2, 1].map((count, group) => active({ instance, group_key: `${group}` }, count)),
    ),
    { alerts: '5 (1 Alertmanager)' },
  ],
  [
    'an APC UPS in tenths, and one in amperes and volts',
    [
      ...gauges('upsHighPrecOutput', { instance: 'old' }, { Current: 10, Voltage: 1200 }),
      ...gauges('upsHighPrecOutput', { instance: 'new' }, { Current: 1.5, Voltage: 230 }),
    ],
    { power: '465 W (2 UPSes)' },
  ],
  [
    'an expired cross-signed chain',
    gauges('probe_ssl_', {}, { earliest_cert_expiry: 1e9, last_chain_expiry_timestamp_seconds: 4e9 }),
    { certificate: /^[\d,]{5,} days$/ },
  ],
  [
    "a certificate's former issuer",
    [1e9, 4e9].map((time) =>
      gauge('certmanager_certificate_expiration_timestamp_seconds', { name: 'a', issuer_name: `${time}` }, time),
    ),
    { certificate: /^[\d,]{5,} days$/ },
  ],
  ...[
    ['windows_system_system_up_time', 1.1e9, /^\d\dy/],
    ['windows_system_boot_time_timestamp_seconds', 1.1e9, /^\d\dy/],
    ['windows_system_boot_time_timestamp_seconds', 2.5 * DAY, /^2d 12h/],
  ].map(([metric, value, uptime]) => [
    `a windows_exporter whose ${metric} is ${value}`,
    [...without(/boot_time/, windows(at('pc'))), gauge(metric, at('pc'), value)],
    { uptime },
  ]),
  [
    'two clusters with the same names',
    ['main', 'util'].flatMap((cluster) => [
      ...kubeNode('k1', { cluster }),
      pod({ cluster, pod: 'db-0' }),
      firing('Watchdog', { cluster }),
      active({ cluster }, 2),
    ]),
    { nodes: '2 (2 nodes, 2 clusters)', pods: '2 (2 clusters)', alerts: '2 (2 Alertmanagers)' },
  ],

  [
    'a Proxmox cluster alone',
    PROXMOX_CLUSTER,
    {
      cpu: '20% (2 Proxmox nodes)',
      memory: '25% (2 Proxmox nodes)',
      uptime: '4d (2 Proxmox nodes)',
      disk: 'a 10%, b 22%',
      guests: '2 (2 Proxmox nodes)',
    },
  ],
  [
    'two separate Proxmox hosts of one name',
    [
      ...proxmox('a', { pve: [0.1, 4, 8, 32] }, { 'qemu/100': 1 }),
      ...proxmox('b', { pve: [0.3, 4, 24, 32] }, { 'qemu/100': 1, 'lxc/101': 1 }),
    ],
    { cpu: '20% (2 Proxmox nodes)', memory: '50% (2 Proxmox nodes)', guests: '3 (2 Proxmox nodes)' },
  ],
  [
    'the same, with the same guests',
    [
      ...proxmox('a', { pve: [0.1, 4, 8, 16] }, { 'qemu/100': 1 }),
      ...proxmox('b', { pve: [0.3, 4, 8, 48] }, { 'qemu/100': 1 }),
    ],
    { memory: '25% (2 Proxmox nodes)', guests: '2 (2 Proxmox nodes)' },
  ],
  [
    'an older windows_exporter beside a new one',
    [...windows(at('new')), ...without(/physical_total/, windows(at('old')))],
    { memory: /^75% / },
  ],
  [
    'Argo CD applications of one name in two namespaces',
    ['a', 'b'].map((exported_namespace) =>
      gauge('argocd_app_info', { namespace: 'argocd', exported_namespace, name: 'db' }),
    ),
    { argocd: '0/2 (2 applications)' },
  ],
  [
    'Windows alone, scraped twice',
    [...windows(at('pc', 'a')), ...windows(at('pc.lan', 'b'))],
    {
      cpu: '30% (1 Windows machine)',
      memory: '75% (1 Windows machine)',
      disk: '60%',
      'windows-cpu': skipped('cpu already shows it'),
    },
  ],
  [
    'Docker under two addresses',
    ['a', 'a.lan'].map((instance) => container({ instance, id: '/docker/1', name: 'db' })),
    { containers: '1 (2 cAdvisor targets)' },
  ],
  [
    'two Docker hosts with the same names',
    ['a', 'b'].map((instance) => container({ instance, id: `/docker/${instance}`, name: 'db' })),
    { containers: '2 (2 cAdvisor targets)' },
  ],
  [
    'two Pi-holes named localhost',
    [
      ...pihole({ instance: 'a', hostname: 'localhost' }, 100, 900),
      ...pihole({ instance: 'b', hostname: 'localhost' }, 50, 100),
    ],
    { pihole: '15% (2 Pi-holes)' },
  ],
  [
    'failures',
    [
      gauge('speedtest_download_bits_per_second', {}, 0),
      gauge('certmanager_certificate_expiration_timestamp_seconds', {}, 0),
      ...[0, 1].map((passes) => gauge('smartctl_device_smart_status', { device: `sd${passes}` }, passes)),
      gauge('ceph_health_status', {}, 2),
      gauge('argocd_app_info', { name: 'a', health_status: 'Missing' }),
    ],
    {
      download: skipped('the latest test failed'),
      certificate: skipped('no certificate has been issued'),
      'disk-health': 'failing (2 disks)',
      ceph: 'error',
      argocd: '0/1 (1 application)',
    },
  ],
  [
    'a speed test of five hours ago',
    [{ ...gauge('speedtest_upload_bits_per_second', {}, 4e7), from: NOW - 18_000, to: NOW - 18_000 }],
    { upload: '40 Mbit/s' },
  ],
  [
    'a probed certificate that has expired',
    [gauge('probe_ssl_earliest_cert_expiry', {}, 1e9)],
    { certificate: 'expired' },
  ],
];
