import { DAY, HOUR } from '../lib/duration.ts';
import type { AppError } from '../lib/errors.ts';
import { longestWindow, type ServiceSet, type StatusConfig } from './config.ts';
import type { Current, CurrentService } from './history/current.ts';
import type { History, KeptService } from './history/history.ts';
import type { WantedHistory } from './history/schedule.ts';
import { maintenanceOf } from './notices.ts';
import type { ListedService } from './services/listing.ts';
import { SOURCES } from './sources.ts';
import type { LatencyMean } from './timeline/latency.ts';
import type { Span } from './timeline/spans.ts';
import {
  combine,
  type DownWhen,
  extentOf,
  joinStates,
  type State,
  stretchesOf,
  type Timeline,
  withMaintenance,
} from './timeline/timeline.ts';

/** What one request knows of one service set. */
export interface ObservedSet {
  set: ServiceSet;
  history: History;
  wanted: WantedHistory;
  /** Missing if its query failed. */
  current?: Current;
  /** `current` is a last good value. */
  isStale: boolean;
  /** The moment at which `current` must still hold: when it was read, or now if it is a last good value. */
  judgedAt: number;
  error?: AppError;
}

/** How long a service stays in the totals after its last sample. One that was failing is not written off so soon. */
export const COUNTED_FOR = { up: HOUR, maintenance: HOUR, pending: DAY, down: DAY };

/** `no data`: Prometheus has no recent sample. `unknown`: Prometheus cannot be asked. */
export type ServiceState = State | 'no data' | 'unknown';

export interface Certificate {
  /** Whole days left, and 0 once it has expired. */
  days: number;
  isExpired: boolean;
}

/** Whole milliseconds, or one significant digit below 1, where a whole number would say 0. */
export function roundLatency(milliseconds: number): number {
  return milliseconds >= 1 ? Math.round(milliseconds) : Number(Number(milliseconds.toPrecision(1)).toFixed(3));
}

/** One service as of one moment. */
export class ObservedService {
  private readonly observedSets: ObservedSet[];
  private readonly downWhen: DownWhen;
  /** Its own key, and then those that it had before a token was replaced. */
  private readonly keys: string[];
  private readonly kept: KeptService[];
  private newestLatencies?: LatencyMean[];

  constructor(
    readonly listed: ListedService,
    observedSets: readonly ObservedSet[],
    private readonly config: StatusConfig,
    private readonly now: number,
  ) {
    this.observedSets = listed.sets.map((index) => observedSets[index] as ObservedSet);
    this.downWhen = this.observedSets.every(({ set }) => set.downWhen === 'all') ? 'all' : 'any';
    this.keys = [listed.key, ...listed.formerKeys];
    this.kept = this.observedSets.flatMap(({ history }) => this.keys.flatMap((key) => history.kept.get(key) ?? []));
  }

  /** Why its current state is not to be had. */
  get error(): AppError | undefined {
    return this.observedSets.find(({ error }) => error)?.error;
  }

  /** Why its history is not being read. */
  get historyError(): AppError | undefined {
    return (
      this.error ??
      this.observedSets.find(({ history }) => !history.isReading && history.failure)?.history.failure?.error
    );
  }

  get isStale(): boolean {
    return this.observedSets.some(({ isStale }) => isStale);
  }

  /** The planned windows that overlap the span. */
  maintenanceIn(span: Span): Span[] {
    return maintenanceOf(this.listed, this.config.notices, span);
  }

  /** When its last good news became too old, if the history still counts that sample. */
  get outdatedAt(): number | undefined {
    const times = this.currents().flatMap(({ state, goodUntil }) => (state ? goodUntil : []));
    return times.length > 0 ? Math.max(...times) : undefined;
  }

  get conflict(): CurrentService['conflict'] {
    return this.currents().find(({ conflict }) => conflict)?.conflict;
  }

  get state(): ServiceState {
    if (this.error) return 'unknown';
    if (this.maintenanceIn({ from: this.now, to: this.now + 1 }).length > 0) return 'maintenance';
    return this.probedState() ?? 'no data';
  }

  /** Paused, renamed or removed. Where its whole set is silent the prober may be dead, and then it is not retired. */
  get isRetired(): boolean {
    if (this.state !== 'no data' || this.currents().some(({ isScraped }) => isScraped)) return false;
    if (!this.hasRead(this.now - COUNTED_FOR.down)) return false;
    const [last] = stretchesOf(this.timeline());
    return this.observedSets.every(({ set, current }) => {
      const isOver = !last || last.to - set.lookback < this.now - COUNTED_FOR[last.state];
      return isOver && current?.isAnyScraped;
    });
  }

  /** Before this moment its totals are known, but not its single outages. */
  get foldedUntil(): number {
    return Math.max(0, ...this.kept.map(({ stored }) => stored.foldedUntil));
  }

  /** From when on its history has been read without a gap, looking back to `from` at most. */
  readSince(from: number): number {
    return Math.max(
      ...this.observedSets.map(({ history, wanted, isStale }) => history.readSince({ from, to: wanted.to }, isStale)),
    );
  }

  hasRead(from: number): boolean {
    return this.readSince(from) <= from;
  }

  timeline(): Timeline {
    const probed = this.observedSets
      .map((observedSet) => this.timelineIn(observedSet))
      .reduce((joined, next) => combine(joined, next, (left, right) => joinStates(left, right, this.downWhen)));
    return withMaintenance(probed, this.maintenanceIn(extentOf(probed) ?? { from: 0, to: 0 }));
  }

  /** The mean of successful checks, in milliseconds. The span must end now or on a whole hour. */
  meanLatency(span: Span): number | undefined {
    let [total, weight] = [0, 0];
    for (const { latency } of this.kept) {
      const sum = latency.within(span, this.now);
      total += sum.total;
      weight += sum.weight;
    }
    this.newestLatencies ??= this.currents().flatMap(({ minutes }) => minutes?.list() ?? []);
    for (const { from, milliseconds } of this.newestLatencies) {
      if (from < span.from || from >= span.to) continue;
      total += milliseconds;
      weight++;
    }
    return weight > 0 ? total / weight : undefined;
  }

  /** As it is shown. */
  latencySince(from: number): number | undefined {
    const mean = this.meanLatency({ from, to: this.now });
    return mean === undefined ? undefined : roundLatency(mean);
  }

  /** Whether its certificate gauge has frozen, and more history must be read to tell when. That may go beyond `days`. */
  get awaitsCertificateHistory(): boolean {
    return this.observedSets.some((observedSet) => Number.isNaN(this.certificateTimeLeft(observedSet)));
  }

  certificate(): Certificate | undefined {
    const timesLeft = this.observedSets.flatMap((observedSet) => this.certificateTimeLeft(observedSet) ?? []);
    const days = Math.min(...timesLeft) / DAY;
    return Number.isFinite(days) ? { days: Math.max(0, Math.floor(days)), isExpired: days < 0 } : undefined;
  }

  /** In milliseconds. It is NaN while that depends on history which has not been read. */
  private certificateTimeLeft(observedSet: ObservedSet): number | undefined {
    const gauge = SOURCES[observedSet.set.source].certificate;
    const current = observedSet.current?.services.get(this.listed.key);
    // blackbox_exporter drops the expiry when the handshake fails. A service that is up without one has no certificate.
    const remembered = current?.state === 'down' ? observedSet.history.seen.entries.get(this.listed.key) : undefined;
    const value = current?.certificate ?? remembered?.certificate?.value;
    if (!gauge || !current || value === undefined) return undefined;
    const milliseconds = value * gauge.millisecondsPerUnit;
    if (!gauge.isCountdown) return milliseconds - this.now;
    return current.state === 'up' ? milliseconds : milliseconds - (this.now - this.lastHandshake(observedSet, current));
  }

  /** A countdown stands still without a good handshake, which a service had when it was last up or the gauge last moved. */
  private lastHandshake(observedSet: ObservedSet, current: CurrentService): number {
    const timeline = this.timelineIn(observedSet);
    let time = Math.max(...[current, ...this.kept].map(({ certificateChangedAt = 0 }) => certificateChangedAt));
    for (const { to, state } of stretchesOf(timeline, { from: time, to: this.now })) {
      if (state !== 'up') continue;
      time = to;
      break;
    }
    if (!this.hasRead(Math.max(time, this.now - longestWindow(this.config)))) return Number.NaN;
    return time || (extentOf(timeline)?.from ?? this.now);
  }

  private currents(): CurrentService[] {
    return this.observedSets.flatMap(({ current }) => current?.services.get(this.listed.key) ?? []);
  }

  private probedState(): State | undefined {
    const states = this.observedSets.map(({ current, judgedAt }) => {
      const { state, goodUntil = 0 } = current?.services.get(this.listed.key) ?? {};
      // Bad news stands for as long as the history counts it.
      return state === 'down' || state === 'pending' || judgedAt < goodUntil ? state : undefined;
    });
    return states.reduce((joined, next) => joinStates(joined, next, this.downWhen), undefined);
  }

  private timelineIn({ history, current }: ObservedSet): Timeline {
    return this.keys
      .map((key) => history.timelineOf(key, current))
      .reduce((newer, older) => combine(newer, older, (state, formerState) => state ?? formerState));
  }
}
