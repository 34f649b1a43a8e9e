import { createHash } from 'node:crypto';
import { failureJson } from '../badges/json.ts';
import { errorBadgeData, renderBadge } from '../badges/render.ts';
import type { AppError } from '../lib/errors.ts';
import { expectGarbage } from '../lib/memory.ts';
import { OUTCOME_OF, type Outcome } from '../server/counters.ts';
import { type Body, MEDIA, type View } from '../views/view.ts';
import type { Subject } from './target.ts';

/** A response that is ready to be written. Headers are a flat list of names and values, Node's fastest form. */
export interface Answer {
  status: number;
  headers: string[];
  /** A string here is ASCII. */
  body: Body;
  outcome: Outcome;
  etag?: string;
  notModified?: Answer;
}

export interface Content {
  body: Body;
  bytes: number;
  etag: string;
}

export const NO_STORE = 'no-store';
export const CACHING_OFF = 'no-cache, no-store, must-revalidate, max-age=0';
/** A large string would be copied for each socket that it is written to, and a Buffer is shared. */
export const LARGE_BODY = 16 * 1024;

const INERT = "default-src 'none'";
const INERT_SVG = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function describe(
  contentType: string,
  bytes: number,
  policy = contentType === MEDIA.svg ? INERT_SVG : INERT,
): string[] {
  return [
    'Content-Type',
    contentType,
    'Content-Length',
    String(bytes),
    'Content-Security-Policy',
    policy,
    'X-Content-Type-Options',
    'nosniff',
  ];
}

function caching(cacheControl: string): string[] {
  return ['Cache-Control', cacheControl, 'Access-Control-Allow-Origin', '*'];
}

/** Small ASCII text goes out fastest as a string, copied byte for byte together with the headers. */
function writable(rendered: Body, bytes: number): Body {
  return typeof rendered === 'string' && (bytes > LARGE_BODY || bytes !== rendered.length)
    ? Buffer.from(rendered)
    : rendered;
}

export function toContent(rendered: Body): Content {
  const bytes = Buffer.byteLength(rendered);
  const body = writable(rendered, bytes);
  if (bytes > LARGE_BODY) expectGarbage(bytes);
  return { body, bytes, etag: `"${createHash('sha1').update(body).digest('base64url').slice(0, 16)}"` };
}

/** `age` is in seconds, and is given for a last good value. */
export function goodAnswer(view: View, { body, bytes, etag }: Content, cacheControl: string, age?: number): Answer {
  const shared = [...caching(cacheControl), 'ETag', etag, ...(age === undefined ? [] : ['Age', String(age)])];
  return {
    status: 200,
    headers: [...describe(view.contentType, bytes, view.contentSecurityPolicy), ...shared],
    body,
    outcome: age === undefined ? 'ok' : 'stale',
    etag,
    notModified: { status: 304, headers: shared, body: '', outcome: age === undefined ? 'not_modified' : 'stale' },
  };
}

export function plainAnswer(status: number, text: string): Answer {
  return {
    status,
    headers: [...describe(MEDIA.text, text.length), ...caching(NO_STORE)],
    body: text,
    outcome: status === 200 ? 'ok' : 'invalid',
  };
}

/** GitHub's image proxy and shields.io throw away anything but a 200, and would show a broken image in its place. */
export function failureAnswer(subject: Subject & { view?: View }, failure: AppError, userAgent = ''): Answer {
  const { label, look, isImage, view } = subject;
  const explained = failure.status >= 500 ? view?.explain?.(failure) : undefined;
  const body = explained ?? (isImage ? renderBadge(errorBadgeData(label, failure), look) : failureJson(label, failure));
  const bytes = Buffer.byteLength(body);
  const description =
    explained && view
      ? describe(view.contentType, bytes, view.contentSecurityPolicy)
      : describe(isImage ? MEDIA.svg : MEDIA.json, bytes);
  const needsSuccess = (isImage || /^shields/i.test(userAgent)) && failure.status !== 429 && failure.status !== 405;
  return {
    status: needsSuccess ? 200 : failure.status,
    headers: [...description, ...caching(NO_STORE), ...(failure.status === 405 ? ['Allow', 'GET, HEAD'] : [])],
    body: writable(body, bytes),
    outcome: OUTCOME_OF[failure.code],
  };
}

export function toResponse({ status, headers, body }: Answer): Response {
  const pairs = headers.flatMap((name, index) => (index % 2 === 0 ? [[name, headers[index + 1] as string]] : []));
  return new Response(body, { status, headers: Object.fromEntries(pairs) });
}
