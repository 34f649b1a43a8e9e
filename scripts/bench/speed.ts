import type { Prometheus } from '../lib/prometheus.ts';
import { alternate, type Contender, middle, ROUND_SECONDS, ROUNDS, type Round, shareOf } from './compare.ts';
import { PLAIN_QUERY, startWarm } from './fixtures.ts';
import { flood, type NextRequest } from './load.ts';
import { against, table, withPeakMemory } from './measure.ts';
import { recordAnswer, type Server, startBare, startStaticNginx } from './reference-servers.ts';
import { BASELINE_BIN, PLAIN, RUNTIME, type Runtime } from './runtime.ts';

interface Row {
  name: string;
  path: string;
  /** The target, as a share of the bare server's speed. */
  least: number;
  next?: NextRequest;
  variables?: Record<string, string>;
  config?: object;
  runtime?: Runtime;
}

/** Counts on from round to round, so that no URL comes twice. */
let urlCount = 0;
const newUrl: NextRequest = () => ({ path: `/badges/plain?v=${urlCount++}` });

export const ROWS: Row[] = [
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
  { name: 'SVG, `ttl: 0`', path: '/badges/plain', least: 0.5, config: { cache: { ttl: 0 } } },
  { name: 'SVG, a new URL each time', path: '/badges/plain', least: 0.5, next: newUrl },
  { name: `SVG, on ${PLAIN.name}`, path: '/badges/plain', least: 0.88, runtime: PLAIN },
  {
    name: `SVG, a new URL each time, on ${PLAIN.name}`,
    path: '/badges/plain',
    least: 0.35,
    next: newUrl,
    runtime: PLAIN,
  },
];

async function measure(prometheus: Prometheus, row: Row): Promise<(string | number)[]> {
  const { name, path, least, next, variables, config, runtime = RUNTIME } = row;
  const start = (bin: string): Promise<Server> => startWarm(prometheus, 300, variables, config, { ...runtime, bin });
  const gateway = await start(runtime.bin);
  const older = BASELINE_BIN ? await start(BASELINE_BIN) : undefined;
  const answer = await recordAnswer(gateway.url + path);
  const [bareServer, nginxServer] = [await startBare(answer, runtime.node), await startStaticNginx(answer)];
  const asked = (server: Server | undefined): Contender | undefined => server && { server, path, next };

  const [[{ own, bare, baseline, nginx }, peak], baselinePeak] = await withPeakMemory(older ?? gateway, () =>
    withPeakMemory(gateway, () =>
      alternate({ own: asked(gateway), bare: asked(bareServer), baseline: asked(older), nginx: asked(nginxServer) }),
    ),
  );
  for (const server of [gateway, older, bareServer, nginxServer]) await server?.stop();
  const withBare = (figure: keyof Round): string =>
    `${middle(own, figure).toFixed(0)} (${middle(bare, figure).toFixed(0)})`;
  return [
    name,
    ...[own, bare, nginx].map((rounds) => middle(rounds, 'perSecond')),
    against(shareOf(own, bare), { least }, 2),
    withBare('p99'),
    withBare('cost'),
    against(peak, { most: 48 }),
    ...(older ? [shareOf(own, baseline).toFixed(2), baselinePeak.toFixed(1)] : []),
  ];
}

export async function speed(prometheus: Prometheus, rows = ROWS): Promise<void> {
  const printRow = table(
    `Warm answers, 300 entries: medians of ${ROUNDS} alternating rounds of ${ROUND_SECONDS} s`,
    'Answer',
    'Requests/s',
    'Bare',
    'nginx',
    'Of bare',
    'p99 ms (bare)',
    'CPU µs (bare)',
    'Peak MiB',
    ...(BASELINE_BIN ? ['Of baseline', "Baseline's MiB"] : []),
  );
  for (const row of rows) printRow(...(await measure(prometheus, row)));
  const { perSecond, p99 } = await flood(`${prometheus.url}/api/v1/query?query=${encodeURIComponent(PLAIN_QUERY)}`, 3);
  const rate = Math.round(perSecond).toLocaleString('en');
  console.log(`\nPrometheus itself answers the same query ${rate} times a second, with a p99 of ${p99.toFixed(0)} ms.`);
}
