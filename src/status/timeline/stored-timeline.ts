import { HOUR, MINUTE } from '../../lib/duration.ts';
import { floorTo, type Span } from './spans.ts';
import { extentOf, replace, setState, type Timeline, timeOf, totalsOf, WORST_FIRST } from './timeline.ts';

/** That is 48 KB, and four days of a service that changes its state every minute. */
const MAX_EXACT_CHANGES = 6000;
/** A day starts on a quarter of an hour in every time zone. */
const FOLDING_STEP = 15 * MINUTE;
/** The hours that may be read again are never folded. */
const ALWAYS_EXACT = 5 * HOUR;

/**
 * Sorts each quarter of an hour by state, which keeps its totals and drops nearly all its changes. Every other quarter
 * is sorted backwards, so that neighbours meet in the same state.
 */
function fold(timeline: Timeline, { from, to }: Span): Timeline {
  const span = { from: floorTo(Math.max(from, extentOf(timeline)?.from ?? to), FOLDING_STEP), to };
  if (span.to <= span.from) return timeline;
  const folded: number[] = [];
  for (let start = span.from; start < to; start += FOLDING_STEP) {
    const totals = totalsOf(timeline, { from: start, to: start + FOLDING_STEP });
    let time = start;
    for (const state of (start / FOLDING_STEP) % 2 === 0 ? WORST_FIRST : WORST_FIRST.toReversed()) {
      setState(folded, time, state);
      time += totals[state];
    }
    setState(folded, time, undefined);
  }
  return replace(timeline, span, folded);
}

/** The kept part of one service's timeline. Past a limit, its oldest part is folded to bound its memory. */
export class StoredTimeline {
  timeline: Timeline = [];
  /** Before this moment the totals are right, but the single outages are not. */
  foldedUntil = 0;

  constructor(private readonly maxExactChanges = MAX_EXACT_CHANGES) {}

  /** Chunks may come in any order, and more than once. They start on a whole hour. */
  put(span: Span, chunk: Timeline): void {
    const { foldedUntil } = this;
    const stored = replace(this.timeline, span, chunk);
    this.timeline = fold(stored, { from: span.from, to: Math.min(span.to, foldedUntil) });
    const surplus = this.timeline[this.timeline.length - this.maxExactChanges - 1];
    if (surplus === undefined) return;
    const newest = timeOf(this.timeline.at(-1) as number);
    this.foldedUntil = Math.max(foldedUntil, floorTo(Math.min(timeOf(surplus), newest - ALWAYS_EXACT), FOLDING_STEP));
    this.timeline = fold(this.timeline, { from: foldedUntil, to: this.foldedUntil });
  }
}
