import { DAY, HOUR } from '../../lib/duration.ts';
import type { Piece } from './pieces.ts';
import type { Progress } from './progress.ts';
import { ceilTo, floorTo, newestGap, type Span } from './spans.ts';

/** What a request needs to have been read. */
export interface Demand {
  edge: number;
  rosterFrom: number;
  piecesFrom: number;
}

export type Task = { kind: 'roster'; span: Span } | { kind: 'piece'; span: Piece };

/** What to read next. The last hour comes first, since it says who still reports. Then the roster, then older pieces. */
export function nextTask(
  demand: Demand,
  progress: Record<Task['kind'], Progress>,
  pieceLength: number,
): Task | undefined {
  const to = demand.edge;
  const recent = newestGap(progress.piece.done, { from: floorTo(to - HOUR, HOUR), to });
  if (recent) return { kind: 'piece', span: { from: floorTo(recent.from, HOUR), to: recent.to, isRecent: true } };

  const unlisted = newestGap(progress.roster.done, { from: demand.rosterFrom, to });
  if (unlisted) return { kind: 'roster', span: { from: Math.max(unlisted.from, unlisted.to - DAY), to: unlisted.to } };

  const gap = newestGap(progress.piece.done, { from: floorTo(demand.piecesFrom, HOUR), to });
  if (!gap) return undefined;
  const end = ceilTo(gap.to, HOUR);
  return {
    kind: 'piece',
    span: { from: Math.max(floorTo(gap.from, HOUR), end - pieceLength), to: end, isRecent: false },
  };
}

/** With the margin that each query has, this is still less than a day. */
const LONGEST_PIECE = 23 * HOUR;

/** How long the next piece may be. It shrinks where Prometheus refuses a piece or cannot finish it, and grows back. */
export class PieceLength {
  current = LONGEST_PIECE;
  private failures = 0;
  private successes = 0;

  /** False if the piece cannot be made shorter. */
  shrinkFrom({ from, to }: Span): boolean {
    this.current = Math.max(HOUR, floorTo((to - from) / 4, HOUR));
    this.failures++;
    this.successes = 0;
    return this.current < to - from;
  }

  /** Each failure makes the next try wait longer, so that a lasting limit costs few queries. */
  noteSuccess(): void {
    if (++this.successes >= this.failures ** 2) this.current = Math.min(LONGEST_PIECE, 5 * this.current);
  }
}
