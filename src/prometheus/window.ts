import { MINUTE, SECOND } from '../lib/duration.ts';
import type { Priority } from '../limits.ts';
import type { RangeSeconds } from './series.ts';

const MAX_POINTS = 2000;

/** A stretch of time, in seconds. An end that is left open is "now" when the query runs. */
export interface Window {
  length: number;
  /** Between the points of its JSON. A picture is read more finely, unless the config or the URL wrote this step. */
  step: number;
  isStepWritten?: boolean;
  /** With a start and no end, `length` is only what it was when the window was asked for. */
  start?: number;
  end?: number;
  /** The most seconds that a window with a start and no end may grow to. */
  cap?: number;
  /** Set where a URL chose it, and it is not the one that the config gives. */
  priority?: Priority;
}

/** The seconds between a window's points: what is wanted, unless that gives too many. */
export function stepFor(lengthMs: number, wantedMs = Math.max(lengthMs / 100, MINUTE)): number {
  return Math.max(1, Math.ceil(wantedMs / SECOND), Math.ceil(lengthMs / SECOND / (MAX_POINTS - 1)));
}

export function spanOf({ length, step, start, end, cap = Infinity }: Window, nowMs: number): RangeSeconds {
  const last = end ?? Math.floor(nowMs / SECOND);
  if (start === undefined) return { start: Math.max(0, last - length), end: last, step };
  return { start, end: Math.min(last, start + cap, start + step * MAX_POINTS - 1), step };
}

/** The same text for the same stretch of time, whatever its step. */
export function windowKey({ start, end, length, cap }: Window): string {
  return start === undefined ? `${length} to ${end}` : `from ${start} to ${end} cap ${cap}`;
}
