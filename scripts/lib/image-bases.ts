// Stand-ins for the Dockerfile's two base images, so that it can be built where no image registry can be reached.
// They have the real ones' names, Debian release and Node major, and only the files that the Dockerfile relies on.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packageFetcher } from './debian.ts';
import { baseImages, getNode, imageSettings } from './image.ts';
import { buildah } from './image-buildah.ts';
import { scratchFolder } from './processes.ts';

const DEBIAN_SUITE = 'trixie';
const NPM = 'npm@11';

function commit(name: string, root: string, settings: string[]): void {
  const container = buildah('from', 'scratch');
  try {
    buildah('add', container, root, '/');
    buildah('config', ...settings, container);
    buildah('commit', container, name);
  } finally {
    buildah('rm', container);
  }
}

/** Like the distroless image: Node and its C libraries, with no shell and no fonts. */
function commitRuntimeBase(name: string, root: string, node: string): void {
  cpSync(node, join(root, 'nodejs/bin/node'));
  mkdirSync(join(root, 'home/nonroot'), { recursive: true, mode: 0o700 });
  commit(name, root, ['--user=65532', '--workingdir=/home/nonroot', '--entrypoint=["/nodejs/bin/node"]']);
}

/** Like the official Node image: Node, npm, a shell and a C compiler. */
function commitBuildBase(name: string, root: string, node: string): void {
  cpSync(node, join(root, 'usr/local/bin/node'));
  execFileSync('npm', ['install', '--global', `--prefix=${join(root, 'usr/local')}`, NPM], { stdio: 'pipe' });
  // Debian makes this link when the package is configured, and these are only unpacked.
  symlinkSync('gcc', join(root, 'usr/bin/cc'));
  commit(name, root, ['--env=PATH=/usr/local/bin:/usr/bin', '--env=HOME=/root']);
}

/** Puts both into buildah's store, unless an earlier run has. */
export function provideBaseImages(): void {
  const { build, runtime } = baseImages();
  const stored = buildah('images', '--format={{.Name}}:{{.Tag}}').split('\n');
  if ([build, runtime].every((name) => stored.some((found) => found.endsWith(name)))) return;

  const node = getNode(imageSettings().nodeMajor);
  const work = scratchFolder();
  const debian = packageFetcher(work, process.env, DEBIAN_SUITE);
  debian.unpack('base-files', 'libc6', 'libgcc-s1', 'libstdc++6');
  renameSync(debian.root, join(work, 'runtime'));
  commitRuntimeBase(runtime, join(work, 'runtime'), node);
  debian.unpackWithDependencies('base-files', 'dash', 'coreutils', 'gcc', 'libc6-dev');
  commitBuildBase(build, debian.root, node);
}
