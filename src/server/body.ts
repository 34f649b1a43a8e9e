import type { ServerResponse } from 'node:http';

export type Body = string | Uint8Array<ArrayBuffer>;

/** A string above this size is sent as a Buffer, which sockets share where each would copy a string. */
export const LARGE_BODY = 16 * 1024;

let partsSymbol: symbol | undefined;

/**
 * The body of a response, without consuming it, where that is cheap. @hono/node-server's Response keeps what it was
 * made from under a symbol. The standard way goes through a stream, and copies the body for every request.
 */
export function peekBody(response: Response): Body | undefined {
  partsSymbol ??= Object.getOwnPropertySymbols(response).find(({ description }) => description === 'cache');
  const body = partsSymbol && (response as unknown as Record<symbol, unknown[]>)[partsSymbol]?.[1];
  return typeof body === 'string' || body instanceof Uint8Array ? (body as Body) : undefined;
}

/** Whether the kernel has taken all of an answer. Since Node 24, `writableFinished` says so only a tick later. */
export function isSent(response: ServerResponse): boolean {
  return response.writableEnded && response.writableLength === 0;
}
