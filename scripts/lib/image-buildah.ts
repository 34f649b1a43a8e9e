import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { OperatorError } from '../../src/lib/errors.ts';
import { cacheFolder, onPath } from './get-prometheus.ts';

/** With these, buildah needs no container runtime or overlay file system, and keeps to a store of its own. */
export const BUILDAH_VARIABLES = { BUILDAH_ISOLATION: 'chroot', BUILDAH_FORMAT: 'docker' };
export const BUILDAH_STORE = [
  '--storage-driver=vfs',
  `--root=${join(cacheFolder(), 'buildah/images')}`,
  `--runroot=${join(cacheFolder(), 'buildah/run')}`,
];

/** Runs buildah, and gives what it printed. */
export function buildah(...args: string[]): string {
  if (!onPath('buildah')) throw new OperatorError('buildah is needed to build the image: apt install buildah');
  const env = { ...process.env, ...BUILDAH_VARIABLES };
  return execFileSync('buildah', [...BUILDAH_STORE, ...args], { env, stdio: 'pipe', encoding: 'utf8' }).trim();
}
