import type { Clock } from '../lib/clock.ts';
import { DAY, HOUR, MINUTE } from '../lib/duration.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import type { Query } from '../prometheus/queries.ts';
import { DEADLINE } from '../prometheus/query-cache.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type Advice, adviceOn } from './advice.ts';
import { longestWindow, pageReach, type StatusConfig } from './config.ts';
import { type Current, currentStateQuery, settledUntil } from './history/current.ts';
import type { History } from './history/history.ts';
import type { HistoryStore } from './history/store.ts';
import { Observation } from './observation.ts';
import type { ObservedSet } from './observed-service.ts';
import { Listing } from './services/listing.ts';
import { foundIn } from './services/succession.ts';
import { floorTo } from './timeline/spans.ts';

/** The part of the deadline that is left for drawing the page, in milliseconds. */
const TIME_TO_DRAW = 300;

export function stillLoading(): AppError {
  return new AppError('timeout', 'the status history is still being read');
}

interface ObserveOptions {
  /** How far back the timelines are needed, in milliseconds. That may depend on what has been found so far. */
  reach: number | ((sofar: Observation) => number);
  /** When to stop waiting for history. Default: as long as the request's client would wait. */
  deadline?: number;
  /** Whether the answer can be given already. Without it, all history within `reach` is waited for. */
  isEnough?(sofar: Observation): boolean;
}

/** Whether a service's certificate gauge froze before the history of the page begins. */
function hasOldFrozenGauge(sofar: Observation): boolean {
  const from = sofar.now - pageReach(sofar.config);
  return sofar.services().some((service) => service.awaitsCertificateHistory && service.hasRead(from));
}

/** Brings together the current state, from the query cache, and the history, from the store. There is one per config. */
export class StatusMonitor {
  /** Hears once of each thing that the operator should put right, when the services are known. */
  onAdvice?: (advice: Advice) => void;

  private readonly reported = new Set<string>();
  private advisedAt = -Infinity;
  private readonly queries: Query<Current>[];
  private readonly histories: History[];
  /** Naming all services is too much work for each request, so the last listing is kept with what it was made from. */
  private listed = { listing: new Listing([], []), basis: [] as unknown[], keys: '' };

  constructor(
    readonly config: StatusConfig,
    store: HistoryStore,
    private readonly clock: Clock,
  ) {
    this.queries = config.sets.map(currentStateQuery);
    this.histories = store.historiesFor(config.sets, longestWindow(config) + HOUR);
  }

  /** Gets the current state, and waits for the history that is needed. Throws only if no service set gives anything. */
  async observe(queries: QueryContext, { reach, isEnough, ...options }: ObserveOptions): Promise<Observation> {
    const patience = queries.isPatient ? queries.cache.queryTimeout : DEADLINE - TIME_TO_DRAW;
    const { deadline = this.clock.now() + patience } = options;
    const outcomes = await Promise.allSettled(this.queries.map((query) => queries.querySnapshot(query)));
    const times = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value.result.at] : []));
    if (times.length === 0 && outcomes[0]?.status === 'rejected') throw outcomes[0].reason;
    const now = times.length > 0 ? Math.max(...times) : this.clock.now();

    const observedSets = this.config.sets.map((set, index): ObservedSet => {
      const outcome = outcomes[index] as (typeof outcomes)[number];
      const snapshot = outcome.status === 'fulfilled' ? outcome.value : undefined;
      return {
        set,
        history: this.histories[index] as History,
        wanted: {
          to: settledUntil(snapshot?.result.at ?? now),
          servicesFrom: floorTo(now - this.config.days * DAY, MINUTE),
          chunksFrom: now,
        },
        current: snapshot?.result,
        isStale: snapshot?.isStale ?? false,
        judgedAt: snapshot && !snapshot.isStale ? snapshot.result.at : this.clock.now(),
        error: outcome.status === 'rejected' ? toAppError(outcome.reason) : undefined,
      };
    });
    const observationNow = (): Observation =>
      new Observation(this.config, now, observedSets, this.listingOf(observedSets));

    const isSettled = (): boolean => {
      const sofar = observationNow();
      const length = typeof reach === 'number' ? reach : reach(sofar);
      const forCertificates =
        length >= pageReach(this.config) && hasOldFrozenGauge(sofar) ? longestWindow(this.config) : 0;
      const isWaiting = observedSets.map(({ history, wanted, error, isStale }, index) => {
        const forListing = sofar.listing.awaitingSets.has(index) ? pageReach(this.config) : 0;
        wanted.chunksFrom = Math.min(wanted.chunksFrom, now - Math.max(length, forListing, forCertificates));
        return !error && !isStale && history.request(wanted);
      });
      return !isWaiting.includes(true) || (isEnough?.(sofar) ?? false);
    };
    if (!isSettled()) await this.waitUntil(isSettled, deadline);
    const observation = observationNow();
    if (observation.isListWhole) this.advise(observation);
    if (observation.isPartial) queries.markIncomplete();
    return observation;
  }

  /** For the commands, which wait for all history and fail without it. */
  async observeFully(queries: QueryContext, reach: number): Promise<Observation> {
    const observation = await this.observe(queries, { reach, deadline: Infinity });
    if (!observation.isListWhole) throw observation.error ?? stillLoading();
    return observation;
  }

  private advise(observation: Observation): void {
    if (observation.now === this.advisedAt || observation.error) return;
    this.advisedAt = observation.now;
    for (const advice of adviceOn(observation)) {
      if (!this.reported.has(advice.detail)) this.onAdvice?.(advice);
      this.reported.add(advice.detail);
    }
  }

  private waitUntil(isSettled: () => boolean, deadline: number): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        for (const cancel of cancellations) cancel();
        resolve();
      };
      const cancellations = this.histories.map((history) => history.onProgress(() => isSettled() && finish()));
      if (deadline < Infinity) cancellations.push(this.clock.after(Math.max(0, deadline - this.clock.now()), finish));
    });
  }

  private listingOf(observedSets: readonly ObservedSet[]): Listing {
    const { listed } = this;
    const basis = observedSets.flatMap(({ current, history }) => [current, history.revision]);
    if (basis.every((part, index) => part === listed.basis[index])) return listed.listing;
    const found = observedSets.map(foundIn);
    const keys = JSON.stringify(
      found.map((own) => own.map((one) => [one.identity.key, one.predecessors.length, one.awaitsHistory])),
    );
    this.listed = {
      listing: keys === listed.keys ? listed.listing : new Listing(found, this.config.order),
      basis,
      keys,
    };
    return this.listed.listing;
  }
}
