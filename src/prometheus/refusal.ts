// Reads a reply that holds no result, and says what is wrong: the query, or the way to Prometheus.
import type { IncomingMessage } from 'node:http';
import * as z from 'zod';
import { AppError } from '../lib/errors.ts';
import { backendError, basePathOf, LOGIN_ADVICE } from './backend-error.ts';
import { readBody } from './reply-body.ts';

const MAX_REFUSAL_BYTES = 128 * 1024;

/** Pages and API paths that people copy from their browser along with the address. */
const COPIED_PATH = /\/(api\/v1(\/[a-z_]*)?|graph|query|targets|alerts|metrics|vmui)$/;
/** What Go's servers and nginx say to plain HTTP on a port that wants TLS. */
const WANTS_TLS = /HTTP request (to an HTTPS server|was sent to HTTPS port)/;
const LACKS_TENANT = /no org id|X-Scope-OrgID/i;
const LACKS_SIGNATURE =
  /Missing Authentication Token|security token included|signature we calculated|requires 'Credential'/i;

/** Prometheus has its words in `error`, Google in `error.message`, and Amazon and Grafana in `message` or `Message`. */
const errorSchema = z
  .object({
    errorType: z.string(),
    error: z.union([z.string(), z.object({ message: z.string() }).transform(({ message }) => message)]),
    message: z.string(),
    Message: z.string(),
  })
  .partial();

export interface Refusal {
  status: number;
  isHtml: boolean;
  /** The backend's own explanation. It is for the log alone, and the transport removes credentials from it. */
  words?: string;
  /** The Prometheus API's name for the kind of error. */
  errorType?: string;
  isFromAmazon?: boolean;
}

export function isMarkup(start: Buffer): boolean {
  return start.toString('utf8', 0, 64).trimStart().startsWith('<');
}

export function wordsInJson(body: unknown): Pick<Refusal, 'words' | 'errorType'> {
  const { errorType, error, message, Message } = errorSchema.safeParse(body).data ?? {};
  return { errorType, words: error ?? message ?? Message };
}

function wordsIn(text: string): Pick<Refusal, 'words' | 'errorType'> {
  try {
    const found = wordsInJson(JSON.parse(text));
    if (found.words !== undefined) return found;
  } catch {
    // Query frontends and proxies refuse in plain text.
  }
  return { words: text.trim() || undefined };
}

/** Reads a reply whose status is not 200. A body that is broken or too long gives no words, and the status still counts. */
export async function readRefusal(response: IncomingMessage): Promise<Refusal> {
  const { statusCode: status = 0, headers } = response;
  const chunks: Buffer[] = [];
  let bytes = 0;
  let isWhole = true;
  await readBody(response, (chunk) => {
    chunks.push(chunk);
    bytes += chunk.length;
    isWhole = bytes <= MAX_REFUSAL_BYTES;
    return isWhole ? undefined : 'stop';
  }).catch(() => {
    isWhole = false;
  });
  const body = Buffer.concat(chunks);
  const known = { status, isFromAmazon: headers['x-amzn-errortype'] !== undefined };
  if (isMarkup(body)) return { ...known, isHtml: true, words: WANTS_TLS.exec(body.toString())?.[0] };
  // A body that was cut could end in half of a credential, which would not be recognised and removed.
  const found = isWhole ? wordsIn(body.toString()) : {};
  return { ...known, ...found, isHtml: found.words === undefined && /html/i.test(headers['content-type'] ?? '') };
}

function copiedPathIn(base: URL): string | undefined {
  return COPIED_PATH.exec(basePathOf(base))?.[0];
}

function pathAdvice(base: URL): string {
  const copied = copiedPathIn(base);
  if (copied) return `remove ${copied} from the end of the URL`;
  return 'check the path: it may need a prefix, such as /prometheus for Mimir or /select/0/prometheus for a VictoriaMetrics cluster';
}

function accessCause({ words = '', isFromAmazon }: Refusal, { hostname }: URL): string {
  if (isFromAmazon || LACKS_SIGNATURE.test(words) || hostname.startsWith('aps-workspaces.')) {
    return 'Amazon wants requests signed with SigV4; put a signing proxy such as aws-sigv4-proxy in front, and use its address';
  }
  if (/OAuth 2 access token/.test(words) || hostname === 'monitoring.googleapis.com') {
    return 'Google wants an OAuth token that may read metrics; keep a fresh one in prometheus.bearerTokenFile, or use a proxy that signs in';
  }
  return 'it refuses these credentials, or wants some; set prometheus.basicAuth or bearerToken';
}

/** Why no query can work, or undefined if it is only this query that was refused. */
function backendCause(refusal: Refusal, base: URL): string | undefined {
  const { status, isHtml, words, errorType } = refusal;
  const mayBeAboutQuery = words !== undefined && [200, 400, 422].includes(status);
  // An error of the API's own can quote the query, and so hold any words.
  if (mayBeAboutQuery && errorType !== undefined) return undefined;
  if (LACKS_TENANT.test(words ?? '')) return 'it wants a tenant; set X-Scope-OrgID under prometheus.headers';
  if (WANTS_TLS.test(words ?? '')) return 'the port wants TLS; start the URL with https://';
  if (status === 401 || status === 403) return accessCause(refusal, base);
  if (status === 429) return 'it limits how often it may be asked; raise its limit, or cache.ttl';
  if (status >= 500) return 'it is down or overloaded, or a proxy in front cannot reach it';
  if (isHtml && !copiedPathIn(base)) {
    return `it answers with an HTML page; ${LOGIN_ADVICE}${status === 404 ? `; else ${pathAdvice(base)}` : ''}`;
  }
  if (mayBeAboutQuery && !isHtml && !copiedPathIn(base)) return undefined;
  const mayWantTls = status === 400 && base.protocol === 'http:' ? '; or the port may want https://' : '';
  return `there is no Prometheus API here; ${pathAdvice(base)}${mayWantTls}`;
}

export function refusalError(refusal: Refusal, base: URL): AppError {
  const { status, words, errorType } = refusal;
  const quoted = words === undefined ? '' : ` (${words})`;
  if (errorType === 'timeout') return new AppError('timeout', `HTTP ${status}: ${words}`);
  if (status === 413 || status === 414)
    return new AppError('query_error', `HTTP ${status}: the query is too long${quoted}`);
  const cause = backendCause(refusal, base);
  if (cause === undefined) return new AppError('query_error', `HTTP ${status}: ${words}`);
  const isAway = status === 429 || status === 502 || status === 503;
  const code = isAway ? 'unavailable' : 'query_error';
  const failure = backendError(status === 504 ? 'timeout' : code, base, `HTTP ${status}: ${cause}${quoted}`);
  failure.replyStatus = status;
  return failure;
}
