import type { Prometheus } from '../lib/prometheus.ts';
import { benchConfig, fetchBody, startWarm } from './fixtures.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';

const POINTS = 525_601;

export async function year(prometheus: Prometheus): Promise<void> {
  const row = table(
    'A range badge over a year at one-minute steps, 300 entries',
    'Points',
    'Queries',
    'Cold ms',
    'Peak MiB',
  );
  const { metrics } = benchConfig(300) as { metrics: object[] };
  const entry = { name: 'year', query: 'vector(1)', type: 'range', range: { last: '1y', step: '1m', reduce: 'sum' } };
  const gateway = await startWarm(prometheus, 300, {}, { metrics: [...metrics, entry] });
  const before = await prometheus.queriesSeen();
  const [[body, milliseconds], peak] = await withPeakMemory(gateway, () =>
    timed(() => fetchBody(`${gateway.url}/year`)),
  );
  if (JSON.parse(body).message !== String(POINTS)) throw new Error(`the sum is wrong: ${body}`);
  row(POINTS, (await prometheus.queriesSeen()) - before, milliseconds, against(peak, { most: 48 }));
  await gateway.stop();
}
