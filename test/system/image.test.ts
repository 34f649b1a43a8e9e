import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { imageSettings } from '../../scripts/lib/image.ts';
import { buildImage } from '../../scripts/lib/image-build.ts';
import { BUILDAH_STORE, BUILDAH_VARIABLES, buildah } from '../../scripts/lib/image-buildah.ts';
import { freePort, LOOPBACK, launch, run, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { diskUsage } from '../support/disk.ts';
import { parseXml, said } from '../support/xml.ts';

const MAX_APP_MIB = 30;
const tag = `promshield-test:${randomUUID()}`;

let root;
let config;
let prometheus;
beforeAll(async () => {
  root = scratchFolder();
  buildImage(`--tag=${tag}`, `--output=type=local,dest=${root}`);
  config = JSON.parse(buildah('inspect', '--type=image', tag)).Docker.config;
  prometheus = await startPrometheus();
}, 900_000);
afterAll(() => buildah('rmi', tag));

/** The server is the last of buildah's descendants. Any of a process's threads may have started its child. */
function lastDescendant(pid) {
  const child = readdirSync(`/proc/${pid}/task`)
    .map((thread) => Number.parseInt(readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8'), 10))
    .find(Boolean);
  return child ? lastDescendant(child) : pid;
}

test('the image has no package beside the bundle but the PNG renderer, and is within the size limit', () => {
  const files = readdirSync(join(root, 'app/node_modules'), { recursive: true });
  const packages = files.filter((path) => path.endsWith('/package.json')).map(dirname);
  expect(packages.sort()).toEqual(['@resvg/resvg-js', `@resvg/resvg-js-linux-${process.arch}-gnu`]);
  expect(diskUsage(join(root, 'app'))).toBeLessThanOrEqual(MAX_APP_MIB);
});

test.each(['LICENSE', 'dist/THIRD-PARTY-NOTICES.txt', 'dist/sbom.cdx.json'])('the image has %s', (file) => {
  expect(readFileSync(join(root, 'app', file), 'utf8')).toContain('MIT');
});

test('the user is a number, so that Kubernetes can tell that it is not root', () => {
  expect(config.User).toMatch(/^[1-9]\d*:\d+$/);
});

test('the benchmark reads the same settings from the Dockerfile as buildah does', () => {
  const { nodeFlags, variables } = imageSettings();
  expect(config.Entrypoint.slice(2, -1)).toEqual(nodeFlags);
  expect(config.Env).toEqual(expect.arrayContaining(Object.entries(variables).map((pair) => pair.join('='))));
});

test('image:root leaves alone a folder that has files', () => {
  const result = spawnSync('npm', ['run', 'image:root', '--', root], { encoding: 'utf8' });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('is not an empty folder') });
});

test.each([
  [65532, 'config', []],
  [65534, 'kromgo', ['--user=65534:65534']],
])('as UID %d it serves /%s/config.yaml, and its health check follows', async (uid, folder, userFlags) => {
  const configFile = writeConfig({
    badges: [{ id: 'a', title: folder, query: 'vector(1)', icon: 'mdi:chip', valueExpr: 'humanize(result)' }],
    graphs: [{ id: 'g', query: 'vector(1)' }],
  });
  chmodSync(dirname(configFile), 0o755);
  const variables = {
    PROMETHEUS_URL: prometheus.url,
    SERVER_HOST: LOOPBACK,
    SERVER_PORT: await freePort(),
    HEALTH_HOST: LOOPBACK,
    HEALTH_PORT: await freePort(),
  };
  const container = buildah('from', '--pull=never', tag);
  onTestFinished(() => buildah('rm', container));
  const flags = [
    ...userFlags,
    '--cap-drop=all',
    `--volume=${dirname(configFile)}:/${folder}:ro`,
    ...Object.entries(variables).map(([name, value]) => `--env=${name}=${value}`),
  ];
  const inside = (command) => [
    'buildah',
    [...BUILDAH_STORE, 'run', ...flags, container, '--', ...command],
    { env: { ...process.env, ...BUILDAH_VARIABLES } },
  ];
  const checkHealth = () => run(...inside(config.Healthcheck.Test.slice(1))).exited;

  const url = `http://${LOOPBACK}:${variables.SERVER_PORT}`;
  const server = await launch(...inside(config.Entrypoint), `${url}/readyz`);
  const pid = lastDescendant(server.child.pid);
  // Killing buildah after a failure would leave the server running.
  onTestFinished(() => server.child.exitCode === null && process.kill(pid, 'SIGKILL'));

  const badge = await (await fetch(`${url}/badges/a`)).text();
  expect(said(badge)).toBe(`${folder}: 1`);
  expect(parseXml(badge).map(({ name }) => name)).toContain('image');
  const png = Buffer.from(await (await fetch(`${url}/graphs/g?format=png`)).arrayBuffer());
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect((await fetch(`http://${LOOPBACK}:${variables.HEALTH_PORT}/metrics`)).status).toBe(200);
  expect(await checkHealth()).toBe(0);

  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  expect(status).toMatch(new RegExp(`^Uid:\\s+${uid}\\s`, 'm'));
  expect(status).toMatch(/THP_enabled:\s+0/);

  process.kill(pid, 'SIGTERM');
  expect(await server.exited).toBe(0);
  expect(await checkHealth()).toBe(1);
  const lines = server.output().trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).msg)).toEqual(['listening', 'shutting down']);
});
