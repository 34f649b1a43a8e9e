// With real probes and real time: how long "up" outlives its last sample. Each test takes about two minutes.
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'vitest';
import { BACKENDS } from '../../scripts/lib/backends.ts';
import { waitFor } from '../../scripts/lib/processes.ts';
import { scrapeJob, startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { startBlackbox } from '../support/blackbox.ts';
import { listening } from '../support/servers.ts';
import { said } from '../support/xml.ts';

/** The rule's 90 seconds, and the config's ttl. */
const ALLOWED = 91_000;
const CONFIG = {
  cache: { ttl: '1s' },
  status: { days: 1, services: [{ source: 'blackbox', match: '{job=~".+"}', nameLabel: 'job' }] },
};

const startSite = () => listening(createServer((_, response) => response.end()));
const probeJob = (name, exporter, site, more) =>
  scrapeJob(name, exporter.port, { metrics_path: '/probe', params: { module: ['http'], target: [site.url] }, ...more });

/** The formats that say that the service is up. */
async function sayingUp({ url }, id) {
  const read = async (path) => (await fetch(url + path)).text();
  const verdicts = {
    badge: said(await read(`/status/${id}/health`)).endsWith(': up'),
    overall: said(await read('/status/health')).endsWith(': up'),
    shields: JSON.parse(await read(`/status/${id}/health?format=shields`)).message === 'up',
    json: JSON.parse(await read(`/status/${id}?format=json`)).state === 'up',
    text: new RegExp(`${id} +up`).test(await read('/status?format=text')),
    overview: (await read('/status')).includes('All services are up'),
    page: (await read(`/status/${id}`)).includes(`${id} is up`),
  };
  return Object.keys(verdicts).filter((format) => verdicts[format]);
}

const untilAllSayUp = (gateway, id) =>
  waitFor(`${id} to be up`, async () => (await sayingUp(gateway, id)).length === 7, 120_000);

test.concurrent('a service dies while Prometheus is stopped, and Prometheus returns within lookback', async ({
  expect,
}) => {
  const [exporter, site] = await Promise.all([startBlackbox(), startSite()]);
  const prometheus = await startPrometheus({ scrapeConfigs: [probeJob('shop', exporter, site)] });
  const gateway = await startPromshield(writeConfig(CONFIG), { PROMETHEUS_URL: prometheus.url });
  await untilAllSayUp(gateway, 'shop');
  await sleep(6000);
  await sayingUp(gateway, 'shop');
  await prometheus.stop('SIGTERM');
  site.stop();
  await sleep(ALLOWED);
  expect(await sayingUp(gateway, 'shop')).toEqual([]);

  await prometheus.restart();
  const states = new Set();
  await waitFor('the failed probe', async () => {
    expect(await sayingUp(gateway, 'shop')).toEqual([]);
    return states.add((await (await fetch(`${gateway.url}/status?format=json`)).json()).state).has('down');
  });
  expect(states).toContain('no data');
});

test.concurrent.for(BACKENDS)(
  'on $name, a prober stops, and a healthy service beside it never flickers',
  async ({ start }, { expect }) => {
    const [doomed, healthy, site] = await Promise.all([startBlackbox(), startBlackbox(), startSite()]);
    // VictoriaMetrics hides the newest 30 seconds, which leaves the least room at this interval.
    const scrapeConfigs = [probeJob('shop', doomed, site), probeJob('blog', healthy, site, { scrape_interval: '30s' })];
    const backend = await start({ scrapeConfigs });
    const gateway = await startPromshield(writeConfig(CONFIG), { PROMETHEUS_URL: backend.url });
    for (const id of ['blog', 'shop']) await untilAllSayUp(gateway, id);
    await sleep(6000);
    await doomed.stop();
    for (const end = Date.now() + ALLOWED; Date.now() < end; await sleep(1000)) {
      expect(said(await (await fetch(`${gateway.url}/status/blog/health`)).text())).toBe('blog: up');
    }
    expect(await sayingUp(gateway, 'shop')).toEqual([]);
  },
);
