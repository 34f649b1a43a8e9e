import { inQuietTurn } from '../lib/quiet-turn.ts';
import { BATCH } from '../limits.ts';

/** Serves a request. It gives nothing if the fast path had the answer, and otherwise the app's work. */
type Serve = () => Promise<unknown> | undefined;

const waiting: Serve[] = [];
let inApp = 0;

function leaveApp(): void {
  inApp--;
}

function serveOldest(): void {
  const work = waiting.shift()?.();
  if (!work) return;
  inApp++;
  void work.finally(leaveApp);
}

function serveBatch(): void {
  const most = inApp + BATCH.perTurn;
  while (inApp < most && waiting.length > 0) serveOldest();
  if (waiting.length > 0) inQuietTurn(serveBatch);
}

/**
 * Waits until the event loop has read the other requests that are ready. A batch of them then goes through each step
 * together, while its code is in the processor's cache. Under load that is up to twice as fast as each in turn.
 */
export function joinBatch(serve: Serve): void {
  if (waiting.push(serve) === 1) inQuietTurn(serveBatch);
  while (waiting.length > BATCH.waiting && inApp < BATCH.inApp) serveOldest();
}
