import type { Prometheus } from '../lib/prometheus.ts';
import { compareWithBare, middle, ROUND_SECONDS, ROUNDS, type Round } from './compare.ts';
import { PLAIN_QUERY, startWarm } from './fixtures.ts';
import { flood, type NextRequest } from './load.ts';
import { against, table, withPeakMemory } from './measure.ts';
import { PLAIN, RUNTIME, type Runtime } from './runtime.ts';

interface Row {
  name: string;
  path: string;
  /** The target, as a share of the bare server's speed. */
  least?: number;
  next?: NextRequest;
  variables?: Record<string, string>;
  config?: object;
  runtime?: Runtime;
}

/** Counts on from round to round, so that no URL comes twice. */
let urlCount = 0;
const newUrl: NextRequest = () => ({ path: `/badges/plain?v=${urlCount++}` });

const ROWS: Row[] = [
  { name: 'shields JSON', path: '/plain', least: 0.85 },
  { name: 'SVG', path: '/badges/plain', least: 0.85 },
  { name: 'SVG with CEL and an icon', path: '/badges/entry2', least: 0.85 },
  { name: 'SVG, member of 1,000', path: '/badges/family/pod-500', least: 0.85 },
  { name: 'Graph, 5 series', path: '/graphs/five?last=1d', least: 0.7 },
  {
    name: 'SVG, rate limit on',
    path: '/badges/plain',
    least: 0.75,
    variables: { RATELIMIT_ENABLE: 'true', RATELIMIT_REQUEST_LIMIT: '1000000000' },
  },
  { name: 'SVG, `ttl: 0`', path: '/badges/plain', config: { cache: { ttl: 0 } } },
  { name: 'SVG, a new URL each time', path: '/badges/plain', next: newUrl },
  { name: `SVG, on ${PLAIN.name}`, path: '/badges/plain', least: 0.88, runtime: PLAIN },
  {
    name: `SVG, a new URL each time, on ${PLAIN.name}`,
    path: '/badges/plain',
    least: 0.35,
    next: newUrl,
    runtime: PLAIN,
  },
];

export async function speed(prometheus: Prometheus): Promise<void> {
  const row = table(
    `Warm answers, 300 entries: medians of ${ROUNDS} alternating rounds of ${ROUND_SECONDS} s`,
    'Answer',
    'Requests/s',
    'Bare',
    'Of bare',
    'p99 ms (bare)',
    'CPU µs (bare)',
    'Queries in seconds',
    'Peak MiB',
  );
  for (const { name, path, least, next, variables, config, runtime = RUNTIME } of ROWS) {
    const gateway = await startWarm(prometheus, 300, variables, config, runtime);
    const queriesBefore = await prometheus.queriesSeen();
    const started = Date.now();
    const [{ own, bare, ratio }, peak] = await withPeakMemory(gateway, () =>
      compareWithBare(gateway, path, { next, runtime }),
    );
    const queries = (await prometheus.queriesSeen()) - queriesBefore;
    const both = (figure: keyof Round): string =>
      `${middle(own, figure).toFixed(0)} (${middle(bare, figure).toFixed(0)})`;
    row(
      name,
      middle(own, 'perSecond'),
      middle(bare, 'perSecond'),
      least === undefined ? ratio.toFixed(2) : against(ratio, { least }, 2),
      both('p99'),
      both('cost'),
      `${queries.toLocaleString('en')} in ${Math.round((Date.now() - started) / 1000)}`,
      against(peak, { most: 48 }),
    );
    await gateway.stop();
  }
  const { perSecond, p99 } = await flood(`${prometheus.url}/api/v1/query?query=${encodeURIComponent(PLAIN_QUERY)}`, 3);
  const rate = Math.round(perSecond).toLocaleString('en');
  console.log(`\nPrometheus itself answers the same query ${rate} times a second, with a p99 of ${p99.toFixed(0)} ms.`);
}
