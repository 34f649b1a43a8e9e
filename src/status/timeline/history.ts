import { DAY, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { type AppError, toAppError } from '../../lib/errors.ts';
import type { ServiceSet } from '../service-set.ts';
import { type Current, edgeAt } from './current.ts';
import { LatencyLog } from './latency.ts';
import { readPiece, type ServicePiece } from './pieces.ts';
import type { RunQuery } from './probes.ts';
import { Progress } from './progress.ts';
import { Roster } from './roster.ts';
import { type Demand, nextTask, PieceLength, type Task } from './schedule.ts';
import { floorTo, type Span } from './spans.ts';
import { StoredTimeline } from './stored-timeline.ts';
import { clip, combine, joinStates, knownTimeIn, replace, type Timeline } from './timeline.ts';

const LONGEST_BACKOFF = MINUTE;
/** How many of the newest minutes the roster may lack, and the pieces behind a last good value. */
const SLACK = 5 * MINUTE;
/** Unknown time is asked for again while it is this recent, since a sender that was cut off may yet deliver it. */
const AWAITED_FOR = 3 * HOUR;

/** What is kept of one service. */
export interface Track {
  stored: StoredTimeline;
  latency: LatencyLog;
  certificateChangedAt: number;
}

/**
 * What to keep of a piece that is read again. The new reading counts, unless it has lost something, as the reply of
 * another replica may. Then the worse state wins, so that the two cannot add up to an all-clear that neither has.
 */
function merge(old: Timeline, read: Timeline, isPartial: boolean): Timeline {
  if (isPartial) return combine(old, read, (known, added) => known ?? added);
  const worst = combine(old, read, (left, right) => joinStates(left, right, 'any'));
  return knownTimeIn(worst) > knownTimeIn(read) ? worst : read;
}

/** All that has been read about one service set. It reads only on demand, one piece at a time, newest first. */
export class History {
  readonly roster: Roster;
  readonly tracks = new Map<string, Track>();
  /** The failure that stopped the reading, until that reading succeeds. */
  failure?: { error: AppError; task: string; retryAt: number; backoff: number };
  /** Changes whenever something has been read. */
  revision = 0;
  /** How long anything is kept, in milliseconds. */
  retention = Infinity;

  private progress = { roster: new Progress(), piece: new Progress() };
  /** The newest edge that has been asked for. */
  private edge = 0;
  private demand?: Demand;
  private readonly listeners = new Set<() => void>();
  private readonly pieceLength = new PieceLength();
  private forgottenAt = 0;

  constructor(
    private readonly set: ServiceSet,
    private readonly run: RunQuery,
    private readonly now: () => number,
  ) {
    this.roster = new Roster(set);
  }

  get isReading(): boolean {
    return this.demand !== undefined;
  }

  hasRoster({ edge, rosterFrom }: Demand): boolean {
    return this.progress.roster.readSince({ from: rosterFrom, to: edge }, SLACK) <= rosterFrom;
  }

  /** From when on the span has been read without a gap. */
  readSince(span: Span, isStale: boolean): number {
    return this.progress.piece.readSince(span, isStale ? SLACK : 0);
  }

  /** What is kept of a service, followed by its current minutes. */
  timelineOf(key: string, current: Current | undefined): Timeline {
    const kept = this.tracks.get(key)?.stored.timeline ?? [];
    if (!current) return kept;
    return replace(kept, { from: edgeAt(current.at), to: Infinity }, current.services.get(key)?.timeline ?? []);
  }

  /** Whether something that the demand covers is from a partial reply. */
  isPartial({ rosterFrom, piecesFrom }: Demand): boolean {
    const { roster, piece } = this.progress;
    return roster.partial.some(({ to }) => to > rosterFrom) || piece.partial.some(({ to }) => to > piecesFrom);
  }

  /** Starts reading what is missing, and says whether the caller has anything to wait for. */
  request(demand: Demand): boolean {
    // After the clock is set back, time that has been read as empty is still to come.
    if (edgeAt(this.now()) < this.edge - SLACK) this.forgetAll();
    this.moveEdge(Math.min(demand.edge, edgeAt(this.now())));
    const task = this.nextTask(demand);
    const earlier = this.demand;
    if (!task || (!earlier && this.isBackingOff(task))) return false;
    this.demand = {
      edge: this.edge,
      rosterFrom: Math.min(demand.rosterFrom, earlier?.rosterFrom ?? Infinity),
      piecesFrom: Math.min(demand.piecesFrom, earlier?.piecesFrom ?? Infinity),
    };
    if (!earlier) void this.work();
    return true;
  }

  /** Calls back after each piece, and when the reading stops. Gives the function that unsubscribes. */
  onProgress(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Each new edge has the recent hours read again, from the first in which some service is not known throughout. */
  private moveEdge(edge: number): void {
    if (edge <= this.edge) return;
    const timelines = [...this.roster.entries.keys()].map((key) => this.timelineOf(key, undefined));
    const isKnown = (from: number): boolean =>
      timelines.length > 0 && timelines.every((timeline) => knownTimeIn(timeline, { from, to: from + HOUR }) === HOUR);
    let hour = floorTo(this.edge - AWAITED_FOR, HOUR);
    while (isKnown(hour)) hour += HOUR;
    this.progress.piece.reopenFrom(hour);
    this.progress.roster.reopenFrom(this.edge);
    this.edge = edge;
  }

  private nextTask(demand: Demand): Task | undefined {
    return nextTask({ ...demand, edge: this.edge }, this.progress, this.pieceLength.current);
  }

  /** Goes on until all is read or a query fails, whether or not anyone waits. */
  private async work(): Promise<void> {
    while (this.demand) {
      const task = this.nextTask(this.demand);
      const canGoOn = task !== undefined && !this.isBackingOff(task) && (await this.attempt(task));
      if (!canGoOn) break;
      for (const listener of this.listeners) listener();
    }
    this.demand = undefined;
    for (const listener of this.listeners) listener();
  }

  private isBackingOff(task: Task): boolean {
    const { failure } = this;
    return failure !== undefined && failure.task === JSON.stringify(task) && this.now() < failure.retryAt;
  }

  /** Whether the reading can go on. */
  private async attempt(task: Task): Promise<boolean> {
    const name = JSON.stringify(task);
    try {
      await this.read(task);
      this.revision++;
      this.forgetOld();
      if (this.failure?.task === name || !this.demand || !this.nextTask(this.demand)) this.failure = undefined;
      return true;
    } catch (thrown) {
      const error = toAppError(thrown);
      const isOutage = error.isTransient && error.code !== 'timeout';
      const mayBeTooLong = !isOutage && task.kind === 'piece' && !task.span.isRecent;
      if (mayBeTooLong && this.pieceLength.shrinkFrom(task.span)) return true;
      const backoff = isOutage ? SECOND : Math.min(LONGEST_BACKOFF, 2 * (this.failure?.backoff ?? SECOND / 2));
      this.failure = { error, task: name, retryAt: this.now() + backoff, backoff };
      return false;
    }
  }

  private async read({ kind, span }: Task): Promise<void> {
    const { progress, set } = this;
    let isPartial = false;
    const run: RunQuery = async (promql, ask) => {
      const reply = await this.run(promql, (client) => client.track(ask));
      isPartial ||= reply.isPartial;
      return reply.result;
    };
    if (kind === 'roster') {
      await this.roster.read(run, span);
    } else {
      const services = await readPiece(run, set, span);
      // Everything was forgotten meanwhile.
      if (progress !== this.progress) return;
      for (const service of services) if (service.timeline.length > 0) this.put(service, span, isPartial);
      if (!span.isRecent) this.pieceLength.noteSuccess();
    }
    progress[kind].markRead(span, isPartial);
  }

  private put(service: ServicePiece, piece: Span, isPartial: boolean): void {
    const { identity, timeline, certificateChangedAt = 0 } = service;
    this.roster.see(identity, piece.from + 1);
    const track = this.tracks.get(identity.key) ?? {
      stored: new StoredTimeline(),
      latency: new LatencyLog(),
      certificateChangedAt,
    };
    this.tracks.set(identity.key, track);
    const { stored } = track;
    // Within folded time the order of states is made up, so there the new reading always counts.
    const old = replace(clip(stored.timeline, piece), { from: 0, to: stored.foldedUntil }, []);
    stored.put(piece, merge(old, timeline, isPartial));
    track.latency.put(service);
    track.certificateChangedAt = Math.max(track.certificateChangedAt, certificateChangedAt);
  }

  private forgetAll(): void {
    this.tracks.clear();
    this.progress = { roster: new Progress(), piece: new Progress() };
    this.edge = 0;
  }

  private forgetOld(): void {
    const today = floorTo(this.now(), DAY);
    if (today === this.forgottenAt) return;
    this.forgottenAt = today;
    const oldest = floorTo(today - this.retention - DAY, HOUR);
    for (const [key, { stored }] of this.tracks) {
      stored.timeline = clip(stored.timeline, { from: oldest, to: Infinity });
      if (stored.timeline.length === 0) this.tracks.delete(key);
    }
    for (const kept of [this.roster, this.progress.roster, this.progress.piece]) kept.forgetBefore(oldest);
  }
}
