import { LRUCache } from 'lru-cache';
import type { UsedResult } from '../../prometheus/query-context.ts';
import { AdmissionFilter } from '../admission-filter.ts';
import type { Body } from '../body.ts';
import type { Subject } from '../context.ts';

const KIB = 1024;
/** What an entry takes besides its key and its body. */
const ENTRY_BYTES = 1.5 * KIB;

/** An answer's bytes in one encoding. */
export interface Representation {
  /** A string here is ASCII. */
  body: Body;
  etag: string;
}

/** A good answer, with what it was made from. */
export interface CacheEntry extends Representation {
  key: string;
  /** The URL has a say in more than the format and the style, so anyone can make up more of its kind. */
  isCustom: boolean;
  isCompressible: boolean;
  /** Made for the first visitor who asks for it. */
  gzipped?: Representation;
  /** The handler's own, and the default ones. */
  headers: Record<string, string>;
  subject: Subject;
  usedResults: readonly UsedResult[];
  checkedAt: number;
  freshUntil: number;
  expiresAt: number;
  /** These two are as in QueryContext, when it was last checked. */
  staleSince?: number;
  isIncomplete: boolean;
}

/** The second test is for a clock that was set back. */
export function isFresh({ freshUntil, checkedAt }: CacheEntry, now: number): boolean {
  return now < freshUntil && now >= checkedAt;
}

function sizeOf({ key, body, gzipped }: CacheEntry): number {
  return ENTRY_BYTES + 2 * key.length + body.length + (gzipped?.body.length ?? 0);
}

/** The response cache's entries, bounded in bytes. Custom ones have a pool of their own, and cannot evict the others. */
export class ResponseStore {
  private readonly configured: LRUCache<string, CacheEntry>;
  private readonly custom = new LRUCache<string, CacheEntry>({ maxSize: 2048 * KIB });
  private readonly admission = new AdmissionFilter();

  constructor(entryCount: number) {
    this.configured = new LRUCache({ maxSize: 5120 * KIB + 4 * KIB * entryCount });
  }

  get(key: string): CacheEntry | undefined {
    return this.configured.get(key) ?? this.custom.get(key);
  }

  add(entry: CacheEntry): void {
    const { key, isCustom } = entry;
    const pool = isCustom ? this.custom : this.configured;
    if (isCustom && !pool.has(key) && !this.admission.admits(key)) return;
    pool.set(key, entry, { size: sizeOf(entry) });
  }

  /** Counts an entry's bytes again after it has grown, if it is still in the cache. */
  resize(entry: CacheEntry): void {
    const pool = entry.isCustom ? this.custom : this.configured;
    if (pool.peek(entry.key) !== entry) return;
    pool.delete(entry.key);
    pool.set(entry.key, entry, { size: sizeOf(entry) });
  }

  clear(): void {
    this.configured.clear();
    this.custom.clear();
  }
}
