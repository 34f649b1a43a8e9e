import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { answersOk, launch, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { diskUsage, MAX_INSTALLED_MIB } from '../support/disk.ts';
import { said } from '../support/xml.ts';

/** A user with an empty home folder, who shares only this machine's npm registry and download cache. */
function newUser() {
  const setting = (name) => execFileSync('npm', ['config', 'get', name], { encoding: 'utf8' }).trim();
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV$|HOME$)/i.test(name));
  const npm = { registry: setting('registry'), cache: setting('cache'), prefer_offline: 'true', audit: 'false' };
  const npmVariables = Object.entries(npm).map(([name, value]) => [`npm_config_${name}`, value]);
  return { ...Object.fromEntries([...inherited, ...npmVariables]), HOME: scratchFolder() };
}

const env = newUser();
const runIn = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, stdio: 'pipe' }).toString();

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus();
});

/** What a clone would have if the working tree were committed. */
function freshClone() {
  const folder = scratchFolder();
  const paths = runIn('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const path of paths.filter(existsSync)) cpSync(path, join(folder, path));
  runIn(folder, 'git', 'init', '--quiet');
  runIn(folder, 'git', 'add', '.');
  runIn(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '--message=test');
  return folder;
}

function installGlobally(prefix, source, cwd = env.HOME) {
  runIn(cwd, 'npm', 'install', '--global', `--prefix=${prefix}`, source);
  return { command: join(prefix, 'bin/promshield'), packageFolder: join(prefix, 'lib/node_modules/promshield') };
}

const WAYS = {
  'globally from a tarball': (folder) => {
    const archives = scratchFolder();
    runIn('.', 'npm', 'pack', '--pack-destination', archives);
    return installGlobally(folder, join(archives, readdirSync(archives)[0]));
  },
  'globally from a git URL, packed first': (folder) => {
    const archive = runIn(env.HOME, 'npm', 'pack', '--silent', `git+file://${freshClone()}`).trim();
    return installGlobally(folder, archive);
  },
  'globally from a fresh clone': (folder) => {
    // npm links to the clone, whose source and history were there before the install.
    const clone = freshClone();
    const mibBefore = diskUsage(clone);
    return { ...installGlobally(folder, '.', clone), mibBefore };
  },
  'into a project from a git URL': (folder) => {
    writeConfig({ private: true }, join(folder, 'package.json'));
    runIn(folder, 'npm', 'install', `git+file://${freshClone()}`);
    return {
      command: join(folder, 'node_modules/.bin/promshield'),
      packageFolder: join(folder, 'node_modules/promshield'),
    };
  },
};

describe.each(Object.keys(WAYS))('installed %s', (way) => {
  let folder;
  let installed;
  beforeAll(() => {
    folder = scratchFolder();
    installed = WAYS[way](folder);
  }, 300_000);

  test('the command serves a badge with an icon, and a PNG', async () => {
    const config = writeConfig({
      metrics: [{ name: 'a', title: 'A', query: 'vector(1)', icon: 'si:github' }],
      graphs: [{ id: 'g', query: 'vector(1)' }],
    });
    const { url } = await startPromshield(config, { PROMETHEUS_URL: prometheus.url }, [installed.command]);
    const badge = await (await fetch(`${url}/badges/a`)).text();
    expect(said(badge)).toBe('A: 1');
    expect(badge).toContain('<image');
    const png = await fetch(`${url}/graphs/g?format=png`);
    expect(png.headers.get('content-type')).toBe('image/png');
  });

  test('it is within the size limit', () => {
    expect(diskUsage(folder) - (installed.mibBefore ?? 0)).toBeLessThanOrEqual(MAX_INSTALLED_MIB);
  });

  test('it has its licence and the notices', () => {
    expect(readFileSync(join(installed.packageFolder, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8')).toContain('hono');
    expect(readFileSync(join(installed.packageFolder, 'LICENSE'), 'utf8')).toContain('the promshield authors');
  });
});

test('a global install straight from a git URL, which npm gets wrong, fails and names the command that works', () => {
  const folder = scratchFolder();
  expect(() => installGlobally(folder, `git+file://${freshClone()}`)).toThrow('npm pack --silent GIT_URL');
  expect(existsSync(join(folder, 'bin/promshield'))).toBe(false);
});

test('the demo prints URLs that answer, and Ctrl-C stops both servers', async () => {
  const demo = await launch('npm', ['run', 'demo'], { env, detached: true }, ({ output }) =>
    output().includes('Ctrl-C'),
  );
  const urls = demo.output().match(/http:\/\/\S+/g);
  try {
    const statuses = await Promise.all(urls.map(async (url) => (await fetch(url)).status));
    expect(statuses).toEqual(Array(8).fill(200));
  } finally {
    // A terminal signals the whole process group.
    process.kill(-demo.child.pid, 'SIGINT');
    await demo.exited;
  }
  expect(await Promise.all(urls.map(answersOk))).toEqual(Array(8).fill(false));
});
