// What exports have written to a folder, so that a later one deletes those files and no others.
import { hash } from 'node:crypto';
import { closeSync, constants, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { writeAtomically } from '../lib/files.ts';

const RECORD_FILE = '.promshield-export';
/** A run notes each file here before it writes it, and removes this once the record is saved. */
const JOURNAL_FILE = '.promshield-export-journal';
const APPEND = constants.O_WRONLY | constants.O_CREAT | constants.O_APPEND | constants.O_NOFOLLOW;

/**
 * By the digest of each file's path: the digests of its content, and of the name of what it belongs to. The record is
 * published with the folder, so it must not name what the gallery hides.
 */
const recordSchema = z.record(z.string(), z.object({ content: z.string(), owner: z.string() }));
type Files = z.output<typeof recordSchema>;

export function digest(data: string | Uint8Array): string {
  return hash('sha256', data, 'hex').slice(0, 20);
}

/** A record that is missing or damaged is empty, so that nothing is deleted on its word. */
function readFiles(file: string): Files {
  try {
    return recordSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return {};
  }
}

export class ExportRecord {
  private readonly files: Files;
  private readonly journal: string;

  constructor(private readonly root: string) {
    this.files = readFiles(join(root, RECORD_FILE));
    this.journal = join(root, JOURNAL_FILE);
  }

  get size(): number {
    return Object.keys(this.files).length;
  }

  get isOfInterruptedRun(): boolean {
    return existsSync(this.journal);
  }

  get(file: string): Files[string] | undefined {
    return this.files[digest(file)];
  }

  /**
   * Takes in each of `files` that an interrupted run was about to write. One with other content than the journal's is
   * from before that run, or has been changed since, and so is not taken to be as written.
   */
  recover(files: string[]): void {
    const lines = readFileSync(this.journal, 'utf8').matchAll(/^(\w{20}) (\w{20}) (\w{20})$/gm);
    const byDigest = new Map(files.map((file) => [digest(file), file]));
    for (const [, path = '', content = '', owner = ''] of lines) {
      const file = byDigest.get(path);
      const isWritten = file && digest(readFileSync(join(this.root, file))) === content;
      if (isWritten || (file && !this.files[path])) this.files[path] = { content, owner };
    }
  }

  /** Runs `write` only once a later run would know of the file, however this one ends. */
  add(file: string, body: Uint8Array, ownerName: string, write: () => void): void {
    const [path, content, owner] = [digest(file), digest(body), digest(ownerName)];
    this.note(`${path} ${content} ${owner}`);
    write();
    this.files[path] = { content, owner };
  }

  delete(file: string): void {
    delete this.files[digest(file)];
  }

  save(): void {
    const file = join(this.root, RECORD_FILE);
    if (this.size > 0 || existsSync(file)) {
      // So that a run which is killed here is known as interrupted, and its temporary file is removed.
      this.note('');
      writeAtomically(file, JSON.stringify(this.files, null, 1), { flush: false, followLink: false });
    }
    rmSync(this.journal, { force: true });
  }

  private note(line: string): void {
    mkdirSync(this.root, { recursive: true });
    const journal = openSync(this.journal, APPEND);
    try {
      // The line break comes first, because a full disk may have cut the line before.
      writeFileSync(journal, `\n${line}`);
    } finally {
      closeSync(journal);
    }
  }
}
