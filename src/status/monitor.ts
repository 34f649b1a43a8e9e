import type { Clock } from '../lib/clock.ts';
import { DAY, HOUR, MINUTE } from '../lib/duration.ts';
import { toAppError } from '../lib/errors.ts';
import type { Query } from '../prometheus/queries.ts';
import type { Snapshot } from '../prometheus/query-cache.ts';
import { Observation } from './observation.ts';
import { foundIn } from './services/found.ts';
import { type ListedService, Listing } from './services/listing.ts';
import type { SetView } from './set-view.ts';
import { longestWindow, pageReach, type StatusConfig } from './settings.ts';
import { type Current, currentStateQuery, edgeAt } from './timeline/current.ts';
import type { History } from './timeline/history.ts';
import { floorTo } from './timeline/spans.ts';
import type { HistoryStore } from './timeline/store.ts';

export interface ObserveOptions {
  /** How far back the timelines are needed, in milliseconds. That may depend on what has been found so far. */
  reach: number | ((sofar: Observation) => number);
  /** When to stop waiting for history. */
  deadline: number;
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
  /** Hears once of each service that has a numbered id. */
  onNumbered?: (service: ListedService) => void;

  private readonly reported = new Set<string>();
  private readonly queries: Query<Current>[];
  private readonly histories: History[];
  /** Naming all services is too much work for each request, so the last listing is kept with what it was made from. */
  private listed = { listing: new Listing([], []), grounds: [] as unknown[], keys: '' };

  constructor(
    readonly config: StatusConfig,
    store: HistoryStore,
    private readonly clock: Clock,
  ) {
    this.queries = config.sets.map(currentStateQuery);
    this.histories = store.historiesFor(config.sets, longestWindow(config) + HOUR);
  }

  /** Throws only if no set gives anything. */
  async observe(
    snapshotOf: (query: Query<Current>) => Promise<Snapshot<Current>>,
    { reach, deadline, isEnough }: ObserveOptions,
  ): Promise<Observation> {
    const outcomes = await Promise.allSettled(this.queries.map(snapshotOf));
    const times = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value.result.at] : []));
    if (times.length === 0 && outcomes[0]?.status === 'rejected') throw outcomes[0].reason;
    const now = times.length > 0 ? Math.max(...times) : this.clock.now();

    const views = this.config.sets.map((set, index): SetView => {
      const outcome = outcomes[index] as (typeof outcomes)[number];
      const snapshot = outcome.status === 'fulfilled' ? outcome.value : undefined;
      return {
        set,
        history: this.histories[index] as History,
        demand: {
          edge: edgeAt(snapshot?.result.at ?? now),
          rosterFrom: floorTo(now - this.config.days * DAY, MINUTE),
          piecesFrom: now,
        },
        current: snapshot?.result,
        isStale: snapshot?.isStale ?? false,
        error: outcome.status === 'rejected' ? toAppError(outcome.reason) : undefined,
      };
    });
    const observe = (): Observation => new Observation(this.config, now, views, this.listingOf(views));

    const isSettled = (): boolean => {
      const sofar = observe();
      const length = typeof reach === 'number' ? reach : reach(sofar);
      const forCertificates =
        length >= pageReach(this.config) && hasOldFrozenGauge(sofar) ? longestWindow(this.config) : 0;
      const isWaiting = views.map(({ history, demand, error, isStale }, index) => {
        const forListing = sofar.listing.awaitingSets.has(index) ? pageReach(this.config) : 0;
        demand.piecesFrom = Math.min(demand.piecesFrom, now - Math.max(length, forListing, forCertificates));
        return !error && !isStale && history.request(demand);
      });
      return !isWaiting.includes(true) || (isEnough?.(sofar) ?? false);
    };
    if (!isSettled()) await this.waitUntil(isSettled, deadline);
    const observation = observe();
    if (observation.isListWhole) this.reportNumbered(observation.listing);
    return observation;
  }

  private reportNumbered({ numbered }: Listing): void {
    for (const service of numbered) {
      if (!this.reported.has(service.id)) this.onNumbered?.(service);
      this.reported.add(service.id);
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

  private listingOf(views: readonly SetView[]): Listing {
    const { listed } = this;
    const grounds = views.flatMap(({ current, history }) => [current, history.revision]);
    if (grounds.every((ground, index) => ground === listed.grounds[index])) return listed.listing;
    const found = views.map(foundIn);
    const keys = JSON.stringify(
      found.map((own) => own.map((one) => [one.identity.key, one.predecessors.length, one.awaitsHistory])),
    );
    this.listed = {
      listing: keys === listed.keys ? listed.listing : new Listing(found, this.config.order),
      grounds,
      keys,
    };
    return this.listed.listing;
  }
}
