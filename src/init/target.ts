// Where the new config goes, and writing it there.
import { accessSync, constants, existsSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { USUAL_PATHS } from '../config/file.ts';
import { messageOf, OperatorError } from '../lib/errors.ts';
import { writeAtomically } from '../lib/files.ts';

const MOUNT_IT = 'mount a folder with -v "$PWD/config:/config"';
const AS_YOURSELF = 'run the container with --user "$(id -u):$(id -g)"';
const CAUSES: Record<string, string> = {
  EACCES: `this user may not write there; name another place with --config, or ${AS_YOURSELF}`,
  EROFS: 'the file system is read-only; name another place with --config, or mount the folder without :ro',
  ENOTDIR: 'a part of that path is a file, not a folder',
  EEXIST: 'it appeared while init ran, or a part of that path is a file, not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: "this user's disk quota is used up",
  EFBIG: 'the limit on the size of a file is too low',
};
/** A file that is mounted by itself cannot be renamed over, and its folder may be closed to this user. */
const CANNOT_REPLACE = ['EBUSY', 'EXDEV', 'EACCES', 'EPERM', 'EROFS'];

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

export function requireNoFolder(file: string): void {
  if (!existsSync(file) || !statSync(file).isDirectory()) return;
  throw new OperatorError(`${file} is a folder; name a file, such as --config ${resolve(file, 'config.yaml')}`);
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** The file first grows to its new size, so that a full disk shows before any old byte is gone. */
function overwriteInPlace(file: string, body: Buffer): void {
  const old = readFileSync(file);
  try {
    writeFileSync(file, body.subarray(old.length), { flag: 'a', flush: true });
    writeFileSync(file, body, { flag: 'r+', flush: true });
    truncateSync(file, body.length);
  } catch (error) {
    truncateSync(file, old.length);
    if (!readFileSync(file).equals(old)) writeFileSync(file, old, { flag: 'r+' });
    throw error;
  }
}

/** Whether the path is a device or a pipe, such as /dev/stdout. */
export function isStream(file: string): boolean {
  return existsSync(file) && !statSync(file).isFile();
}

function write(file: string, text: string, overwrite: boolean): void {
  if (isStream(file)) {
    writeFileSync(file, text);
    return;
  }
  // A rename would also replace a file that has been made read-only.
  if (overwrite && existsSync(file)) accessSync(file, constants.W_OK);
  try {
    writeAtomically(file, text, { overwrite });
  } catch (error) {
    if (!overwrite || !existsSync(file) || !CANNOT_REPLACE.includes(codeOf(error))) throw error;
    overwriteInPlace(file, Buffer.from(text));
  }
}

/** Where this fails, the old file is as it was, or there is still none. */
export function writeTarget(file: string, text: string, mayOverwrite: boolean): void {
  try {
    write(file, text, mayOverwrite);
  } catch (error) {
    throw new OperatorError(`cannot write ${file}: ${CAUSES[codeOf(error)] ?? messageOf(error)}`);
  }
}
