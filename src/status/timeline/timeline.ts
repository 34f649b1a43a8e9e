import { sum } from '../../lib/numbers.ts';
import type { Span } from './spans.ts';

export const WORST_FIRST = ['down', 'pending', 'maintenance', 'up'] as const;
export type State = (typeof WORST_FIRST)[number];
export type DownWhen = 'any' | 'all';

/**
 * The moments at which a service's state changed, oldest first. It is unknown before the first and after the last.
 * A service that flaps has thousands of changes, so each is one number, which holds its time and its new state.
 */
export type Timeline = readonly number[];

export interface Stretch extends Span {
  state: State;
}

/** Milliseconds in each state. */
export type Totals = Record<State, number>;

const CODES = [undefined, ...WORST_FIRST];

export const ALWAYS_UP: Timeline = [CODES.indexOf('up')];

export function timeOf(change: number): number {
  return Math.floor(change / CODES.length);
}

function stateOf(change = 0): State | undefined {
  return CODES[change - timeOf(change) * CODES.length];
}

/** Builds a timeline from oldest to newest: from `time` on it has `state`, where undefined is unknown. */
export function setState(timeline: number[], time: number, state: State | undefined): void {
  if (timeline.length > 0 && timeOf(timeline.at(-1) as number) === time) timeline.pop();
  if (stateOf(timeline.at(-1)) !== state) timeline.push(time * CODES.length + CODES.indexOf(state));
}

/** The number of changes up to and including `time`. */
function countUntil(timeline: Timeline, time: number): number {
  let low = 0;
  let high = timeline.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(timeline[middle] as number) > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function stateAt(timeline: Timeline, time: number): State | undefined {
  return stateOf(timeline[countUntil(timeline, time) - 1]);
}

/** From the first to the last moment that is known. */
export function extentOf(timeline: Timeline): Span | undefined {
  if (timeline.length === 0) return undefined;
  return { from: timeOf(timeline[0] as number), to: timeOf(timeline.at(-1) as number) };
}

/** The known stretches, cut to the span, newest first. */
export function* stretchesOf(timeline: Timeline, span: Span = { from: 0, to: Infinity }): Generator<Stretch> {
  let to = span.to;
  for (let index = countUntil(timeline, to - 1) - 1; index >= 0 && to > span.from; index--) {
    const state = stateOf(timeline[index]);
    const from = Math.max(span.from, timeOf(timeline[index] as number));
    if (state) yield { from, to, state };
    to = from;
  }
}

/** A page asks this for each of its bars, so it does without the generator above. */
export function totalsOf(timeline: Timeline, span: Span): Totals {
  const totals = { down: 0, pending: 0, maintenance: 0, up: 0 };
  for (let index = countUntil(timeline, span.to - 1) - 1, to = span.to; index >= 0 && to > span.from; index--) {
    const state = stateOf(timeline[index]);
    const from = Math.max(span.from, timeOf(timeline[index] as number));
    if (state) totals[state] += to - from;
    to = from;
  }
  return totals;
}

/** The milliseconds of the span in which the state is known. */
export function knownTimeIn(timeline: Timeline, span: Span = { from: 0, to: Infinity }): number {
  return sum(Object.values(totalsOf(timeline, span)));
}

export function clip(timeline: Timeline, { from, to }: Span): Timeline {
  const clipped: number[] = [];
  setState(clipped, from, stateAt(timeline, from));
  const joined = clipped.concat(timeline.slice(countUntil(timeline, from), countUntil(timeline, to - 1)));
  setState(joined, to, undefined);
  return joined;
}

/** The timeline with `part`, which must lie within the span, in place of what it had there. */
export function replace(timeline: Timeline, { from, to }: Span, part: Timeline): Timeline {
  const start = timeline.slice(0, countUntil(timeline, from));
  setState(start, from, undefined);
  for (const change of part) setState(start, timeOf(change), stateOf(change));
  setState(start, to, stateAt(timeline, to));
  return start.concat(timeline.slice(countUntil(timeline, to)));
}

type Choose = (left: State | undefined, right: State | undefined) => State | undefined;

/** Goes through two timelines moment by moment. */
export function combine(left: Timeline, right: Timeline, choose: Choose): Timeline {
  const combined: number[] = [];
  let leftCount = 0;
  let rightCount = 0;
  while (leftCount < left.length || rightCount < right.length) {
    const leftTime = timeOf(left[leftCount] ?? Infinity);
    const rightTime = timeOf(right[rightCount] ?? Infinity);
    if (leftTime <= rightTime) leftCount++;
    if (rightTime <= leftTime) rightCount++;
    const state = choose(stateOf(left[leftCount - 1]), stateOf(right[rightCount - 1]));
    setState(combined, Math.min(leftTime, rightTime), state);
  }
  return combined;
}

/** The state of a service whose series say these two things. */
export function joinStates(left: State | undefined, right: State | undefined, downWhen: DownWhen): State | undefined {
  if (!left || !right) return left ?? right;
  const isLeftWorse = WORST_FIRST.indexOf(left) < WORST_FIRST.indexOf(right);
  return isLeftWorse === (downWhen === 'any') ? left : right;
}

/** Turns what is known within the windows into maintenance. Unknown time stays unknown. They must be in order. */
export function withMaintenance(timeline: Timeline, windows: readonly Span[]): Timeline {
  if (windows.length === 0) return timeline;
  const planned: number[] = [];
  for (const { from, to } of windows) {
    setState(planned, Math.max(0, from), 'maintenance');
    setState(planned, to, undefined);
  }
  return combine(timeline, planned, (state, plan) => state && (plan ?? state));
}
