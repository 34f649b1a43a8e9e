import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { freePort, launch, run, scratchFolder } from '../../scripts/lib/processes.ts';
import { BIN, writeConfig } from '../../scripts/lib/promshield.ts';
import { certificate, program } from '../support/servers.ts';

/** A loopback address of its own, so that the default ports are free and a check of the wrong host fails. */
const HOST = '127.0.0.88';
const PROMETHEUS = `http://${HOST}:${await freePort()}`;
const CLASSIC = { prometheus: PROMETHEUS, metrics: [{ name: 'a', query: 'up' }] };
const CURRENT = { prometheus: PROMETHEUS, badges: [{ id: 'a', query: 'up' }] };
const PORT = await freePort();
const OTHER_PORT = await freePort();
const { certFile, keyFile } = certificate();
const PUBLIC_ONLY = { METRICS_ENABLED: 'false', SERVER_HOST: HOST, SERVER_PORT: PORT };
const TLS = { TLS_CERT_FILE: certFile, TLS_KEY_FILE: keyFile };

const healthcheck = join(scratchFolder(), 'healthcheck');
beforeAll(() => {
  execFileSync(program('cc'), ['-Os', '-Wall', '-Wextra', '-Werror', '-o', healthcheck, 'deploy/image/healthcheck.c']);
});

async function startServer(variables, config = CLASSIC) {
  const env = { SERVER_HOST: HOST, SERVER_PORT: 0, ...variables };
  const server = await launch(process.execPath, [BIN, '--config', writeConfig(config)], { env }, ({ output }) =>
    output().includes('listening'),
  );
  onTestFinished(() => server.stop());
  return server;
}

async function startUnready(port) {
  const server = http.createServer((_, response) => response.writeHead(503).end());
  await once(server.listen(port, HOST), 'listening');
  onTestFinished(() => once(server.close(), 'close'));
}

/** The image's check and `promshield health` must always agree. */
async function expectExitCode(code, env) {
  const checks = [run(healthcheck, [], { env }), run(process.execPath, [BIN, 'health'], { env })];
  for (const check of checks) expect(await check.exited, check.output()).toBe(code);
  return checks[0].output();
}

test.each([
  { HEALTH_HOST: HOST, HEALTH_PORT: PORT },
  { METRICS_HOST: HOST, METRICS_PORT: PORT },
  { HEALTH_HOST: HOST, HEALTH_PORT: PORT, METRICS_PORT: OTHER_PORT },
  { KROMGO_HEALTH_HOST: HOST, KROMGO_METRICS_PORT: PORT, HEALTH_PORT: OTHER_PORT },
  { HEALTH_HOST: ` ${HOST} `, KROMGO_HEALTH_PORT: '', HEALTH_PORT: `tcp://${HOST}:80`, METRICS_PORT: ` ${PORT}\n` },
  { HEALTH_HOST: 'localhost', HEALTH_PORT: PORT },
  { HEALTH_HOST: '[::1]', HEALTH_PORT: PORT },
  { HEALTH_HOST: '0.0.0.0', HEALTH_PORT: PORT },
  { HEALTH_PORT: PORT },
  { HEALTH_HOST: HOST, HEALTH_PORT: PORT, ...TLS },
  { HEALTH_HOST: HOST, HEALTH_PORT: PORT, METRICS_ENABLED: 'false', KROMGO_METRICS_ENABLED: 'yes' },
  PUBLIC_ONLY,
  { METRICS_ENABLED: 'No', SERVER_HOST: HOST, SERVER_PORT: '', PORT, HEALTH_PORT: OTHER_PORT },
  { KROMGO_METRICS_ENABLED: '0', SERVER_HOST: HOST, SERVER_PORT: '' },
  { ...PUBLIC_ONLY, ...TLS },
  { ...PUBLIC_ONLY, ...TLS, NODE_OPTIONS: '--tls-min-v1.3' },
])('with %j it passes while the server runs, and not after', async (variables) => {
  const server = await startServer(variables);
  await expectExitCode(0, variables);
  await server.stop();
  expect(await expectExitCode(1, variables)).toContain('Connection refused');
});

test.each([
  [8888, CLASSIC, 8081],
  [8081, CURRENT, 8888],
])('it finds the default port %d', async (_, config, otherDefault) => {
  await startUnready(otherDefault);
  await startServer({ HEALTH_HOST: HOST }, config);
  await expectExitCode(0, { HEALTH_HOST: HOST });
});

test('it fails on another status than 200, and names it', async () => {
  await startUnready(PORT);
  const output = await expectExitCode(1, { HEALTH_HOST: HOST, HEALTH_PORT: PORT });
  expect(output).toBe(`promshield: not ready (port ${PORT}: 503)\n`);
});

test('it fails where TLS is expected and not spoken', async () => {
  await startServer(PUBLIC_ONLY);
  expect(await expectExitCode(1, { ...PUBLIC_ONLY, ...TLS })).toContain('not TLS');
});

test.each([PUBLIC_ONLY, { ...PUBLIC_ONLY, ...TLS }])('with %j it fails for a server that hangs', async (variables) => {
  const server = await startServer(variables);
  server.child.kill('SIGSTOP');
  expect(await expectExitCode(1, variables)).toContain('no answer in time');
});
