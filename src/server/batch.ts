import { inQuietTurn } from '../lib/quiet-turn.ts';
import { BATCH } from '../limits.ts';

/** Starts to serve a request, and gives whether the fast path had its answer. */
type Serve = () => boolean;

const waiting: Serve[] = [];

function serveBatch(): void {
  for (let inApp = 0; inApp < BATCH.perTurn && waiting.length > 0; ) {
    if (!waiting.shift()?.()) inApp++;
  }
  if (waiting.length > 0) inQuietTurn(serveBatch);
}

/**
 * Waits until the event loop has read the other requests that are ready. A batch of them then goes through each step
 * together, while its code is in the processor's cache. Under load that is up to twice as fast as each in turn.
 */
export function joinBatch(serve: Serve): void {
  if (waiting.push(serve) === 1) inQuietTurn(serveBatch);
  if (waiting.length > BATCH.waiting) waiting.shift()?.();
}
