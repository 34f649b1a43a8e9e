import { writeSync } from 'node:fs';
import type { DestinationStream } from 'pino';

const MAX_WAITING_BYTES = 256 * 1024;
const RETRY_DELAY = 100;

/**
 * Writes log lines without ever waiting or throwing, so that a full disk or a stalled reader cannot stop the server.
 * Some lines wait for room, and the rest are dropped. pino's own destination blocks on a full pipe, at the exit too.
 */
export class LogOutput implements DestinationStream {
  /** The first may be what is left of a line that went out in part. */
  private readonly waiting: Buffer[] = [];
  private waitingBytes = 0;

  /** A pipe's descriptor must not block, which Node sees to once `process.stdout` has been used. */
  constructor(
    private readonly descriptor: number,
    private readonly onDrop: () => void,
  ) {}

  write(line: string): void {
    if (this.waitingBytes > MAX_WAITING_BYTES) {
      this.onDrop();
      return;
    }
    const bytes = Buffer.from(line);
    this.waitingBytes += bytes.length;
    if (this.waiting.push(bytes) === 1) this.flush();
  }

  private flush(): void {
    try {
      for (let first = this.waiting[0]; first; first = this.waiting[0]) {
        const count = writeSync(this.descriptor, first);
        this.waitingBytes -= count;
        if (count === first.length) this.waiting.shift();
        else this.waiting[0] = first.subarray(count);
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') setTimeout(() => this.flush(), RETRY_DELAY).unref();
      else this.dropWaiting();
    }
  }

  /** The disk is full or the reader has gone, and waiting will not help. */
  private dropWaiting(): void {
    for (const _line of this.waiting.splice(0)) this.onDrop();
    this.waitingBytes = 0;
  }
}
