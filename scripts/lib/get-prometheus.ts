import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  createWriteStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { messageOf, OperatorError } from '../../src/lib/errors.ts';
import { packageFetcher } from './debian.ts';

const RELEASE = '3.5.0';
const RELEASES_URL = 'https://github.com/prometheus/prometheus/releases/download';
const PROGRAMS = ['prometheus', 'promtool'];

export interface PrometheusTools {
  prometheus: string;
  promtool: string;
}

export interface Search {
  variables?: NodeJS.ProcessEnv;
  releasesUrl?: string;
  say?(line: string): void;
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function onPath(name: string, variables = process.env): string | undefined {
  return (variables.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, name))
    .find(isExecutable);
}

export function cacheFolder(variables = process.env): string {
  return join(variables.XDG_CACHE_HOME || join(homedir(), '.cache'), 'promshield');
}

function fromDebian(work: string, variables: NodeJS.ProcessEnv): string {
  if (!onPath('apt-get', variables)) throw new Error('there is no apt here');
  const { root, unpack } = packageFetcher(work, variables);
  unpack('prometheus');
  // Newer releases have promtool in a package of its own.
  if (!existsSync(join(root, 'usr/bin/promtool'))) unpack('promtool');
  return join(root, 'usr/bin');
}

async function download(url: string): Promise<Response> {
  const response = await fetch(url, { signal: AbortSignal.timeout(15 * 60_000) });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response;
}

async function fromRelease(work: string, releasesUrl: string, say: (line: string) => void): Promise<string> {
  const architecture = { x64: 'amd64', arm: 'armv7', ia32: '386' }[process.arch as string] ?? process.arch;
  const name = `prometheus-${RELEASE}.${process.platform}-${architecture}`;
  const sums = await (await download(`${releasesUrl}/v${RELEASE}/sha256sums.txt`)).text();
  const expected = sums
    .split('\n')
    .find((line) => line.trim().endsWith(` ${name}.tar.gz`))
    ?.slice(0, 64);
  if (!expected) throw new Error(`the release has no ${name}.tar.gz`);

  const response = await download(`${releasesUrl}/v${RELEASE}/${name}.tar.gz`);
  const total = Number(response.headers.get('content-length'));
  const hash = createHash('sha256');
  async function* withProgress(): AsyncGenerator<Uint8Array> {
    let received = 0;
    let shown = 0;
    for await (const chunk of response.body ?? []) {
      hash.update(chunk);
      received += chunk.length;
      const tenths = total > 0 ? Math.floor((10 * received) / total) : 0;
      if (tenths > shown) say(`  ${10 * tenths}% of ${Math.ceil(total / 1e6)} MB`);
      shown = tenths;
      yield chunk;
    }
  }
  await pipeline(withProgress(), createWriteStream(join(work, 'release.tar.gz')));
  if (hash.digest('hex') !== expected) throw new Error('the download does not match its checksum');
  execFileSync('tar', ['-xzf', 'release.tar.gz'], { cwd: work });
  return join(work, name);
}

async function fillCache(cache: string, { variables, releasesUrl, say }: Required<Search>): Promise<void> {
  const sources: [string, (work: string) => string | Promise<string>][] = [
    ["Debian's package", (work) => fromDebian(work, variables)],
    [`the ${RELEASE} release`, (work) => fromRelease(work, releasesUrl, say)],
  ];
  const failures: string[] = [];
  mkdirSync(cache, { recursive: true });
  for (const [name, fetchInto] of sources) {
    const work = mkdtempSync(join(cache, 'download-'));
    try {
      say(`Getting Prometheus from ${name} into ${cache}`);
      const folder = await fetchInto(work);
      for (const program of PROGRAMS) execFileSync(join(folder, program), ['--version'], { stdio: 'pipe' });
      for (const program of PROGRAMS) renameSync(join(folder, program), join(cache, program));
      return;
    } catch (error) {
      failures.push(`  ${name}: ${messageOf(error).trim().split('\n').at(-1)}`);
    } finally {
      rmSync(work, { recursive: true, force: true });
    }
  }
  const advice =
    'Install it (apt install prometheus, brew install prometheus, or https://prometheus.io/download/) and put it on PATH, or set PROMETHEUS_BIN.';
  throw new OperatorError(`Prometheus could not be fetched:\n${failures.join('\n')}\n${advice}`);
}

/** PROMETHEUS_BIN or PATH; else the cache; else Debian's package; else the official release. */
export async function getPrometheus({
  variables = process.env,
  releasesUrl = RELEASES_URL,
  say = console.error,
}: Search = {}): Promise<PrometheusTools> {
  const named =
    variables.PROMETHEUS_BIN && (onPath(variables.PROMETHEUS_BIN, variables) ?? resolve(variables.PROMETHEUS_BIN));
  if (named && !isExecutable(named)) throw new OperatorError(`PROMETHEUS_BIN is ${named}, which is no executable file`);
  const prometheus = named || onPath('prometheus', variables);
  const promtool = [prometheus && join(dirname(prometheus), 'promtool'), onPath('promtool', variables)].find(
    (file) => file && isExecutable(file),
  );
  if (prometheus && promtool) return { prometheus, promtool };

  const cache = cacheFolder(variables);
  if (!PROGRAMS.every((program) => isExecutable(join(cache, program))))
    await fillCache(cache, { variables, releasesUrl, say });
  return { prometheus: prometheus ?? join(cache, 'prometheus'), promtool: join(cache, 'promtool') };
}
