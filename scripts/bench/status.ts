import { type History, startPrometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import { fetchBody } from './fixtures.ts';
import { flood } from './load.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';
import { startMeasured } from './runtime.ts';

const SERVICES = 200;

function probeHistory(): History[] {
  const to = Math.floor(Date.now() / 1000);
  return Array.from({ length: SERVICES }, (_, index) => {
    const span = { from: to - 30 * 86_400, to, step: 300 };
    const labels = `{instance="site-${index}",few="${index < 2}"}`;
    return [
      {
        ...span,
        series: `probe_success${labels}`,
        value: (time: number) => Number((Math.floor(time / 300) + index * 7) % 2000 > 0),
      },
      { ...span, from: to - 86_400, series: `probe_duration_seconds${labels}`, value: () => 0.1 },
    ];
  }).flat();
}

export async function status(): Promise<void> {
  const prometheus = await startPrometheus({ history: probeHistory() });
  const row = table(
    'Status page over 30 days, a sample every 5 minutes',
    'Services',
    'Queries',
    'Cold ms',
    'Peak MiB, then 12 s of page, JSON and badges',
  );
  for (const [count, match] of [
    [2, '{few="true"}'],
    [SERVICES, '{few=~".+"}'],
  ] as const) {
    const gateway = await startMeasured(writeConfig({ status: { services: [{ source: 'blackbox', match }] } }), {
      PROMETHEUS_URL: prometheus.url,
    });
    const before = await prometheus.queriesSeen();
    const [[queries, cold], peak] = await withPeakMemory(gateway, async () => {
      const [page, milliseconds] = await timed(() => fetchBody(`${gateway.url}/status`));
      if (page.split('<h3>').length - 1 !== count || page.includes('has not given'))
        throw new Error('the page is incomplete');
      const seen = (await prometheus.queriesSeen()) - before;
      const paths = (site: number): string[] => [
        '',
        '?format=json',
        `/site-${site}/health`,
        `/site-${site}/uptime/30d`,
        `/site-${site}/latency/24h`,
      ];
      await flood(gateway.url, 12, (request) => ({
        path: `/status${paths(Math.floor(request / 5) % count)[request % 5]}`,
      }));
      return [seen, milliseconds] as const;
    });
    row(count, queries, cold, against(peak, { most: 48 }));
    await gateway.stop();
  }
  await prometheus.stop();
}
