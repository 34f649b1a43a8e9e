// A made-up lab in node_exporter's own terms, for `init` to find.
import type { History } from '../lib/prometheus.ts';
import { MACHINES, sampleHistory, wander } from './sample-data.ts';

const [MINUTE, DAY, GIB] = [60, 86_400, 2 ** 30];
const SYSTEMS = ['Debian GNU/Linux 12 (bookworm)', 'Ubuntu 24.04.1 LTS', 'Talos (v1.8.0)'];

/** The sum of a rate from `from` on. Each call must come with a later time than the last. */
function counterOf(rate: (time: number) => number, from: number): History['value'] {
  let [total, last] = [1e6, from];
  return (time) => {
    total += rate(time) * (time - last);
    last = time;
    return total;
  };
}

/** A day of three machines and a Raspberry Pi, and the demo's probes. It goes on for an hour past `now`. */
export function sampleLab(now: number): History[] {
  const span = { from: now - DAY - 10 * MINUTE, to: now + 60 * MINUTE, step: MINUTE };
  const machines = [...MACHINES, { name: 'pi', model: undefined, memoryGib: 4 }].flatMap(
    ({ name, model, memoryGib }, index) => {
      const series = (metric: string, labels: string, value: History['value']): History => ({
        ...span,
        series: `${metric}{job="node",instance="${name}:9100"${labels && `,${labels}`}}`,
        value,
      });
      const busy = wander(2 * index + 1, [0.22, 0.41, 0.72, 0.09][index] as number, 0.08);
      const available = wander(index + 4, [0.42, 0.55, 0.3, 0.7][index] as number, 0.04);
      const cores = Array.from({ length: [12, 6, 16, 4][index] as number }, (_, cpu) => cpu);
      return [
        series('node_uname_info', `nodename="${name}"`, () => 1),
        series('node_os_info', `pretty_name="${SYSTEMS[index % SYSTEMS.length]}"`, () => 1),
        ...(model ? [series('node_dmi_info', `product_name="${model}"`, () => 1)] : []),
        series('node_boot_time_seconds', '', () => now - (12.3 + 31.4 * index) * DAY),
        series('node_memory_MemTotal_bytes', '', () => memoryGib * GIB),
        series('node_memory_MemAvailable_bytes', '', (time) => available(time) * memoryGib * GIB),
        ...cores.flatMap((cpu) => [
          series('node_cpu_seconds_total', `cpu="${cpu}",mode="user"`, counterOf(busy, span.from)),
          series(
            'node_cpu_seconds_total',
            `cpu="${cpu}",mode="idle"`,
            counterOf((time) => 1 - busy(time), span.from),
          ),
        ]),
        ...['receive', 'transmit'].map((way, seed) =>
          series(
            `node_network_${way}_bytes_total`,
            'device="eth0"',
            counterOf(wander(seed + 7, 3e6 / (1 + 2 * seed), 2e6 / (1 + 2 * seed)), span.from),
          ),
        ),
      ];
    },
  );
  return [...machines, ...sampleHistory(now).filter(({ series }) => series.startsWith('probe_'))];
}
