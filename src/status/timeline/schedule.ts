import { DAY, HOUR, MINUTE } from '../../lib/duration.ts';
import type { Piece } from './pieces.ts';
import type { Progress } from './progress.ts';
import { ceilTo, floorTo, type Span } from './spans.ts';

/** What a request needs to have been read. */
export interface Demand {
  /** The end of the newest minute. */
  edge: number;
  rosterFrom: number;
  piecesFrom: number;
}

export type Task = { kind: 'roster'; span: Span } | { kind: 'piece'; span: Piece };

/** What to read next. The last hour comes first, since it says who still reports. Then the roster, then older pieces. */
export function nextTask(
  { edge, rosterFrom, piecesFrom }: Demand,
  pieces: Progress,
  roster: Progress,
  pieceLength: number,
): Task | undefined {
  // An answer that began a moment ago may ask for an older edge than has been read since.
  const to = Math.max(edge, pieces.until);
  const minutes = pieces.newestGap({ from: floorTo(to - HOUR, HOUR), to });
  if (minutes) return { kind: 'piece', span: { ...minutes, step: MINUTE } };

  const unlisted = roster.newestGap({ from: rosterFrom, to: Math.max(edge, roster.until) });
  if (unlisted) return { kind: 'roster', span: { from: Math.max(unlisted.from, unlisted.to - DAY), to: unlisted.to } };

  const gap = pieces.newestGap({ from: floorTo(piecesFrom, HOUR), to });
  if (!gap) return undefined;
  const from = Math.max(ceilTo(gap.from, HOUR), floorTo(gap.to - 1, pieceLength));
  if (gap.to % HOUR === 0 && from < gap.to) return { kind: 'piece', span: { from, to: gap.to, step: HOUR } };
  // After a time without visitors, the gap starts in the middle of an hour.
  return { kind: 'piece', span: { from: Math.max(gap.from, floorTo(gap.to - 1, HOUR)), to: gap.to, step: MINUTE } };
}
