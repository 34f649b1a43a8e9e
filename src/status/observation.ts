import { DAY, HOUR } from '../lib/duration.ts';
import type { AppError } from '../lib/errors.ts';
import type { ServiceBlock } from './block.ts';
import { maintenanceOf } from './notices.ts';
import type { ListedService, Listing } from './services/listing.ts';
import type { StatusConfig } from './settings.ts';
import { type Current, type CurrentService, currentStretches, edgeAt } from './timeline/current.ts';
import type { BlockHistory } from './timeline/history.ts';
import { meanLatency, roundLatency } from './timeline/latency.ts';
import type { Demand } from './timeline/schedule.ts';
import { lastOf } from './timeline/sequence.ts';
import { stateOf } from './timeline/severity.ts';
import type { Span } from './timeline/spans.ts';
import { clip, type DownWhen, joinStates, overlay, type State, withMaintenance } from './timeline/stretches.ts';
import { joinTimelines, type Timeline } from './timeline/timeline.ts';

/** A service without samples leaves the totals after this long. */
export const COUNTED_FOR = HOUR;

/** `no data`: Prometheus has no recent sample. `unknown`: Prometheus cannot be asked. */
export type ServiceState = State | 'no data' | 'unknown';

/** What one request knows of one block. */
export interface BlockView {
  block: ServiceBlock;
  history: BlockHistory;
  demand: Demand;
  /** Missing if its query failed. */
  current?: Current;
  /** `current` is a last good value. */
  isStale: boolean;
  error?: AppError;
}

export interface Certificate {
  /** Whole days left, and 0 once it has expired. */
  days: number;
  isExpired: boolean;
}

/** One service as of one moment. */
export class ObservedService {
  private readonly blocks: BlockView[];
  private readonly downWhen: DownWhen;

  constructor(
    readonly listed: ListedService,
    private readonly observation: Observation,
  ) {
    this.blocks = listed.blocks.map((index) => observation.blocks[index] as BlockView);
    this.downWhen = this.blocks.every(({ block }) => block.downWhen === 'all') ? 'all' : 'any';
  }

  /** Why its current state is not to be had. */
  get error(): AppError | undefined {
    return this.blocks.find(({ error }) => error)?.error;
  }

  /** Why its history is not being read. */
  get historyError(): AppError | undefined {
    return (
      this.error ?? this.blocks.find(({ history }) => !history.isReading && history.failure)?.history.failure?.error
    );
  }

  get isStale(): boolean {
    return this.blocks.some(({ isStale }) => isStale);
  }

  get maintenance(): Span[] {
    return maintenanceOf(this.listed, this.observation.config.notices);
  }

  get state(): ServiceState {
    const { now } = this.observation;
    if (this.error) return 'unknown';
    if (this.maintenance.some(({ from, to }) => from <= now && now < to)) return 'maintenance';
    return this.probedState() ?? 'no data';
  }

  /** Paused, renamed or removed. Where its whole block is silent the prober may be dead, and then it is not retired. */
  get isRetired(): boolean {
    const hasLongBeenSilent = ({ block, history, current }: BlockView): boolean => {
      const lastSample = (history.knownUntil(this.listed.key) ?? -Infinity) - block.lookback;
      return current !== undefined && current.services.size > 0 && lastSample < current.at - COUNTED_FOR;
    };
    const { now } = this.observation;
    return this.state === 'no data' && this.hasRead(now - COUNTED_FOR) && this.blocks.every(hasLongBeenSilent);
  }

  /** From when on its history has been read without a gap, looking back to `from` at most. */
  readSince(from: number): number {
    return Math.max(
      ...this.blocks.map(({ history, demand, isStale }) => history.readSince({ from, to: demand.edge }, isStale)),
    );
  }

  hasRead(from: number): boolean {
    return this.readSince(from) <= from;
  }

  timeline(): Timeline {
    const { folded, stretches } = this.blocks
      .map((view) => this.timelineIn(view))
      .reduce((joined, next) => joinTimelines(joined, next, this.downWhen));
    return { folded, stretches: withMaintenance(stretches, this.maintenance) };
  }

  /** The mean of successful checks, in milliseconds. The span must end now or on a whole hour. */
  meanLatency(span: Span): number | undefined {
    const logs = this.blocks.flatMap(({ history }) => history.latencyOf(this.listed.key) ?? []);
    return meanLatency(logs, span, this.observation.now);
  }

  /** As it is shown. A service that is newer than the last piece has only its current sample. */
  latencySince(from: number): number | undefined {
    const current = this.currents().find(({ latencyMs }) => latencyMs !== undefined);
    const mean = this.meanLatency({ from, to: this.observation.now }) ?? current?.latencyMs;
    return mean === undefined ? undefined : roundLatency(mean);
  }

  certificate(): Certificate | undefined {
    const reported = this.currents().flatMap(({ certificateDays }) => certificateDays ?? []);
    const daysLeft = reported.length > 0 ? reported : this.rememberedCertificateDays();
    if (daysLeft.length === 0) return undefined;
    const days = Math.min(...daysLeft);
    return { days: Math.max(0, Math.floor(days)), isExpired: days < 0 };
  }

  /** blackbox_exporter drops the expiry when the handshake fails. A service that is up without one has no certificate. */
  private rememberedCertificateDays(): number[] {
    if (this.probedState() !== 'down') return [];
    const expiries = this.blocks.flatMap(({ history }) => history.roster.get(this.listed.key)?.certificate ?? []);
    return expiries.map(({ expiry }) => (expiry - this.observation.now) / DAY);
  }

  private currents(): CurrentService[] {
    return this.blocks.flatMap(({ current }) => current?.services.get(this.listed.key) ?? []);
  }

  private probedState(): State | undefined {
    const states: (State | undefined)[] = this.currents().map(({ severity }) => stateOf(severity));
    return states.reduce((joined, next) => joinStates(joined, next, this.downWhen), undefined);
  }

  private timelineIn({ history, current }: BlockView): Timeline {
    const stored = history.timelineOf(this.listed.key);
    const service = current?.services.get(this.listed.key);
    if (!current || !service) return stored;
    const past = clip(stored.stretches, { from: -Infinity, to: edgeAt(current.at) });
    return {
      folded: stored.folded,
      stretches: overlay(past, currentStretches(service, current.at, lastOf(past)?.state)),
    };
  }
}

/** All services as of one moment, with as much history as has been read. Use it before the next `await`. */
export class Observation {
  constructor(
    readonly config: StatusConfig,
    readonly now: number,
    readonly blocks: readonly BlockView[],
    readonly listing: Listing,
  ) {}

  /** Until then a service may yet turn up that has a better claim to an id. A block that fails holds up no other. */
  get isListWhole(): boolean {
    const isWhole = ({ history, demand }: BlockView): boolean => history.hasRoster(demand);
    const hasFailed = ({ history, error }: BlockView): boolean => Boolean(error ?? history.failure);
    return this.blocks.some(isWhole) && this.blocks.every((view) => isWhole(view) || hasFailed(view));
  }

  /** Whether an id can be trusted to mean this service. */
  isIdSettled({ blocks }: ListedService): boolean {
    const own = this.blocks.filter((_, index) => blocks.includes(index));
    return this.isListWhole && own.every(({ history, demand }) => history.hasRoster(demand));
  }

  /** The first failure of any block. */
  get error(): AppError | undefined {
    return this.errors()[0];
  }

  /** A failure that keeps a block's services off the list and may well pass, unlike a selector that Prometheus refuses. */
  get passingError(): AppError | undefined {
    const unlisted = this.blocks.filter(({ history, demand }) => !history.hasRoster(demand));
    return this.errors(unlisted).find(({ isTransient }) => isTransient);
  }

  get isReading(): boolean {
    return this.blocks.some(({ history }) => history.isReading);
  }

  service(listed: ListedService): ObservedService {
    return new ObservedService(listed, this);
  }

  services(): ObservedService[] {
    return this.listing.services.map((listed) => this.service(listed));
  }

  private errors(blocks = this.blocks): AppError[] {
    return blocks.flatMap(({ history, error }) => error ?? history.failure?.error ?? []);
  }
}
