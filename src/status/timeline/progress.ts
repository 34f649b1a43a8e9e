import { newestGap, type Span, unite } from './spans.ts';

/** Which time has been read, and which of it must be read again. */
export class Progress {
  /** Everything that has been read, and so can be shown. */
  private shown: Span[] = [];
  /** What is never read again. */
  private kept: Span[] = [];
  /** What has been read since the edge last moved. */
  private fresh: Span[] = [];

  get until(): number {
    return this.shown.at(-1)?.to ?? 0;
  }

  /** The newest part of `wanted` that is to be read. Once `wanted` ends later than before, so is all that is not kept. */
  newestGap(wanted: Span): Span | undefined {
    return newestGap(wanted.to > this.until ? this.kept : unite([...this.kept, ...this.fresh]), wanted);
  }

  /** From when on the span has been read without a gap, or Infinity if more than `slack` is missing at its end. */
  readSince({ from, to }: Span, slack: number): number {
    if (this.until < to - slack) return Infinity;
    return newestGap(this.shown, { from, to: Math.min(to, this.until) })?.to ?? from;
  }

  /** Notes that a span was read, and keeps it up to `keptUntil`. */
  markRead(span: Span, keptUntil: number): void {
    this.fresh = unite([...(span.to > this.until ? [] : this.fresh), span]);
    this.shown = unite([...this.shown, span]);
    this.kept = unite([...this.kept, { from: span.from, to: Math.min(span.to, keptUntil) }]);
  }

  /** Notes a partial reply. If it is not the first for this span, the store is still away, and older spans can wait. */
  markPartial(span: Span): void {
    if (!newestGap(this.shown, span)) this.fresh = this.shown;
    this.markRead(span, span.from);
  }

  forgetBefore(time: number): void {
    const rest = (spans: Span[]): Span[] => unite(spans.map(({ from, to }) => ({ from: Math.max(from, time), to })));
    this.shown = rest(this.shown);
    this.kept = rest(this.kept);
  }
}
