import { BoundedQueue } from '../lib/bounded-queue.ts';
import { type Clock, waitAtMost } from '../lib/clock.ts';
import { MINUTE, SECOND } from '../lib/duration.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import { QUEUES, turnFor } from '../limits.ts';
import type { PrometheusClient } from './client.ts';
import type { Query } from './queries.ts';
import { ResultStore } from './result-store.ts';

/** The longest that an image or a page waits. GitHub's image proxy gives up after about four seconds. */
export const DEADLINE = 3 * SECOND;
const RETRY_DELAY = SECOND;
const LONGEST_RETRY_DELAY = MINUTE;
/** A store may be back at any moment, so even a costly query does not hold a partial result for longer. */
const LONGEST_PARTIAL_HOLD = MINUTE;
/** What a record takes besides its key and its results. */
const RECORD_BYTES = 400;

/** A result, as one lookup found it. Its times are from `Clock.steadyNow`, as all in this file are. */
export interface Snapshot<Result> {
  result: Result;
  bytes: number;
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
  /** A result that was still fresh had to go for lack of room, so its query runs more often than it should. */
  onEviction(owner: string): void;
}

interface StoredResult {
  result: unknown;
  isPartial: boolean;
  fetchedAt: number;
  /** The end of the query's `holdFor`. The ttl is applied on each lookup, since a reload may change it. */
  heldUntil: number;
  /** The end of its `standsInFor`. */
  standsInUntil: number;
  revision: number;
  bytes: number;
}

/** All that is known of one query. */
interface QueryRecord {
  /** Who asked last, and with which policy. */
  askedBy?: { owner: string; policy: CachePolicy };
  newest?: StoredResult;
  /** The last whole result, while the newest is partial. */
  lastWhole?: StoredResult;
  failure?: { error: AppError; at: number };
  /** How long a failure stands before the query is tried again. */
  retryDelay?: number;
}

/** A call in flight. Neither promise rejects: the outcome is left in `record`. */
interface Refresh {
  record: QueryRecord;
  startedAt: number;
  done: Promise<void>;
  doneOrLate: Promise<void>;
}

function isForVisitor({ priority = 'configured' }: Query<unknown>): boolean {
  return priority !== 'configured';
}

function expiryOf({ fetchedAt, heldUntil }: StoredResult, { ttl }: CachePolicy): number {
  return Math.max(heldUntil, fetchedAt + ttl);
}

/** An outage may end at any moment. Any other failure will most likely repeat, so it is tried ever less often. */
function nextRetryDelay(error: AppError, previous: number | undefined): number {
  return error.isTransient || !previous ? RETRY_DELAY : Math.min(2 * previous, LONGEST_RETRY_DELAY);
}

function snapshotOf<Result>(stored: StoredResult, policy: CachePolicy, isStale: boolean): Snapshot<Result> {
  const { result, bytes, fetchedAt, revision, isPartial } = stored;
  const freshUntil = isStale || isPartial ? 0 : expiryOf(stored, policy);
  return { result: result as Result, bytes, fetchedAt, freshUntil, revision, isStale, isPartial };
}

/** Makes any number of requests cost one query, and keeps the last good result for when Prometheus has none. */
export class QueryCache {
  private readonly refreshes = new Map<string, Refresh>();
  private readonly records = new ResultStore<QueryRecord>((record) => this.reportEviction(record));
  private readonly queues = {
    configured: new BoundedQueue('queries', QUEUES.queries),
    visitors: new BoundedQueue('queries for custom windows', QUEUES.visitorQueries),
    costly: new BoundedQueue('queries over long ranges', QUEUES.longQueries),
  };
  private lastRevision = 0;

  constructor(
    private readonly client: PrometheusClient,
    readonly clock: Clock,
    private readonly listener: QueryListener,
    readonly queryTimeout: number,
  ) {}

  /** Sets the size for a config with this many entries. */
  resize(entryCount: number): void {
    this.records.resize(entryCount);
  }

  /**
   * Gives a fresh result, or else an earlier one, or throws. It waits for a slow query until the deadline. With
   * `isPatient` and no earlier result to give, it waits until the query's own timeout.
   */
  async get<Result>(query: Query<Result>, policy: CachePolicy, isPatient: boolean): Promise<Snapshot<Result>> {
    const { key, priority = 'configured', owner = query.promql } = query;
    // The same window may also be waiting in the visitors' queue, and a configured query must not join it there.
    const refreshKey = `${priority} ${key}`;
    let refresh = this.refreshes.get(refreshKey);
    const record = refresh?.record ?? this.records.get(key, isForVisitor(query)) ?? {};
    const { newest: before, failure } = record;
    const now = this.clock.steadyNow();

    if (before && now < expiryOf(before, policy)) {
      this.listener.onLookup('hit');
      return this.answerFor(before, record, policy);
    }
    if (failure && now < failure.at + (record.retryDelay ?? 0)) return this.standInOr(failure.error, record, policy);
    const queue = this.queueOf(query);
    if (!refresh && queue.isFull(turnFor(priority))) return this.standInOr(queue.overloadError(), record, policy);

    this.listener.onLookup(refresh ? 'shared' : 'miss');
    record.askedBy = { owner, policy };
    refresh ??= this.startRefresh(query, record, refreshKey);
    await refresh.doneOrLate;
    if (isPatient && this.refreshes.get(refreshKey) === refresh && !this.standIn(record, policy)) {
      // The transport's timeout leaves out the time spent in the queue, so the whole wait is bounded here.
      await waitAtMost(refresh.done, refresh.startedAt + this.queryTimeout - this.clock.steadyNow(), this.clock);
    }
    if (record.newest && record.newest !== before) return this.answerFor(record.newest, record, policy);
    return this.standInOr(
      record.failure?.error ?? new AppError('timeout', 'the query is still running'),
      record,
      policy,
    );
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

  private queueOf(query: Query<unknown>): BoundedQueue {
    if (isForVisitor(query)) return this.queues.visitors;
    return query.isCostly ? this.queues.costly : this.queues.configured;
  }

  private startRefresh<Result>(query: Query<Result>, record: QueryRecord, refreshKey: string): Refresh {
    const { key, priority = 'configured' } = query;
    record.failure = undefined;
    const done = this.queueOf(query)
      .run(() => this.fill(record, query), turnFor(priority))
      .then(() => {
        this.refreshes.delete(refreshKey);
        const size = RECORD_BYTES + key.length + (record.newest?.bytes ?? 0) + (record.lastWhole?.bytes ?? 0);
        // A copy, so that a later refresh cannot change what the requests that wait for this one find.
        this.records.set(key, isForVisitor(query), { ...record }, size);
      });
    const startedAt = this.clock.steadyNow();
    const refresh = { record, startedAt, done, doneOrLate: waitAtMost(done, DEADLINE, this.clock) };
    this.refreshes.set(refreshKey, refresh);
    return refresh;
  }

  private reportEviction({ newest, askedBy }: QueryRecord): void {
    const wasFresh = newest && askedBy && this.clock.steadyNow() < expiryOf(newest, askedBy.policy);
    if (wasFresh) this.listener.onEviction(askedBy.owner);
  }

  private async fill<Result>(record: QueryRecord, query: Query<Result>): Promise<void> {
    const previous = record.newest;
    try {
      const { result, isPartial } = await this.run({
        promql: query.promql,
        run: (client, now) =>
          client.track((tracked) => query.run(tracked, now, previous?.result as Result | undefined)),
      });
      const fetchedAt = this.clock.steadyNow();
      const { holdFor = 0, standsInFor = 0 } = query;
      const isUnchanged = previous && query.isSame?.(previous.result as Result, result);
      if (!isPartial) record.lastWhole = undefined;
      else if (!previous?.isPartial) record.lastWhole = previous;
      record.newest = {
        result,
        isPartial,
        fetchedAt,
        heldUntil: fetchedAt + (isPartial ? Math.min(holdFor, LONGEST_PARTIAL_HOLD) : holdFor),
        standsInUntil: fetchedAt + standsInFor,
        revision: isUnchanged ? previous.revision : ++this.lastRevision,
        bytes: query.bytes(result),
      };
      record.retryDelay = undefined;
    } catch (error) {
      record.failure = { error: toAppError(error), at: this.clock.steadyNow() };
      record.retryDelay = nextRetryDelay(record.failure.error, record.retryDelay);
    }
  }

  private isWithinStaleIfError(stored: StoredResult, policy: CachePolicy): boolean {
    return this.clock.steadyNow() < expiryOf(stored, policy) + policy.staleIfError;
  }

  /** The earlier result that may stand in for a failure: the last whole one, or else the last partial one. */
  private standIn({ lastWhole, newest, failure }: QueryRecord, policy: CachePolicy): StoredResult | undefined {
    const isLate = !failure || failure.error.code === 'timeout';
    const mayStandIn = (stored: StoredResult): boolean =>
      this.isWithinStaleIfError(stored, policy) || (isLate && this.clock.steadyNow() < stored.standsInUntil);
    const candidates = [lastWhole, newest?.isPartial && policy.refusesPartial ? undefined : newest];
    return candidates.find((stored) => stored && mayStandIn(stored));
  }

  private standInOr<Result>(error: AppError, record: QueryRecord, policy: CachePolicy): Snapshot<Result> {
    const stored = this.standIn(record, policy);
    if (!stored) throw error;
    return snapshotOf(stored, policy, true);
  }

  /** The answer for a result that is fresh. If it is partial, the last whole one stands in for as long as it may. */
  private answerFor<Result>(newest: StoredResult, { lastWhole }: QueryRecord, policy: CachePolicy): Snapshot<Result> {
    if (lastWhole && this.isWithinStaleIfError(lastWhole, policy)) return snapshotOf(lastWhole, policy, true);
    if (newest.isPartial && policy.refusesPartial) {
      throw new AppError('unavailable', 'the reply is partial, since some of the storage behind Prometheus is away');
    }
    return snapshotOf(newest, policy, false);
  }
}
