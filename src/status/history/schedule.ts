import { DAY, HOUR } from '../../lib/duration.ts';
import { ceilTo, floorTo, newestGap, type Span, unite, without } from '../timeline/spans.ts';
import type { Chunk } from './chunks.ts';

/** Which time has been read, and which of it must be read again. */
export class Progress {
  /** Everything that has been read, and so can be shown. */
  private shown: Span[] = [];
  /** What needs no reading for now. */
  done: Span[] = [];
  /** Where the last reply lacked data. */
  partial: Span[] = [];

  /** From when on the span has been read without a gap, or Infinity if more than `slack` is missing at its end. */
  readSince({ from, to }: Span, slack: number): number {
    const until = this.shown.at(-1)?.to ?? 0;
    return until < to - slack ? Infinity : (newestGap(this.shown, { from, to: Math.min(to, until) })?.to ?? from);
  }

  /** If a span is partial for the second time, the store is still away, and the other partial spans can wait. */
  markRead(span: Span, isPartial: boolean): void {
    const isStillAway = isPartial && this.partial.some(({ from, to }) => from < span.to && span.from < to);
    this.partial = isPartial ? unite([...this.partial, span]) : without(this.partial, span);
    this.shown = unite([...this.shown, span]);
    this.done = unite([...this.done, span, ...(isStillAway ? this.partial : [])]);
  }

  /** Has everything from `time` on read again, and also what was partial. */
  reopenFrom(time: number): void {
    this.done = [...this.partial, { from: time, to: Infinity }].reduce(without, this.done);
  }

  forgetBefore(time: number): void {
    for (const key of ['shown', 'done', 'partial'] as const) this[key] = without(this[key], { from: 0, to: time });
  }
}

/** What a request needs to have been read, in Unix milliseconds. */
export interface WantedHistory {
  /** The minutes after this come with the current state. */
  to: number;
  /** Every service that has had a sample since then must be known. */
  servicesFrom: number;
  /** The states and latencies must be known from then on. */
  chunksFrom: number;
}

export type Task = { kind: 'services'; span: Span } | { kind: 'chunk'; span: Chunk };

/** What to read next. The last hour comes first, since it says who still reports. Then the list of services, then older chunks. */
export function nextTask(
  wanted: WantedHistory,
  progress: Record<Task['kind'], Progress>,
  chunkLength: number,
): Task | undefined {
  const { to } = wanted;
  const recent = newestGap(progress.chunk.done, { from: floorTo(to - HOUR, HOUR), to });
  if (recent) return { kind: 'chunk', span: { from: floorTo(recent.from, HOUR), to: recent.to, isRecent: true } };

  const unlisted = newestGap(progress.services.done, { from: wanted.servicesFrom, to });
  if (unlisted)
    return { kind: 'services', span: { from: Math.max(unlisted.from, unlisted.to - DAY), to: unlisted.to } };

  const gap = newestGap(progress.chunk.done, { from: floorTo(wanted.chunksFrom, HOUR), to });
  if (!gap) return undefined;
  const end = ceilTo(gap.to, HOUR);
  return {
    kind: 'chunk',
    span: { from: Math.max(floorTo(gap.from, HOUR), end - chunkLength), to: end, isRecent: false },
  };
}

/** With the margin that each query has, this is still less than a day. */
const LONGEST_CHUNK = 23 * HOUR;

/** How long the next chunk may be. It shrinks where Prometheus refuses a chunk or cannot finish it, and grows back. */
export class ChunkLength {
  current = LONGEST_CHUNK;
  private failures = 0;
  private successes = 0;

  /** False if the chunk cannot be made shorter. */
  shrinkFrom({ from, to }: Span): boolean {
    this.current = Math.max(HOUR, floorTo((to - from) / 4, HOUR));
    this.failures++;
    this.successes = 0;
    return this.current < to - from;
  }

  /** Each failure makes the next try wait longer, so that a lasting limit costs few queries. */
  noteSuccess(): void {
    if (++this.successes >= this.failures ** 2) this.current = Math.min(LONGEST_CHUNK, 5 * this.current);
  }
}
