import { createHash, randomBytes } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { decode } from './decode.ts';

const UNSAFE = /[^\p{L}\p{N}_.@+=-]|^\.|\.$|\.(?=(svg|json|html)$)/giu;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
const LONGEST = 48;
const FILE_ERROR_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder (Docker creates one when the file to be mounted is missing)',
  EACCES: 'this user may not read it',
};

/** macOS and Windows take names that differ only in case, or in how an accent is encoded, for the same. */
function folded(name: string): string {
  return name.normalize('NFKC').toUpperCase().toLowerCase();
}

/**
 * A file name for each of the names in one folder. A name that is unsafe, or clashes with a sibling, ends in `~` and a
 * hash of itself. Safe names hold no `~`, so no two can meet.
 */
export function fileNames(names: Iterable<string>): Map<string, string> {
  const all = [...new Set(names)];
  const uses = new Map<string, number>();
  for (const name of all) uses.set(folded(name), (uses.get(folded(name)) ?? 0) + 1);
  return new Map(
    all.map((name) => {
      const safe = Array.from(name.replace(UNSAFE, '_').replace(RESERVED_ON_WINDOWS, '_$&')).slice(0, LONGEST).join('');
      const isOwn = safe === name && (uses.get(folded(name)) === 1 || name === folded(name));
      return [name, isOwn ? name : `${safe}~${createHash('sha256').update(name, 'utf16le').digest('hex').slice(0, 8)}`];
    }),
  );
}

/** Why a file could not be read. Unlike the error's own message, it does not repeat the path. */
export function fileErrorCause(error: unknown): string {
  const { code = 'it is no usable path' } = error as NodeJS.ErrnoException;
  return FILE_ERROR_CAUSES[code] ?? code;
}

/** The text of a file that holds a password, token or key. It is decoded as the config is, and loses its last line end. */
export function readSecretFile(file: string): string {
  return decode(readFileSync(file)).text.replace(/\n+$/, '');
}

/** Where a write to this path ends up, also if it is a link to a file that does not exist yet. */
function followLinks(file: string): string {
  // A circle of links makes this throw.
  if (statSync(file, { throwIfNoEntry: false })) return realpathSync(file);
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(dirname(file), readlinkSync(file))) : file;
}

function copyPermissions({ mode, uid, gid }: Stats, file: string): void {
  try {
    chmodSync(file, mode);
    if (process.getuid?.() === 0) chownSync(file, uid, gid);
  } catch {
    // FAT, network mounts and a root without capabilities refuse this. The file was made with no more than `mode`.
  }
}

/** Unlike a rename, a hard link fails if the name is taken. FAT and some network mounts have none. */
function renameToVacant(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') throw error;
    writeFileSync(to, '', { flag: 'wx' });
    renameSync(from, to);
  }
}

/** The name under which `writeAtomically` prepares a file. A process that is killed can leave one behind. */
export const TEMPORARY_FILE = /^\.[0-9a-f]{16}\.tmp$/;

interface WriteOptions {
  /** With false, it fails with EEXIST if the file is there. */
  overwrite?: boolean;
  /** With false, it does not wait for the disk. That is for the many files that can be made again after a power cut. */
  flush?: boolean;
  /** With false, a link is replaced by the file, so that nothing is written outside the folder. */
  followLink?: boolean;
}

/**
 * Writes a file in one step, so that a reader or a full disk finds the old file or the new one, and never a part. The
 * file keeps its permissions.
 */
export function writeAtomically(
  path: string,
  body: Uint8Array | string,
  { overwrite = true, flush = true, followLink = true }: WriteOptions = {},
): void {
  const file = followLink ? followLinks(path) : path;
  mkdirSync(dirname(file), { recursive: true });
  const old = statSync(file, { throwIfNoEntry: false });
  const temporary = join(dirname(file), `.${randomBytes(8).toString('hex')}.tmp`);
  try {
    writeFileSync(temporary, body, { flag: 'wx', mode: old?.mode, flush });
    if (old) copyPermissions(old, temporary);
    if (overwrite) renameSync(temporary, file);
    else renameToVacant(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
