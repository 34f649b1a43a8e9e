import { pathOf } from '../lib/url.ts';

/**
 * Gives the path that routes match: without PUBLIC_URL's path in front, and without a slash at its end. It stays
 * percent-encoded, so that %2F remains inside its segment and each parameter is decoded exactly once.
 */
export function routePath(publicUrl: URL | undefined): (request: Request) => string {
  const prefix = publicUrl?.pathname.replace(/\/+$/, '') ?? '';
  return ({ url }) => {
    const path = pathOf(url);
    const inner = path === prefix || path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
    return inner.replace(/\/$/, '') || '/';
  };
}
