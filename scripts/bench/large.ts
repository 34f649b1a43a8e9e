import { median } from '../../src/lib/numbers.ts';
import type { Prometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import { alternate, middle, shareOf } from './compare.ts';
import { fetchBody, SERVICE_COUNT } from './fixtures.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';
import { recordAnswer, type Server, startBare } from './reference-servers.ts';
import { RUNTIME, startMeasured } from './runtime.ts';

const CARD = '/cards/twelve';
const GZIP = { 'accept-encoding': 'gzip' };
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

/** Each encoding has a gateway to itself, so that the memory of the two can be told apart. */
async function measure(name: string, path: string, start: () => Promise<Server>): Promise<(string | number)[]> {
  const [plainGateway, gzipGateway] = [await start(), await start()];
  const plainAnswer = await recordAnswer(plainGateway.url + path);
  const gzipAnswer = await recordAnswer(gzipGateway.url + path, GZIP);
  const bareServer = await startBare(plainAnswer, RUNTIME.node);
  const [[{ plain, gzipped, bare }, plainPeak], gzipPeak] = await withPeakMemory(gzipGateway, () =>
    withPeakMemory(plainGateway, () =>
      alternate({
        plain: { server: plainGateway, path, next: () => ({ path }) },
        gzipped: { server: gzipGateway, path, next: () => ({ path, headers: GZIP }) },
        bare: { server: bareServer, path, next: () => ({ path }) },
      }),
    ),
  );
  for (const server of [plainGateway, gzipGateway, bareServer]) await server.stop();
  return [
    name,
    plainAnswer.bytes,
    gzipAnswer.bytes,
    middle(plain, 'perSecond'),
    middle(gzipped, 'perSecond'),
    against(shareOf(gzipped, plain), { least: 1 }, 2),
    path === CARD ? against(shareOf(plain, bare), { least: 0.85 }, 2) : shareOf(plain, bare).toFixed(2),
    against(plainPeak, { most: 48 }),
    against(gzipPeak, { most: 48 }),
  ];
}

export async function large(prometheus: Prometheus): Promise<void> {
  const configFile = writeConfig({
    ...cardConfig(),
    status: { services: [{ source: 'blackbox', match: '{instance!=""}' }] },
  });
  const start = (): Promise<Server> => startMeasured(configFile, { PROMETHEUS_URL: prometheus.url });
  const row = table(
    'Large answers, plain and gzipped',
    'Answer',
    'Bytes',
    'Gzipped',
    'Requests/s',
    'Gzipped',
    'Gzipped, of plain',
    'Plain, of bare',
    'Peak MiB',
    'Gzipped',
  );
  row(...(await measure(`Status page, ${SERVICE_COUNT} services`, '/status', start)));
  row(...(await measure('Card, 12 tiles', CARD, start)));

  const gateway = await start();
  await fetchBody(gateway.url + CARD);
  const coldMs = against(median(await coldDraws(gateway.url + CARD)), { most: 5 });
  console.log(`\nDrawing that card anew takes ${coldMs} ms, as the median of ${COLD_DRAWS} requests.`);
  await gateway.stop();
}
