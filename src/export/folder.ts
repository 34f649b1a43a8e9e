// The folder that `export` writes to, and its record of what it has written there.
import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import * as z from 'zod';
import { GENERATOR } from '../gallery/page.ts';
import { writeAtomically } from '../lib/files.ts';

const RECORD_FILE = '.promshield-export';
/** A page from a release that kept no record has one of these. */
const PAGE_MARKS = [GENERATOR, '<main data-first-day='];
const EXPORTED_PATH = /^(badges|cards|graphs|status)\/.*\.(svg|json|html|xml)$/;
/** These files can be made again after a power cut, and none may land outside the folder. */
const WRITE_OPTIONS = { flush: false, followLink: false };

/**
 * By the digest of each file's path: the digests of its content, and of the name of what it belongs to. The record is
 * published with the folder, so it must not name what the gallery hides.
 */
const recordSchema = z.record(z.string(), z.object({ content: z.string(), owner: z.string() }));
type FileRecord = z.output<typeof recordSchema>;

function digest(data: string | Uint8Array): string {
  return hash('sha256', data, 'hex').slice(0, 20);
}

/** A record that is missing or damaged is empty, so that nothing is deleted on its word. */
function readRecord(file: string): FileRecord {
  try {
    return recordSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return {};
  }
}

/** The files under `root`, with slashes in their paths. Links are not followed, and no export has a folder such as .git. */
function* filesUnder(root: string, folder = ''): Generator<string> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = posix.join(folder, entry.name);
    if (entry.isFile()) yield path;
    else if (entry.isDirectory() && !entry.name.startsWith('.')) yield* filesUnder(root, path);
  }
}

export class ExportFolder {
  private readonly record: FileRecord;
  /** The digests of the paths that this run has written. */
  private readonly written = new Set<string>();

  readonly hadRecord: boolean;

  constructor(readonly root: string) {
    this.record = readRecord(join(root, RECORD_FILE));
    this.hadRecord = Object.keys(this.record).length > 0;
  }

  get writtenCount(): number {
    return this.written.size;
  }

  has(file: string): boolean {
    return existsSync(join(this.root, file));
  }

  /** Whether there is a page that no export wrote, such as one of the user's own site. */
  hasForeignPage(file: string): boolean {
    if (!file.endsWith('.html') || !this.has(file) || this.isAsWritten(file)) return false;
    const page = readFileSync(join(this.root, file), 'utf8');
    return !PAGE_MARKS.some((mark) => page.includes(mark));
  }

  write(file: string, body: Uint8Array, owner: string): void {
    writeAtomically(join(this.root, file), body, WRITE_OPTIONS);
    this.record[digest(file)] = { content: digest(body), owner: digest(owner) };
    this.written.add(digest(file));
  }

  /**
   * The files that an earlier export wrote, that nobody has changed since, and that this run has not written again.
   * Those of `uncertainOwners` are left out, unless `isWithdrawn` says that they must not be published.
   */
  leftovers(uncertainOwners: Iterable<string>, isWithdrawn: (file: string) => boolean): string[] {
    if (Object.keys(this.record).length === this.written.size) return [];
    const uncertain = new Set([...uncertainOwners].map(digest));
    return [...filesUnder(this.root)].filter((file) => {
      const recorded = this.record[digest(file)];
      if (!recorded || this.written.has(digest(file))) return false;
      return (!uncertain.has(recorded.owner) || isWithdrawn(file)) && this.isAsWritten(file);
    });
  }

  /** The files that stand where an export puts its own, and that are not in the record. */
  unrecorded(): string[] {
    return [...filesUnder(this.root)].filter((file) => EXPORTED_PATH.test(file) && !this.record[digest(file)]);
  }

  /** Deletes a file, and the folders that it leaves empty. */
  remove(file: string): void {
    rmSync(join(this.root, file));
    delete this.record[digest(file)];
    for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder)) {
      if (readdirSync(join(this.root, folder)).length > 0) break;
      rmdirSync(join(this.root, folder));
    }
  }

  saveRecord(): void {
    const file = join(this.root, RECORD_FILE);
    if (Object.keys(this.record).length === 0 && !existsSync(file)) return;
    writeAtomically(file, JSON.stringify(this.record, null, 1), WRITE_OPTIONS);
  }

  private isAsWritten(file: string): boolean {
    return this.record[digest(file)]?.content === digest(readFileSync(join(this.root, file)));
  }
}
