import { LRUCache } from 'lru-cache';
import { BoundedQueue } from '../lib/bounded-queue.ts';
import { type Clock, waitAtMost } from '../lib/clock.ts';
import { MINUTE, SECOND } from '../lib/duration.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import type { PrometheusClient } from './client.ts';
import type { Query } from './queries.ts';

/** The longest that an image or a page waits. GitHub's image proxy gives up after about four seconds. */
export const DEADLINE = 3 * SECOND;
const RETRY_DELAY = SECOND;
const LONGEST_RETRY_DELAY = MINUTE;
/** A store may be back at any moment, so even a costly query does not hold a partial result for longer. */
const LONGEST_PARTIAL_HOLD = MINUTE;
const MIB = 1024 * 1024;

export interface Snapshot<Result> {
  result: Result;
  fetchedAt: number;
  freshUntil: number;
  /** Changes only when the result does. */
  revision: number;
  /** An earlier result, standing in for a refresh that failed, is late or gave a partial reply. */
  isStale: boolean;
  /** Data is missing from it, since a store was away, and there is no whole result to stand in. */
  isPartial: boolean;
}

export interface CachePolicy {
  ttl: number;
  staleIfError: number;
  /** Makes a partial result an error, for commands whose output lasts. */
  refusesPartial?: boolean;
}

export interface QueryListener {
  onLookup(outcome: 'hit' | 'shared' | 'miss'): void;
  onQuery(promql: string, durationMs: number, error?: AppError): void;
}

interface StoredResult {
  result: unknown;
  isPartial: boolean;
  fetchedAt: number;
  /** The time that the query's `holdUntil` gave. The ttl is applied on each lookup, since a reload may change it. */
  heldUntil: number;
  revision: number;
  bytes: number;
}

interface Entry {
  newest?: StoredResult;
  /** The last whole result, while the newest is partial. */
  lastWhole?: StoredResult;
  failure?: { error: AppError; at: number };
  /** How long a failure stands before the query is tried again. */
  retryDelay?: number;
}

/** A call in flight. Neither promise rejects: the outcome is left in `entry`. */
interface Refresh {
  entry: Entry;
  startedAt: number;
  done: Promise<void>;
  doneOrLate: Promise<void>;
}

interface Pool {
  queue: BoundedQueue;
  entries: LRUCache<string, Entry>;
}

function createPool(queue: BoundedQueue, maxSize: number): Pool {
  // A result that is too large to stay goes only to the requests that waited for it.
  const sizeCalculation = (entry: Entry, key: string): number =>
    400 + key.length + (entry.newest?.bytes ?? 0) + (entry.lastWhole?.bytes ?? 0);
  return { queue, entries: new LRUCache({ maxSize, sizeCalculation }) };
}

function expiryOf({ fetchedAt, heldUntil }: StoredResult, { ttl }: CachePolicy): number {
  return Math.max(heldUntil, fetchedAt + ttl);
}

/** An outage may end at any moment. Any other failure will most likely repeat, so it is tried ever less often. */
function nextRetryDelay(error: AppError, previous: number | undefined): number {
  return error.isTransient || !previous ? RETRY_DELAY : Math.min(2 * previous, LONGEST_RETRY_DELAY);
}

function snapshotOf<Result>(stored: StoredResult, policy: CachePolicy, isStale: boolean): Snapshot<Result> {
  const { result, fetchedAt, revision, isPartial } = stored;
  const freshUntil = isStale || isPartial ? 0 : expiryOf(stored, policy);
  return { result: result as Result, fetchedAt, freshUntil, revision, isStale, isPartial };
}

/** Makes any number of requests cost one query, and keeps the last good result for when Prometheus has none. */
export class QueryCache {
  private readonly refreshes = new Map<string, Refresh>();
  private readonly configured: Pool;
  /** Visitors can make up any number of windows, which must neither delay nor evict what the operator configured. */
  private readonly custom = createPool(new BoundedQueue('queries for custom windows', 4, 32), 2 * MIB);
  private readonly costlyQueue = new BoundedQueue('queries over long ranges', 2, 512);
  private lastRevision = 0;

  constructor(
    private readonly client: PrometheusClient,
    readonly clock: Clock,
    private readonly listener: QueryListener,
    readonly queryTimeout: number,
    entryCount = 0,
  ) {
    this.configured = createPool(new BoundedQueue('queries', 16, 512), 6 * MIB + 2048 * entryCount);
  }

  /**
   * Gives a fresh result, or else an earlier one, or throws. It waits for a slow query until the deadline. With
   * `isPatient` and no earlier result to give, it waits until the query's own timeout.
   */
  async get<Result>(query: Query<Result>, policy: CachePolicy, isPatient: boolean): Promise<Snapshot<Result>> {
    const { queue, entries } = this.poolOf(query);
    let refresh = this.refreshes.get(query.key);
    const entry = refresh?.entry ?? entries.get(query.key) ?? {};
    const { newest: before, failure } = entry;
    const now = this.clock.now();

    // A time that lies in the future means that the clock was set back.
    if (before && now >= before.fetchedAt && now < expiryOf(before, policy)) {
      this.listener.onLookup('hit');
      return this.answerFor(before, entry, policy);
    }
    if (failure && now >= failure.at && now < failure.at + (entry.retryDelay ?? 0))
      return this.standInOr(failure.error, entry, policy);
    if (!refresh && queue.isFull) return this.standInOr(queue.overloadError(), entry, policy);

    this.listener.onLookup(refresh ? 'shared' : 'miss');
    refresh ??= this.startRefresh(query, entry);
    await refresh.doneOrLate;
    if (isPatient && this.refreshes.get(query.key) === refresh && !this.standIn(entry, policy)) {
      // The transport's timeout leaves out the time spent in the queue, so the whole wait is bounded here.
      await waitAtMost(refresh.done, refresh.startedAt + this.queryTimeout - this.clock.now(), this.clock);
    }
    if (entry.newest && entry.newest !== before) return this.answerFor(entry.newest, entry, policy);
    return this.standInOr(entry.failure?.error ?? new AppError('timeout', 'the query is still running'), entry, policy);
  }

  /** Runs a query at once and keeps nothing, for a caller that has its own queue and store. It is counted and logged. */
  async run<Result>(query: Pick<Query<Result>, 'promql' | 'run'>): Promise<Result> {
    const startedAt = this.clock.now();
    try {
      const result = await query.run(this.client, startedAt);
      this.listener.onQuery(query.promql, this.clock.now() - startedAt);
      return result;
    } catch (thrown) {
      const error = toAppError(thrown);
      this.listener.onQuery(query.promql, this.clock.now() - startedAt, error);
      throw error;
    }
  }

  private poolOf({ isCustom, isCostly }: Query<unknown>): Pool {
    if (isCostly) return { ...this.configured, queue: this.costlyQueue };
    return isCustom ? this.custom : this.configured;
  }

  private startRefresh<Result>(query: Query<Result>, entry: Entry): Refresh {
    const { queue, entries } = this.poolOf(query);
    entry.failure = undefined;
    const done = queue
      .run(() => this.fill(entry, query))
      .then(() => {
        this.refreshes.delete(query.key);
        // A copy, because the LRU measures a value again only if it is a different object.
        entries.set(query.key, { ...entry });
      });
    const refresh = { entry, startedAt: this.clock.now(), done, doneOrLate: waitAtMost(done, DEADLINE, this.clock) };
    this.refreshes.set(query.key, refresh);
    return refresh;
  }

  private async fill<Result>(entry: Entry, query: Query<Result>): Promise<void> {
    const startedAt = this.clock.now();
    try {
      const { result, isPartial } = await this.run({
        promql: query.promql,
        run: (client, now) => client.track((tracked) => query.run(tracked, now)),
      });
      const fetchedAt = this.clock.now();
      const heldUntil = query.holdUntil?.(query.isCostly ? fetchedAt : startedAt) ?? 0;
      const previous = entry.newest;
      const isUnchanged = previous && query.isSame?.(previous.result as Result, result);
      if (!isPartial) entry.lastWhole = undefined;
      else if (!previous?.isPartial) entry.lastWhole = previous;
      entry.newest = {
        result,
        isPartial,
        fetchedAt,
        heldUntil: isPartial ? Math.min(heldUntil, fetchedAt + LONGEST_PARTIAL_HOLD) : heldUntil,
        revision: isUnchanged ? previous.revision : ++this.lastRevision,
        bytes: query.bytes(result),
      };
      entry.retryDelay = undefined;
    } catch (error) {
      entry.failure = { error: toAppError(error), at: this.clock.now() };
      entry.retryDelay = nextRetryDelay(entry.failure.error, entry.retryDelay);
    }
  }

  private isWithinStaleIfError(stored: StoredResult, policy: CachePolicy): boolean {
    return this.clock.now() < expiryOf(stored, policy) + policy.staleIfError;
  }

  /** The earlier result that may stand in for a failure: the last whole one, or else the last partial one. */
  private standIn({ lastWhole, newest }: Entry, policy: CachePolicy): StoredResult | undefined {
    const candidates = [lastWhole, newest?.isPartial && policy.refusesPartial ? undefined : newest];
    return candidates.find((stored) => stored && this.isWithinStaleIfError(stored, policy));
  }

  private standInOr<Result>(error: AppError, entry: Entry, policy: CachePolicy): Snapshot<Result> {
    const stored = this.standIn(entry, policy);
    if (!stored) throw error;
    return snapshotOf(stored, policy, true);
  }

  /** The answer for a result that is fresh. If it is partial, the last whole one stands in for as long as it may. */
  private answerFor<Result>(newest: StoredResult, { lastWhole }: Entry, policy: CachePolicy): Snapshot<Result> {
    if (lastWhole && this.isWithinStaleIfError(lastWhole, policy)) return snapshotOf(lastWhole, policy, true);
    if (newest.isPartial && policy.refusesPartial) {
      throw new AppError('unavailable', 'the reply is partial, since some of the storage behind Prometheus is away');
    }
    return snapshotOf(newest, policy, false);
  }
}
