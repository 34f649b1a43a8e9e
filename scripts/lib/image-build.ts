import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { provideBaseImages } from './image-bases.ts';
import { buildah } from './image-buildah.ts';
import { scratchFolder } from './processes.ts';
import { ROOT } from './promshield.ts';

function npmSetting(name: string): string | undefined {
  const value = execFileSync('npm', ['config', 'get', name], { encoding: 'utf8' }).trim();
  return value === 'null' ? undefined : value;
}

/** Lends the build this machine's npm registry, certificates and cache. None of them ends up in the image. */
function npmVolumes(): string[] {
  const home = scratchFolder();
  const settings = [`registry=${npmSetting('registry')}`, 'cache=/npm-cache', 'prefer-offline=true', 'audit=false'];
  const certificates = npmSetting('cafile') ?? process.env.NODE_EXTRA_CA_CERTS;
  if (certificates) {
    writeFileSync(join(home, 'ca.pem'), readFileSync(certificates));
    settings.push('cafile=/root/ca.pem');
  }
  writeFileSync(join(home, '.npmrc'), [...settings, 'update-notifier=false'].join('\n'));
  const cache = npmSetting('cache') as string;
  mkdirSync(cache, { recursive: true });
  return [`--volume=${home}:/root`, `--volume=${cache}:/npm-cache`];
}

/** Builds the Dockerfile as it is, on stand-ins for its base images. The flags say where the result goes. */
export function buildImage(...flags: string[]): void {
  provideBaseImages();
  buildah('build', '--pull=never', '--no-cache', '--force-rm', ...npmVolumes(), ...flags, ROOT);
}
