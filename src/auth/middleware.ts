import { hash, timingSafeEqual } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { MiddlewareHandler } from 'hono';
import { basicAuth } from 'hono/basic-auth';
import type { Clock } from '../lib/clock.ts';
import { AppError } from '../lib/errors.ts';
import { fileErrorCause } from '../lib/files.ts';
import type { ClientRule, Clients } from '../server/clients.ts';
import type { AppContext, AppEnv, Subject } from '../server/context.ts';
import type { LocalLimiter } from '../server/local-limiter.ts';
import { retryAfter } from '../server/rate-limit.ts';
import type { AuthConfig } from './config.ts';

const MAX_WRONG_PASSWORDS = 10;

interface Options {
  settings: { clientRule: ClientRule };
  clients: Clients;
  wrongPasswords: LocalLimiter;
  clock: Clock;
}

function currentPassword({ password, passwordFile }: AuthConfig): string {
  if (passwordFile === undefined) return password as string;
  let content: string;
  try {
    content = readFileSync(passwordFile, 'utf8').replace(/[\r\n]+$/, '');
  } catch (error) {
    throw new AppError('internal_error', `cannot read auth.passwordFile: ${fileErrorCause(error)}`);
  }
  if (content === '') throw new AppError('internal_error', 'auth.passwordFile is empty, so nobody is let in');
  return content;
}

/** Takes the same time wherever the two differ, and whatever their lengths. */
function isSameSecret(left: string, right: string): boolean {
  return timingSafeEqual(hash('sha256', left, 'buffer'), hash('sha256', right, 'buffer'));
}

function asPrivate(cacheControl: string | null): string {
  const maxAge = /^public, (max-age=\d+)/.exec(cacheControl ?? '')?.[1];
  return `private, ${maxAge ?? cacheControl ?? 'no-store'}`;
}

export function isProtected(kind: Subject['kind'], auth: AuthConfig | undefined): boolean {
  return auth !== undefined && (auth.protect === 'all' || kind === 'page');
}

/** Asks for the password where the route needs it. It stands in front of the response cache, which so serves nobody else. */
export function requirePassword(
  auth: AuthConfig | undefined,
  { settings, clients, wrongPasswords, clock }: Options,
): MiddlewareHandler<AppEnv> {
  if (!auth) return (_, next) => next();

  const verifyUser = (username: string, password: string, c: AppContext): boolean => {
    const client = clients.keyFor(c.env?.incoming, settings.clientRule);
    const now = clock.now();
    const usage = wrongPasswords.peek(client, now);
    // Even the right password is refused now, or the guessing could simply go on.
    if (usage && usage.used >= MAX_WRONG_PASSWORDS) {
      c.header('retry-after', retryAfter(usage, now));
      throw new AppError('rate_limited');
    }
    const isRight = isSameSecret(`${username}:${password}`, `${auth.username}:${currentPassword(auth)}`);
    if (!isRight) wrongPasswords.take(client, now);
    return isRight;
  };
  const challenge = basicAuth({ realm: 'promshield', verifyUser });

  return async (c, next) => {
    if (!isProtected(c.get('subject').kind, auth)) return next();
    await challenge(c, next);
    c.res.headers.set('cache-control', asPrivate(c.res.headers.get('cache-control')));
  };
}
