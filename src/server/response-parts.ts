export type Body = string | Uint8Array<ArrayBuffer>;

/** A string above this size is sent as a Buffer, which sockets share where each would copy a string. */
export const LARGE_BODY = 16 * 1024;

/**
 * The body of a response, without consuming it, where that is cheap. @hono/node-server's Response keeps what it was
 * made from under a symbol. The standard way goes through a stream, and copies the body for every request.
 */
export function peekBody(response: Response): Body | undefined {
  const symbol = Object.getOwnPropertySymbols(response).find(({ description }) => description === 'cache');
  const body = symbol && (response as unknown as Record<symbol, unknown[]>)[symbol]?.[1];
  return typeof body === 'string' || body instanceof Uint8Array ? (body as Body) : undefined;
}

/** The body of any response, which may be consumed by this. */
export async function readBody(response: Response): Promise<Body> {
  return peekBody(response) ?? new Uint8Array(await response.arrayBuffer());
}
