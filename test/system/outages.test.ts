import { once } from 'node:events';
import { mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { answersOk, scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { underLoad } from '../support/load.ts';
import { proxy } from '../support/servers.ts';
import { said } from '../support/xml.ts';

const config = (suffix = '') => ({
  cache: { ttl: '100ms' },
  metrics: ['a', 'cold'].map((name, index) => ({ name, query: `vector(${index + 1})`, suffix, sparkline: '1h' })),
  graphs: [{ id: 'g', query: 'vector(1)', maxDuration: '0' }],
});

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus();
});

const latest = (load, what, holds) => waitFor(what, () => load.outcomes.length > 0 && holds(load.outcomes.at(-1)));

test('with Prometheus killed, restarted and frozen under load, every image is a 200 with its value', async () => {
  const first = await startPrometheus();
  const { url } = await startPromshield(writeConfig(config()), { PROMETHEUS_URL: first.url });
  const load = underLoad([`${url}/badges/a`, `${url}/a?format=badge&style=social`]);
  await latest(load, 'a value', () => true);
  await first.stop();
  await latest(load, 'a last good value', ({ isStale }) => isStale);
  const second = await first.restart();
  await latest(load, 'a fresh value', ({ isStale }) => !isStale);

  second.child.kill('SIGSTOP');
  const cold = await Promise.all(
    ['badges/cold', 'graphs/g'].map((path) => fetch(`${url}/${path}`, { signal: AbortSignal.timeout(4000) })),
  );
  expect(await Promise.all(cold.map(async (response) => `${response.status} ${said(await response.text())}`))).toEqual([
    '200 cold: Timeout',
    '200 g: Timeout',
  ]);
  await latest(load, 'a last good value', ({ isStale }) => isStale);
  second.child.kill('SIGCONT');
  await latest(load, 'a fresh value', ({ isStale }) => !isStale);

  expect(await load.stop()).toEqual([200]);
  expect([...new Set(load.outcomes.map(({ body }) => body))].map((body) => said(body).toLowerCase())).toEqual([
    'a: 1',
    'a: 1',
  ]);
});

test("good and bad reloads under load lose no request: a ConfigMap's swap, a write and SIGHUP", async () => {
  const folder = scratchFolder();
  const file = join(folder, 'config.yaml');
  const publish = (version, content) => {
    mkdirSync(join(folder, version));
    writeConfig(content, join(folder, version, 'config.yaml'));
    symlinkSync(version, join(folder, '..next'));
    renameSync(join(folder, '..next'), join(folder, '..data'));
  };
  publish('v1', config());
  symlinkSync('..data/config.yaml', file);
  const gateway = await startPromshield(file, { PROMETHEUS_URL: prometheus.url });
  const metrics = async () => (await fetch(`${gateway.healthUrl}/metrics`)).text();
  const load = underLoad([`${gateway.url}/a`]);

  publish('v2', config('b'));
  await latest(load, 'the swap', ({ body }) => body.includes('"1b"'));
  publish('v3', 'metrics: [{ name: a }]');
  await waitFor('the refusal', () => gateway.output().includes('query is missing'));
  expect(await metrics()).toContain('promshield_config_last_reload_successful 0');
  expect(await (await fetch(`${gateway.url}/a`)).json()).toMatchObject({ message: '1b' });
  writeConfig(config('c'), file);
  await latest(load, 'the write', ({ body }) => body.includes('"1c"'));
  gateway.child.kill('SIGHUP');
  await waitFor('the signal', async () => (await metrics()).includes('promshield_reloads_total{outcome="ok"} 3'));

  expect(await load.stop()).toEqual([200]);
  expect(await metrics()).toContain('promshield_reloads_total{outcome="failed"} 1');
});

test('on SIGTERM readiness fails, what is in flight is answered, and the exit code is 0', async () => {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  const backend = await proxy(prometheus.url, () => backend.requests.at(-1).form.get('query') === 'vector(2)' && held);
  const gateway = await startPromshield(writeConfig(config()), { PROMETHEUS_URL: backend.url });
  const slow = fetch(`${gateway.url}/cold`);
  await waitFor('the slow query', () => backend.requests.length === 1);
  const load = underLoad([`${gateway.url}/a`]);
  await waitFor('load', () => load.outcomes.length > 200);

  gateway.child.kill('SIGTERM');
  await waitFor('readiness to fail', async () => (await fetch(`${gateway.healthUrl}/readyz`)).status === 503);
  // As a load balancer would, once it has seen that.
  expect(await load.stop()).toEqual([200]);
  await waitFor('the port to close', async () => !(await answersOk(`${gateway.url}/healthz`)));
  release(false);
  expect((await (await slow).json()).message).toBe('2');
  expect(await gateway.exited).toBe(0);
});

test.each([
  ['sends nothing', ''],
  ['never ends its request', 'GET /a HTTP/1.1\r\nHost: a\r\n'],
  ['never reads its answers', 'GET /graphs/g?format=json&last=30h&step=1m HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(600)],
])('a client that %s is cut off', async (kind, sent) => {
  const timeouts = kind.includes('reads')
    ? { SERVER_WRITE_TIMEOUT: '500ms', SERVER_READ_TIMEOUT: '1h' }
    : { SERVER_READ_TIMEOUT: '500ms' };
  const { url } = await startPromshield(writeConfig(config()), { PROMETHEUS_URL: prometheus.url, ...timeouts });
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  await once(socket, 'connect');
  socket.write(sent);
  // One that does not read learns of its end only by writing.
  const nudge = kind.includes('reads') ? setInterval(() => socket.write('\r\n'), 100) : void socket.resume();
  await waitFor('the connection to be closed', () => socket.destroyed, 10_000).finally(() => clearInterval(nudge));
  expect(await answersOk(`${url}/a`)).toBe(true);
});
