// Drawing a graph, a card or a page keeps the event loop busy for up to a tenth of a second. All such work waits in
// this one queue, which leaves the loop time for badges and probes however much of it is asked for.

import { setTimeout as sleep } from 'node:timers/promises';
import { BoundedQueue, type Turn } from '../lib/bounded-queue.ts';
import { quietTurn } from '../lib/quiet-turn.ts';
import { DRAWING_BURST, QUEUES, turnFor } from '../limits.ts';
import type { RouteContext } from './context.ts';

const queue = new BoundedQueue('drawings', QUEUES.drawings);

/** When the event loop will have been free for as long as drawing has kept it busy. */
let evenAt = 0;

export function turnOf({ subject, queries }: RouteContext): Turn {
  return turnFor(subject.priority ?? 'custom', queries.heldBytes);
}

/**
 * One turn of the event loop is not enough between drawings, since a badge that needs a query takes several. So after a
 * burst, the queue pauses for as long as it has run.
 */
async function pauseAfterDrawing(startedAt: number): Promise<void> {
  // Hashing the answer, and collecting its garbage, are part of what it cost.
  await quietTurn();
  const now = performance.now();
  evenAt = Math.max(evenAt, startedAt) + 2 * (now - startedAt);
  if (evenAt - now > DRAWING_BURST) await sleep(evenAt - now);
}

/** Calls `draw`, which must wait for no query, when it is this request's turn. Throws Unavailable if too many others are waiting. */
export function drawInTurn<Result>(context: RouteContext, draw: () => Result | Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    // The request goes on at once with its drawing, while the queue stays taken for the pause.
    const job = async (): Promise<void> => {
      const startedAt = performance.now();
      try {
        resolve(await draw());
      } catch (error) {
        reject(error);
      }
      return pauseAfterDrawing(startedAt);
    };
    queue.run(job, turnOf(context)).catch(reject);
  });
}
