import { median } from '../../src/lib/numbers.ts';
import type { Prometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import { compareWithBare, middle } from './compare.ts';
import { fetchBody } from './fixtures.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';
import { startMeasured } from './runtime.ts';

const COLD_DRAWS = 200;
const ICONS = ['si:kubernetes', 'si:prometheus', 'mdi:memory', 'mdi:harddisk'];

/** The most that a card of twelve has to draw: every tile has an icon, colour ranges and a day's sparkline. */
function cardConfig(): object {
  const badges = Array.from({ length: 12 }, (_, index) => ({
    id: `tile${index}`,
    title: `Load of node ${index}`,
    query: `last_over_time(bench_load{node="node-${8 * index}"}[1h])`,
    suffix: '%',
    icon: ICONS[index % ICONS.length],
    colors: [{ color: 'green', max: 35 }, { color: 'orange', max: 60 }, { color: 'red' }],
    sparkline: '24h',
  }));
  return { badges, cards: [{ id: 'twelve', title: 'Home cluster', items: badges.map(({ id }) => id) }] };
}

/** Milliseconds for each whole request. An unknown theme is ignored, but it makes a URL that is not in the cache. */
async function coldDraws(url: string): Promise<number[]> {
  const times: number[] = [];
  while (times.length < COLD_DRAWS) {
    const [, time] = await timed(() => fetchBody(`${url}?theme=unknown-${times.length}`));
    times.push(time);
  }
  return times;
}

export async function cards(prometheus: Prometheus): Promise<void> {
  const gateway = await startMeasured(writeConfig(cardConfig()), { PROMETHEUS_URL: prometheus.url });
  const path = '/cards/twelve';
  const body = await fetchBody(gateway.url + path);
  const times = await coldDraws(gateway.url + path);
  const [{ own, bare, ratio }, peak] = await withPeakMemory(gateway, () => compareWithBare(gateway, path));
  await gateway.stop();

  const row = table(
    `A card of 12 tiles with icons and sparklines. Cold is the median of ${COLD_DRAWS} requests that each draw it anew`,
    'KiB',
    'Warm requests/s',
    'Bare',
    'Of bare',
    'Cold ms',
    'Peak MiB',
  );
  row(
    Buffer.byteLength(body) / 1024,
    middle(own, 'perSecond'),
    middle(bare, 'perSecond'),
    against(ratio, { least: 0.85 }, 2),
    against(median(times), { most: 5 }),
    against(peak, { most: 48 }),
  );
}
