// Gatus stops checking while it has no internet connection, and its gauges keep their last values. Only its counters
// of checks show that, by standing still. All times here are Unix seconds.
import { DAY, SECOND } from '../../lib/duration.ts';
import { median } from '../../lib/numbers.ts';
import { OUTDATED, type Samples } from './from-samples.ts';

/** An endpoint's usual interval is the median of its last five. */
const INTERVALS = 5;
const MISSED_CHECKS = 3;
/** It stands in for an interval that has not been seen, so that a slow endpoint is not taken for a stalled one. */
const LONGEST_INTERVAL_SECONDS = DAY / SECOND;

/** Two more than those intervals take, since the first sample of a reply passes for a check. */
export const CHECKS_NEEDED = INTERVALS + 3;
/** How far back a check can matter, in milliseconds. */
export const CHECKS_REACH = (INTERVALS + MISSED_CHECKS) * DAY;

/** The times of an endpoint's checks, from its counters of successes and of failures. */
export function checksOf(counters: readonly Samples[]): number[] {
  const checks = counters.flatMap(({ times, values }) =>
    Array.from(times).filter((_, index) => index === 0 || values[index] !== values[index - 1]),
  );
  return [...new Set(checks)].sort((left, right) => left - right);
}

/** Marks the samples at which the counters had stood still for over `lookback`, and over three usual intervals. */
export function withStallsMarked(states: Samples, counters: readonly Samples[], lookback: number): Samples {
  if (counters.length === 0) return states;
  const lookbackSeconds = lookback / SECOND;
  const countedUntil = Math.max(...counters.map(({ times }) => times[times.length - 1] as number)) + lookbackSeconds;
  const checks = checksOf(counters);
  const usualIntervalAt = (check: number): number => {
    const intervals = new Array<number>(INTERVALS).fill(LONGEST_INTERVAL_SECONDS);
    for (let back = 0; back < Math.min(INTERVALS, check); back++) {
      const interval = (checks[check - back] as number) - (checks[check - back - 1] as number);
      if (interval >= LONGEST_INTERVAL_SECONDS) break;
      intervals[back] = interval;
    }
    return median(intervals);
  };

  const values = Uint8Array.from(states.values);
  for (let index = 0, check = -1; index < values.length; index++) {
    const time = states.times[index] as number;
    while ((checks[check + 1] ?? Infinity) <= time) check++;
    const stillFor = time - (checks[check] ?? time);
    const isStalled = stillFor > lookbackSeconds && stillFor > MISSED_CHECKS * usualIntervalAt(check);
    if (isStalled && time < countedUntil) values[index] = OUTDATED;
  }
  return { times: states.times, values };
}
