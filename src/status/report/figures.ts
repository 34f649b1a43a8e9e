import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import type { Span } from '../timeline/spans.ts';
import { coverageOf, firstKnown, type Timeline, totalsOf, uptimeOf } from '../timeline/timeline.ts';

/** With less history than this share of a window, the figure says how much there is. */
const ENOUGH_HISTORY = 0.9;

/** One bar: a day, or a quarter of an hour. */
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

export function barOf(timeline: Timeline, span: Span, now: number): Bar {
  const totals = totalsOf(timeline, span);
  const coverage = coverageOf(totals, Math.min(span.to, now) - span.from);
  const { down, pending, maintenance } = totals;
  if (coverage === 0) return EMPTY_BAR;
  if (coverage === 100 && down + pending + maintenance === 0) return PERFECT_BAR;
  return { uptime: uptimeOf(totals), coverage, down, pending, maintenance };
}

/** How far back the history goes, if it falls well short of the window. Rounded down, as `4d`, `30h` or `12m`. */
export function shortHistory(timeline: Timeline, window: Span): string | undefined {
  const length = window.to - (firstKnown(timeline, window) ?? window.from);
  if (length >= ENOUGH_HISTORY * (window.to - window.from)) return undefined;
  if (length >= 2 * DAY) return `${Math.floor(length / DAY)}d`;
  return length >= HOUR ? `${Math.floor(length / HOUR)}h` : `${Math.max(1, Math.floor(length / MINUTE))}m`;
}
