import { SECOND } from '../../lib/duration.ts';
import type { Span } from './spans.ts';
import { append, type DownWhen, type State, type Stretch } from './stretches.ts';

// How a service did in a short span, as one number that PromQL's `max` and `min` can join. Above PENDING it was down,
// and the excess is the share of the span's samples that failed.
export const UP = 0;
const MAINTENANCE = 1;
export const PENDING = 2;
export const DOWN = 3;

export function stateOf(severity: number): State {
  if (severity > PENDING) return 'down';
  if (severity === PENDING) return 'pending';
  return severity === MAINTENANCE ? 'maintenance' : 'up';
}

/** NaN stands for unknown, and gives way to anything else. */
export function joinSeverities(left: number, right: number, downWhen: DownWhen): number {
  if (Number.isNaN(left) || Number.isNaN(right)) return Number.isNaN(left) ? right : left;
  return downWhen === 'any' ? Math.max(left, right) : Math.min(left, right);
}

/** Where only some samples failed, their moments are not known. `downAt` says at which end of the span to put them. */
export function appendSpan(stretches: Stretch[], { from, to }: Span, severity: number, downAt: 'start' | 'end'): void {
  if (severity <= PENDING || severity >= DOWN) {
    append(stretches, { from, to, state: stateOf(severity) });
    return;
  }
  const downFor = Math.max(1, Math.round(((severity - PENDING) * (to - from)) / SECOND)) * SECOND;
  const turn = downAt === 'start' ? from + downFor : to - downFor;
  append(stretches, { from, to: turn, state: downAt === 'start' ? 'down' : 'up' });
  append(stretches, { from: turn, to, state: downAt === 'start' ? 'up' : 'down' });
}
