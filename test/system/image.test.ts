import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { validate } from 'dockerfile-utils';
import { beforeAll, expect, test } from 'vitest';
import { getNode, imageSettings, readDockerfile } from '../../scripts/lib/image.ts';
import { addRuntime } from '../../scripts/lib/image-root.ts';
import { freePort, launch, run, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { diskUsage, MAX_INSTALLED_MIB } from '../support/disk.ts';
import { program } from '../support/servers.ts';
import { parseXml, said } from '../support/xml.ts';

const image = imageSettings();

/** Without root, the server is the last of sudo's descendants. */
function serverPid({ child }) {
  const lastOf = (pid) => {
    const next = Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'), 10);
    return next ? lastOf(next) : pid;
  };
  return process.getuid() === 0 ? child.pid : lastOf(child.pid);
}

let root;
let prometheus;
beforeAll(async () => {
  root = join(scratchFolder(), 'image');
  execFileSync('npm', ['run', 'image:root', '--', root], { stdio: 'pipe' });
  prometheus = await startPrometheus();
}, 600_000);

test('the image installs only the PNG renderer, within the size limit', () => {
  const folders = readdirSync(join(root, 'app/node_modules'), { recursive: true });
  const manifests = folders.filter((path) => path.endsWith('/package.json')).map(dirname);
  expect(manifests.sort()).toEqual(['@resvg/resvg-js', `@resvg/resvg-js-linux-${process.arch}-gnu`]);
  expect(diskUsage(join(root, 'app'))).toBeLessThanOrEqual(MAX_INSTALLED_MIB);
});

test.each(['LICENSE', 'dist/THIRD-PARTY-NOTICES.txt'])('the image has %s', (file) => {
  expect(readFileSync(join(root, 'app', file), 'utf8')).toContain('MIT');
});

test('the user is a number, so that Kubernetes can tell that it is not root', () => {
  expect(Object.fromEntries(readDockerfile()).USER).toMatch(/^[1-9]\d*:\d+$/);
});

test('the Dockerfile passes a linter', () => {
  expect(validate(readFileSync('Dockerfile', 'utf8'))).toEqual([]);
});

test('a folder that has files is left alone', () => {
  const result = spawnSync('npm', ['run', 'image:root', '--', root], { encoding: 'utf8' });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('is not an empty folder') });
});

test.each([
  [image.nodeMajor, 'config'],
  [20, 'kromgo'],
])('on Node %d, as UID 65534 with nothing writable, it serves /%s/config.yaml', async (major, folder) => {
  if (major !== image.nodeMajor) addRuntime(root, getNode(major));
  mkdirSync(join(root, folder));
  writeConfig(
    {
      badges: [{ id: 'a', title: folder, query: 'vector(1)', icon: 'mdi:chip', valueExpr: 'humanize(result)' }],
      graphs: [{ id: 'g', query: 'vector(1)' }],
    },
    join(root, folder, 'config.yaml'),
  );

  const port = await freePort();
  const variables = {
    ...image.variables,
    PROMETHEUS_URL: prometheus.url,
    SERVER_HOST: '127.0.0.1',
    SERVER_PORT: port,
    HEALTH_HOST: '127.0.0.1',
    HEALTH_PORT: await freePort(),
  };
  const inside = (command) => {
    const words = [
      'env',
      '-i',
      ...Object.entries(variables).map((pair) => pair.join('=')),
      program('chroot'),
      '--userspec=65534:65534',
      root,
      ...command,
    ];
    // Changing the root and the user takes root.
    return process.getuid() === 0 ? [words[0], words.slice(1)] : ['sudo', ['-n', ...words]];
  };
  const url = `http://127.0.0.1:${port}`;
  const server = await launch(...inside(image.entrypoint), {}, `${url}/readyz`);

  const badge = await (await fetch(`${url}/badges/a`)).text();
  expect(said(badge)).toBe(`${folder}: 1`);
  expect(parseXml(badge).map(({ name }) => name)).toContain('image');
  expect(Buffer.from(await (await fetch(`${url}/graphs/g?format=png`)).arrayBuffer()).toString('latin1', 1, 4)).toBe(
    'PNG',
  );
  expect((await fetch(`http://127.0.0.1:${variables.HEALTH_PORT}/metrics`)).status).toBe(200);
  expect(await run(...inside(image.healthcheck)).exited).toBe(0);
  expect(readFileSync(`/proc/${serverPid(server)}/status`, 'utf8')).toMatch(/THP_enabled:\s+0/);
  expect(await server.stop('SIGTERM')).toBe(0);
  expect(await run(...inside(image.healthcheck)).exited).toBe(1);
  expect(
    server
      .output()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg),
  ).toEqual(['listening', 'shutting down']);
});
