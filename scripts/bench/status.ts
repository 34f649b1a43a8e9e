import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../src/lib/numbers.ts';
import { type History, type Prometheus, startPrometheus } from '../lib/prometheus.ts';
import { BIN, type Promshield, writeConfig } from '../lib/promshield.ts';
import { fetchBody } from './fixtures.ts';
import { flood } from './load.ts';
import { against, processorTime, table, timed, withPeakMemory } from './measure.ts';
import { BASELINE_BIN, RUNTIME, startMeasured } from './runtime.ts';

const FLAPPING = 20;
const DAY = 86_400;
const FLOOD_SECONDS = 10;
/** So many that each has expired before its turn comes again. */
const ENTRIES = 60;

interface Case {
  name: string;
  count: number;
  match: string;
  days: number;
  /** The most time and processor time that it may take, as a share of the baseline's. */
  mostOfBaseline?: number;
}

/** What one Prometheus holds. Backfilling takes a minute for 20 million samples, so the larger labs have fewer days. */
export interface Lab {
  steady: number;
  days: number;
  stepSeconds: number;
  cases: Case[];
}

const STEADY_200 = '{set=~"first|second|third"}';
export const LABS: Lab[] = [
  {
    steady: 200,
    days: 30,
    stepSeconds: 60,
    cases: [
      { name: '20', count: 20, match: '{set="first"}', days: 30 },
      { name: '200', count: 200, match: STEADY_200, days: 30, mostOfBaseline: 1 },
      { name: '200, of which 20 flap every minute', count: 200, match: '{set!="first"}', days: 30 },
      { name: '200, on a page of 365 days', count: 200, match: STEADY_200, days: 365 },
    ],
  },
  {
    steady: 200,
    days: 7,
    stepSeconds: 15,
    cases: [{ name: '200, a sample every 15 s, 7 days', count: 200, match: STEADY_200, days: 7 }],
  },
  {
    steady: 2000,
    days: 3,
    stepSeconds: 60,
    cases: [
      { name: '200, 3 days', count: 200, match: STEADY_200, days: 3 },
      { name: '2,000, 3 days', count: 2000, match: '{set!="flapping"}', days: 3 },
    ],
  },
];

function setOf(index: number, steady: number): string {
  if (index >= steady) return 'flapping';
  if (index < 20) return 'first';
  if (index < 100) return 'second';
  return index < 200 ? 'third' : 'rest';
}

/** A steady service is down for five minutes each week. Samples go on past now, so that none falls silent meanwhile. */
export function probeHistory({ steady, days, stepSeconds }: Lab): History[] {
  const now = Math.floor(Date.now() / 60_000) * 60;
  return Array.from({ length: steady + FLAPPING }, (_, index) => {
    const span = { from: now - days * DAY - 7200 + (index % stepSeconds), to: now + 3600, step: stepSeconds };
    const labels = `{instance="site-${index}",set="${setOf(index, steady)}"}`;
    const isUp = (minute: number): boolean =>
      index >= steady ? minute % 2 === 0 : (minute + index * 47) % 10_080 >= 5;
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
  coldMs: number;
  completeSeconds: number;
  /** Of Prometheus and the gateway together. */
  processorSeconds: number;
  badges: number[];
  direct: number[];
}

async function fill(gateway: Promshield, count: number, prometheus: Prometheus): Promise<Filling> {
  const processorSeconds = (): number => (processorTime(gateway) + processorTime(prometheus)) / 1e6;
  const [startedAt, spentBefore] = [performance.now(), processorSeconds()];
  let isFilled = false;
  const isOver = (made: number): boolean => isFilled && made > 0;
  const badges = timesOf(() => askBadge(gateway.url), isOver);
  const direct = timesOf(() => askPrometheus(prometheus), isOver);
  try {
    const [page, coldMs] = await timed(() => fetchBody(`${gateway.url}/status`));
    if (page.split('class="word"').length - 1 !== count) throw new Error('the cold page lacks the current state');
    while (!(await isComplete(`${gateway.url}/status`))) await sleep(50);
    const costs = {
      coldMs,
      completeSeconds: (performance.now() - startedAt) / 1000,
      processorSeconds: processorSeconds() - spentBefore,
    };
    isFilled = true;
    return { ...costs, badges: await badges, direct: await direct };
  } finally {
    isFilled = true;
  }
}

function startGateway(bin: string, { match, days }: Case, prometheus: Prometheus): Promise<Promshield> {
  const config = {
    badges: Array.from({ length: ENTRIES }, (_, index) => ({ id: `entry-${index}`, query: `vector(${index})` })),
    status: { days, services: [{ source: 'blackbox', match }] },
  };
  return startMeasured(writeConfig(config), { PROMETHEUS_URL: prometheus.url }, { ...RUNTIME, bin });
}

function idleTimes({ url }: Promshield): Promise<number[]> {
  return timesOf(
    () => askBadge(url),
    (made) => made === 10,
  );
}

async function fillBaseline(one: Case, prometheus: Prometheus): Promise<Filling | undefined> {
  if (!BASELINE_BIN) return undefined;
  const gateway = await startGateway(BASELINE_BIN, one, prometheus);
  await idleTimes(gateway);
  const filling = await fill(gateway, one.count, prometheus);
  await gateway.stop();
  return filling;
}

function besideBaseline(own: number, baseline: number | undefined, most: number | undefined): string {
  if (baseline === undefined) return own.toFixed(1);
  const share = most === undefined ? (own / baseline).toFixed(2) : against(own / baseline, { most }, 2);
  return `${own.toFixed(1)} of ${baseline.toFixed(1)}: ${share}`;
}

/** Loads the pages, the JSON and any window, and gives the number of queries that this cost. */
async function queriesUnderLoad({ url }: Promshield, one: Case, prometheus: Prometheus): Promise<number> {
  const { services } = JSON.parse(await fetchBody(`${url}/status?format=json`));
  const last = services.at(-1);
  if (one.name.includes('flap') && Math.abs(last.uptime - 50) > 0.02) {
    throw new Error(`a flapping service has an uptime of ${last.uptime}%`);
  }
  const before = await prometheus.queriesSeen();
  await flood(url, FLOOD_SECONDS, (request) => {
    const { id } = services[Math.floor(request / 6) % one.count];
    const hours = 1 + (request % (24 * Math.min(30, one.days)));
    const paths = ['', '?format=json', `/${id}`, `/${id}/health`, `/${id}/uptime/${hours}h`, `/${id}/latency/24h`];
    return { path: `/status${paths[request % 6]}` };
  });
  return (await prometheus.queriesSeen()) - before;
}

/** The cells of a case's row. */
export async function measureCase(one: Case, prometheus: Prometheus): Promise<string[]> {
  const baseline = await fillBaseline(one, prometheus);
  const gateway = await startGateway(BIN, one, prometheus);
  const [cells, peak] = await withPeakMemory(gateway, async () => {
    const idle = await idleTimes(gateway);
    const { coldMs, completeSeconds, processorSeconds, badges, direct } = await fill(gateway, one.count, prometheus);
    return [
      one.count > 200 ? coldMs.toFixed(0) : against(coldMs, { most: 3000 }, 0),
      besideBaseline(completeSeconds, baseline?.completeSeconds, one.mostOfBaseline),
      besideBaseline(processorSeconds, baseline?.processorSeconds, one.mostOfBaseline),
      `${median(idle).toFixed(1)}, ${median(badges).toFixed(1)}`,
      median(direct).toFixed(1),
      // The current state takes one for each `ttl`. The edge may move meanwhile, which takes up to three more.
      against(await queriesUnderLoad(gateway, one, prometheus), { most: 6 }, 0),
    ];
  });
  await gateway.stop();
  // Memory grows with the number of services, and the limit is for 200.
  return [one.name, ...cells, against(peak, { most: 48 * Math.max(1, one.count / 200) })];
}

export async function status(): Promise<void> {
  const row = table(
    'Status page over 30 days, a sample every minute',
    'Services',
    'Cold page, ms',
    'Complete, s',
    'CPU time of Prometheus and the gateway, s',
    "An entry's badge, median ms: idle, filling",
    'Prometheus itself while filling, median ms',
    `Queries in ${FLOOD_SECONDS} s of page, JSON and any window`,
    'Peak MiB',
  );
  for (const lab of LABS) {
    const prometheus = await startPrometheus({ history: probeHistory(lab) });
    for (const one of lab.cases) row(...(await measureCase(one, prometheus)));
    await prometheus.stop();
  }
}
