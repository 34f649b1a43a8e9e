import type { Query } from './queries.ts';
import type { CachePolicy, QueryCache, Snapshot } from './query-cache.ts';

/** A result that an answer was made from. */
export interface UsedResult {
  query: Query<unknown>;
  /** The answer shows when the result was fetched, and so changes with every refresh. */
  showsTime: boolean;
  /** It changes whenever the answer would, and is undefined if the query failed. */
  version: number | string | undefined;
}

function versionOf(snapshot: Snapshot<unknown> | undefined, showsTime: boolean): UsedResult['version'] {
  if (!snapshot || !showsTime) return snapshot?.revision;
  return `${snapshot.revision} ${snapshot.fetchedAt} ${snapshot.isStale} ${snapshot.isPartial}`;
}

/** One request's way to the query cache. It notes which results the answer is made from, and so how long it holds. */
export class QueryContext {
  readonly usedResults: UsedResult[] = [];
  /** When the first of the results expires. The answer outlives that if they come back unchanged. */
  freshUntil = Infinity;
  /** When the oldest last good value in use was fetched. */
  staleSince?: number;
  /** Something is missing from the answer, so nobody should store it. */
  isIncomplete = false;
  /** Whether the answer still holds once its results have come back unchanged. */
  isReusable = true;
  /** The size of the results for a visitor's window. The cache may drop those, but not while this request holds them. */
  heldBytes = 0;
  /** Each query is looked up once, so that a request neither waits for it twice nor sees two results of it. */
  private readonly lookups = new Map<string, Promise<Snapshot<unknown>>>();

  constructor(
    readonly cache: QueryCache,
    private readonly policy: CachePolicy,
    /** Whether the client waits for a slow query, as a script does and an image proxy does not. */
    readonly isPatient: boolean,
  ) {}

  async query<Result>(query: Query<Result>): Promise<Result> {
    const snapshot = await this.lookUp(query);
    this.note(query, false, snapshot);
    return snapshot.result;
  }

  /** Like `query`, for an answer that also shows when its result was fetched. */
  async querySnapshot<Result>(query: Query<Result>): Promise<Snapshot<Result>> {
    const snapshot = await this.lookUp(query);
    this.note(query, true, snapshot);
    return snapshot;
  }

  /** Like `query`, for a result that the answer can do without. A failure gives undefined, and has been logged. */
  async tryQuery<Result>(query: Query<Result>): Promise<Result | undefined> {
    const snapshot = await this.lookUp(query).catch(() => undefined);
    this.note(query, false, snapshot);
    return snapshot?.result;
  }

  /** Says that the answer lacks something for another reason than a failed query, so that it is never used again. */
  markIncomplete(): void {
    this.isIncomplete = true;
    this.isReusable = false;
  }

  /** Whether the results of an earlier answer are still the current ones. If so, they become this context's own. */
  async revalidate(usedResults: readonly UsedResult[]): Promise<boolean> {
    const snapshots = await Promise.all(usedResults.map(({ query }) => this.lookUp(query).catch(() => undefined)));
    if (usedResults.some(({ version, showsTime }, index) => version !== versionOf(snapshots[index], showsTime)))
      return false;
    for (const [index, { query, showsTime }] of usedResults.entries()) this.note(query, showsTime, snapshots[index]);
    return true;
  }

  private lookUp<Result>(query: Query<Result>): Promise<Snapshot<Result>> {
    const lookup = this.lookups.get(query.key) ?? this.cache.get(query, this.policy, this.isPatient);
    this.lookups.set(query.key, lookup);
    return lookup as Promise<Snapshot<Result>>;
  }

  private note(query: Query<unknown>, showsTime: boolean, snapshot: Snapshot<unknown> | undefined): void {
    // Each cell of a table notes its column's query.
    if (this.usedResults.some((used) => used.query === query && used.showsTime === showsTime)) return;
    this.usedResults.push({ query, showsTime, version: versionOf(snapshot, showsTime) });
    this.freshUntil = Math.min(this.freshUntil, snapshot?.freshUntil ?? 0);
    if (!snapshot || snapshot.isPartial) this.isIncomplete = true;
    if (query.priority) this.heldBytes += snapshot?.bytes ?? 0;
    if (snapshot?.isStale) this.staleSince = Math.min(this.staleSince ?? Infinity, snapshot.fetchedAt);
  }
}
