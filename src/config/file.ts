import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { OperatorError } from '../lib/errors.ts';
import { fileErrorCause } from '../lib/files.ts';

const USUAL_PATHS = ['config.yaml', '/kromgo/config.yaml', '/config/config.yaml'];
const MAX_BYTES = 5 * 1024 * 1024;

export function findConfig(named: string | undefined): string {
  const path = named ?? USUAL_PATHS.find((usual) => existsSync(usual));
  if (path !== undefined) return path;
  throw new OperatorError(
    `no config file: name one with --config or CONFIG_PATH, or create one of ${USUAL_PATHS.join(', ')}`,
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
    throw new OperatorError(`cannot read ${path}: ${fileErrorCause(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (size > MAX_BYTES) throw new OperatorError(`${path} is larger than the limit of 5 MiB`);
  return Buffer.concat(pieces);
}
