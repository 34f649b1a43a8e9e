import { sum } from '../../lib/numbers.ts';
import { itemAt } from './sequence.ts';
import { overlap, type Span } from './spans.ts';
import {
  addTotals,
  clip,
  combine,
  type DownWhen,
  joinStates,
  noTotals,
  type Stretch,
  type Stretches,
  type Totals,
  totalsWithin,
} from './stretches.ts';

/** A calendar day of which only the sums are kept. */
export interface FoldedDay extends Span {
  totals: Totals;
}

/** All that is known of one service. Every figure is a function of it. */
export interface Timeline {
  /** In order, and older than the stretches. */
  folded: readonly FoldedDay[];
  stretches: Stretches;
}

export const EMPTY_TIMELINE: Timeline = { folded: [], stretches: [] };

/** A folded day counts whole, if most of it is in the span. */
function foldedWithin({ folded }: Timeline, span: Span): FoldedDay[] {
  return folded.filter((day) => 2 * overlap(day, span) >= day.to - day.from);
}

export function totalsOf(timeline: Timeline, span: Span): Totals {
  const days = foldedWithin(timeline, span).map(({ totals }) => totals);
  return days.reduce(addTotals, totalsWithin(timeline.stretches, span));
}

/** In percent. It is cut to two decimals, not rounded, so that any downtime at all keeps a service from 100. */
export function uptimeOf({ up, down, pending }: Totals): number | undefined {
  const counted = up + down + pending;
  return counted > 0 ? Math.floor((up * 10_000) / counted) / 100 : undefined;
}

/** How much of `length` is known, in whole percent. It is 0 only when nothing is. */
export function coverageOf(totals: Totals, length: number): number {
  const known = sum(Object.values(totals));
  return known > 0 ? Math.max(1, Math.min(100, Math.round((100 * known) / length))) : 0;
}

export function firstKnown(timeline: Timeline, span: Span): number | undefined {
  const [day] = foldedWithin(timeline, span);
  if (day) return Math.max(span.from, day.to - sum(Object.values(day.totals)));
  return itemAt(clip(timeline.stretches, span), 0)?.from;
}

/** Newest first. */
export function outagesOf({ stretches }: Timeline, span: Span, limit: number): Stretch[] {
  const within = clip(stretches, span);
  const outages: Stretch[] = [];
  for (let index = within.length - 1; index >= 0 && outages.length < limit; index--) {
    const stretch = within.at(index) as Stretch;
    if (stretch.state === 'down') outages.push(stretch);
  }
  return outages;
}

/** The timeline of a service that two blocks find. Sums cannot be joined moment by moment, so one side's day is taken. */
export function joinTimelines(left: Timeline, right: Timeline, downWhen: DownWhen): Timeline {
  const days = new Map([...left.folded, ...right.folded].map((day) => [day.from, day]));
  const folded = [...days.values()]
    .sort((one, other) => one.from - other.from)
    .map(({ from, to }) => {
      const worstFirst = [totalsOf(left, { from, to }), totalsOf(right, { from, to })]
        .filter((totals) => coverageOf(totals, to - from) > 0)
        .sort((one, other) => other.down - one.down);
      return { from, to, totals: worstFirst.at(downWhen === 'any' ? 0 : -1) ?? noTotals() };
    });
  const stretches = combine(left.stretches, right.stretches, (one, other) => joinStates(one, other, downWhen));
  return { folded, stretches: clip(stretches, { from: folded.at(-1)?.to ?? -Infinity, to: Infinity }) };
}
