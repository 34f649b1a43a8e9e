import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import { ceilTo, type Span } from '../timeline/spans.ts';
import { extentOf, type Timeline, type Totals, totalsOf } from '../timeline/timeline.ts';

/** With less of a window known than this share, the figure says how much is. */
const ENOUGH_HISTORY = 0.9;

/** One bar: a day, or a part of an hour. */
export interface Bar {
  uptime?: number;
  /** In percent of the time that has passed. */
  coverage: number;
  /** In milliseconds. */
  down: number;
  pending: number;
  maintenance: number;
}

// Nearly all of the thousands of bars on a page are one of these two.
export const PERFECT_BAR: Bar = { uptime: 100, coverage: 100, down: 0, pending: 0, maintenance: 0 };
export const EMPTY_BAR: Bar = { coverage: 0, down: 0, pending: 0, maintenance: 0 };

/** In percent. It is cut to two decimals, not rounded, so that any downtime at all keeps a service from 100. */
export function uptimeOf({ up, down, pending }: Totals): number | undefined {
  const counted = up + down + pending;
  return counted > 0 ? Math.floor((up * 10_000) / counted) / 100 : undefined;
}

function knownTimeOf({ down, pending, maintenance, up }: Totals): number {
  return down + pending + maintenance + up;
}

export function barOf(timeline: Timeline, span: Span, now: number): Bar {
  const totals = totalsOf(timeline, span);
  const known = knownTimeOf(totals);
  if (known === 0) return EMPTY_BAR;
  const coverage = Math.max(1, Math.min(100, Math.round((100 * known) / (Math.min(span.to, now) - span.from))));
  const { down, pending, maintenance } = totals;
  if (coverage === 100 && down + pending + maintenance === 0) return PERFECT_BAR;
  return { uptime: uptimeOf(totals), coverage, down, pending, maintenance };
}

/** Steps that together have this length, oldest first. `now` is in the last. */
export function stepsUntil(now: number, length: number, step: number): Span[] {
  const first = ceilTo(now, step) - length;
  return Array.from({ length: length / step }, (_, index) => ({
    from: first + index * step,
    to: first + (index + 1) * step,
  }));
}

/** A bar for a part of an hour. The time before a service's very first sample does not count as missing from it. */
export function shortBarOf(timeline: Timeline, { from, to }: Span, now: number): Bar {
  return barOf(timeline, { from: Math.max(from, extentOf(timeline)?.from ?? from), to }, now);
}

/** A window's uptime, as both the page and the badge give it. */
export interface Uptime {
  percent?: number;
  /** The time that is known, if that falls well short of the window. It is rounded down, as `4d`, `30h` or `12m`. */
  knownTime?: string;
}

function roundedDown(length: number): string {
  if (length >= 2 * DAY) return `${Math.floor(length / DAY)}d`;
  return length >= HOUR ? `${Math.floor(length / HOUR)}h` : `${Math.max(1, Math.floor(length / MINUTE))}m`;
}

export function uptimeOver(timeline: Timeline, length: number, now: number): Uptime {
  const totals = totalsOf(timeline, { from: now - length, to: now });
  const known = knownTimeOf(totals);
  const isShort = known > 0 && known < ENOUGH_HISTORY * length;
  return { percent: uptimeOf(totals), knownTime: isShort ? roundedDown(known) : undefined };
}
