import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { freePort, LOOPBACK, waitFor } from '../lib/processes.ts';
import { type Prometheus, scrapeJob, startPrometheus } from '../lib/prometheus.ts';
import { EXAMPLE_CONFIG, type Promshield, startPromshield } from '../lib/promshield.ts';
import { sampleHistory } from './sample-data.ts';

export interface Stack {
  prometheus: Prometheus;
  promshield: Promshield;
  scrapeConfigs: object[];
  /** Starts promshield anew on the same ports, after the last one was stopped. */
  startAgain(): Promise<Promshield>;
  stop(): Promise<void>;
}

const nowInSeconds = (): number => Math.floor(Date.now() / 1000);

/** Prometheus scraping itself, promshield and the sample data; and promshield serving the example config. */
export async function startStack(preferredPort?: number): Promise<Stack> {
  const history = sampleHistory(nowInSeconds());
  const exporter = createServer((_, response) => {
    response.setHeader('Content-Type', 'text/plain; version=0.0.4');
    response.end(history.map(({ series, value }) => `${series} ${value(nowInSeconds())}\n`).join(''));
  });
  await once(exporter.listen(0, LOOPBACK), 'listening');

  const [port, healthPort] = [await freePort(), await freePort()];
  const scrapeConfigs = [
    scrapeJob('prometheus', port),
    scrapeJob('promshield', healthPort),
    scrapeJob('sample', (exporter.address() as AddressInfo).port, { honor_labels: true }),
  ];
  const prometheus = await startPrometheus({ port, history, scrapeConfigs });
  const variables = {
    PROMETHEUS_URL: prometheus.url,
    SERVER_PORT: String(await freePort(preferredPort)),
    HEALTH_PORT: String(healthPort),
    LOG_FORMAT: 'text',
  };
  const promshield = await startPromshield(EXAMPLE_CONFIG, variables);

  await waitFor('the first scrapes', async () => {
    const reply = await fetch(
      `${prometheus.url}/api/v1/query?query=${encodeURIComponent('sum_over_time(up[1m]) > 1')}`,
    );
    return ((await reply.json()) as { data: { result: unknown[] } }).data.result.length === scrapeConfigs.length;
  });
  return {
    prometheus,
    promshield,
    scrapeConfigs,
    startAgain: () => startPromshield(EXAMPLE_CONFIG, variables),
    async stop() {
      exporter.close();
      await Promise.all([promshield.stop('SIGTERM'), prometheus.stop()]);
    },
  };
}
