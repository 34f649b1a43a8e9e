import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { answersOk, launch, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { said } from '../support/xml.ts';

const env = { ...process.env, NODE_ENV: '' };
const runIn = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, stdio: 'pipe' }).toString();

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus();
});

const SOURCES = {
  'npm pack': () => {
    const folder = scratchFolder();
    runIn('.', 'npm', 'pack', '--pack-destination', folder);
    return join(folder, readdirSync(folder)[0]);
  },
  // A repository of the working tree, so that what is not yet committed is tested too.
  'a git URL': () => {
    const folder = scratchFolder();
    for (const path of ['package.json', 'package-lock.json', 'tsconfig.json', '.gitignore', 'src', 'scripts'])
      cpSync(path, join(folder, path), { recursive: true });
    runIn(
      folder,
      'sh',
      '-c',
      'git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm test',
    );
    return `git+file://${folder}`;
  },
};

test.each(Object.keys(SOURCES))('installed from %s, the command serves a badge with an icon', async (source) => {
  const folder = scratchFolder();
  writeConfig({ private: true }, join(folder, 'package.json'));
  runIn(folder, 'npm', 'install', '--no-audit', '--prefer-offline', SOURCES[source]());
  const config = writeConfig({ metrics: [{ name: 'a', title: 'A', query: 'vector(1)', icon: 'si:github' }] });
  const { url } = await startPromshield(config, { PROMETHEUS_URL: prometheus.url }, [
    join(folder, 'node_modules/.bin/promshield'),
  ]);
  const badge = await (await fetch(`${url}/badges/a`)).text();
  expect([said(badge), badge.includes('<image')]).toEqual(['A: 1', true]);
});

test('the demo prints URLs that answer, and Ctrl-C stops both servers', async () => {
  const demo = await launch('npm', ['run', 'demo'], { env, detached: true }, ({ output }) =>
    output().includes('Ctrl-C'),
  );
  const answers = () =>
    Promise.all(
      demo
        .output()
        .match(/http:\/\/\S+/g)
        .map(answersOk),
    );
  const whileRunning = await answers();
  // A terminal signals the whole process group.
  process.kill(-demo.child.pid, 'SIGINT');
  await demo.exited;
  expect([whileRunning, await answers()]).toEqual([Array(7).fill(true), Array(7).fill(false)]);
});
