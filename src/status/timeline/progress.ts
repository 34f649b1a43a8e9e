import { newestGap, type Span, unite, without } from './spans.ts';

/** Which time has been read, and which of it must be read again. */
export class Progress {
  /** Everything that has been read, and so can be shown. */
  private shown: Span[] = [];
  /** What needs no reading for now. */
  done: Span[] = [];
  /** Where the last reply lacked data. */
  partial: Span[] = [];

  /** From when on the span has been read without a gap, or Infinity if more than `slack` is missing at its end. */
  readSince({ from, to }: Span, slack: number): number {
    const until = this.shown.at(-1)?.to ?? 0;
    return until < to - slack ? Infinity : (newestGap(this.shown, { from, to: Math.min(to, until) })?.to ?? from);
  }

  /** If a span is partial for the second time, the store is still away, and the other partial spans can wait. */
  markRead(span: Span, isPartial: boolean): void {
    const isStillAway = isPartial && this.partial.some(({ from, to }) => from < span.to && span.from < to);
    this.partial = isPartial ? unite([...this.partial, span]) : without(this.partial, span);
    this.shown = unite([...this.shown, span]);
    this.done = unite([...this.done, span, ...(isStillAway ? this.partial : [])]);
  }

  /** Has everything from `time` on read again, and also what was partial. */
  reopenFrom(time: number): void {
    this.done = [...this.partial, { from: time, to: Infinity }].reduce(without, this.done);
  }

  forgetBefore(time: number): void {
    for (const key of ['shown', 'done', 'partial'] as const) this[key] = without(this[key], { from: 0, to: time });
  }
}
