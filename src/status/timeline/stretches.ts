import { overlap, type Span } from './spans.ts';

export const WORST_FIRST = ['down', 'pending', 'maintenance', 'up'] as const;
export type State = (typeof WORST_FIRST)[number];

export interface Stretch extends Span {
  state: State;
}

/** In order, without overlaps, and with no two of one state that touch. The time between them is unknown. */
export type Stretches = readonly Stretch[];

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
    const to = Math.min(nextEdge(left[leftIndex]), nextEdge(right[rightIndex]));
    const state = choose(stateIn(left[leftIndex]), stateIn(right[rightIndex]));
    if (state) append(combined, { from: time, to, state });
    time = to;
    if (left[leftIndex]?.to === time) leftIndex++;
    if (right[rightIndex]?.to === time) rightIndex++;
  }
  return combined;
}

/** Both lists as one. Where they overlap, `upper` wins. */
export function overlay(lower: Stretches, upper: Stretches): Stretches {
  if (lower.length === 0 || upper.length === 0) return lower.length === 0 ? upper : lower;
  return combine(lower, upper, (below, above) => above ?? below);
}

/** Turns what is known within the windows into maintenance. */
export function withMaintenance(stretches: Stretches, windows: readonly Span[]): Stretches {
  if (windows.length === 0) return stretches;
  const planned = windows.map(({ from, to }): Stretch => ({ from, to, state: 'maintenance' }));
  return combine(stretches, planned, (probed, maintenance) => probed && (maintenance ?? probed));
}

function firstEndingAfter(stretches: Stretches, time: number): number {
  let low = 0;
  let high = stretches.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((stretches[middle] as Stretch).to > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

function touching(stretches: Stretches, { from, to }: Span): Stretch[] {
  const last = firstEndingAfter(stretches, to);
  return stretches.slice(firstEndingAfter(stretches, from), last + 1).filter((stretch) => stretch.from < to);
}

export function clip(stretches: Stretches, span: Span): Stretch[] {
  if (span.to <= span.from) return [];
  return touching(stretches, span).map((stretch) =>
    stretch.from >= span.from && stretch.to <= span.to
      ? stretch
      : { from: Math.max(stretch.from, span.from), to: Math.min(stretch.to, span.to), state: stretch.state },
  );
}

export function totalsWithin(stretches: Stretches, span: Span): Totals {
  const totals = noTotals();
  for (const stretch of touching(stretches, span)) totals[stretch.state] += overlap(stretch, span);
  return totals;
}
