// Where the new config goes, and writing it there.
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { USUAL_PATHS } from '../config/file.ts';
import { messageOf, OperatorError } from '../lib/errors.ts';

const MOUNT_IT = 'mount a folder with -v "$PWD/config:/config"';
const AS_YOURSELF = 'run the container with --user "$(id -u):$(id -g)"';
const CAUSES: Record<string, string> = {
  EACCES: `this user may not write there; name another place with --config, or ${AS_YOURSELF}`,
  EROFS: 'the file system is read-only; name another place with --config, or mount the folder without :ro',
  ENOTDIR: 'a part of that path is a file, not a folder',
  ENOSPC: 'the disk is full',
};

/** The image runs /app/dist/promshield.js in /app, where a file would be lost with the container. */
export function isInImage(): boolean {
  return process.cwd() === '/app' && dirname(process.argv[1] ?? '') === '/app/dist';
}

/** The file that `serve` would read, so that a new one never hides an old one. Where there is none, a place it looks in. */
export function defaultTarget(inImage: boolean, exists: (path: string) => boolean = existsSync): string {
  const present = USUAL_PATHS.find((path) => exists(path));
  if (present) return present;
  if (!inImage) return 'config.yaml';
  const mounted = USUAL_PATHS.findLast((path) => path.startsWith('/') && exists(dirname(path)));
  if (mounted) return mounted;
  throw new OperatorError(`the config would be lost with the container; ${MOUNT_IT}`);
}

/** Whether `serve` finds the file without --config. */
export function isFoundByDefault(file: string, configPath: string | undefined): boolean {
  const found = configPath ?? USUAL_PATHS.find((path) => existsSync(path));
  return found !== undefined && resolve(found) === resolve(file);
}

export function requireVacant(file: string, mayOverwrite: boolean): void {
  if (!existsSync(file)) return;
  if (statSync(file).isDirectory()) {
    throw new OperatorError(`${file} is a folder; name a file, such as --config ${resolve(file, 'config.yaml')}`);
  }
  if (!mayOverwrite) {
    throw new OperatorError(
      `${file} exists, and is left alone; overwrite it with --force, or name another with --config`,
    );
  }
}

/** Writes in place rather than by renaming, so that a link, a mounted file and its owner and mode all stay. */
export function writeTarget(file: string, text: string, mayOverwrite: boolean): void {
  try {
    if (!existsSync(dirname(file))) mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: mayOverwrite ? 'w' : 'wx' });
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new OperatorError(`cannot write ${file}: ${cause}`);
  }
}
