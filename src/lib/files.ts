import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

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

/** A web server that reads the file meanwhile sees the old one or the new one, never a part. */
export function writeAtomically(file: string, body: Uint8Array): void {
  mkdirSync(dirname(file), { recursive: true });
  const temporary = join(dirname(file), `.${randomBytes(8).toString('hex')}.tmp`);
  try {
    writeFileSync(temporary, body, { flag: 'wx' });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
