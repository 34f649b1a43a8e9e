import { DAY, HOUR, MINUTE, SECOND } from '../../lib/duration.ts';
import { type AppError, toAppError } from '../../lib/errors.ts';
import type { ServiceSet } from '../config.ts';
import { LatencyLog } from '../timeline/latency.ts';
import { floorTo, type Span } from '../timeline/spans.ts';
import { StoredTimeline } from '../timeline/stored-timeline.ts';
import { clip, combine, joinStates, knownTimeIn, replace, type Timeline } from '../timeline/timeline.ts';
import { readChunk, type ServiceChunk } from './chunks.ts';
import { type Current, settledUntil } from './current.ts';
import type { RunQuery } from './probes.ts';
import { ChunkLength, nextTask, Progress, type Task, type WantedHistory } from './schedule.ts';
import { SeenServices } from './seen-services.ts';

const LONGEST_BACKOFF = MINUTE;
/** The list of services may lag behind by this much, and so may the history that is shown with a last good value. */
const SLACK = 5 * MINUTE;
/** Unknown time is asked for again while it is this recent, since a sender that was cut off may yet deliver it. */
const AWAITED_FOR = 3 * HOUR;

/** What is kept of one service. */
export interface KeptService {
  stored: StoredTimeline;
  latency: LatencyLog;
  certificateChangedAt: number;
}

/**
 * What to keep of a chunk that is read again. The new reading counts, unless it has lost something, as the reply of
 * another replica may. Then the worse state wins, so that the two cannot add up to an all-clear that neither has.
 */
function merge(old: Timeline, read: Timeline, isPartial: boolean): Timeline {
  if (isPartial) return combine(old, read, (known, added) => known ?? added);
  const worst = combine(old, read, (left, right) => joinStates(left, right, 'any'));
  return knownTimeIn(worst) > knownTimeIn(read) ? worst : read;
}

/** All that has been read about one service set. It reads only when asked to, one chunk at a time, newest first. */
export class History {
  readonly seen: SeenServices;
  readonly kept = new Map<string, KeptService>();
  /** The failure that stopped the reading, until that reading succeeds. */
  failure?: { error: AppError; task: string; retryAt: number; backoff: number };
  /** Changes whenever something has been read. */
  revision = 0;
  /** How long anything is kept, in milliseconds. */
  retention = Infinity;

  private progress = { services: new Progress(), chunk: new Progress() };
  /** Where the kept history ends: the latest `to` that a request has asked for. */
  private end = 0;
  private wanted?: WantedHistory;
  private readonly listeners = new Set<() => void>();
  private readonly chunkLength = new ChunkLength();
  private forgottenAt = 0;
  private isClosed = false;

  constructor(
    private readonly set: ServiceSet,
    private readonly run: RunQuery,
    private readonly now: () => number,
  ) {
    this.seen = new SeenServices(set);
  }

  get isReading(): boolean {
    return this.wanted !== undefined;
  }

  knowsServices({ to, servicesFrom }: WantedHistory): boolean {
    return this.progress.services.readSince({ from: servicesFrom, to }, SLACK) <= servicesFrom;
  }

  /** From when on the span has been read without a gap. */
  readSince(span: Span, isStale: boolean): number {
    return this.progress.chunk.readSince(span, isStale ? SLACK : 0);
  }

  /** What is kept of a service, followed by its current minutes. */
  timelineOf(key: string, current: Current | undefined): Timeline {
    const kept = this.kept.get(key)?.stored.timeline ?? [];
    if (!current) return kept;
    return replace(kept, { from: settledUntil(current.at), to: Infinity }, current.services.get(key)?.timeline ?? []);
  }

  /** Whether something that the request wants is from a partial reply. */
  isPartial({ servicesFrom, chunksFrom }: WantedHistory): boolean {
    const { services, chunk } = this.progress;
    return services.partial.some(({ to }) => to > servicesFrom) || chunk.partial.some(({ to }) => to > chunksFrom);
  }

  /** Starts reading what is missing, and says whether the caller has anything to wait for. */
  request(wanted: WantedHistory): boolean {
    if (this.isClosed) return false;
    // The clock was set back. What was read as empty then lies in the future, and will get samples.
    if (settledUntil(this.now()) < this.end - SLACK) this.forgetAll();
    this.advanceTo(Math.min(wanted.to, settledUntil(this.now())));
    const task = this.nextTask(wanted);
    const earlier = this.wanted;
    if (!task || (!earlier && this.isBackingOff(task))) return false;
    this.wanted = {
      to: this.end,
      servicesFrom: Math.min(wanted.servicesFrom, earlier?.servicesFrom ?? Infinity),
      chunksFrom: Math.min(wanted.chunksFrom, earlier?.chunksFrom ?? Infinity),
    };
    if (!earlier) void this.work();
    return true;
  }

  /** Stops the reading for good, after the chunk that is under way. */
  close(): void {
    this.isClosed = true;
    this.wanted = undefined;
  }

  /** Calls back after each chunk, and when the reading stops. Gives the function that unsubscribes. */
  onProgress(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Moves the end on. Late samples may have come, so the recent hours are read again, from the first that has a gap. */
  private advanceTo(end: number): void {
    if (end <= this.end) return;
    const timelines = [...this.seen.entries.keys()].map((key) => this.timelineOf(key, undefined));
    const isKnown = (from: number): boolean =>
      timelines.length > 0 && timelines.every((timeline) => knownTimeIn(timeline, { from, to: from + HOUR }) === HOUR);
    let hour = floorTo(this.end - AWAITED_FOR, HOUR);
    while (isKnown(hour)) hour += HOUR;
    this.progress.chunk.reopenFrom(hour);
    this.progress.services.reopenFrom(this.end);
    this.end = end;
  }

  private nextTask(wanted: WantedHistory): Task | undefined {
    return nextTask({ ...wanted, to: this.end }, this.progress, this.chunkLength.current);
  }

  /** Goes on until all is read or a query fails, whether or not anyone waits. */
  private async work(): Promise<void> {
    while (this.wanted) {
      const task = this.nextTask(this.wanted);
      const canGoOn = task !== undefined && !this.isBackingOff(task) && (await this.attempt(task));
      if (!canGoOn) break;
      for (const listener of this.listeners) listener();
    }
    this.wanted = undefined;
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
      if (this.failure?.task === name || !this.wanted || !this.nextTask(this.wanted)) this.failure = undefined;
      return true;
    } catch (thrown) {
      const error = toAppError(thrown);
      const isOutage = error.isTransient && error.code !== 'timeout';
      const mayBeTooLong = !isOutage && task.kind === 'chunk' && !task.span.isRecent;
      if (mayBeTooLong && this.chunkLength.shrinkFrom(task.span)) return true;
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
    if (kind === 'services') {
      await this.seen.read(run, span);
    } else {
      const services = await readChunk(run, set, span);
      // Everything was forgotten meanwhile.
      if (progress !== this.progress) return;
      for (const service of services) if (service.timeline.length > 0) this.put(service, span, isPartial);
      if (!span.isRecent) this.chunkLength.noteSuccess();
    }
    progress[kind].markRead(span, isPartial);
  }

  private put(service: ServiceChunk, chunk: Span, isPartial: boolean): void {
    const { identity, timeline, certificateChangedAt = 0 } = service;
    this.seen.see(identity, chunk.from + 1);
    const keptService = this.kept.get(identity.key) ?? {
      stored: new StoredTimeline(),
      latency: new LatencyLog(),
      certificateChangedAt,
    };
    this.kept.set(identity.key, keptService);
    const { stored } = keptService;
    // Within folded time the order of states is made up, so there the new reading always counts.
    const old = replace(clip(stored.timeline, chunk), { from: 0, to: stored.foldedUntil }, []);
    stored.put(chunk, merge(old, timeline, isPartial));
    keptService.latency.put(service);
    keptService.certificateChangedAt = Math.max(keptService.certificateChangedAt, certificateChangedAt);
  }

  private forgetAll(): void {
    this.kept.clear();
    this.progress = { services: new Progress(), chunk: new Progress() };
    this.end = 0;
  }

  private forgetOld(): void {
    const today = floorTo(this.now(), DAY);
    if (today === this.forgottenAt) return;
    this.forgottenAt = today;
    const oldest = floorTo(today - this.retention - DAY, HOUR);
    for (const [key, { stored }] of this.kept) {
      stored.timeline = clip(stored.timeline, { from: oldest, to: Infinity });
      if (stored.timeline.length === 0) this.kept.delete(key);
    }
    for (const kept of [this.seen, this.progress.services, this.progress.chunk]) kept.forgetBefore(oldest);
  }
}
