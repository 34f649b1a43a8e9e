import type { History } from '../lib/prometheus.ts';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

/** From -1 to 1, and the same on every run for the same arguments. */
function noise(seed: number, position: number): number {
  const at = (whole: number): number => (Math.sin(whole * 12.9898 + seed * 78.233) * 43_758.5453) % 1;
  const [whole, part] = [Math.floor(position), position % 1];
  return at(whole) * (1 - part) + at(whole + 1) * part;
}

export function wander(seed: number, middle: number, swing: number): (time: number) => number {
  return (time) => {
    const shape =
      0.55 * Math.sin((2 * Math.PI * time) / DAY + seed) +
      0.4 * noise(seed, time / (2 * HOUR)) +
      0.2 * noise(seed + 9, time / (8 * MINUTE));
    return Math.round((middle + swing * shape) * 1000) / 1000;
  };
}

export const MACHINES = [
  { name: 'atlas', model: 'PowerEdge R240', memoryGib: 64 },
  { name: 'borei', model: 'OptiPlex 7060', memoryGib: 32 },
  { name: 'ceres', model: 'NUC12WSHi5', memoryGib: 16 },
];

/** Outages are [days ago, minutes], and start at noon. One of day 0 starts three hours ago instead. */
const SITES: { instance: string; group: string; latency: number; certDays?: number; outages: [number, number][] }[] = [
  { instance: 'https://blog.example.org', group: 'Websites', latency: 0.12, certDays: 61, outages: [[20, 5]] },
  {
    instance: 'https://photos.example.org',
    group: 'Websites',
    latency: 0.24,
    certDays: 12,
    outages: [
      [9, 45],
      [8, 10],
      [0, 25],
    ],
  },
  { instance: 'https://wiki.example.org/health', group: 'Websites', latency: 0.04, certDays: 80, outages: [] },
  { instance: 'nas:445', group: 'Network', latency: 0.003, outages: [[14, 190]] },
  { instance: 'dns:53', group: 'Network', latency: 0.011, outages: [] },
];

/** Made-up series as functions of time, so that the backfilled past and the scraped present join up. */
export function sampleHistory(now: number): History[] {
  const end = now - (now % MINUTE);
  const recent = (series: string, value: History['value']): History => ({
    series,
    from: end - 7 * DAY,
    to: end,
    step: MINUTE,
    value,
  });
  const monthly = (series: string, value: History['value']): History => ({
    series,
    from: end - 30 * DAY,
    to: end,
    step: 5 * MINUTE,
    value,
  });
  const sample = 'instance="sample",job="sample"';
  const noon = end - (end % DAY) + 12 * HOUR;
  const startOf = (daysAgo: number): number => (daysAgo === 0 ? end - 3 * HOUR : noon - daysAgo * DAY);
  return [
    ...MACHINES.map(({ name: node }, index) =>
      recent(`sample_cpu_percent{${sample},node="${node}"}`, wander(index * 2 + 1, 22 + 19 * index, 15)),
    ),
    ...MACHINES.flatMap(({ name, model, memoryGib }) => [
      { ...recent(`sample_machine_info{${sample},node="${name}",model="${model}"}`, () => 1), from: end - HOUR },
      { ...recent(`sample_memory_bytes{${sample},node="${name}"}`, () => memoryGib * 2 ** 30), from: end - HOUR },
    ]),
    recent(`sample_power_watts{${sample}}`, wander(7, 145, 50)),
    recent(`sample_storage_health{${sample}}`, () => 0),
    ...SITES.flatMap(({ instance, group, latency, certDays, outages }, index) => {
      const labels = `{group="${group}",instance="${instance}",job="sample-probes"}`;
      const isDown = (time: number): boolean =>
        outages.some(([days, minutes]) => time >= startOf(days) && time < startOf(days) + minutes * MINUTE);
      return [
        monthly(`probe_success${labels}`, (time) => Number(!isDown(time))),
        monthly(`probe_duration_seconds${labels}`, wander(index, latency, latency / 4)),
        ...(certDays
          ? [
              {
                ...recent(`probe_ssl_earliest_cert_expiry${labels}`, () => end + (certDays + 0.5) * DAY),
                from: end - HOUR,
              },
            ]
          : []),
      ];
    }),
  ];
}
