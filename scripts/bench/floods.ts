import { setTimeout as sleep } from 'node:timers/promises';
import { THEME_NAMES } from '../../src/drawing/themes.ts';
import { type Prometheus, startPrometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import {
  benchHistory,
  benchYaml,
  FAMILY_SIZE,
  fetchBody,
  SERVICE_COUNT,
  serviceHistory,
  startWarm,
  tableConfig,
} from './fixtures.ts';
import { askAlone, flood, type NextRequest, pipeline } from './load.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';

const SECONDS = 10;
const PROBE_INTERVAL = 50;
const SOAK_PERIODS = 3;
const SOAK_PERIOD_SECONDS = 30;
const RELOAD_SECONDS = 10;
const BY_ADDRESS = { RATELIMIT_ENABLE: 'true', RATELIMIT_BY_REAL_IP: 'true', RATELIMIT_REQUEST_LIMIT: '1000' };

function address(count: number): string {
  return count % 2 === 0
    ? `11.${(count >> 16) & 255}.${(count >> 8) & 255}.${count & 255}`
    : `2001:db8:${(count >> 16).toString(16)}:${(count & 0xffff).toString(16)}::1`;
}

const distinctUrl: NextRequest = (count) => ({
  path: [`/badges/plain?label=${count}`, `/plain?v=${count}`, `/badges/missing${count}`, `/badges/family/${count}`][
    count % 4
  ] as string,
});
const everyEntry: NextRequest = (count) => ({
  path: count % 2 === 0 ? `/badges/entry${(count / 2) % 296}` : `/badges/family/pod-${((count - 1) / 2) % FAMILY_SIZE}`,
});

interface Flood {
  name: string;
  next: NextRequest;
  send?: typeof pipeline;
  variables?: Record<string, string>;
}

const GZIP = { 'accept-encoding': 'gzip' };
const paths =
  (pathOf: (count: number) => string): NextRequest =>
  (count) => ({ path: pathOf(count), headers: GZIP });

const cardLook = (count: number): string =>
  `columns=${1 + (count % 12)}&theme=${THEME_NAMES[Math.floor(count / 12) % THEME_NAMES.length]}`;

const FLOODS: Flood[] = [
  { name: 'Every entry and member in turn', next: everyEntry },
  { name: 'Made-up labels, parameters and names', next: distinctUrl },
  {
    name: 'Made-up client addresses',
    variables: BY_ADDRESS,
    next: (count) => ({ path: '/badges/plain', headers: { 'x-real-ip': address(count) } }),
  },
  { name: 'Pipelining', next: everyEntry, send: pipeline },
  { name: 'The status page, with made-up formats', next: paths((count) => `/status?format=x${count}`) },
  {
    name: 'The feed, with made-up Host headers',
    next: (count) => ({ path: '/status?format=atom', headers: { host: `site${count}.example.org` } }),
  },
  { name: "Every service's page in turn", next: paths((count) => `/status/site-${count % SERVICE_COUNT}`) },
  {
    name: 'Status badges, with made-up windows and groups',
    next: paths((count) => (count % 2 ? `/status/site-1/uptime/${3600 + count}s` : `/status/health?group=${count}`)),
  },
  {
    name: 'Gallery pages and searches',
    next: paths((count) => (count % 2 ? `/?page=${count}` : `/?q=${count % 999}`)),
  },
  { name: 'Graph sizes', next: paths((count) => `/graphs/hundred?last=1d&width=${300 + (count % 1700)}`) },
  { name: 'Graph windows', next: paths((count) => `/graphs/hundred?last=${60_000 + (count % 26_000)}s`) },
  {
    name: 'Graph windows as JSON, 110,000 points',
    next: paths((count) => `/graphs/hundred?format=json&step=1m&last=${60_000 + (count % 6000)}s`),
  },
  {
    name: 'PNG graphs, 2048 px square',
    next: paths((count) => `/graphs/hundred.png?last=1d&width=2048&height=2048&ymax=${100 + count}`),
  },
  {
    name: 'PNG cards of 48 tiles',
    next: paths((count) => `/cards/full.png?${cardLook(count)}`),
  },
  { name: 'Tables of 48 rows and 8 columns', next: paths((count) => `/cards/table?${cardLook(count)}`) },
  { name: 'The same as PNG', next: paths((count) => `/cards/table.png?${cardLook(count)}`) },
  { name: 'PNG badges', next: paths((count) => `/badges/plain.png?label=${count}`) },
];

/** The p99 in milliseconds of requests that begin every 50 ms, each on a new connection, for as long as a flood lasts. */
async function p99Of(urlFor: (count: number) => string): Promise<number> {
  const times: Promise<number>[] = [];
  for (let count = 0; count < (SECONDS * 1000) / PROBE_INTERVAL; count++) {
    await sleep(PROBE_INTERVAL);
    const asked = timed(() => askAlone(urlFor(count)));
    // A badge says 200 whatever happened, but only a good one has an ETag.
    times.push(asked.then(([{ headers, body }, time]) => (headers.etag || `${body}` === 'OK' ? time : Infinity)));
  }
  const sorted = (await Promise.all(times)).sort((left, right) => left - right);
  return sorted[Math.ceil(0.99 * sorted.length) - 1] as number;
}

export async function floods(): Promise<void> {
  const prometheus = await startPrometheus({ history: [...benchHistory(), ...serviceHistory()] });
  const row = table(
    `Floods of ${SECONDS} s, with 300 entries, ${SERVICE_COUNT} services and a graph of 100 series`,
    'Flood',
    'Requests',
    'Queries',
    "A badge's p99, ms",
    "A probe's p99, ms",
    'Peak MiB',
  );
  const { badges, cards } = tableConfig('last_over_time(bench_member{pod=~"pod-[1-4]?."}[1h])', 8);
  const config = {
    badges,
    cards: [{ id: 'full', items: ['family'] }, ...cards],
    status: { days: 90, services: [{ source: 'blackbox', match: '{instance!=""}' }] },
  };
  for (const { name, next, send = flood, variables } of FLOODS) {
    const gateway = await startWarm(prometheus, 300, variables, config);
    await fetchBody(`${gateway.url}/status?format=json`);
    const before = await prometheus.queriesSeen();
    // Each badge is another entry's, so that it needs a query.
    const [[{ requests }, badgeMs, probeMs], peak] = await withPeakMemory(gateway, () =>
      Promise.all([
        send(gateway.url, SECONDS + 1, next),
        p99Of((count) => `${gateway.url}/badges/entry${count}`),
        p99Of(() => `${gateway.url}/healthz`),
      ]),
    );
    const delays = [badgeMs, probeMs].map((time) => against(time, { most: 300 }, 0));
    row(name, requests, (await prometheus.queriesSeen()) - before, ...delays, against(peak, { most: 56 }));
    await gateway.stop();
  }
  await prometheus.stop();
}

export async function soak(prometheus: Prometheus): Promise<void> {
  const row = table(
    `Soak: all entries, graphs and distinct URLs, with a changed config every ${RELOAD_SECONDS} s`,
    'Up to second',
    'Requests',
    'Failed',
    'Peak MiB',
  );
  const gateway = await startWarm(prometheus);
  const next: NextRequest = (count) =>
    count % 50 === 0 ? { path: count % 100 ? '/graphs/five' : `/badges/plain?label=${count}` } : everyEntry(count);
  for (let period = 1; period <= SOAK_PERIODS; period++) {
    const reloading = async (): Promise<void> => {
      for (let step = 0; step < SOAK_PERIOD_SECONDS / RELOAD_SECONDS; step++) {
        writeConfig(benchYaml(300, { cache: { maxAge: 10 * period + step } }), gateway.configFile);
        await sleep(RELOAD_SECONDS * 1000);
      }
    };
    const [[{ requests, failed }], peak] = await withPeakMemory(gateway, () =>
      Promise.all([flood(gateway.url, SOAK_PERIOD_SECONDS, next), reloading()]),
    );
    row(period * SOAK_PERIOD_SECONDS, requests, against(failed, { most: 0 }, 0), against(peak, { most: 56 }));
  }
  console.log(`\nReloads: ${gateway.output().split('config reloaded').length - 1}`);
  await gateway.stop();
}
