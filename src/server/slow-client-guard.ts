import type { ServerResponse } from 'node:http';
import { LARGE_BODY } from '../http/answer.ts';
import type { Body } from '../views/view.ts';

const MAX_UNSENT_BYTES = 4 * 1024 * 1024;

/** Bounds what slow readers can hold: each in time, and all together in bytes. */
export class SlowClientGuard {
  private readonly readers = new Map<Body, number>();
  private bytes = 0;

  constructor(private readonly writeTimeout: number) {}

  hasRoomFor(body: Body): boolean {
    return (
      body.length <= LARGE_BODY ||
      this.bytes === 0 ||
      this.readers.has(body) ||
      this.bytes + body.length <= MAX_UNSENT_BYTES
    );
  }

  /** For a response that the socket did not take at once. */
  watch(response: ServerResponse, body: Body): void {
    const { socket } = response.req;
    if (socket.destroyed) return;
    const timer = setTimeout(() => socket.destroy(), this.writeTimeout);
    this.count(body, 1);
    // A pipelined response that never got its turn has no close event, but its request is aborted.
    let isOver = false;
    const release = (): void => {
      if (isOver) return;
      isOver = true;
      clearTimeout(timer);
      this.count(body, -1);
    };
    response.once('close', release);
    response.req.once('error', release);
  }

  private count(body: Body, change: number): void {
    if (body.length <= LARGE_BODY) return;
    const before = this.readers.get(body) ?? 0;
    if (before + change > 0) this.readers.set(body, before + change);
    else this.readers.delete(body);
    if (before === 0 || before + change === 0) this.bytes += change * body.length;
  }
}
