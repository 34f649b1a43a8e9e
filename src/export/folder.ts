// The folder that `export` writes to.
import { existsSync, lstatSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { GENERATOR } from '../gallery/page.ts';
import { TEMPORARY_FILE, writeAtomically } from '../lib/files.ts';
import { digest, ExportRecord } from './record.ts';

/** A page from a release that kept no record has one of these. */
const PAGE_MARKS = [GENERATOR, '<main data-first-day='];
const EXPORTED_PATH = /^(badges|cards|graphs|status)\/.*\.(svg|json|html|xml)$/;
/** The folders that an export writes into. One of them may be a link. */
const EXPORTED_FOLDER = /^(badges|cards|graphs|status)(\/[^/]+){0,2}$/;
/** These files can be made again after a power cut. A file that is a link is replaced, and its target left alone. */
const WRITE_OPTIONS = { flush: false, followLink: false };

function leadsToFolder(link: string): boolean {
  return existsSync(link) && statSync(link).isDirectory();
}

/**
 * The files under `root`, with slashes in their paths. A link is followed where a write would follow it, and no export
 * has a folder such as .git.
 */
function* filesUnder(root: string, folder = '', isBehindLink = false): Generator<string> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = posix.join(folder, entry.name);
    if (entry.isFile()) {
      yield path;
    } else if (isBehindLink || entry.isSymbolicLink()) {
      if (EXPORTED_FOLDER.test(path) && leadsToFolder(join(root, path))) yield* filesUnder(root, path, true);
    } else if (entry.isDirectory() && !entry.name.startsWith('.')) {
      yield* filesUnder(root, path);
    }
  }
}

export class ExportFolder {
  private readonly record: ExportRecord;
  readonly written = new Set<string>();
  readonly hadRecord: boolean;

  constructor(readonly root: string) {
    this.record = new ExportRecord(root);
    if (this.record.isOfInterruptedRun) {
      const files = [...filesUnder(root)];
      this.record.recover(files);
      for (const file of files.filter((one) => TEMPORARY_FILE.test(posix.basename(one)))) this.remove(file);
    }
    this.hadRecord = this.record.size > 0;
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
    this.record.add(file, body, owner, () => writeAtomically(join(this.root, file), body, WRITE_OPTIONS));
    this.written.add(file);
  }

  /**
   * The files that an earlier export wrote, and that this run has not written again. Those of `uncertainOwners` are left
   * out, unless `isWithdrawn` says that they must not be published.
   */
  leftovers(uncertainOwners: Iterable<string>, isWithdrawn: (file: string) => boolean): string[] {
    if (this.record.size === this.written.size) return [];
    const uncertain = new Set([...uncertainOwners].map(digest));
    return [...filesUnder(this.root)].filter((file) => {
      const recorded = this.record.get(file);
      return recorded && !this.written.has(file) && (!uncertain.has(recorded.owner) || isWithdrawn(file));
    });
  }

  /** Whether nobody has changed the file since an export wrote it. */
  isAsWritten(file: string): boolean {
    return this.record.get(file)?.content === digest(readFileSync(join(this.root, file)));
  }

  /** The files that stand where an export puts its own, and that are not in the record. */
  unrecorded(): string[] {
    return [...filesUnder(this.root)].filter((file) => EXPORTED_PATH.test(file) && !this.record.get(file));
  }

  /** Deletes a file, and the folders that it leaves empty. A link stays. */
  remove(file: string): void {
    rmSync(join(this.root, file));
    this.record.delete(file);
    for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder)) {
      const path = join(this.root, folder);
      if (lstatSync(path).isSymbolicLink() || readdirSync(path).length > 0) break;
      rmdirSync(path);
    }
  }

  saveRecord(): void {
    this.record.save();
  }
}
