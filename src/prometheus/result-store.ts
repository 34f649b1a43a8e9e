import { LRUCache } from 'lru-cache';
import { RESULT_CACHE } from '../limits.ts';

/**
 * Holds the query cache's records in three pools, each bounded in bytes. Neither a large result nor one for a visitor's
 * window can so push out a badge's last good value.
 */
export class ResultStore<Value extends object> {
  private small: LRUCache<string, Value>;
  private readonly large: LRUCache<string, Value>;
  private readonly visitors = new LRUCache<string, Value>({ maxSize: RESULT_CACHE.visitors });

  /** `onEvict` hears of each record of a configured query that had to go for lack of room. */
  constructor(private readonly onEvict: (value: Value) => void) {
    this.small = this.createPool(RESULT_CACHE.small);
    this.large = this.createPool(RESULT_CACHE.large);
  }

  /** Sets the size for a config with this many entries. What is stored stays, as far as it fits. */
  resize(entryCount: number): void {
    const stored = this.small.dump();
    this.small = this.createPool(RESULT_CACHE.small + RESULT_CACHE.smallPerEntry * entryCount);
    this.small.load(stored);
  }

  get(key: string, isForVisitor: boolean): Value | undefined {
    return isForVisitor ? this.visitors.get(key) : (this.small.get(key) ?? this.large.get(key));
  }

  set(key: string, isForVisitor: boolean, value: Value, size: number): void {
    const pools = isForVisitor ? [this.visitors] : [this.small, this.large];
    // An LRU would keep the old size for a value that is set again, and this one may also change pools.
    for (const pool of pools) pool.delete(key);
    if (isForVisitor) this.visitors.set(key, value, { size });
    else if (size <= RESULT_CACHE.largeFrom) this.small.set(key, value, { size });
    else if (size <= RESULT_CACHE.large) this.large.set(key, value, { size });
    else this.onEvict(value);
  }

  private createPool(maxSize: number): LRUCache<string, Value> {
    return new LRUCache({ maxSize, dispose: (value, _key, reason) => reason === 'evict' && this.onEvict(value) });
  }
}
