import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../../src/lib/errors.ts';
import { cacheFolder, onPath } from './get-prometheus.ts';

/** Debian 12 has none of these, or too old a version. */
const PACKAGES = [
  'actionlint',
  'docker-compose',
  'etcd',
  'kubernetes-client=1.34',
  'kubernetes-helm=4',
  'kubernetes-server=1.34',
];

export type DeployTool =
  'actionlint' | 'docker-compose' | 'etcd' | 'helm' | 'kube-apiserver' | 'kube-controller-manager' | 'kubectl';

/** The path of a program from conda-forge. They are all installed into the cache on first use. */
export function getDeployTool(name: DeployTool): string {
  const listHash = createHash('sha256').update(PACKAGES.join()).digest('hex').slice(0, 8);
  const folder = join(cacheFolder(), `deploy-tools-${listHash}`);
  const doneMarker = join(folder, 'complete');
  if (!existsSync(doneMarker)) {
    if (!onPath('micromamba')) throw new OperatorError(`micromamba must be on PATH, to get ${name} from conda-forge`);
    const flags = ['--yes', '--quiet', `--prefix=${folder}`, '--override-channels', '--channel=conda-forge'];
    execFileSync('micromamba', ['create', ...flags, ...PACKAGES], { stdio: 'pipe', encoding: 'utf8' });
    writeFileSync(doneMarker, '');
  }
  return join(folder, 'bin', name);
}
