import { expect, test } from 'vitest';
import { sampleHistory } from '../../scripts/demo/sample-data.ts';
import { answersOk, freePort, launch, scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { scrapeJob, startPrometheus } from '../../scripts/lib/prometheus.ts';
import { EXAMPLE_CONFIG, startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { program } from '../support/servers.ts';

test('everything in the example has a value from VictoriaMetrics', async () => {
  const [port, scraped] = [await freePort(), await freePort()];
  const url = `http://127.0.0.1:${port}`;
  await startPrometheus({ port: scraped });
  const scrapes = writeConfig({
    global: { scrape_interval: '1s' },
    scrape_configs: [scrapeJob('prometheus', scraped)],
  });
  const args = [
    `-httpListenAddr=127.0.0.1:${port}`,
    `-storageDataPath=${scratchFolder()}`,
    '-retentionPeriod=2',
    `-promscrape.config=${scrapes}`,
  ];
  await launch(program('victoria-metrics'), args, {}, `${url}/health`);

  for (const { series, from, to, step, value } of sampleHistory(Math.floor(Date.now() / 1000))) {
    let body = '';
    for (let time = from; time <= to; time += step) body += `${series} ${value(time)} ${time * 1000}\n`;
    await fetch(`${url}/api/v1/import/prometheus`, { method: 'POST', body });
  }
  await answersOk(`${url}/internal/force_flush`);
  // It hides the newest 30 seconds.
  await waitFor(
    'the first scrape',
    async () => (await (await fetch(`${url}/api/v1/query?query=prometheus_build_info`)).json()).data.result.length > 0,
    90_000,
  );

  const { code, output } = await promshield(['check', '--live', '--strict', '--config', EXAMPLE_CONFIG], {
    PROMETHEUS_URL: url,
  });
  expect([code, output]).toEqual([0, expect.stringContaining('0 errors, 0 warnings')]);
  const gateway = await startPromshield(EXAMPLE_CONFIG, { PROMETHEUS_URL: url });
  const blog = (await (await fetch(`${gateway.url}/status?format=json`)).json()).services.find(
    ({ id }) => id === 'blog',
  );
  expect(blog).toMatchObject({ state: 'up', certDays: 61, latencyMs: expect.closeTo(120, -2) });
  expect(blog.days.map(({ uptime }) => uptime).filter((uptime) => uptime !== 100)).toEqual([99.65]);
});
