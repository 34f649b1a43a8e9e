import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { OperatorError } from '../lib/errors.ts';
import { fileErrorCause } from '../lib/files.ts';

export const USUAL_PATHS = ['config.yaml', '/kromgo/config.yaml', '/config/config.yaml'];
const MAX_BYTES = 5 * 1024 * 1024;

function isInClosedFolder(path: string): boolean {
  try {
    statSync(path);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}

function cannotRead(path: string, error: unknown): OperatorError {
  const folder = `user ${process.getuid?.()} has no permission to enter its folder; allow it with: chmod a+rx ${dirname(resolve(path))}`;
  return new OperatorError(`cannot read ${path}: ${isInClosedFolder(path) ? folder : fileErrorCause(error)}`);
}

export function findConfig(named: string | undefined): string {
  // The file may well be in a folder that cannot be entered, and reading it then says why.
  const path = named ?? USUAL_PATHS.find((usual) => existsSync(usual)) ?? USUAL_PATHS.findLast(isInClosedFolder);
  if (path !== undefined) return path;
  throw new OperatorError(
    `no config file: there is none of ${USUAL_PATHS.join(', ')}\nwrite one with "promshield init --prometheus URL", or name yours with --config or CONFIG_PATH`,
  );
}

/** Reads piece by piece, because a pipe or a device has no size to check beforehand. */
export function readConfigFile(path: string): Buffer {
  const pieces: Buffer[] = [];
  let size = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    while (size <= MAX_BYTES) {
      const piece = Buffer.allocUnsafe(64 * 1024);
      const count = readSync(descriptor, piece);
      if (count === 0) break;
      size += count;
      pieces.push(piece.subarray(0, count));
    }
  } catch (error) {
    throw cannotRead(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (size > MAX_BYTES) throw new OperatorError(`${path} is larger than the limit of 5 MiB`);
  return Buffer.concat(pieces);
}

/** When the file was last changed, in Unix milliseconds. Nix and image builders date all their files to 1970. */
export function changeTimeOf(path: string): number {
  const { mtimeMs = 0, ctimeMs = Date.now() } = statSync(path, { throwIfNoEntry: false }) ?? {};
  return Math.floor(Math.min(Date.now(), mtimeMs > Date.UTC(2000) ? mtimeMs : ctimeMs));
}
