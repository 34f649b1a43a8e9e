import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../src/lib/numbers.ts';
import { type History, type Prometheus, startPrometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import { fetchBody } from './fixtures.ts';
import { flood } from './load.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';
import { startMeasured } from './runtime.ts';

const STEADY = 200;
const FLAPPING = 20;
const DAY = 86_400;
const FLOOD_SECONDS = 10;
/** So many that each has expired before its turn comes again. */
const ENTRIES = 60;

const CASES = [
  { name: '20', count: 20, match: '{set="first"}' },
  { name: '100', count: 100, match: '{set=~"first|second"}' },
  { name: '200', count: 200, match: '{set!="flapping"}' },
  { name: '200, of which 20 flap every minute', count: 200, match: '{set!="first"}' },
  { name: '200, on a page of 365 days', count: 200, match: '{set!="flapping"}', days: 365 },
];

function setOf(index: number): string {
  if (index >= STEADY) return 'flapping';
  if (index < 20) return 'first';
  return index < 100 ? 'second' : 'rest';
}

/** A steady service is down for five minutes each week. Samples go on past now, so that none falls silent meanwhile. */
function probeHistory(): History[] {
  const now = Math.floor(Date.now() / 60_000) * 60;
  return Array.from({ length: STEADY + FLAPPING }, (_, index) => {
    const span = { from: now - 31 * DAY + (index % 60), to: now + 3600, step: 60 };
    const labels = `{instance="site-${index}",set="${setOf(index)}"}`;
    const isUp = (minute: number): boolean =>
      index >= STEADY ? minute % 2 === 0 : (minute + index * 47) % 10_080 >= 5;
    return [
      { ...span, series: `probe_success${labels}`, value: (time: number) => Number(isUp(Math.floor(time / 60))) },
      { ...span, series: `probe_duration_seconds${labels}`, value: (time: number) => (100 + (time % 37)) / 1000 },
    ];
  }).flat();
}

async function isComplete(url: string): Promise<boolean> {
  const response = await fetch(url);
  await response.arrayBuffer();
  return response.ok && response.headers.get('cache-control') !== 'no-store';
}

let badgesAsked = 0;

/** The milliseconds of one request after another, until `isOver`. */
async function timesOf(request: () => Promise<unknown>, isOver: (count: number) => boolean): Promise<number[]> {
  const times: number[] = [];
  while (!isOver(times.length)) {
    await sleep(100);
    const [, milliseconds] = await timed(request);
    times.push(milliseconds);
  }
  return times;
}

/** An entry's badge that takes a query. */
function askBadge(url: string): Promise<string> {
  return fetchBody(`${url}/badges/entry-${badgesAsked++ % ENTRIES}`);
}

/** The same query, to tell the gateway's share of a delay from that of Prometheus. */
async function askPrometheus({ url }: Prometheus): Promise<string> {
  return (await fetch(`${url}/api/v1/query?query=vector(1)`)).text();
}

interface Filling {
  cold: number;
  complete: number;
  badges: number[];
  direct: number[];
}

async function fill(url: string, count: number, prometheus: Prometheus): Promise<Filling> {
  const startedAt = performance.now();
  let isFilled = false;
  const isOver = (made: number): boolean => isFilled && made > 0;
  const badges = timesOf(() => askBadge(url), isOver);
  const direct = timesOf(() => askPrometheus(prometheus), isOver);
  try {
    const [page, cold] = await timed(() => fetchBody(`${url}/status`));
    if (page.split('class="word"').length - 1 !== count) throw new Error('the cold page lacks the current state');
    while (!(await isComplete(`${url}/status`))) await sleep(50);
    const complete = performance.now() - startedAt;
    isFilled = true;
    return { cold, complete, badges: await badges, direct: await direct };
  } finally {
    isFilled = true;
  }
}

/** The queries for history, which are range queries. */
async function rangeQueries({ url }: Prometheus): Promise<number> {
  const metrics = await (await fetch(`${url}/metrics`)).text();
  return Number(
    /^prometheus_http_requests_total\{code="200",handler="\/api\/v1\/query_range"\} (.+)$/m.exec(metrics)?.[1] ?? 0,
  );
}

async function measureStatus(prometheus: Prometheus): Promise<void> {
  const row = table(
    'Status page over 30 days, a sample every minute',
    'Services',
    'Cold page, ms',
    'Complete, s',
    "An entry's badge, median ms: idle, filling",
    'Prometheus itself while filling, median ms',
    `Range queries in ${FLOOD_SECONDS} s of page, JSON and any window`,
    'Peak MiB',
  );
  for (const { name, count, match, days } of CASES) {
    const config = {
      metrics: Array.from({ length: ENTRIES }, (_, index) => ({ name: `entry-${index}`, query: `vector(${index})` })),
      status: { days, services: [{ source: 'blackbox', match }] },
    };
    const gateway = await startMeasured(writeConfig(config), { PROMETHEUS_URL: prometheus.url });
    const [cells, peak] = await withPeakMemory(gateway, async () => {
      const idle = await timesOf(
        () => askBadge(gateway.url),
        (made) => made === 10,
      );
      const { cold, complete, badges, direct } = await fill(gateway.url, count, prometheus);
      const { services } = JSON.parse(await fetchBody(`${gateway.url}/status?format=json`));
      const last = services.at(-1);
      if (last.id === `site-${STEADY + FLAPPING - 1}` && Math.abs(last.uptime - 50) > 0.02) {
        throw new Error(`a flapping service has an uptime of ${last.uptime}%`);
      }

      const before = await rangeQueries(prometheus);
      await flood(gateway.url, FLOOD_SECONDS, (request) => {
        const { id } = services[Math.floor(request / 6) % count];
        const hours = 1 + (request % 720);
        const paths = ['', '?format=json', `/${id}`, `/${id}/health`, `/${id}/uptime/${hours}h`, `/${id}/latency/24h`];
        return { path: `/status${paths[request % 6]}` };
      });
      // A minute may end meanwhile, and the newest minutes take three.
      const queries = against((await rangeQueries(prometheus)) - before, { most: 3 }, 0);
      const medians = `${median(idle).toFixed(1)}, ${median(badges).toFixed(1)}`;
      return [
        against(cold, { most: 3000 }, 0),
        (complete / 1000).toFixed(1),
        medians,
        median(direct).toFixed(1),
        queries,
      ];
    });
    row(name, ...cells, against(peak, { most: 48 }));
    await gateway.stop();
  }
}

export async function status(): Promise<void> {
  const prometheus = await startPrometheus({ history: probeHistory() });
  await measureStatus(prometheus);
  await prometheus.stop();
}
