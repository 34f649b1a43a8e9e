import { LRUCache } from 'lru-cache';
import { ANSWER_CACHE } from '../../limits.ts';
import type { UsedResult } from '../../prometheus/query-context.ts';
import type { Body } from '../body.ts';
import type { Subject } from '../context.ts';

/** What an answer takes besides its key and its body. */
const OVERHEAD_BYTES = 1536;

/** An answer's bytes in one encoding. */
export interface Representation {
  /** A string here is ASCII. */
  body: Body;
  etag: string;
}

/** A good answer, with what it was made from. Its times are from `Clock.steadyNow`. */
export interface CachedAnswer extends Representation {
  key: string;
  isCompressible: boolean;
  /** Made for the first visitor who asks for it. */
  gzipped?: Representation;
  /** The handler's own, and the default ones. */
  headers: Record<string, string>;
  subject: Subject;
  /** It holds again if these come back unchanged. Undefined where it has to be made anew whatever they are. */
  usedResults?: readonly UsedResult[];
  freshUntil: number;
  /** These two are as in QueryContext, when it was last checked. */
  staleSince?: number;
  isIncomplete: boolean;
  /** The URL that last asked for it, for the fast path to see whether one keeps coming. */
  lastUrl?: string;
}

function sizeOf({ key, body, gzipped }: CachedAnswer): number {
  return OVERHEAD_BYTES + 2 * key.length + body.length + (gzipped?.body.length ?? 0);
}

/** The answers that are kept, bounded in bytes. Those that a URL shapes have their own pool, and push out no others. */
export class AnswerStore {
  private readonly configured: LRUCache<string, CachedAnswer>;
  private readonly oversized = new LRUCache<string, CachedAnswer>({ max: ANSWER_CACHE.oversized });
  private readonly visitors = new LRUCache<string, CachedAnswer>({
    maxSize: ANSWER_CACHE.visitors,
    sizeCalculation: sizeOf,
  });

  constructor(entryCount: number) {
    const maxSize = ANSWER_CACHE.configured + ANSWER_CACHE.configuredPerEntry * entryCount;
    this.configured = new LRUCache({ maxSize, sizeCalculation: sizeOf });
  }

  get(key: string): CachedAnswer | undefined {
    return this.configured.get(key) ?? this.visitors.get(key) ?? this.oversized.get(key);
  }

  /** Also for an answer that has grown, whose bytes are then counted again. */
  set(answer: CachedAnswer): void {
    for (const pool of [this.configured, this.visitors, this.oversized]) pool.delete(answer.key);
    this.poolFor(answer).set(answer.key, answer);
  }

  clear(): void {
    for (const pool of [this.configured, this.visitors, this.oversized]) pool.clear();
  }

  private poolFor(answer: CachedAnswer): LRUCache<string, CachedAnswer> {
    if (answer.subject.priority !== 'configured') return this.visitors;
    return sizeOf(answer) > this.configured.maxSize ? this.oversized : this.configured;
  }
}
