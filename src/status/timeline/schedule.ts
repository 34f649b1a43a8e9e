import { DAY, HOUR } from '../../lib/duration.ts';
import type { Piece, PieceResult } from './pieces.ts';
import type { Progress } from './progress.ts';
import { ceilTo, floorTo, type Span } from './spans.ts';

/** What a request needs to have been read. */
export interface Demand {
  edge: number;
  rosterFrom: number;
  piecesFrom: number;
}

export type Task = { kind: 'roster'; span: Span } | { kind: 'piece'; span: Piece };

/** What to read next. The last hour comes first, since it says who still reports. Then the roster, then older pieces. */
export function nextTask(demand: Demand, pieces: Progress, roster: Progress, pieceLength: number): Task | undefined {
  // An answer that began a moment ago may ask for an older edge than has been read since.
  const to = Math.max(demand.edge, pieces.until);
  const recent = pieces.newestGap({ from: floorTo(to - HOUR, HOUR), to });
  if (recent) return { kind: 'piece', span: { from: floorTo(recent.from, HOUR), to: recent.to, isRecent: true } };

  const unlisted = roster.newestGap({ from: demand.rosterFrom, to: Math.max(demand.edge, roster.until) });
  if (unlisted) return { kind: 'roster', span: { from: Math.max(unlisted.from, unlisted.to - DAY), to: unlisted.to } };

  const gap = pieces.newestGap({ from: floorTo(demand.piecesFrom, HOUR), to });
  if (!gap) return undefined;
  const end = ceilTo(gap.to, HOUR);
  return {
    kind: 'piece',
    span: { from: Math.max(floorTo(gap.from, HOUR), end - pieceLength), to: end, isRecent: false },
  };
}

/** With the margin that each query has, this is still less than a day. */
const LONGEST_PIECE = 23 * HOUR;
/** A piece is held in memory while it is worked out, so it has about this many samples at most. */
const MAX_SAMPLES = 400_000;
/** Each series of a reply has a cost of its own, so a large set gets larger pieces than that. */
const MAX_SAMPLES_PER_SERIES = 500;

/** How long the next piece may be. It shrinks where Prometheus refuses a piece or cannot finish it, and grows back. */
export class PieceLength {
  private accepted = LONGEST_PIECE;
  private affordable = LONGEST_PIECE;
  private failures = 0;
  private successes = 0;

  get current(): number {
    return Math.min(this.accepted, this.affordable);
  }

  /** False if the piece cannot be made shorter. */
  shrinkFrom({ from, to }: Span): boolean {
    this.accepted = Math.max(HOUR, floorTo((to - from) / 4, HOUR));
    this.failures++;
    this.successes = 0;
    return this.accepted < to - from;
  }

  noteSuccess({ from, to }: Span, { seriesCount, sampleCount }: PieceResult): void {
    const allowed = Math.max(MAX_SAMPLES, MAX_SAMPLES_PER_SERIES * seriesCount);
    if (to - from >= HOUR) this.affordable = Math.max(HOUR, floorTo(((to - from) * allowed) / (sampleCount + 1), HOUR));
    // Each failure makes the next try wait longer, so that a lasting limit costs few queries.
    if (++this.successes >= this.failures ** 2) this.accepted = Math.min(LONGEST_PIECE, 5 * this.accepted);
  }
}
