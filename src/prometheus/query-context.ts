import type { CachePolicy, QueryCache, Snapshot } from './cache.ts';
import type { Query } from './queries.ts';

/** One view's questions to the query cache. It notes what the answer rests on, and so how long that answer holds. */
export class QueryContext {
  private readonly grounds: (string | number)[] = [];
  freshUntil = Infinity;
  /** When the oldest last good value in use was fetched. */
  staleSince?: number;
  /** Something optional was not to be had. */
  isIncomplete = false;

  constructor(
    private readonly cache: QueryCache,
    private readonly policy: CachePolicy,
    private readonly isPatient: boolean,
    /** Hears of faults that the answer survives. */
    readonly onMistake: (detail: string) => void,
  ) {}

  /** Equal for two inquiries of a view exactly when they would draw the same. */
  get signature(): string {
    return this.grounds.join();
  }

  async need<Result>(query: Query<Result>): Promise<Result> {
    return (await this.ask(query, false)).result;
  }

  /** For a view that shows when its result is from, and so differs after every query. */
  needSnapshot<Result>(query: Query<Result>): Promise<Snapshot<Result>> {
    return this.ask(query, true);
  }

  /** Undefined in place of a failure, which the cache's observer has already heard of. */
  async want<Result>(query: Query<Result>): Promise<Result | undefined> {
    try {
      return await this.need(query);
    } catch {
      this.isIncomplete = true;
      this.freshUntil = 0;
      return undefined;
    }
  }

  private async ask<Result>(query: Query<Result>, isTimed: boolean): Promise<Snapshot<Result>> {
    // The place is taken now, because results arrive in any order.
    const place = this.grounds.push('missing') - 1;
    const snapshot = await this.cache.get(query, this.policy, this.isPatient);
    const { revision, fetchedAt, freshUntil, isStale } = snapshot;
    this.grounds[place] = isTimed ? `${revision} ${fetchedAt} ${isStale}` : revision;
    this.freshUntil = Math.min(this.freshUntil, freshUntil);
    if (isStale) this.staleSince = Math.min(this.staleSince ?? Infinity, fetchedAt);
    return snapshot;
  }
}
