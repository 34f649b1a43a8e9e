import type { Clock } from '../lib/clock.ts';
import { DAY, HOUR, MINUTE } from '../lib/duration.ts';
import { toAppError } from '../lib/errors.ts';
import type { Query } from '../prometheus/queries.ts';
import type { Snapshot } from '../prometheus/query-cache.ts';
import { maintenanceOf } from './notices.ts';
import { type BlockView, Observation } from './observation.ts';
import { type ListedService, Listing } from './services/listing.ts';
import { longestWindow, type StatusConfig } from './settings.ts';
import { type Current, currentStateQuery, edgeAt } from './timeline/current.ts';
import type { BlockHistory } from './timeline/history.ts';
import { floorTo } from './timeline/spans.ts';
import type { HistoryStore } from './timeline/store.ts';
import type { FoldRules } from './timeline/stored-timeline.ts';

export interface ObserveOptions {
  /** How far back the timelines are needed, in milliseconds. */
  reach: number;
  /** When to stop waiting for history. */
  deadline: number;
  /** Whether the answer can be given already. Without it, all history within `reach` is waited for. */
  isEnough?(observation: Observation): boolean;
}

/** Brings together the current state, from the query cache, and the history, from the store. There is one per config. */
export class StatusMonitor {
  /** Hears once of each service that has a numbered id. */
  onNumbered?: (service: ListedService) => void;

  private readonly reported = new Set<string>();
  private readonly queries: Query<Current>[];
  private readonly histories: BlockHistory[];
  /** Naming all services is too much work for each request, so the last listing is kept with what it was made from. */
  private listed: { listing: Listing; views: readonly BlockView[]; grounds: unknown[] };

  constructor(
    readonly config: StatusConfig,
    store: HistoryStore,
    private readonly clock: Clock,
  ) {
    this.queries = config.blocks.map(currentStateQuery);
    this.histories = store.historiesFor(config.blocks, {
      retention: longestWindow(config) + HOUR,
      foldRules: (key) => this.foldRules(key),
    });
    this.listed = { listing: new Listing([], []), views: [], grounds: [] };
  }

  /** Throws only if no block gives anything. */
  async observe(
    snapshotOf: (query: Query<Current>) => Promise<Snapshot<Current>>,
    { reach, deadline, isEnough }: ObserveOptions,
  ): Promise<Observation> {
    const outcomes = await Promise.allSettled(this.queries.map(snapshotOf));
    const times = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value.result.at] : []));
    if (times.length === 0) throw (outcomes[0] as PromiseRejectedResult).reason;
    const now = Math.max(...times);

    const views = this.config.blocks.map((block, index): BlockView => {
      const outcome = outcomes[index] as (typeof outcomes)[number];
      const snapshot = outcome.status === 'fulfilled' ? outcome.value : undefined;
      return {
        block,
        history: this.histories[index] as BlockHistory,
        demand: {
          edge: edgeAt(snapshot?.result.at ?? now),
          rosterFrom: floorTo(now - this.config.days * DAY, MINUTE),
          piecesFrom: now - reach,
        },
        current: snapshot?.result,
        isStale: snapshot?.isStale ?? false,
        error: outcome.status === 'rejected' ? toAppError(outcome.reason) : undefined,
      };
    });
    const observe = (): Observation => new Observation(this.config, now, views, this.listingOf(views));

    const answering = views.filter(({ error, isStale }) => !error && !isStale);
    const isSettled = (): boolean => {
      const observation = observe();
      for (const { history } of answering) history.dropIfInvalid(observation.isListWhole);
      const unmet = answering.filter(({ history, demand }) => !history.meets(demand));
      for (const { history, demand } of unmet) history.request(demand);
      return !unmet.some(({ history }) => history.isReading) || (isEnough?.(observation) ?? false);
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

  private listingOf(views: readonly BlockView[]): Listing {
    const grounds = views.flatMap(({ current, history }) => [current, history.rosterRevision]);
    if (grounds.some((ground, index) => ground !== this.listed.grounds[index])) {
      const found = views.map(({ current, history, demand }) => {
        const seen = [...history.roster.values()].filter(({ seenUntil }) => seenUntil > demand.rosterFrom);
        const all = [...seen, ...(current?.services.values() ?? [])];
        return new Map(all.map(({ identity }) => [identity.key, identity])).values();
      });
      this.listed = { listing: new Listing(found, this.config.order), views, grounds };
    }
    return this.listed.listing;
  }

  private foldRules(key: string): FoldRules {
    const service = this.listingOf(this.listed.views).withKey(key);
    return { timeZone: this.config.timeZone, maintenance: service ? maintenanceOf(service, this.config.notices) : [] };
  }
}
