import { DAY, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { type AppError, toAppError } from '../../lib/errors.ts';
import type { Tracked } from '../../prometheus/client.ts';
import type { ServiceSet } from '../service-set.ts';
import { type Current, edgeAt } from './current.ts';
import { LatencyLog } from './latency.ts';
import { type Piece, readPiece, type ServicePiece } from './pieces.ts';
import type { RunQuery } from './probes.ts';
import { Progress } from './progress.ts';
import { Roster, readRoster } from './roster.ts';
import { type Demand, nextTask, PieceLength, type Task } from './schedule.ts';
import { floorTo, overlap, type Span } from './spans.ts';
import { StoredTimeline } from './stored-timeline.ts';
import { clip, combine, knownTimeOf, replace, type Timeline, totalsOf } from './timeline.ts';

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

  private rosterProgress = new Progress();
  private progress = new Progress();
  /** The spans whose last reply lacked data. */
  private partial: Task[] = [];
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
    return this.rosterProgress.readSince({ from: rosterFrom, to: edge }, SLACK) <= rosterFrom;
  }

  /** From when on the span has been read without a gap. */
  readSince(span: Span, isStale: boolean): number {
    return this.progress.readSince(span, isStale ? SLACK : 0);
  }

  /** What is kept of a service, followed by its current minutes. */
  timelineOf(key: string, current: Current | undefined): Timeline {
    const kept = this.tracks.get(key)?.stored.timeline ?? [];
    if (!current) return kept;
    return replace(kept, { from: edgeAt(current.at), to: Infinity }, current.services.get(key)?.timeline ?? []);
  }

  /** Whether something that the demand covers is from a partial reply. */
  isPartial({ rosterFrom, piecesFrom }: Demand): boolean {
    return this.partial.some(({ kind, span }) => span.to > (kind === 'roster' ? rosterFrom : piecesFrom));
  }

  /** Starts reading what is missing, and says whether the caller has anything to wait for. */
  request(demand: Demand): boolean {
    // After the clock is set back, time that has been read as empty is still to come.
    if (edgeAt(this.now()) < this.progress.until - SLACK) this.forgetAll();
    const task = this.nextTask(demand);
    const earlier = this.demand;
    if (!task || (!earlier && this.isBackingOff(task))) return false;
    this.demand = {
      edge: Math.max(demand.edge, earlier?.edge ?? -Infinity),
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

  private nextTask(demand: Demand): Task | undefined {
    const edge = Math.min(demand.edge, edgeAt(this.now()));
    return nextTask({ ...demand, edge }, this.progress, this.rosterProgress, this.pieceLength.current);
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
      await (task.kind === 'roster' ? this.addRoster(task.span) : this.addPiece(task.span));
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

  /** Runs a task's queries, and notes whether a reply to any of them was partial. */
  private async read<Result>(task: Task, ask: (run: RunQuery) => Promise<Result>): Promise<Tracked<Result>> {
    let isPartial = false;
    const result = await ask(async (promql, askOne) => {
      const reply = await this.run(promql, (client) => client.track(askOne));
      isPartial ||= reply.isPartial;
      return reply.result;
    });
    const others = this.partial.filter(({ kind, span }) => kind !== task.kind || overlap(span, task.span) === 0);
    this.partial = isPartial ? [...others, task] : others;
    return { result, isPartial };
  }

  private async addRoster(span: Span): Promise<void> {
    const { result, isPartial } = await this.read({ kind: 'roster', span }, (run) => readRoster(run, this.set, span));
    this.roster.add(result, span.to);
    if (isPartial) this.rosterProgress.markPartial(span);
    else this.rosterProgress.markRead(span, span.to);
  }

  private async addPiece(span: Piece): Promise<void> {
    const { progress } = this;
    const { result, isPartial } = await this.read({ kind: 'piece', span }, (run) => readPiece(run, this.set, span));
    // Everything was forgotten meanwhile.
    if (progress !== this.progress) return;
    for (const service of result.services) this.put(service, span, isPartial);
    this.pieceLength.noteSuccess(span, result);
    if (isPartial) progress.markPartial(span);
    else progress.markRead(span, this.keptUntil(span));
  }

  /** A piece that is read again never turns known time into unknown, and a partial one changes nothing that is known. */
  private put(service: ServicePiece, piece: Piece, isPartial: boolean): void {
    const { identity, timeline, minutes, hours, certificateChangedAt } = service;
    if (timeline.length === 0) return;
    this.roster.see(identity, piece.from + 1);
    const track = this.tracks.get(identity.key) ?? {
      stored: new StoredTimeline(),
      latency: new LatencyLog(),
      certificateChangedAt,
    };
    this.tracks.set(identity.key, track);
    const { stored } = track;
    const before = clip(stored.timeline, {
      from: Math.min(Math.max(piece.from, stored.foldedUntil), piece.to),
      to: piece.to,
    });
    stored.put(
      piece,
      combine(before, timeline, (old, read) => (isPartial ? (old ?? read) : (read ?? old))),
    );
    track.latency.put(minutes, hours);
    track.certificateChangedAt = Math.max(track.certificateChangedAt, certificateChangedAt);
  }

  /** A piece is kept in whole hours, up to the first recent one in which some service is not known throughout. */
  private keptUntil({ from, to }: Piece): number {
    const tracks = [...this.tracks.values()];
    let hour = Math.max(from, floorTo(this.now() - AWAITED_FOR, HOUR));
    const isKnown = ({ stored }: Track): boolean =>
      knownTimeOf(totalsOf(stored.timeline, { from: hour, to: hour + HOUR })) === HOUR;
    while (hour + HOUR <= to && tracks.length > 0 && tracks.every(isKnown)) hour += HOUR;
    return hour;
  }

  private forgetAll(): void {
    this.tracks.clear();
    this.partial = [];
    this.progress = new Progress();
    this.rosterProgress = new Progress();
  }

  private forgetOld(): void {
    const today = floorTo(this.now(), DAY);
    if (today === this.forgottenAt) return;
    this.forgottenAt = today;
    const oldest = floorTo(today - this.retention - DAY, HOUR);
    for (const [key, { stored }] of this.tracks) {
      stored.forgetBefore(oldest);
      if (stored.timeline.length === 0) this.tracks.delete(key);
    }
    this.partial = this.partial.filter(({ span }) => span.to > oldest);
    for (const kept of [this.roster, this.progress, this.rosterProgress]) kept.forgetBefore(oldest);
  }
}
