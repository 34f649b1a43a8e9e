import type { MiddlewareHandler } from 'hono';
import { type AppEnv, MEDIA } from './context.ts';

const INERT = "default-src 'none'";
const INERT_SVG = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** These make an answer readable from any origin, inert, and not to be stored. */
export function defaultHeadersFor(status: number, contentType?: string | null): Record<string, string> {
  const always = { 'access-control-allow-origin': '*', 'cache-control': 'no-store' };
  // A browser would put the policy of a 304 in place of the one that it has stored with the page.
  if (status === 304) return always;
  const policy = contentType === MEDIA.svg ? INERT_SVG : INERT;
  return { ...always, 'x-content-type-options': 'nosniff', 'content-security-policy': policy };
}

/**
 * Gives each answer the default headers that it has not set itself. Hono's `cors` would also answer OPTIONS, and its
 * `secureHeaders` has one policy for all, where each page here has its own.
 */
export function defaultHeaders(): MiddlewareHandler<AppEnv> {
  return async (c, next) => {
    await next();
    // The answer cache stores them with its answers.
    if (c.get('cached') && !c.error) return;
    const { headers, status } = c.res;
    for (const [name, value] of Object.entries(defaultHeadersFor(status, headers.get('content-type')))) {
      if (!headers.has(name)) headers.set(name, value);
    }
  };
}
