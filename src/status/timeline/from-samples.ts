// The definition of every figure on the status page: how the samples of a service's series become its timeline.
import { SECOND } from '../../lib/duration.ts';
import type { ServiceSet } from '../config.ts';
import { type DownWhen, joinStates, type State, setState, type Timeline } from './timeline.ts';

/** What each value of a state sample means. Only Uptime Kuma writes 2 and 3. */
export const SAMPLE_STATES: readonly (State | undefined)[] = ['down', 'up', 'pending', 'maintenance', undefined];
export const UP = 1;
/** Marks a sample that only repeats an old result, and so says nothing. */
export const OUTDATED = 4;

/** One series' samples, oldest first. Times are Unix seconds. */
export interface Samples {
  times: ArrayLike<number>;
  values: ArrayLike<number>;
}

export const NO_SAMPLES: Samples = { times: new Uint32Array(), values: new Uint8Array() };

type Rules = Pick<ServiceSet, 'lookback' | 'downWhen'>;

/** Follows one series through time. Its fields describe the newest sample so far, in Unix seconds. */
class Cursor {
  state: State | undefined;
  expiresAt = 0;
  /** When its next sample should come, going by the interval between its last two. */
  dueAt = 0;
  /** When it will have missed two samples. */
  overdueAt = Infinity;
  nextSampleAt: number;
  private count = 0;

  constructor(
    private readonly samples: Samples,
    private readonly lookbackSeconds: number,
  ) {
    this.nextSampleAt = samples.times[0] ?? Infinity;
  }

  advanceTo(time: number): void {
    const { times, values } = this.samples;
    while (this.nextSampleAt <= time) {
      const sampledAt = this.nextSampleAt;
      // A first sample has no interval, and neither has one after a gap.
      const hasInterval = sampledAt < this.expiresAt;
      const interval = hasInterval ? Math.max(1, sampledAt - (times[this.count - 1] as number)) : 0;
      this.state = SAMPLE_STATES[values[this.count++] as number];
      this.expiresAt = sampledAt + this.lookbackSeconds;
      this.dueAt = sampledAt + interval;
      this.overdueAt = hasInterval ? sampledAt + 2 * interval : Infinity;
      this.nextSampleAt = this.count < times.length ? (times[this.count] as number) : Infinity;
    }
    if (time >= this.expiresAt) this.state = undefined;
  }

  /** The next moment at which its vote may change. */
  nextEventAfter(time: number): number {
    if (!this.state) return this.nextSampleAt;
    return Math.min(this.nextSampleAt, this.expiresAt, this.overdueAt > time ? this.overdueAt : Infinity);
  }
}

/**
 * A series that has missed two samples has no vote, provided that another one was still on time then. So a pod that was
 * replaced gives way to the new one, while series that all stop together keep their votes.
 */
function vote(cursors: readonly Cursor[], time: number, downWhen: DownWhen): State | undefined {
  let onTimeUntil = 0;
  for (const { state, dueAt } of cursors) if (state) onTimeUntil = Math.max(onTimeUntil, dueAt);
  let result: State | undefined;
  for (const { state, overdueAt } of cursors) {
    if (overdueAt > Math.min(time, onTimeUntil)) result = joinStates(result, state, downWhen);
  }
  return result;
}

/**
 * A sample holds until the next of its series, for `lookback` at most. The series that have a vote are joined by
 * `downWhen`, and time without any vote is unknown. No moment depends on a later sample, or on more than the last two
 * of each series. That is why history can be read in chunks.
 */
export function timelineFromSamples(series: readonly Samples[], { lookback, downWhen }: Rules): Timeline {
  const waiting = series
    .filter(({ times }) => times.length > 0)
    .map((samples) => new Cursor(samples, Math.ceil(lookback / SECOND)))
    .sort((left, right) => right.nextSampleAt - left.nextSampleAt);
  // Pods come and go by the thousand, so only the series that have begun and not ended are looked at.
  let active: Cursor[] = [];
  const timeline: number[] = [];
  let state: State | undefined;
  for (let time = 0; time < Infinity; ) {
    while (waiting.at(-1)?.nextSampleAt === time) active.push(waiting.pop() as Cursor);
    let next = waiting.at(-1)?.nextSampleAt ?? Infinity;
    let hasOneEnded = false;
    for (const cursor of active) {
      cursor.advanceTo(time);
      const event = cursor.nextEventAfter(time);
      next = Math.min(next, event);
      hasOneEnded ||= event === Infinity;
    }
    const voted = vote(active, time, downWhen);
    if (voted !== state) setState(timeline, time * SECOND, voted);
    if (hasOneEnded) active = active.filter((cursor) => cursor.nextEventAfter(time) < Infinity);
    state = voted;
    time = next;
  }
  return timeline;
}
