import { fileNames } from '../../lib/files.ts';
import { pathSegment } from '../../lib/url.ts';

/** The folder of a service's exported files. Permanent ids cannot clash, so it does not depend on the others. */
export function exportFolder(permanentId: string): string {
  return fileNames([permanentId]).get(permanentId) as string;
}

/** Where the pages point. Paths count from the gateway's root, and differ between a server and exported files. */
export class Links {
  constructor(
    /** Leads from the page's own URL to the root. */
    private readonly root: string,
    /** The root as others reach it, with its last slash. */
    readonly base: string,
    /** `base` is not from PUBLIC_URL, so the browser may know better. */
    readonly isBaseGuessed: boolean,
    readonly isExport: boolean,
  ) {}

  get overviewPath(): string {
    return this.isExport ? 'status/index.html' : 'status';
  }

  get feedPath(): string {
    return this.isExport ? 'status/feed.xml' : 'status?format=atom';
  }

  servicePath(id: string): string {
    return `${this.folder(id)}${this.isExport ? '/index.html' : ''}`;
  }

  /** `fact` is such as `uptime/30d`. */
  badgePath(id: string, fact: string): string {
    return `${this.folder(id)}/${fact}${this.isExport ? '.svg' : ''}`;
  }

  /** The JSON for shields.io's endpoint badge. */
  shieldsPath(id: string, fact: string): string {
    return `${this.folder(id)}/${fact}${this.isExport ? '.json' : '?format=shields'}`;
  }

  relative(path: string): string {
    return this.root + path;
  }

  absolute(path: string): string {
    return this.base + path;
  }

  private folder(id: string): string {
    return `status/${pathSegment(this.isExport ? exportFolder(id) : id)}`;
  }
}
