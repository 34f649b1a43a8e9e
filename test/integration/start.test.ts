import { createServer } from 'node:net';
import { expect, test } from 'vitest';
import { answersOk, freePort, launch, waitFor } from '../../scripts/lib/processes.ts';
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
