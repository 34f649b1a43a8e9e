import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { getNode, imageSettings, readDockerfile } from './image.ts';
import { scratchFolder } from './processes.ts';
import { ROOT } from './promshield.ts';

/** These describe the image, and put no file into it. */
const METADATA = ['LABEL', 'ENV', 'USER', 'EXPOSE', 'HEALTHCHECK', 'ENTRYPOINT'];

/** Only what .dockerignore lets through, so that a file missing from it fails here too. */
function buildContext(): string {
  const context = scratchFolder();
  for (const [, path = ''] of readFileSync(join(ROOT, '.dockerignore'), 'utf8').matchAll(/^!(.+)$/gm))
    cpSync(join(ROOT, path), join(context, path), { recursive: true });
  return context;
}

function copy(source: string, target: string, isTargetFolder: boolean): void {
  const destination = isTargetFolder && !statSync(source).isDirectory() ? join(target, basename(source)) : target;
  cpSync(source, destination, { recursive: true, verbatimSymlinks: true });
}

/** Carries out the Dockerfile with a folder for each stage, and gives the last one. RUN uses this machine's tools. */
function replay(node: string): string {
  const context = buildContext();
  const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH, NODE_ENV: '' };
  const stages = new Map<string, string>();
  let root = '';
  let workdir = '/';
  for (const [keyword, argument] of readDockerfile()) {
    if (keyword === 'FROM') {
      root = scratchFolder();
      workdir = '/';
      stages.set(`--from=${argument.split(' AS ')[1]}`, root);
    } else if (keyword === 'WORKDIR') {
      workdir = argument;
      mkdirSync(join(root, workdir), { recursive: true });
    } else if (keyword === 'RUN') {
      execFileSync('sh', ['-c', argument], { cwd: join(root, workdir), env, stdio: 'pipe', encoding: 'utf8' });
    } else if (keyword === 'COPY') {
      const words = argument.split(/ +/);
      const from = argument.startsWith('--') ? stages.get(words.shift() as string) : context;
      if (!from) throw new Error(`COPY ${argument} names no earlier stage`);
      const target = words.pop() as string;
      for (const word of words) copy(join(from, word), join(root, resolve(workdir, target)), target.endsWith('/'));
    } else if (!METADATA.includes(keyword)) {
      throw new Error(`${keyword} cannot be replayed without a container engine`);
    }
  }
  return root;
}

/** Stands in for the distroless base: Node and this machine's C libraries, and no shell, /tmp or fonts. */
export function addRuntime(root: string, node: string): void {
  cpSync(node, join(root, 'nodejs/bin/node'));
  const linked = execFileSync('ldd', [node], { encoding: 'utf8' }).match(/\/\S+(?= \()/g) ?? [];
  const libc = linked.find((path) => path.includes('/libc.so')) as string;
  const forAddons = ['libdl.so.2', 'libpthread.so.0', 'librt.so.1'].map((name) => join(dirname(libc), name));
  for (const library of [...linked, ...forAddons]) cpSync(library, join(root, library), { dereference: true });
}

/** Puts the image's files into a folder, for a chroot or a virtual machine. */
export function layOutImage(folder: string): void {
  const node = getNode(imageSettings().nodeMajor);
  copy(replay(node), folder, true);
  addRuntime(folder, node);
  chmodSync(folder, 0o755);
}
