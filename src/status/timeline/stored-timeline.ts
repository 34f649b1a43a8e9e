import { SECOND } from '../../lib/duration.ts';
import { expectGarbage } from '../../v8-tuning.ts';
import { dayAt } from './calendar.ts';
import { itemAt } from './sequence.ts';
import type { Span } from './spans.ts';
import {
  addTotals,
  clip,
  noTotals,
  overlay,
  type State,
  type Stretch,
  type Stretches,
  totalsWithin,
  WORST_FIRST,
  withMaintenance,
} from './stretches.ts';
import type { FoldedDay, Timeline } from './timeline.ts';

/** That is 48 KB, and two days of a service that fails within every minute. */
const MAX_STRETCHES = 6000;

/** What a day's sums depend on, besides the samples. */
export interface FoldRules {
  timeZone: string;
  maintenance: readonly Span[];
}

/** Two numbers a stretch: its start, and its length with its state. Objects would take ten times as much. */
function pack(stretches: Stretches): Uint32Array {
  const packed = new Uint32Array(2 * stretches.length);
  for (let index = 0; index < stretches.length; index++) {
    const { from, to, state } = stretches.at(index) as Stretch;
    packed[2 * index] = from / SECOND;
    packed[2 * index + 1] = ((to - from) / SECOND) * WORST_FIRST.length + WORST_FIRST.indexOf(state);
  }
  return packed;
}

function unpack(packed: Uint32Array): Stretches {
  const at = (index: number): Stretch => {
    const from = (packed[2 * index] as number) * SECOND;
    const rest = packed[2 * index + 1] as number;
    const length = Math.floor(rest / WORST_FIRST.length) * SECOND;
    return { from, to: from + length, state: WORST_FIRST[rest % WORST_FIRST.length] as State };
  };
  return { length: packed.length / 2, at };
}

/** The kept part of one service's timeline. Past a limit, its oldest days are folded into sums. */
export class StoredTimeline {
  private packed: Uint32Array = new Uint32Array();
  private folded: FoldedDay[] = [];
  /** Every set of rules that something was folded by, as JSON. */
  private readonly foldedBy = new Set<string>();

  constructor(private readonly maxStretches = MAX_STRETCHES) {}

  get isFolded(): boolean {
    return this.folded.length > 0;
  }

  /** Pieces may come in any order, but no moment twice. */
  add(piece: Stretches, rules: FoldRules): void {
    const foldedUntil = this.folded.at(-1)?.to ?? -Infinity;
    this.fold(clip(piece, { from: -Infinity, to: foldedUntil }), rules);
    const rest = clip(piece, { from: foldedUntil, to: Infinity });
    if (rest.length === 0) return;

    const stretches = overlay(unpack(this.packed), rest);
    const lastSurplus = itemAt(stretches, stretches.length - this.maxStretches - 1);
    const boundary = lastSurplus ? dayAt(rules.timeZone, lastSurplus.to - 1).to : -Infinity;
    this.fold(clip(stretches, { from: -Infinity, to: boundary }), rules);
    this.store(clip(stretches, { from: boundary, to: Infinity }));
  }

  forgetBefore(time: number): void {
    this.folded = this.folded.filter(({ to }) => to > time);
    this.store(clip(unpack(this.packed), { from: time, to: Infinity }));
  }

  /** False if the sums were made for another time zone or other maintenance, and so must be read again. */
  isValidFor(rules: FoldRules): boolean {
    return [...this.foldedBy].every((used) => used === JSON.stringify(rules));
  }

  /** Maintenance is already in the folded days, but not in the stretches. */
  read(): Timeline {
    return { folded: this.folded, stretches: unpack(this.packed) };
  }

  private store(stretches: Stretches): void {
    expectGarbage(this.packed.byteLength);
    this.packed = pack(stretches);
  }

  private fold(old: Stretches, rules: FoldRules): void {
    if (old.length === 0) return;
    this.foldedBy.add(JSON.stringify(rules));
    const days = new Map(this.folded.map((day) => [day.from, day]));
    const stretches = withMaintenance(old, rules.maintenance);
    for (let first = stretches.at(0); first; ) {
      const { from, to } = dayAt(rules.timeZone, first.from);
      const totals = addTotals(days.get(from)?.totals ?? noTotals(), totalsWithin(stretches, { from, to }));
      days.set(from, { from, to, totals });
      first = itemAt(clip(stretches, { from: to, to: Infinity }), 0);
    }
    this.folded = [...days.values()].sort((left, right) => left.from - right.from);
  }
}
