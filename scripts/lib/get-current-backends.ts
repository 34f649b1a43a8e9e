import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, OperatorError } from '../../src/lib/errors.ts';
import { packageFetcher } from './debian.ts';
import { cacheFolder, onPath, type PrometheusTools } from './get-prometheus.ts';

const PROGRAMS = ['prometheus', 'promtool', 'victoria-metrics'];
/** The programs are linked against newer libraries than a stable system has. */
const LIBRARIES = ['libc6', 'libzstd1'];

export interface CurrentBackends extends PrometheusTools {
  victoriaMetrics: string;
}

/** Writes a script for each program, which starts it with the loader and libraries that were unpacked beside it. */
function writeLaunchers(root: string): void {
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' });
  const loader = files.find((file) => /^usr\/lib\/[^/]+\/ld-linux[^/]*$/.test(file));
  if (!loader) throw new Error('libc6 has no ld-linux');
  for (const program of PROGRAMS) {
    const script = [
      '#!/bin/sh',
      'root=$(dirname "$0")',
      `exec "$root/${loader}" --library-path "$root/${dirname(loader)}" "$root/usr/bin/${program}" "$@"`,
    ];
    writeFileSync(join(root, program), `${script.join('\n')}\n`, { mode: 0o755 });
  }
}

function fetchInto(folder: string, variables: NodeJS.ProcessEnv): void {
  if (!onPath('apt-get', variables)) throw new Error('there is no apt here');
  mkdirSync(dirname(folder), { recursive: true });
  const work = mkdtempSync(join(dirname(folder), 'download-'));
  try {
    const { root, unpack } = packageFetcher(work, variables, 'sid');
    unpack(...PROGRAMS, ...LIBRARIES);
    writeLaunchers(root);
    for (const program of PROGRAMS) execFileSync(join(root, program), ['--version'], { stdio: 'pipe' });
    // Another test run may have filled the cache meanwhile.
    if (!existsSync(folder)) renameSync(root, folder);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Prometheus and VictoriaMetrics as Debian's unstable suite has them. They are fetched into the cache on first use. */
export function getCurrentBackends(variables = process.env, say = console.error): CurrentBackends {
  const folder = join(cacheFolder(variables), 'sid');
  if (!existsSync(folder)) {
    say(`Getting Prometheus and VictoriaMetrics from Debian sid into ${folder}`);
    try {
      fetchInto(folder, variables);
    } catch (error) {
      throw new OperatorError(`Debian sid's packages could not be fetched: ${messageOf(error).trim()}`);
    }
  }
  return {
    prometheus: join(folder, 'prometheus'),
    promtool: join(folder, 'promtool'),
    victoriaMetrics: join(folder, 'victoria-metrics'),
  };
}
