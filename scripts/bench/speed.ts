import type { Prometheus } from '../lib/prometheus.ts';
import { alternate, type Contender, middle, ROUND_SECONDS, ROUNDS, type Round, shareOf } from './compare.ts';
import { PLAIN_QUERY, startWarm } from './fixtures.ts';
import { flood, type NextRequest } from './load.ts';
import { against, table, withPeakMemory } from './measure.ts';
import { recordAnswer, type Server, startBare, startStaticNginx } from './reference-servers.ts';
import { BASELINE_BIN, RUNTIME } from './runtime.ts';

interface Row {
  name: string;
  /** The target, as a share of the bare server's speed. */
  least?: number;
  next?: NextRequest;
  variables?: Record<string, string>;
  config?: object;
}

/** Counts on from round to round, so that no URL comes twice. */
let urlCount = 0;
const newUrl: NextRequest = () => ({ path: `/badges/plain?v=${urlCount++}` });

const ROWS: Row[] = [
  { name: 'A warm badge', least: 0.85 },
  {
    name: 'With the rate limit on',
    least: 0.75,
    variables: { RATELIMIT_ENABLE: 'true', RATELIMIT_REQUEST_LIMIT: '1000000000' },
  },
  { name: 'A new URL each time', least: 0.5, next: newUrl },
  { name: 'With `ttl: 0`', config: { cache: { ttl: 0 } } },
];

async function measure(prometheus: Prometheus, row: Row): Promise<(string | number)[]> {
  const { name, least, next, variables, config } = row;
  const path = '/badges/plain';
  const start = (bin: string): Promise<Server> => startWarm(prometheus, 300, variables, config, { ...RUNTIME, bin });
  const gateway = await start(RUNTIME.bin);
  const older = BASELINE_BIN ? await start(BASELINE_BIN) : undefined;
  const answer = await recordAnswer(gateway.url + path);
  const [bareServer, nginxServer] = [await startBare(answer, RUNTIME.node), await startStaticNginx(answer)];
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
    least === undefined ? shareOf(own, bare).toFixed(2) : against(shareOf(own, bare), { least }, 2),
    withBare('p99'),
    withBare('cost'),
    against(peak, { most: 48 }),
    ...(older ? [shareOf(own, baseline).toFixed(2), baselinePeak.toFixed(1)] : []),
  ];
}

export async function speed(prometheus: Prometheus): Promise<void> {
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
  for (const row of ROWS) printRow(...(await measure(prometheus, row)));
  const { perSecond, p99 } = await flood(`${prometheus.url}/api/v1/query?query=${encodeURIComponent(PLAIN_QUERY)}`, 3);
  const rate = Math.round(perSecond).toLocaleString('en');
  console.log(`\nPrometheus itself answers the same query ${rate} times a second, with a p99 of ${p99.toFixed(0)} ms.`);
}
