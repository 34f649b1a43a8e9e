import { MINUTE } from '../../lib/duration.ts';
import { newestGap, type Span, unite } from './spans.ts';

/** Samples can arrive late, through remote write or a slow scrape, so the newest minutes are read again. */
const SETTLES_AFTER = 5 * MINUTE;

/** Which time has been read. What is settled is never read again. */
export class Progress {
  private settled: Span[] = [];
  private unsettled: Span = { from: 0, to: 0 };

  get until(): number {
    return this.unsettled.to;
  }

  /** Once there is a newer minute, the unsettled ones before it count as missing too. */
  newestGap(wanted: Span): Span | undefined {
    return newestGap(wanted.to > this.until ? this.settled : unite([...this.settled, this.unsettled]), wanted);
  }

  /** From when on the span has been read without a gap, or Infinity if more than `slack` is missing at its end. */
  readSince({ from, to }: Span, slack: number): number {
    if (this.until < to - slack) return Infinity;
    return this.newestGap({ from, to: Math.min(to, this.until) })?.to ?? from;
  }

  /** Up to where a span that was just read is settled. */
  settledEnd({ from, to }: Span): number {
    return to > this.until ? Math.max(from, to - SETTLES_AFTER) : to;
  }

  markRead(span: Span): void {
    const end = this.settledEnd(span);
    if (span.to > this.until) this.unsettled = { from: end, to: span.to };
    this.settled = unite([...this.settled, { from: span.from, to: end }]);
  }

  forgetBefore(time: number): void {
    this.settled = unite(this.settled.map(({ from, to }) => ({ from: Math.max(from, time), to })));
  }
}
