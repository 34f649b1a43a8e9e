// Hono's `compress` would compress every answer anew. Here a cached answer is compressed once.

import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { BoundedQueue } from '../../lib/bounded-queue.ts';
import { type Priority, QUEUES, turnFor } from '../../limits.ts';
import type { Body } from '../body.ts';

/** Anything smaller goes out in a few packets anyway. */
const SMALLEST_COMPRESSED = 4 * 1024;
const TEXT_TYPE = /^text\/|json|xml/;
const GZIP_ACCEPTED = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i;

/** The Vary header of an answer that may be compressed. */
export const VARY = 'Accept-Encoding';

const queue = new BoundedQueue('answers to compress', QUEUES.compressions);

export function isCompressible(body: Body, contentType = ''): boolean {
  return body.length > SMALLEST_COMPRESSED && TEXT_TYPE.test(contentType);
}

export function acceptsGzip(acceptEncoding: string | undefined): boolean {
  return acceptEncoding !== undefined && GZIP_ACCEPTED.test(acceptEncoding);
}

/** Undefined while too many others are waiting, and the answer then goes out as it is. */
export async function tryGzip(body: Body, priority: Priority): Promise<Body | undefined> {
  const turn = turnFor(priority, body.length);
  if (queue.isFull(turn)) return undefined;
  // A copy, because zlib gives a view of a larger buffer, which the cache would keep without counting it.
  return new Uint8Array(await queue.run(() => promisify(gzip)(body), turn));
}
