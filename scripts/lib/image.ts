import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from './get-prometheus.ts';
import { ROOT } from './promshield.ts';

type Instruction = [keyword: string, argument: string];

function readDockerfile(): Instruction[] {
  const lines = readFileSync(join(ROOT, 'Dockerfile'), 'utf8')
    .replace(/\\\n/g, '')
    .matchAll(/^([A-Z]+) (.*)$/gm);
  return [...lines].map(([, keyword = '', argument = '']) => [keyword, argument]);
}

/** The names of the images that the Dockerfile builds in, and of the one that the result is based on. */
export function baseImages(): { build: string; runtime: string } {
  const names = readDockerfile()
    .filter(([keyword]) => keyword === 'FROM')
    .map(([, argument]) => argument.split(' ').find((word) => !word.startsWith('--')));
  const [build, runtime, ...others] = new Set(names);
  if (!build || !runtime || others.length > 0) throw new Error('the Dockerfile must have exactly two base images');
  return { build, runtime };
}

/** How the image runs promshield, for running it the same way where there is no container engine. */
export function imageSettings(): {
  nodeMajor: number;
  nodeFlags: string[];
  variables: Record<string, string>;
} {
  const last = Object.fromEntries(readDockerfile());
  const entrypoint: string[] = JSON.parse(last.ENTRYPOINT ?? '');
  return {
    nodeMajor: Number(/nodejs(\d+)/.exec(last.FROM ?? '')?.[1]),
    nodeFlags: entrypoint.filter((word) => word.startsWith('--')),
    variables: Object.fromEntries(last.ENV?.split(' ').map((pair) => pair.split('=')) ?? []),
  };
}

/** That major's binary: the running one, or the one that the npm package `node` would install. */
export function getNode(major: number): string {
  if (process.version.startsWith(`v${major}.`)) return process.execPath;
  const name = `node-${process.platform}-${process.arch}`;
  const folder = join(cacheFolder(), `node-${major}`);
  const binary = join(folder, 'node_modules', name, 'bin/node');
  if (!existsSync(binary))
    execFileSync('npm', ['install', '--prefix', folder, '--ignore-scripts', `${name}@${major}`], { stdio: 'pipe' });
  return binary;
}
