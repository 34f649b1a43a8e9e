import { MINUTE, SECOND } from '../lib/duration.ts';
import type { Span } from './series.ts';

const MAX_POINTS = 2000;

/** A stretch of time, in seconds. An end that is left open is "now" when the query runs. */
export interface Window {
  length: number;
  step: number;
  /** With a start and no end, `length` is only what it was when the window was asked for. */
  start?: number;
  end?: number;
  /** The longest it may grow to. */
  cap?: number;
  /** A visitor chose it. */
  isCustom: boolean;
}

/** Seconds between points. Both arguments are in milliseconds. */
export function stepFor(length: number, wanted = Math.max(length / 100, MINUTE)): number {
  return Math.max(1, Math.ceil(wanted / SECOND), Math.ceil(length / SECOND / (MAX_POINTS - 1)));
}

export function spanOf({ length, step, start, end, cap = Infinity }: Window, now: number): Span {
  const last = end ?? Math.floor(now / SECOND);
  if (start === undefined) return { start: Math.max(0, last - length), end: last, step };
  return { start, end: Math.min(last, start + cap, start + step * MAX_POINTS - 1), step };
}
