import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { waitFor } from '../../scripts/lib/processes.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { createReloader } from '../../src/config/reload.ts';
import { dependenciesFor } from '../../src/dependencies.ts';
import { createLogger } from '../../src/server/telemetry/logger.ts';
import { testApp } from '../support/app.ts';
import { configOf } from '../support/config.ts';
import { serve } from '../support/gateway.ts';
import { metricValue } from '../support/metrics.ts';
import { listening } from '../support/servers.ts';

const NOWHERE = 'http://127.0.0.1:1';
const configNamed = (name) => ({ metrics: [{ name, query: 'up' }] });
const STATUS = { services: [{ source: 'up', match: '{}' }] };
const ONE_REQUEST = { RATELIMIT_ENABLE: 'true', RATELIMIT_REQUEST_LIMIT: '1' };

test('a good file takes the place of the config that is served, and a bad one does not', async () => {
  const gateway = await serve(configNamed('old'), NOWHERE);
  const file = writeConfig(configNamed('new'));
  const options = { file, variables: {}, prometheusUrl: NOWHERE, willConnect: true };
  const reload = createReloader(Buffer.from(''), options, gateway, createLogger({ level: 'silent' }, {}));
  const served = () => Promise.all(['/old', '/new'].map(async (path) => (await gateway.json(path)).message));

  reload(false);
  await waitFor('the reload', () => metricValue(gateway, 'promshield_reloads_total{outcome="ok"}'));
  expect(await served()).toEqual(['Not Found', 'Unavailable']);

  writeFileSync(file, 'metrics: [');
  reload(false);
  await waitFor('the reload', () => metricValue(gateway, 'promshield_reloads_total{outcome="failed"}'));
  expect(await served()).toEqual(['Not Found', 'Unavailable']);
  expect(await metricValue(gateway, 'promshield_config_last_reload_successful')).toBe(0);
});

test('fifty signals make one reload, and one more during it makes a second', async () => {
  const gateway = await serve(configNamed('a'), NOWHERE);
  const options = { file: writeConfig(configNamed('a')), variables: {}, prometheusUrl: NOWHERE, willConnect: true };
  let swaps = 0;
  const server = { ...gateway, swap: () => ++swaps === 1 && reload(true) };
  const reload = createReloader(readFileSync(options.file), options, server, createLogger({ level: 'silent' }, {}));
  reload(false);
  for (let signal = 0; signal < 50; signal++) reload(true);
  await waitFor('the reloads', () => swaps >= 2);
  await sleep(100);
  expect(swaps).toBe(2);
});

test.each([
  ['has no status section', { badges: [] }, NOWHERE],
  ['has another backend', { status: STATUS }, 'http://127.0.0.1:2'],
])(
  'the history is dropped and no longer read after a reload to a config that %s',
  async (_, written, prometheusUrl) => {
    const { config, dependencies } = await testApp({ status: STATUS }, NOWHERE);
    const historyNow = () => dependencies.statusHistory.historiesFor(config.status.sets, 0)[0];
    const before = historyNow();
    dependenciesFor(await configOf(written, { prometheusUrl }), dependencies, { config, dependencies });
    expect(historyNow()).not.toBe(before);
    expect(before.request({ to: Date.now(), servicesFrom: 0, chunksFrom: 0 })).toBe(false);
  },
);

test('a request that a reload overtakes is answered by the new config, and counts once', async () => {
  const held = [];
  const backend = await listening(createServer((_, response) => held.push(response)));
  const gateway = await serve(configNamed('a'), backend.url, ONE_REQUEST);
  const answer = gateway.get('/a');
  await waitFor('the query', () => held.length > 0);
  await gateway.reload({ metrics: [{ name: 'a', query: 'up', formats: [] }] });
  held[0].end('{"status":"success","data":{"resultType":"scalar","result":[1,"1"]}}');
  expect((await answer).status).toBe(403);
  expect(await metricValue(gateway, 'kromgo_requests_total{metric="a",format="json"}')).toBe(1);
});

test.each([
  ['/a?format=raw', 'metric="a",format="raw"'],
  ['/badges/a.svg', 'metric="a",format="badge"'],
  ['/graphs/g', 'metric="g",format="graph"'],
  ['/cards/c.png', 'metric="c",format="card"'],
  ['/', 'metric="index",format="page"'],
])('a refused request for %s is counted as {%s}', async (path, labels) => {
  const config = { ...configNamed('a'), graphs: [{ id: 'g', query: 'up' }], cards: [{ id: 'c', items: ['a'] }] };
  const app = await testApp(config, NOWHERE, ONE_REQUEST);
  await app.get('/other');
  expect((await app.get(path)).status).toBe(429);
  expect(await metricValue(app.dependencies, `kromgo_requests_total{${labels}}`)).toBe(1);
});

test("a change of only an icon's file reloads", async () => {
  const file = writeConfig({ badges: [{ id: 'a', query: 'up', icon: 'icon.svg' }] });
  const saveIcon = (size) =>
    writeFileSync(join(dirname(file), 'icon.svg'), `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size} 1"/>`);
  saveIcon(1);
  const gateway = await startPromshield(file, { PROMETHEUS_URL: NOWHERE });
  for (const size of [2, 3]) {
    saveIcon(size);
    await waitFor('the reload', () => gateway.output().split('config reloaded').length === size);
  }
  expect(gateway.output()).not.toContain('reload failed');
  await gateway.stop();
});
