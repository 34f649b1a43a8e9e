import { hash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { auth as readCredentials } from 'hono/utils/basic-auth';
import type { Clock } from '../lib/clock.ts';
import { AppError } from '../lib/errors.ts';
import { fileErrorCause, readSecretFile } from '../lib/files.ts';
import type { AppContext, AppEnv } from '../server/context.ts';
import { retryAfter } from '../server/protection/rate-limit.ts';
import { type Auth, accessTo, type Login } from './access.ts';
import type { GuessLimit } from './guess-limit.ts';

/** Hono's `basicAuth` cannot name the charset, without which some browsers send a password in Latin-1. */
const CHALLENGE = { 'WWW-Authenticate': 'Basic realm="promshield", charset="UTF-8"' };
const CLOSED = 'This is closed, because the config has a mistake in its auth section. The log says where.';

interface Options {
  guessLimit: GuessLimit;
  clock: Clock;
}

function currentPassword({ password, passwordFile }: Login): string {
  let content = password;
  try {
    if (passwordFile !== undefined) content = readSecretFile(passwordFile);
  } catch (error) {
    throw new AppError('internal_error', `cannot read auth.passwordFile: ${fileErrorCause(error)}`);
  }
  if (!content) throw new AppError('internal_error', 'auth.passwordFile is empty, so nobody is let in');
  return content;
}

/** Takes the same time wherever the two differ, and whatever their lengths. Keyboards encode an accent in two ways. */
function isSameSecret(left: string, right: string): boolean {
  const digest = (secret: string): Buffer => hash('sha256', secret.normalize('NFC'), 'buffer');
  return timingSafeEqual(digest(left), digest(right));
}

function hasPassword(c: AppContext, login: Login, { guessLimit, clock }: Options): boolean {
  const given = readCredentials(c.req.raw);
  if (!given) return false;
  const now = clock.now();
  const exhausted = guessLimit.exhausted(c.env?.incoming, now);
  // Even the right password is refused now, or the guessing could simply go on.
  if (exhausted) {
    c.header('retry-after', retryAfter(exhausted, now));
    throw new AppError('rate_limited');
  }
  const isRight = isSameSecret(`${given.username}:${given.password}`, `${login.username}:${currentPassword(login)}`);
  if (!isRight) guessLimit.countWrong(c.env?.incoming, now);
  return isRight;
}

function asPrivate(cacheControl: string | null): string {
  const maxAge = /^public, (max-age=\d+)/.exec(cacheControl ?? '')?.[1];
  return `private, ${maxAge ?? cacheControl ?? 'no-store'}`;
}

/**
 * Lets in only those who may see what the route serves. It stands in front of the answer cache, which so serves
 * nobody else. Undefined where everything is open.
 */
export function requirePassword(auth: Auth, options: Options): MiddlewareHandler<AppEnv> | undefined {
  if (!auth.login && !auth.closure) return undefined;
  return async (c, next) => {
    const access = accessTo(c.get('subject'), auth);
    if (access === 'open') return next();
    if (access === 'closed') return c.text(CLOSED, 403);
    // A page that refreshes itself says so in its banner. A challenge would open a dialog at each refresh.
    const challenge = c.req.header('x-requested-with') === 'promshield' ? {} : CHALLENGE;
    if (!hasPassword(c, auth.login as Login, options)) return c.text('Unauthorized', 401, challenge);
    await next();
    c.res.headers.set('cache-control', asPrivate(c.res.headers.get('cache-control')));
  };
}
