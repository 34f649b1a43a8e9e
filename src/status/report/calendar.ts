import { DAY } from '../../lib/duration.ts';
import { fromWallClock, toWallClock } from '../../lib/time-zone.ts';
import { floorTo, type Span } from '../timeline/spans.ts';

/** A calendar day in some time zone. Where the clocks change, it has 23 or 25 hours. */
export interface Day extends Span {
  /** As 2027-01-09. */
  date: string;
}

export function dayAt(timeZone: string, time: number): Day {
  let midnight = floorTo(toWallClock(timeZone, time), DAY);
  // Where the clocks go back across midnight, they show the old date again after the new day has begun.
  if (fromWallClock(timeZone, midnight + DAY) <= time) midnight += DAY;
  return {
    date: new Date(midnight).toISOString().slice(0, 10),
    from: fromWallClock(timeZone, midnight),
    to: fromWallClock(timeZone, midnight + DAY),
  };
}

/** Oldest first. The last is the day that `now` is in. */
export function lastDays(timeZone: string, now: number, count: number): Day[] {
  const days: Day[] = [];
  for (let time = now; days.length < count; ) {
    const day = dayAt(timeZone, time);
    days.push(day);
    time = day.from - 1;
  }
  return days.reverse();
}
