import { createHash } from 'node:crypto';

/** The first hex digits of SHA-256. READMEs and feed readers hold ids made from it, so it must never change. */
export function shortHash(text: string, digits: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, digits);
}
