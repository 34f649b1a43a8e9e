import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import { floorTo, type Span } from './spans.ts';
import { type Timeline, totalsOf } from './timeline.ts';

export type LatencyMean = { from: number; milliseconds: number };

/** Collects latencies from `from` on, and gives their mean for each minute or hour that has any. */
export class LatencyMeans {
  private readonly totals: number[] = [];
  private readonly counts: number[] = [];

  constructor(
    private readonly from: number,
    private readonly step: number,
  ) {}

  add(time: number, milliseconds: number): void {
    if (time < this.from || !Number.isFinite(milliseconds)) return;
    const index = Math.floor((time - this.from) / this.step);
    this.totals[index] = (this.totals[index] ?? 0) + milliseconds;
    this.counts[index] = (this.counts[index] ?? 0) + 1;
  }

  list(): LatencyMean[] {
    return this.counts.flatMap((count, index) => ({
      from: this.from + index * this.step,
      milliseconds: (this.totals[index] as number) / count,
    }));
  }
}

/** Weighted latencies, added up. */
export interface LatencySum {
  total: number;
  weight: number;
}

/** The newest `size` sums of one length. Its memory is fixed. */
class Ring {
  private readonly totals: Float32Array;
  private readonly weights: Uint16Array;
  private newest = 0;

  constructor(
    private readonly step: number,
    private readonly size: number,
  ) {
    this.totals = new Float32Array(size);
    this.weights = new Uint16Array(size);
  }

  get(time: number): LatencySum {
    const from = floorTo(time, this.step);
    return this.within({ from, to: from + this.step });
  }

  set(time: number, { total, weight }: LatencySum): void {
    const bucket = Math.floor(time / this.step);
    for (let next = Math.max(this.newest, bucket - this.size) + 1; next <= bucket; next++) {
      this.totals[next % this.size] = 0;
      this.weights[next % this.size] = 0;
    }
    this.newest = Math.max(this.newest, bucket);
    if (bucket <= this.newest - this.size) return;
    this.totals[bucket % this.size] = total;
    this.weights[bucket % this.size] = weight;
  }

  /** A sum that the span starts in counts by the share of it that is inside. */
  within({ from, to }: Span): LatencySum {
    const sum = { total: 0, weight: 0 };
    const first = Math.max(Math.floor(from / this.step), this.newest - this.size + 1);
    const last = Math.min(Math.ceil(to / this.step) - 1, this.newest);
    for (let bucket = first; bucket <= last; bucket++) {
      const share = Math.min(1, bucket + 1 - from / this.step);
      sum.total += share * (this.totals[bucket % this.size] as number);
      sum.weight += share * (this.weights[bucket % this.size] as number);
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

  /** An hour weighs as much as its minutes that were up. A minute or hour that was read before is replaced. */
  put({ minutes, hours, timeline }: { minutes?: LatencyMeans; hours: LatencyMean[]; timeline: Timeline }): void {
    for (const { from, milliseconds } of minutes?.list() ?? [])
      this.minutes.set(from, { total: milliseconds, weight: 1 });
    for (const { from, milliseconds } of hours) {
      const weight = Math.max(1, Math.round(totalsOf(timeline, { from, to: from + HOUR }).up / MINUTE));
      const [total, before, day] = [milliseconds * weight, this.hours.get(from), this.days.get(from)];
      this.hours.set(from, { total, weight });
      this.days.set(from, { total: day.total + total - before.total, weight: day.weight + weight - before.weight });
    }
  }

  /** The span must end now or on a whole hour. */
  within(span: Span, now: number): LatencySum {
    const age = now - span.from;
    if (age <= HOUR && span.to >= now) return this.minutes.within(span);
    return (age <= HOURLY_DAYS * DAY ? this.hours : this.days).within(span);
  }
}
