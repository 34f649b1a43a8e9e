import type { Subject } from '../server/context.ts';

/** `pages` is each route that is a page. `all` adds images and data. */
export type Scope = 'pages' | 'all';

/** The `auth` section, compiled. */
export interface Login {
  username?: string;
  password?: string;
  passwordFile?: string;
  protect: Scope;
}

/** What a mistake in the config may have meant to protect. Nobody is let in there until it is mended. */
export interface Closure {
  scope: Scope;
  /** The entries, graphs and cards that have such a mistake among their own keys. */
  names: readonly string[];
}

export interface Auth {
  login?: Login;
  closure?: Closure;
}

export type Access = 'open' | 'password' | 'closed';

/** Who may see what a route serves. */
export function accessTo(
  { kind, item, showsOtherItems }: Pick<Subject, 'kind' | 'item' | 'showsOtherItems'>,
  { login, closure }: Auth,
): Access {
  const isWithin = (scope: Scope): boolean => scope === 'all' || kind === 'page';
  if (login && isWithin(login.protect)) return 'password';
  if (!closure) return 'open';
  const isNamed = closure.names.some((name) => name === item || showsOtherItems);
  return isWithin(closure.scope) || isNamed ? 'closed' : 'open';
}

/** What needed the password under `before`, or was closed, and is open to anyone under `after`. */
export function newlyOpen(before: Auth, after: Auth): string[] {
  const isOpened = (subject: Parameters<typeof accessTo>[0]): boolean =>
    accessTo(subject, before) !== 'open' && accessTo(subject, after) === 'open';
  const pages = isOpened({ kind: 'page' }) ? ['the gallery and the status pages'] : [];
  if (isOpened({ kind: 'image' })) return [...pages, 'all badges, graphs and cards'];
  const names = before.closure?.names.filter((item) => isOpened({ kind: 'image', item })) ?? [];
  return names.length > 0 ? [...pages, `the images and data of ${names.join(', ')}`] : pages;
}
