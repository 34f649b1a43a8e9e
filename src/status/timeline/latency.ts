import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import { overlap, type Span } from './spans.ts';

/** The minutes of a span that were up: how many there were, and their latencies together, in milliseconds. */
export interface LatencySum {
  from: number;
  total: number;
  count: number;
}

/** The newest `size` sums of one length. Its memory is fixed. */
class Ring {
  private readonly totals: Float32Array;
  private readonly counts: Uint16Array;
  private newest = 0;

  constructor(
    private readonly step: number,
    private readonly size: number,
  ) {
    this.totals = new Float32Array(size);
    this.counts = new Uint16Array(size);
  }

  add({ from, total, count }: LatencySum): void {
    const bucket = Math.floor(from / this.step);
    for (let next = Math.max(this.newest, bucket - this.size) + 1; next <= bucket; next++) {
      this.totals[next % this.size] = 0;
      this.counts[next % this.size] = 0;
    }
    this.newest = Math.max(this.newest, bucket);
    if (bucket <= this.newest - this.size) return;
    const slot = bucket % this.size;
    this.totals[slot] = (this.totals[slot] as number) + total;
    this.counts[slot] = (this.counts[slot] as number) + count;
  }

  /** A sum that the span starts in counts by the share of it that is inside. */
  within({ from, to }: Span): { total: number; count: number } {
    const sum = { total: 0, count: 0 };
    const first = Math.max(Math.floor(from / this.step), this.newest - this.size + 1);
    const last = Math.min(Math.ceil(to / this.step) - 1, this.newest);
    for (let bucket = first; bucket <= last; bucket++) {
      const share = Math.min(1, bucket + 1 - from / this.step);
      sum.total += share * (this.totals[bucket % this.size] as number);
      sum.count += share * (this.counts[bucket % this.size] as number);
    }
    return sum;
  }
}

const HOURLY_DAYS = 31;

/** One service's latency: by the minute for an hour, by the hour for a month, and by the day for a year. */
export class LatencyLog {
  private readonly minutes = new Ring(MINUTE, 64);
  private readonly hours = new Ring(HOUR, (HOURLY_DAYS + 1) * 24);
  private readonly days = new Ring(DAY, 368);
  /** The newest minutes, which may yet change. */
  unsettled: readonly LatencySum[] = [];

  /** No minute may be added twice. `step` is the length of each sum. */
  add(sums: readonly LatencySum[], step: number): void {
    for (const sum of sums) {
      if (step === MINUTE) this.minutes.add(sum);
      this.hours.add(sum);
      this.days.add(sum);
    }
  }

  within(span: Span, now: number): { total: number; count: number } {
    const age = now - span.from;
    const coarser = age <= HOURLY_DAYS * DAY ? this.hours : this.days;
    const sum = (age <= HOUR && span.to >= now ? this.minutes : coarser).within(span);
    for (const { from, total, count } of this.unsettled) {
      if (overlap({ from, to: from + MINUTE }, span) === 0) continue;
      sum.total += total;
      sum.count += count;
    }
    return sum;
  }
}

/** In milliseconds. `span` must end now or on a whole hour. */
export function meanLatency(logs: readonly LatencyLog[], span: Span, now: number): number | undefined {
  let total = 0;
  let count = 0;
  for (const log of logs) {
    const sum = log.within(span, now);
    total += sum.total;
    count += sum.count;
  }
  return count > 0 ? total / count : undefined;
}

/** Whole milliseconds, or one significant digit below 1, where a whole number would say 0. */
export function roundLatency(milliseconds: number): number {
  return milliseconds >= 1 ? Math.round(milliseconds) : Number(Number(milliseconds.toPrecision(1)).toFixed(3));
}
