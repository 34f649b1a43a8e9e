import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { getNode, imageSettings, readDockerfile } from '../../scripts/lib/image.ts';
import { freePort, launch, run, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { program } from '../support/servers.ts';
import { parseXml, said } from '../support/xml.ts';

const image = imageSettings();

/** Carries out the Dockerfile with a folder for each stage, and gives the last one. */
function replay() {
  const context = scratchFolder();
  for (const [, path] of readFileSync('.dockerignore', 'utf8').matchAll(/^!(.+)$/gm))
    cpSync(path, join(context, path), { recursive: true });
  const env = { ...process.env, PATH: `${resolve(getNode(image.nodeMajor), '..')}:${process.env.PATH}`, NODE_ENV: '' };
  const stages = new Map();
  let [root, workdir] = ['', '/'];
  for (const [keyword, argument] of readDockerfile()) {
    if (keyword === 'FROM') {
      root = scratchFolder();
      stages.set(`--from=${argument.split(' AS ')[1]}`, root);
    } else if (keyword === 'WORKDIR') {
      workdir = argument;
      mkdirSync(join(root, workdir), { recursive: true });
    } else if (keyword === 'RUN') {
      execFileSync('sh', ['-c', argument], { cwd: join(root, workdir), env, stdio: 'pipe' });
    } else if (keyword === 'COPY') {
      const words = argument.split(' ');
      const from = words[0].startsWith('--') ? stages.get(words.shift()) : context;
      const to = join(root, resolve(workdir, words.pop()));
      for (const source of words.map((word) => join(from, word))) {
        cpSync(source, statSync(source).isDirectory() ? to : join(to, basename(source)), {
          recursive: true,
          verbatimSymlinks: true,
        });
      }
    }
  }
  chmodSync(root, 0o755);
  return root;
}

/** What distroless has: Node and the C libraries, and no shell, /tmp or fonts. */
function addRuntime(root, node) {
  cpSync(node, join(root, image.entrypoint[0]));
  const libraries = [
    ...execFileSync('ldd', [node])
      .toString()
      .matchAll(/(\/\S+) \(/g),
  ].map(([, path]) => path);
  const libc = libraries.find((path) => path.includes('/libc.so'));
  const companions = ['libdl.so.2', 'libpthread.so.0', 'librt.so.1'].map((name) => resolve(libc, '..', name));
  for (const library of [...libraries, ...companions]) cpSync(library, join(root, library), { dereference: true });
}

let root;
let prometheus;
beforeAll(async () => {
  root = replay();
  prometheus = await startPrometheus();
}, 600_000);

test('the image has no development dependencies, and a numeric user', () => {
  expect(
    ['hono', 'typescript', 'vitest', 'esbuild'].map((name) => existsSync(join(root, 'app/node_modules', name))),
  ).toEqual([true, false, false, false]);
  expect(Object.fromEntries(readDockerfile()).USER).toMatch(/^[1-9]\d*:\d+$/);
});

test.each([
  [20, 'config'],
  [image.nodeMajor, 'kromgo'],
])('on Node %d, as UID 65534 with nothing writable, it serves /%s/config.yaml', async (major, folder) => {
  addRuntime(root, getNode(major));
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
  expect([said(badge), parseXml(badge).some(({ name }) => name === 'image')]).toEqual([`${folder}: 1`, true]);
  expect(Buffer.from(await (await fetch(`${url}/graphs/g?format=png`)).arrayBuffer()).toString('latin1', 1, 4)).toBe(
    'PNG',
  );
  expect((await fetch(`http://127.0.0.1:${variables.HEALTH_PORT}/metrics`)).status).toBe(200);
  expect(await run(...inside(image.healthcheck)).exited).toBe(0);
  expect(await server.stop('SIGTERM')).toBe(0);
  expect(
    server
      .output()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg),
  ).toEqual(['listening', 'shutting down']);
});
