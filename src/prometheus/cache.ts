import { LRUCache } from 'lru-cache';
import { BoundedQueue } from '../lib/bounded-queue.ts';
import type { Clock } from '../lib/clock.ts';
import { SECOND } from '../lib/duration.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import type { PrometheusClient } from './client.ts';
import type { Query } from './queries.ts';

/** GitHub's image proxy gives up after about four seconds. */
const DEADLINE = 3 * SECOND;
const FAILURE_MEMORY = SECOND;
const MIB = 1024 * 1024;

export interface Snapshot<Result> {
  result: Result;
  fetchedAt: number;
  freshUntil: number;
  /** Changes only when the result does. */
  revision: number;
  /** The last good value, standing in for a refresh that failed or is late. */
  isStale: boolean;
}

export interface CachePolicy {
  ttl: number;
  staleIfError: number;
}

export interface CacheObserver {
  lookedUp(outcome: 'hit' | 'shared' | 'miss'): void;
  queried(query: Query<unknown>, duration: number, failure?: AppError): void;
}

interface Flight {
  slot: Slot;
  launchedAt: number;
  /** Neither promise rejects: the outcome is left in the slot. */
  landed: Promise<void>;
  landedOrLate: Promise<void>;
}

interface Slot {
  /** `heldUntil` leaves out the ttl, which a reload may change. */
  good?: { result: unknown; fetchedAt: number; heldUntil: number; revision: number; bytes: number };
  failure?: { cause: AppError; at: number };
}

function store(maxSize: number): LRUCache<string, Slot> {
  // One result may be too large to stay, and then only the requests that waited for it get it.
  return new LRUCache({ maxSize, sizeCalculation: (slot, key) => 400 + key.length + (slot.good?.bytes ?? 0) });
}

let revisions = 0;

/** Makes any number of requests cost one query, and keeps the last good result for when Prometheus has none. */
export class QueryCache {
  private readonly flights = new Map<string, Flight>();
  // Visitors can make up any number of windows, which must neither delay nor evict what the operator configured.
  private readonly configured: { queue: BoundedQueue; slots: LRUCache<string, Slot> };
  private readonly visitors = { queue: new BoundedQueue('queries for custom windows', 4, 32), slots: store(2 * MIB) };

  constructor(
    private readonly client: PrometheusClient,
    private readonly clock: Clock,
    private readonly observer: CacheObserver,
    private readonly queryTimeout: number,
    entryCount = 0,
  ) {
    this.configured = { queue: new BoundedQueue('queries', 16, 512), slots: store(6 * MIB + 2048 * entryCount) };
  }

  /** A patient caller with no last good value waits for the query's own timeout, not just for the deadline. */
  async get<Result>(query: Query<Result>, policy: CachePolicy, isPatient: boolean): Promise<Snapshot<Result>> {
    const { queue, slots } = query.isCustom ? this.visitors : this.configured;
    let flight = this.flights.get(query.key);
    const slot = flight?.slot ?? slots.get(query.key) ?? {};
    const before = slot.good;
    const now = this.clock.now();

    if (before && now >= before.fetchedAt && now < Math.max(before.heldUntil, before.fetchedAt + policy.ttl)) {
      this.observer.lookedUp('hit');
      return this.snapshot(slot, policy, false);
    }
    if (slot.failure && Math.abs(now - slot.failure.at) < FAILURE_MEMORY)
      return this.lastGood(slot, policy, slot.failure.cause);
    if (!flight && queue.isFull) return this.lastGood(slot, policy, queue.overloadError());

    this.observer.lookedUp(flight ? 'shared' : 'miss');
    flight ??= this.launch(query, slot);
    await flight.landedOrLate;
    if (isPatient && this.flights.get(query.key) === flight && !this.hasLastGood(slot, policy)) {
      // The query's own timeout does not count the time it spends in the lane's queue.
      await this.atMost(flight.landed, flight.launchedAt + this.queryTimeout - this.clock.now());
    }
    if (slot.good !== before) return this.snapshot(slot, policy, false);
    return this.lastGood(slot, policy, slot.failure?.cause ?? new AppError('timeout', 'the query is still running'));
  }

  private launch<Result>(query: Query<Result>, slot: Slot): Flight {
    const { queue, slots } = query.isCustom ? this.visitors : this.configured;
    slot.failure = undefined;
    const landed = queue
      .run(() => this.refresh(query, slot))
      .then(() => {
        this.flights.delete(query.key);
        // A new object, because the cache weighs a value again only if it is another one.
        slots.set(query.key, { ...slot });
      });
    const flight = { slot, launchedAt: this.clock.now(), landed, landedOrLate: this.atMost(landed, DEADLINE) };
    this.flights.set(query.key, flight);
    return flight;
  }

  private atMost(work: Promise<void>, delay: number): Promise<void> {
    return new Promise((resolve) => {
      const cancel = this.clock.after(Math.max(0, delay), resolve);
      void work.then(cancel).then(resolve);
    });
  }

  private async refresh<Result>(query: Query<Result>, slot: Slot): Promise<void> {
    const started = this.clock.now();
    try {
      const result = await query.run(this.client, started);
      const previous = slot.good;
      const revision = previous && query.isSame?.(previous.result as Result, result) ? previous.revision : ++revisions;
      const fetchedAt = this.clock.now();
      slot.good = {
        result,
        fetchedAt,
        heldUntil: query.holdUntil?.(started) ?? 0,
        revision,
        bytes: query.bytes(result),
      };
    } catch (error) {
      slot.failure = { cause: toAppError(error), at: this.clock.now() };
    }
    this.observer.queried(query, this.clock.now() - started, slot.failure?.cause);
  }

  /** A held result is already minutes old when it is first refreshed, so its age counts from the end of the hold. */
  private hasLastGood({ good }: Slot, { staleIfError }: CachePolicy): boolean {
    return good !== undefined && this.clock.now() < Math.max(good.fetchedAt, good.heldUntil) + staleIfError;
  }

  private lastGood<Result>(slot: Slot, policy: CachePolicy, failure: AppError): Snapshot<Result> {
    if (!this.hasLastGood(slot, policy)) throw failure;
    return this.snapshot(slot, policy, true);
  }

  private snapshot<Result>(slot: Slot, { ttl }: CachePolicy, isStale: boolean): Snapshot<Result> {
    const { result, fetchedAt, heldUntil, revision } = slot.good as NonNullable<Slot['good']>;
    return {
      result: result as Result,
      fetchedAt,
      freshUntil: isStale ? 0 : Math.max(heldUntil, fetchedAt + ttl),
      revision,
      isStale,
    };
  }
}
