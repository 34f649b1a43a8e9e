import { execFileSync } from 'node:child_process';
import { open } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { answersOk, freePort, launch, run, scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { BIN, startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { listening, program, proxy } from '../support/servers.ts';

const entry = (name, more = {}) => ({ name, query: 'vector(1)', ...more });
const file = () => writeConfig({ metrics: [entry('a'), entry('b'), entry('c', { hidden: false })] });
const messages = ({ output }) =>
  output()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).msg);

test('the start asks Prometheus once, and says how to list hidden entries', async () => {
  const { url, requests } = await proxy((await startPrometheus()).url);
  const gateway = await startPromshield(file(), { PROMETHEUS_URL: url });
  await waitFor('the first query', () => requests.length > 0);
  await gateway.stop('SIGTERM');
  expect(requests).toHaveLength(1);
  expect(messages(gateway)).toEqual([
    'listening',
    expect.stringMatching(/^2 entries are hidden.*"hideAll: false"/),
    'shutting down',
  ]);
});

test('an unreachable Prometheus is reported without a request, and the server stays ready', async () => {
  const gateway = await startPromshield(file(), { PROMETHEUS_URL: `http://bob:hunter2@127.0.0.1:${await freePort()}` });
  await waitFor('the warning', () => gateway.output().includes('cannot be queried'));
  expect(gateway.output()).toMatch(/refused/i);
  expect(gateway.output()).not.toContain('hunter2');
  expect(await answersOk(`${gateway.healthUrl}/readyz`)).toBe(true);
  await fetch(`${gateway.url}/a`);
  await gateway.stop('SIGTERM');
  expect(messages(gateway).filter((message) => message.includes('cannot be queried'))).toHaveLength(1);
});

test('an outage at the start has its end in the log too', async () => {
  let isAway = true;
  const { url } = await proxy((await startPrometheus()).url, (_, response) => isAway && response.writeHead(503).end());
  const gateway = await startPromshield(file(), { PROMETHEUS_URL: url });
  await waitFor('the warning', () => gateway.output().includes('cannot be queried'));
  isAway = false;
  await fetch(`${gateway.url}/a`);
  await gateway.stop('SIGTERM');
  expect(messages(gateway).slice(2)).toEqual([
    'Prometheus cannot be queried',
    'Prometheus answers again',
    'shutting down',
  ]);
});

test('a Prometheus that never answers does not hold up the start', async () => {
  const silent = await listening(createServer((socket) => socket.on('error', () => {})));
  const gateway = await startPromshield(file(), { PROMETHEUS_URL: silent.url });
  expect(gateway.output()).not.toContain('cannot be queried');
  expect(await gateway.stop('SIGTERM')).toBe(0);
});

test('on a terminal the log is text, with the URL of --port', async () => {
  const port = await freePort();
  const env = {
    PATH: process.env.PATH,
    PROMETHEUS_URL: `http://127.0.0.1:${await freePort()}`,
    SERVER_HOST: '127.0.0.1',
    KROMGO_SERVER_PORT: '0',
    METRICS_ENABLED: 'false',
  };
  // script runs its command in a pseudo-terminal.
  const args = ['-qec', `exec '${BIN}' -c '${file()}' --port ${port}`, '/dev/null'];
  const terminal = await launch(program('script'), args, { env }, ({ output }) => /open \S+\s/.test(output()));
  expect(terminal.output()).toContain(`INFO  open http://127.0.0.1:${port}/`);
  expect(await answersOk(`http://127.0.0.1:${port}/readyz`)).toBe(true);
  await terminal.stop('SIGTERM');
});

test.each([
  ['the gallery', { badges: [entry('a')] }, '/'],
  ['a badge, where the gallery is blank', { metrics: [entry('f', { each: 'x' }), entry('a b')] }, '/badges/a%20b'],
  ['JSON, where there is no image', { metrics: [entry('a', { formats: ['shields'] })] }, '/badges/a?format=shields'],
])("the start's link leads to %s", async (_, config, path) => {
  const variables = { PROMETHEUS_URL: 'http://127.0.0.1:1', LOG_FORMAT: 'text' };
  const gateway = await startPromshield(writeConfig(config), variables);
  await gateway.stop('SIGTERM');
  expect(gateway.output()).toContain(`open ${gateway.url}${path}\n`);
});

test('a SIGHUP while the config is being read does not end it', async () => {
  // Reading from a named pipe lasts until its writer is done.
  const pipe = join(scratchFolder(), 'config');
  execFileSync('mkfifo', [pipe]);
  const variables = {
    PROMETHEUS_URL: 'http://127.0.0.1:1',
    SERVER_HOST: '127.0.0.1',
    SERVER_PORT: '0',
    METRICS_ENABLED: 'false',
  };
  const gateway = run(BIN, ['--config', pipe], { env: { PATH: process.env.PATH, ...variables } });
  const writer = await open(pipe, 'w');
  gateway.child.kill('SIGHUP');
  await writer.writeFile(JSON.stringify({ badges: [entry('a')] }));
  await writer.close();
  await waitFor('the start', () => gateway.output().includes('listening'));
  await gateway.stop();
  expect(gateway.child.signalCode).toBe('SIGKILL');
});
