import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { MiddlewareHandler } from 'hono';
import { OverloadError } from '../../lib/errors.ts';
import { SLOW_CLIENTS } from '../../limits.ts';
import { type Body, LARGE_BODY, peekBody } from '../body.ts';
import type { AppEnv } from '../context.ts';

/**
 * A reset frees the send buffer at once, where a close leaves it with the kernel. Node cannot reset a connection that
 * uses TLS, or one that it has begun to close.
 */
function cutOff(socket: Socket): void {
  if ('encrypted' in socket || socket.writableEnded) socket.destroy();
  else if (!socket.destroyed) socket.resetAndDestroy();
}

/** Bounds what clients that do not read their answers can hold: each in time, and all in bytes and number. */
export class SlowClientGuard {
  /** How many clients are still reading each large body. It takes memory once, however many they are. */
  private readonly readers = new Map<Body, number>();
  private unsentBytes = 0;
  /** Oldest first. */
  private readonly stalled = new Set<Socket>();

  constructor(private readonly writeTimeout: number) {}

  hasRoomFor(body: Body): boolean {
    return (
      body.length <= LARGE_BODY ||
      this.unsentBytes === 0 ||
      this.readers.has(body) ||
      this.unsentBytes + body.length <= SLOW_CLIENTS.unsentBytes
    );
  }

  /** Counts the body until the response is over, and closes the connection if that takes too long. */
  watch(response: ServerResponse, body: Body): void {
    const { socket } = response.req;
    if (socket.destroyed) return;
    const timer = setTimeout(() => cutOff(socket), this.writeTimeout);
    const stallTimer =
      body.length > LARGE_BODY ? setTimeout(() => this.markStalled(socket), SLOW_CLIENTS.stallTime) : undefined;
    this.count(body, 1);
    let isOver = false;
    const release = (): void => {
      if (isOver) return;
      isOver = true;
      clearTimeout(timer);
      clearTimeout(stallTimer);
      this.stalled.delete(socket);
      this.count(body, -1);
    };
    response.once('close', release);
    // A pipelined response that never got its turn has no close event, but its request is aborted.
    response.req.once('error', release);
  }

  private markStalled(socket: Socket): void {
    if (socket.destroyed) return;
    this.stalled.add(socket);
    if (this.stalled.size <= SLOW_CLIENTS.stalled) return;
    const oldest = this.stalled.values().next().value as Socket;
    this.stalled.delete(oldest);
    cutOff(oldest);
  }

  private count(body: Body, change: number): void {
    if (body.length <= LARGE_BODY) return;
    const before = this.readers.get(body) ?? 0;
    if (before + change > 0) this.readers.set(body, before + change);
    else this.readers.delete(body);
    if (before === 0 || before + change === 0) this.unsentBytes += change * body.length;
  }
}

/** Puts each answer under the guard, and refuses a large one for which it has no room. */
export function guardSlowClients(guard: SlowClientGuard): MiddlewareHandler<AppEnv> {
  return async (c, next) => {
    await next();
    const outgoing = c.env?.outgoing;
    if (!outgoing) return;
    const body = peekBody(c.res) ?? '';
    if (guard.hasRoomFor(body)) return guard.watch(outgoing, body);
    // Hono would otherwise copy this answer's headers to the error.
    c.res = undefined;
    throw new OverloadError('too many large answers are waiting for slow clients');
  };
}
