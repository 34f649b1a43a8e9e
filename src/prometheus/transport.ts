import http, { type ClientRequest, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { urlToHttpOptions } from 'node:url';
import { formatDuration } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { shortenMiddle } from '../lib/text.ts';
import { VERSION } from '../lib/version.ts';
import { type Backend, type Credentials, currentCredentials, redact } from './backend.ts';
import { backendError, connectionError, LOGIN_ADVICE } from './backend-error.ts';
import { type Envelope, type ReplyReader, readReply } from './reply.ts';

const REFUSES_POST = new Set([403, 405, 501]);
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const MAX_REDIRECTS = 3;
const MAX_DETAIL = 600;
const KEEP_ALIVE = { keepAlive: true, maxFreeSockets: 16, timeout: 60_000 };

/** One query on its way, through however many HTTP requests it takes. */
interface Call {
  form: string;
  credentials: Credentials;
  request?: ClientRequest;
  isTimedOut: boolean;
}

/** The same origin, or the same host moving to HTTPS: anywhere else would be handed the credentials. */
function redirectTarget(from: URL, location: string, base: URL): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  const isUpgrade = to?.hostname === from.hostname && from.protocol === 'http:' && to.protocol === 'https:';
  if (!to || (to.origin !== from.origin && !isUpgrade)) {
    const target = to?.origin ?? 'a bad URL';
    throw backendError(
      'query_error',
      base,
      `refused a redirect to ${target}; use that address if it is right, but ${LOGIN_ADVICE}`,
    );
  }
  to.search = from.search;
  return to;
}

/** Sends queries to the Prometheus API over HTTP. It uses node:http, since Node's fetch holds several MB more. */
export class Transport {
  private readonly base: URL;
  private readonly agents = { http: new http.Agent(KEEP_ALIVE), https: new https.Agent(KEEP_ALIVE) };
  private method: 'POST' | 'GET' = 'POST';

  constructor(
    private readonly backend: Backend,
    private readonly timeout: number,
  ) {
    this.base = new URL(backend.url);
    for (const [name, value] of Object.entries(backend.params ?? {})) this.base.searchParams.set(name, value);
  }

  async send(endpoint: string, fields: Record<string, string>, reader: ReplyReader): Promise<Envelope> {
    const form = new URLSearchParams({ ...fields, timeout: String(this.timeout / 1000) }).toString();
    const call: Call = { form, credentials: currentCredentials(this.backend, this.base), isTimedOut: false };
    // Prometheus checks its `timeout` parameter only now and then, and a frozen one not at all.
    const timer = setTimeout(() => {
      call.isTimedOut = true;
      call.request?.destroy();
    }, this.timeout);
    // Secrets go first, since a cut could leave half of one. VictoriaMetrics puts the cause after the query.
    const clean = (text: string): string => shortenMiddle(redact(text, call.credentials.secrets), MAX_DETAIL);
    try {
      const url = new URL(
        `${this.base.origin}${this.base.pathname.replace(/\/+$/, '')}/api/v1/${endpoint}${this.base.search}`,
      );
      const envelope = await readReply(await this.negotiate(url, call), reader, this.base);
      return { ...envelope, remarks: envelope.remarks.map(clean), losses: envelope.losses.map(clean) };
    } catch (error) {
      if (call.isTimedOut) throw backendError('timeout', this.base, `no answer within ${formatDuration(this.timeout)}`);
      const failure = error instanceof AppError ? error : connectionError(error, this.base);
      throw failure.withDetail(clean(failure.detail));
    } finally {
      clearTimeout(timer);
    }
  }

  /** Some proxies let only GET through. The method that worked is remembered, so only the first query is sent twice. */
  private async negotiate(url: URL, call: Call): Promise<IncomingMessage> {
    const first = await this.follow(this.method, url, call);
    const status = first.statusCode ?? 0;
    if (!REFUSES_POST.has(status) && status !== 414) return first;
    first.destroy();
    const other = this.method === 'POST' ? 'GET' : 'POST';
    const second = await this.follow(other, url, call);
    if (second.statusCode === 200) this.method = other;
    return second;
  }

  private async follow(method: string, start: URL, call: Call): Promise<IncomingMessage> {
    let url = start;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const response = await this.request(method, url, call);
      const { location } = response.headers;
      if (!REDIRECTS.has(response.statusCode ?? 0) || !location) return response;
      response.destroy();
      url = redirectTarget(url, location, this.base);
    }
    throw backendError('query_error', this.base, `too many redirects; ${LOGIN_ADVICE}`);
  }

  private request(method: string, url: URL, call: Call, isRetry = false): Promise<IncomingMessage> {
    const isSecure = url.protocol === 'https:';
    const isPost = method === 'POST';
    const { hostname, port } = urlToHttpOptions(url);
    const options = {
      ...(isSecure && call.credentials.tls),
      hostname,
      port,
      method,
      path: url.pathname + url.search + (isPost ? '' : `${url.search ? '&' : '?'}${call.form}`),
      // The pool's other idle connections may have been closed along with the first.
      agent: isRetry ? false : this.agents[isSecure ? 'https' : 'http'],
      headers: {
        accept: 'application/json',
        'user-agent': `promshield/${VERSION}`,
        ...(isPost && { 'content-type': 'application/x-www-form-urlencoded' }),
        ...call.credentials.headers,
      },
    };
    return new Promise((resolve, reject) => {
      let isAnswered = false;
      const request = (isSecure ? https : http).request(options, (response) => {
        isAnswered = true;
        resolve(response);
      });
      call.request = request;
      request.on('error', (error: NodeJS.ErrnoException) => {
        const wasClosedWhileIdle =
          request.reusedSocket && !isAnswered && (error.code === 'ECONNRESET' || error.code === 'EPIPE');
        if (wasClosedWhileIdle && !call.isTimedOut) resolve(this.request(method, url, call, true));
        else reject(error);
      });
      request.end(isPost ? call.form : undefined);
    });
  }
}
