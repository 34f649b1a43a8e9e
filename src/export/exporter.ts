import { join } from 'node:path';
import { messageOf } from '../lib/errors.ts';
import { plural, printable } from '../lib/text.ts';
import type { ExportFolder } from './folder.ts';

/** Gives undefined for something that auth protects. */
type MakeBody = () => Promise<Uint8Array | undefined>;

export function warn(message: string): void {
  console.error(printable(`warning: ${message}`));
}

/** Writes the files of one run, and keeps count of what went wrong. A failure costs only its own file. */
export class Exporter {
  private readonly failures = new Set<string>();
  /** The names of what may still publish files that this run has not written. */
  private readonly uncertain = new Set<string>();
  private readonly protectedFiles = new Set<string>();
  /** An export has been here before, and left no record, as the first release did. */
  private isOverUnrecorded = false;

  constructor(private readonly folder: ExportFolder) {}

  get hasFailed(): boolean {
    return this.failures.size > 0;
  }

  markUncertain(name: string): void {
    this.uncertain.add(name);
  }

  fail(name: string, error: unknown): void {
    const line = printable(`${name}: ${messageOf(error)}`);
    if (!this.failures.has(line)) console.error(line);
    this.failures.add(line);
    this.markUncertain(name);
  }

  /** `present` is a file that is in the folder now, even if it is from an earlier run. */
  async write(name: string, file: string, makeBody: MakeBody): Promise<'present' | 'protected' | 'absent'> {
    const { folder } = this;
    try {
      if (folder.hasForeignPage(file)) {
        warn(`${join(folder.root, file)} is not from promshield, so it stays; remove it to get the page of ${name}`);
        return 'absent';
      }
      this.isOverUnrecorded ||= !folder.hadRecord && folder.has(file);
      const body = await makeBody();
      if (!body) {
        this.protectedFiles.add(file);
        return 'protected';
      }
      folder.write(file, body, name);
    } catch (error) {
      this.fail(name, error);
    }
    return folder.has(file) ? 'present' : 'absent';
  }

  /** Deals with the files that are no longer published, and prints the last line. */
  finish(shouldPrune: boolean): void {
    const { folder } = this;
    let pruned = '';
    try {
      const leftovers = this.findLeftovers();
      if (shouldPrune) {
        for (const file of leftovers) folder.remove(file);
        pruned = ` and deleted ${leftovers.length}`;
      } else if (leftovers.length > 0) {
        const count = plural(leftovers.length, 'file');
        warn(
          `the folder still has ${count} that this config does not publish, such as ${leftovers[0]}; --prune deletes them`,
        );
      }
      this.warnOfUnrecorded();
      this.warnOfJekyll();
      folder.saveRecord();
    } catch (error) {
      this.fail(folder.root, error);
    }
    const failed = this.hasFailed ? `; ${this.failures.size} failed, and any previous files for those stay` : '';
    console.log(`wrote ${plural(folder.written.size, 'file')} to ${folder.root}${pruned}${failed}`);
  }

  /** The files that may be deleted. One that someone has changed is named instead. */
  private findLeftovers(): string[] {
    const { folder } = this;
    return folder
      .leftovers(this.uncertain, (file) => this.protectedFiles.has(file))
      .filter((file) => {
        if (folder.isAsWritten(file)) return true;
        const path = join(folder.root, file);
        warn(`this config does not publish ${path}, but --prune keeps it, because it has changed since it was written`);
        return false;
      });
  }

  private warnOfUnrecorded(): void {
    const unknown = this.isOverUnrecorded ? this.folder.unrecorded() : [];
    if (unknown.length === 0) return;
    warn(
      `the folder still has ${plural(unknown.length, 'file')} that this run did not write, such as ${unknown[0]}; no record says that an export wrote them, so --prune leaves them, and you must delete those that should not be published`,
    );
  }

  /** Writing `.nojekyll` is left to the user, since it would break a site that Jekyll builds. */
  private warnOfJekyll(): void {
    const dropped = [...this.folder.written].find((file) => /(^|\/)_/.test(file));
    if (!dropped || this.folder.has('.nojekyll') || this.folder.has('../.nojekyll')) return;
    warn(
      `GitHub Pages drops names that begin with _, such as ${dropped}, unless the site's root has a file named .nojekyll`,
    );
  }
}
