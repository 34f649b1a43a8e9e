import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import type { Span } from './spans.ts';

/** The mean latency of the successful checks in one minute or hour. It weighs as much as the minutes that were up. */
export interface LatencyMean {
  from: number;
  milliseconds: number;
  weight: number;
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
    const from = Math.floor(time / this.step) * this.step;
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

export function sumOf({ milliseconds, weight }: LatencyMean): LatencySum {
  return { total: milliseconds * weight, weight };
}

/** One service's latency: by the minute for an hour, by the hour for a month, and by the day for a year. */
export class LatencyLog {
  private readonly minutes = new Ring(MINUTE, 64);
  private readonly hours = new Ring(HOUR, (HOURLY_DAYS + 1) * 24);
  private readonly days = new Ring(DAY, 368);

  /** A minute or hour that was read before is replaced. */
  put(minutes: readonly LatencyMean[], hours: readonly LatencyMean[]): void {
    for (const minute of minutes) this.minutes.set(minute.from, sumOf(minute));
    for (const hour of hours) {
      const [before, day, sum] = [this.hours.get(hour.from), this.days.get(hour.from), sumOf(hour)];
      this.hours.set(hour.from, sum);
      this.days.set(hour.from, {
        total: day.total + sum.total - before.total,
        weight: day.weight + sum.weight - before.weight,
      });
    }
  }

  /** The span must end now or on a whole hour. */
  within(span: Span, now: number): LatencySum {
    const age = now - span.from;
    if (age <= HOUR && span.to >= now) return this.minutes.within(span);
    return (age <= HOURLY_DAYS * DAY ? this.hours : this.days).within(span);
  }
}
