import type { AuthConfig } from './config.ts';

export interface ProtectionOptions {
  auth?: AuthConfig;
  entries: ReadonlyMap<string, unknown>;
  status?: object;
}

/** /status and /status/ID. /status/health and everything deeper is a badge. */
const STATUS_PAGE = /^\/status(\/(?!health$)[^/]*)?$/;

function isPage(routed: string, { entries, status }: ProtectionOptions): boolean {
  // The router also takes one more slash at the end.
  const path = routed.replace(/\/$/, '') || '/';
  if (path === '/') return true;
  if (path === '/badges') return !entries.has('badges');
  return status !== undefined && STATUS_PAGE.test(path);
}

/** Whether a path, as the router sees it, needs the password. */
export function isProtected(path: string, config: ProtectionOptions): boolean {
  return config.auth !== undefined && (config.auth.protect === 'all' || isPage(path, config));
}
