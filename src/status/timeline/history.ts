import { DAY, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { type AppError, toAppError } from '../../lib/errors.ts';
import type { ServiceBlock } from '../block.ts';
import type { Identity } from '../services/identity.ts';
import { edgeAt } from './current.ts';
import { LatencyLog } from './latency.ts';
import { type Piece, type RunQuery, readPiece, readRoster } from './pieces.ts';
import { Progress } from './progress.ts';
import { type Demand, nextTask, type Task } from './schedule.ts';
import { toArray } from './sequence.ts';
import { floorTo, type Span } from './spans.ts';
import { type FoldRules, StoredTimeline } from './stored-timeline.ts';
import { clip, overlay, type Stretches } from './stretches.ts';
import { EMPTY_TIMELINE, type Timeline } from './timeline.ts';

/** A piece that Prometheus refuses or cannot finish is tried in the next smaller size. */
const PIECE_LENGTHS = [DAY, 6 * HOUR, HOUR];
const LONGEST_BACKOFF = MINUTE;
/** How many of the newest minutes the roster may lack, and the pieces behind a last good value. */
const SLACK = 5 * MINUTE;

/** What the current config asks of a history. */
export interface HistoryRules {
  /** How long anything is kept. */
  retention: number;
  foldRules(key: string): FoldRules;
}

export interface RosterEntry {
  identity: Identity;
  /** The end of the newest span in which it had a sample. */
  seenUntil: number;
  certificate?: { expiry: number; seenUntil: number };
}

interface Track {
  settled: StoredTimeline;
  unsettled: Stretches;
  latency: LatencyLog;
  knownUntil: number;
}

/** All that has been read about one block's services. It reads only on demand, one query at a time, newest first. */
export class BlockHistory {
  readonly roster = new Map<string, RosterEntry>();
  /** The keys of the block's `names` that a series has had. */
  readonly usedNames = new Set<string>();
  /** The failure that stopped the reading, until that reading succeeds. */
  failure?: { error: AppError; task: string; retryAt: number; backoff: number };

  /** Changes whenever the roster may have. */
  rosterRevision = 0;

  private rosterProgress = new Progress();
  private progress = new Progress();
  private tracks = new Map<string, Track>();
  private readonly foldedKeys = new Set<string>();
  private demand?: Demand;
  private readonly listeners = new Set<() => void>();
  private pieceLength = DAY;
  private forgottenAt = 0;

  constructor(
    private readonly block: ServiceBlock,
    private readonly run: RunQuery,
    private readonly now: () => number,
    public rules: HistoryRules,
  ) {}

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

  meets(demand: Demand): boolean {
    return this.nextTask(demand) === undefined;
  }

  /** Starts reading what is missing. That goes on until all is read or a query fails, whether or not anyone waits. */
  request(demand: Demand): void {
    const earlier = this.demand;
    this.demand = {
      edge: Math.max(demand.edge, earlier?.edge ?? -Infinity),
      rosterFrom: Math.min(demand.rosterFrom, earlier?.rosterFrom ?? Infinity),
      piecesFrom: Math.min(demand.piecesFrom, earlier?.piecesFrom ?? Infinity),
    };
    if (earlier) return;
    if (this.isBackingOff(this.nextTask(this.demand))) this.demand = undefined;
    else void this.work();
  }

  /** Calls back after each piece, and when the reading stops. Gives the function that unsubscribes. */
  onProgress(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  timelineOf(key: string): Timeline {
    const track = this.tracks.get(key);
    if (!track) return EMPTY_TIMELINE;
    const { folded, stretches } = track.settled.read();
    return { folded, stretches: overlay(stretches, track.unsettled) };
  }

  latencyOf(key: string): LatencyLog | undefined {
    return this.tracks.get(key)?.latency;
  }

  /** Until when its last sample held, as far as has been read. */
  knownUntil(key: string): number | undefined {
    return this.tracks.get(key)?.knownUntil;
  }

  /** Drops what can no longer be trusted, so that it is read again. */
  dropIfInvalid(isListWhole: boolean): void {
    // After the clock is set back, time that has been read as empty is still to come.
    if (this.now() < this.progress.until) {
      this.rosterProgress = new Progress();
      this.dropPieces();
    }
    // Which maintenance applies to a service depends on its name, and that on the whole list.
    const isValid = (key: string): boolean =>
      this.tracks.get(key)?.settled.isValidFor(this.rules.foldRules(key)) ?? true;
    if (isListWhole && ![...this.foldedKeys].every(isValid)) this.dropPieces();
  }

  private dropPieces(): void {
    this.foldedKeys.clear();
    this.tracks = new Map();
    this.progress = new Progress();
  }

  private nextTask(demand: Demand): Task | undefined {
    const edge = Math.min(demand.edge, edgeAt(this.now()));
    return nextTask({ ...demand, edge }, this.progress, this.rosterProgress, this.pieceLength);
  }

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

  private isBackingOff(task: Task | undefined): boolean {
    const { failure } = this;
    return failure !== undefined && failure.task === JSON.stringify(task) && this.now() < failure.retryAt;
  }

  /** Whether the reading can go on. */
  private async attempt(task: Task): Promise<boolean> {
    const name = JSON.stringify(task);
    try {
      await (task.kind === 'roster' ? this.addRoster(task.span) : this.addPiece(task.span));
      this.forgetOld();
      // Where a failure has simply passed, the length of the piece was not its cause.
      if (this.failure?.task === name) this.pieceLength = DAY;
      if (this.failure?.task === name || !this.demand || this.meets(this.demand)) this.failure = undefined;
      return true;
    } catch (thrown) {
      const error = toAppError(thrown);
      const isOutage = error.isTransient && error.code !== 'timeout';
      const shorter = PIECE_LENGTHS.find((length) => length < task.span.to - task.span.from);
      if (!isOutage && task.kind === 'piece' && task.span.step === HOUR && shorter) {
        this.pieceLength = shorter;
        return true;
      }
      const backoff = isOutage ? SECOND : Math.min(LONGEST_BACKOFF, 2 * (this.failure?.backoff ?? SECOND / 2));
      this.failure = { error, task: name, retryAt: this.now() + backoff, backoff };
      return false;
    }
  }

  private async addRoster(span: Span): Promise<void> {
    for (const { identity, certificateExpiry } of await readRoster(this.run, this.block, span)) {
      const entry = this.roster.get(identity.key) ?? { identity, seenUntil: span.to };
      entry.seenUntil = Math.max(entry.seenUntil, span.to);
      if (certificateExpiry !== undefined && span.to >= (entry.certificate?.seenUntil ?? 0)) {
        entry.certificate = { expiry: certificateExpiry, seenUntil: span.to };
      }
      this.roster.set(identity.key, entry);
      if (Object.hasOwn(this.block.names, identity.labelValue)) this.usedNames.add(identity.labelValue);
    }
    this.rosterProgress.markRead(span);
    this.rosterRevision++;
  }

  private async addPiece(piece: Piece): Promise<void> {
    const { progress } = this;
    const services = await readPiece(this.run, this.block, piece);
    // The pieces were dropped meanwhile.
    if (progress !== this.progress) return;

    const settledEnd = progress.settledEnd(piece);
    const isNewest = piece.to > progress.until;
    for (const track of isNewest ? this.tracks.values() : []) {
      track.unsettled = [];
      track.latency.unsettled = [];
    }
    for (const { identity, stretches, latency } of services) {
      const track = this.trackOf(identity.key);
      track.settled.add(clip(stretches, { from: piece.from, to: settledEnd }), this.rules.foldRules(identity.key));
      if (track.settled.isFolded) this.foldedKeys.add(identity.key);
      track.latency.add(
        latency.filter(({ from }) => from < settledEnd),
        piece.step,
      );
      track.knownUntil = Math.max(track.knownUntil, stretches.at(-1)?.to ?? 0);
      if (!isNewest) continue;
      track.unsettled = toArray(clip(stretches, { from: settledEnd, to: piece.to }));
      track.latency.unsettled = latency.filter(({ from }) => from >= settledEnd);
    }
    progress.markRead(piece);
  }

  private trackOf(key: string): Track {
    let track = this.tracks.get(key);
    if (!track) {
      track = { settled: new StoredTimeline(), unsettled: [], latency: new LatencyLog(), knownUntil: 0 };
      this.tracks.set(key, track);
    }
    return track;
  }

  private forgetOld(): void {
    const today = floorTo(this.now(), DAY);
    if (today === this.forgottenAt) return;
    this.forgottenAt = today;
    const oldest = today - this.rules.retention - DAY;
    for (const [key, { seenUntil }] of this.roster) if (seenUntil <= oldest) this.roster.delete(key);
    for (const [key, track] of this.tracks) {
      if (track.knownUntil <= oldest) this.tracks.delete(key);
      else track.settled.forgetBefore(oldest);
    }
    this.progress.forgetBefore(oldest);
    this.rosterProgress.forgetBefore(oldest);
  }
}
