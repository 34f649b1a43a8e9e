import { concat, itemAt, lastOf, type Sequence, slice } from './sequence.ts';
import { overlap, type Span } from './spans.ts';

export const WORST_FIRST = ['down', 'pending', 'maintenance', 'up'] as const;
export type State = (typeof WORST_FIRST)[number];

export interface Stretch extends Span {
  state: State;
}

/** In order, without overlaps, and with no two of one state that touch. The time between them is unknown. */
export type Stretches = Sequence<Stretch>;

/** Milliseconds in each state. */
export type Totals = Record<State, number>;

export type DownWhen = 'any' | 'all';

export function noTotals(): Totals {
  return { down: 0, pending: 0, maintenance: 0, up: 0 };
}

export function addTotals(left: Totals, right: Totals): Totals {
  const totals = noTotals();
  for (const state of WORST_FIRST) totals[state] = left[state] + right[state];
  return totals;
}

/** The state of a service whose series say these two things. */
export function joinStates(left: State | undefined, right: State | undefined, downWhen: DownWhen): State | undefined {
  if (!left || !right) return left ?? right;
  const isLeftWorse = WORST_FIRST.indexOf(left) < WORST_FIRST.indexOf(right);
  return isLeftWorse === (downWhen === 'any') ? left : right;
}

/** Adds a stretch at the end, or lengthens the last. Stretches are shared between lists, so none is ever changed. */
export function append(stretches: Stretch[], stretch: Stretch): void {
  if (stretch.to <= stretch.from) return;
  const last = stretches.at(-1);
  if (last?.state !== stretch.state || last.to !== stretch.from) stretches.push(stretch);
  else stretches[stretches.length - 1] = { from: last.from, to: stretch.to, state: last.state };
}

/** Goes through two lists moment by moment. `choose` gets undefined for unknown, and may give it. */
export function combine(
  left: Stretches,
  right: Stretches,
  choose: (left: State | undefined, right: State | undefined) => State | undefined,
): Stretch[] {
  const combined: Stretch[] = [];
  let leftIndex = 0;
  let rightIndex = 0;
  let time = -Infinity;
  const stateIn = (stretch: Stretch | undefined): State | undefined =>
    stretch && stretch.from <= time ? stretch.state : undefined;
  const nextEdge = (stretch: Stretch | undefined): number =>
    stretch ? (stretch.from > time ? stretch.from : stretch.to) : Infinity;

  while (leftIndex < left.length || rightIndex < right.length) {
    const fromLeft = itemAt(left, leftIndex);
    const fromRight = itemAt(right, rightIndex);
    const to = Math.min(nextEdge(fromLeft), nextEdge(fromRight));
    const state = choose(stateIn(fromLeft), stateIn(fromRight));
    if (state) append(combined, { from: time, to, state });
    time = to;
    if (fromLeft?.to === time) leftIndex++;
    if (fromRight?.to === time) rightIndex++;
  }
  return combined;
}

function firstEndingAfter(stretches: Stretches, time: number): number {
  let low = 0;
  let high = stretches.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((stretches.at(middle) as Stretch).to > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The indexes of the stretches that overlap the span: from `start` up to, but not including, `end`. */
function indexesWithin(stretches: Stretches, { from, to }: Span): { start: number; end: number } {
  const last = firstEndingAfter(stretches, to);
  const reachesIn = (itemAt(stretches, last)?.from ?? Infinity) < to;
  return { start: firstEndingAfter(stretches, from), end: reachesIn ? last + 1 : last };
}

/** Like `combine`, for a `choose` that keeps `lower` wherever `upper` is unknown. Only what they share is copied. */
function amend(lower: Stretches, upper: Stretches, choose: Parameters<typeof combine>[2]): Stretches {
  const first = itemAt(upper, 0);
  const last = lastOf(upper);
  if (!first || !last) return lower;
  // A little wider, to take in the neighbours that may have to merge.
  const { start, end } = indexesWithin(lower, { from: first.from - 1, to: last.to + 1 });
  return concat(
    slice(lower, 0, start),
    combine(slice(lower, start, end), upper, choose),
    slice(lower, end, lower.length),
  );
}

/** Both lists as one. Where they overlap, `upper` wins. */
export function overlay(lower: Stretches, upper: Stretches): Stretches {
  return amend(lower, upper, (below, above) => above ?? below);
}

/** Turns what is known within the windows into maintenance. */
export function withMaintenance(stretches: Stretches, windows: readonly Span[]): Stretches {
  const known = { from: itemAt(stretches, 0)?.from ?? 0, to: lastOf(stretches)?.to ?? 0 };
  const planned = windows
    .filter((window) => overlap(window, known) > 0)
    .map(({ from, to }): Stretch => ({ from, to, state: 'maintenance' }));
  return amend(stretches, planned, (probed, maintenance) => probed && (maintenance ?? probed));
}

export function clip(stretches: Stretches, span: Span): Stretches {
  if (span.to <= span.from) return [];
  const { start, end } = indexesWithin(stretches, span);
  const at = (index: number): Stretch => {
    const stretch = stretches.at(start + index) as Stretch;
    if (stretch.from >= span.from && stretch.to <= span.to) return stretch;
    return { from: Math.max(stretch.from, span.from), to: Math.min(stretch.to, span.to), state: stretch.state };
  };
  return { length: end - start, at };
}

export function totalsWithin(stretches: Stretches, span: Span): Totals {
  const totals = noTotals();
  const { start, end } = indexesWithin(stretches, span);
  for (let index = start; index < end; index++) {
    const stretch = stretches.at(index) as Stretch;
    totals[stretch.state] += overlap(stretch, span);
  }
  return totals;
}
