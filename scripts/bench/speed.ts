import { fileURLToPath } from 'node:url';
import { median } from '../../src/lib/numbers.ts';
import { freePort, LOOPBACK, launch, type Running } from '../lib/processes.ts';
import type { Prometheus } from '../lib/prometheus.ts';
import type { Promshield } from '../lib/promshield.ts';
import { PLAIN_QUERY, startWarm } from './fixtures.ts';
import { flood, type Load } from './load.ts';
import { against, processorTime, table, withPeakMemory } from './measure.ts';
import { NODE } from './runtime.ts';

const ROUNDS = 9;
const SECONDS = 1;
const ADDED_BY_NODE = ['date', 'connection', 'keep-alive'];

interface Row {
  name: string;
  path: string;
  least: number;
  variables?: Record<string, string>;
  config?: object;
}

const ROWS: Row[] = [
  { name: 'shields JSON', path: '/plain', least: 0.9 },
  { name: 'SVG', path: '/badges/plain', least: 0.9 },
  { name: 'SVG with CEL and an icon', path: '/badges/entry2', least: 0.9 },
  { name: 'SVG, member of 1,000', path: '/badges/family/pod-500', least: 0.9 },
  { name: 'Graph, 5 series', path: '/graphs/five?last=1d', least: 0.7 },
  {
    name: 'SVG, rate limit on',
    path: '/badges/plain',
    least: 0.8,
    variables: { RATELIMIT_ENABLE: 'true', RATELIMIT_REQUEST_LIMIT: '1000000000' },
  },
  { name: 'SVG, `ttl: 0`', path: '/badges/plain', least: 0.6, config: { cache: { ttl: 0 } } },
];

async function startBare(like: string): Promise<Running & { url: string }> {
  const response = await fetch(like);
  const headers = [...response.headers].filter(([name]) => !ADDED_BY_NODE.includes(name)).flat();
  const port = await freePort();
  const url = `http://${LOOPBACK}:${port}${new URL(like).pathname}${new URL(like).search}`;
  const recording = JSON.stringify({ port, headers, body: await response.text() });
  return {
    ...(await launch(NODE, [fileURLToPath(new URL('bare-server.js', import.meta.url)), recording], {}, url)),
    url,
  };
}

interface Round extends Load {
  /** The server's processor time for a request, in microseconds. The generator's own speed does not enter into it. */
  cost: number;
}

export interface Comparison {
  own: Round[];
  bare: Round[];
  ratio: number;
}

async function round(server: Running, url: string): Promise<Round> {
  const before = processorTime(server);
  const load = await flood(url, SECONDS);
  if (load.failed > 0) throw new Error(`${load.failed} requests for ${url} failed`);
  return { ...load, cost: (processorTime(server) - before) / load.requests };
}

/** Alternates between the gateway and a bare server that sends the same answer, so that both meet the same noise. */
export async function compareWithBare(
  gateway: Promshield,
  path: string,
  between?: () => Promise<unknown>,
): Promise<Comparison> {
  const url = gateway.url + path;
  const bareServer = await startBare(url);
  const [own, bare]: [Round[], Round[]] = [[], []];
  for (const warmUp of [url, bareServer.url]) await flood(warmUp, 2);
  while (own.length < ROUNDS) {
    own.push(await round(gateway, url));
    bare.push(await round(bareServer, bareServer.url));
    await between?.();
  }
  await bareServer.stop();
  return { own, bare, ratio: median(own.map(({ perSecond }, index) => perSecond / (bare[index] as Round).perSecond)) };
}

export function middle<Figures extends Load>(loads: Figures[], figure: keyof Figures): number {
  return median(loads.map((load) => Number(load[figure])));
}

export async function speed(prometheus: Prometheus): Promise<void> {
  const row = table(
    `Warm answers, 300 entries: medians of ${ROUNDS} alternating rounds of ${SECONDS} s`,
    'Answer',
    'Requests/s',
    'Bare',
    'Of bare',
    'p99 ms (bare)',
    'CPU µs (bare)',
    'Queries in seconds',
    'Peak MiB',
  );
  const direct: Load[] = [];
  let json = 0;
  for (const { name, path, least, variables, config } of ROWS) {
    const gateway = await startWarm(prometheus, 300, variables, config);
    const [before, started] = [await prometheus.queriesSeen(), Date.now()];
    let directQueries = 0;
    const askDirectly = async (): Promise<void> => {
      const seen = await prometheus.queriesSeen();
      direct.push(await flood(`${prometheus.url}/api/v1/query?query=${encodeURIComponent(PLAIN_QUERY)}`, SECONDS));
      await new Promise((resolve) => setTimeout(resolve, 200));
      directQueries += (await prometheus.queriesSeen()) - seen;
    };
    const [{ own, bare, ratio }, peak] = await withPeakMemory(gateway, () =>
      compareWithBare(gateway, path, direct.length === 0 ? askDirectly : undefined),
    );
    const queries = `${(await prometheus.queriesSeen()) - before - directQueries} in ${Math.round((Date.now() - started) / 1000)}`;
    json ||= middle(own, 'perSecond');
    const both = (figure: keyof Round): string =>
      `${middle(own, figure).toFixed(0)} (${middle(bare, figure).toFixed(0)})`;
    row(
      name,
      middle(own, 'perSecond'),
      middle(bare, 'perSecond'),
      against(ratio, { least }, 2),
      both('p99'),
      both('cost'),
      queries,
      against(peak, { most: 48 }),
    );
    await gateway.stop();
  }
  const rate = middle(direct, 'perSecond');
  console.log(
    `\nPrometheus itself, same query: ${Math.round(rate)} requests/s, p99 ${middle(direct, 'p99').toFixed(1)} ms. The JSON row is ${(json / rate).toFixed(1)} times that.`,
  );
}
