import type { MiddlewareHandler } from 'hono';
import { MEDIA } from './context.ts';

const INERT = "default-src 'none'";
const INERT_SVG = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/**
 * Makes every answer readable from any origin, inert, and not to be stored, unless it says otherwise. Hono's `cors`
 * would also answer OPTIONS, and its `secureHeaders` has one policy for all, where each page here has its own.
 */
export function defaultHeaders(): MiddlewareHandler {
  return async (c, next) => {
    await next();
    const { headers, status } = c.res;
    headers.set('access-control-allow-origin', '*');
    if (!headers.has('cache-control')) headers.set('cache-control', 'no-store');
    // A browser would put the policy of a 304 in place of the one that it has stored with the page.
    if (status === 304) return;
    headers.set('x-content-type-options', 'nosniff');
    if (headers.has('content-security-policy')) return;
    headers.set('content-security-policy', headers.get('content-type') === MEDIA.svg ? INERT_SVG : INERT);
  };
}
