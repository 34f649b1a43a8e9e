import http, { type ClientRequest, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { createSecureContext, type SecureContext } from 'node:tls';
import { urlToHttpOptions } from 'node:url';
import { formatDuration } from '../lib/duration.ts';
import { AppError } from '../lib/errors.ts';
import { shortenMiddle } from '../lib/text.ts';
import { VERSION } from '../lib/version.ts';
import { authoritiesFromEnvironment } from './authorities.ts';
import { type Backend, type Credentials, currentCredentials, redact } from './backend.ts';
import { addressOf, backendError, connectionError, LOGIN_ADVICE } from './backend-error.ts';
import { type Envelope, type ReplyReader, readReply } from './reply.ts';

const REFUSES_POST = new Set([403, 405, 501]);
const REFUSES_PARAMETER = new Set([400, 403, 422]);
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const MAX_REDIRECTS = 3;
const MAX_DETAIL_LENGTH = 600;
const KEEP_ALIVE = { keepAlive: true, maxFreeSockets: 16, timeout: 60_000 };

/** One query on its way, through however many HTTP requests it takes. */
interface Call {
  form: string;
  credentials: Credentials;
  request?: ClientRequest;
  isTimedOut: boolean;
}

/** A redirect may stay within the origin, or move the same host to HTTPS. Any other would give away the credentials. */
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
  /** Whether the backend takes `nocache`. It is undefined until a range query has succeeded. */
  private takesNocache?: boolean;
  /** The TLS context for the client certificate that was last used. */
  private tlsContext?: { cert?: string; key?: string; context?: SecureContext };

  constructor(
    private readonly backend: Backend,
    private readonly timeoutMs: number,
  ) {
    this.base = new URL(backend.url);
    for (const [name, value] of Object.entries(backend.params ?? {})) this.base.searchParams.set(name, value);
  }

  async send(endpoint: string, fields: Record<string, string>, reader: ReplyReader): Promise<Envelope> {
    const form = new URLSearchParams({ ...fields, timeout: String(this.timeoutMs / 1000) }).toString();
    const call: Call = { form, credentials: currentCredentials(this.backend, this.base), isTimedOut: false };
    // Prometheus checks its `timeout` parameter only now and then, and a frozen one not at all.
    const timer = setTimeout(() => {
      call.isTimedOut = true;
      call.request?.destroy();
    }, this.timeoutMs);
    // Secrets are removed before the text is shortened, since a cut could leave half of one. The cut is in the middle,
    // because VictoriaMetrics puts the cause after the query.
    const clean = (text: string): string => shortenMiddle(redact(text, call.credentials.secrets), MAX_DETAIL_LENGTH);
    try {
      const url = new URL(`${addressOf(this.base)}/api/v1/${endpoint}${this.base.search}`);
      const response = await (endpoint === 'query_range'
        ? this.negotiateNocache(url, call)
        : this.negotiateMethod(url, call));
      const envelope = await readReply(response, reader, this.base);
      return { ...envelope, remarks: envelope.remarks.map(clean), losses: envelope.losses.map(clean) };
    } catch (error) {
      if (call.isTimedOut)
        throw backendError('timeout', this.base, `no answer within ${formatDuration(this.timeoutMs)}`);
      const failure = error instanceof AppError ? error : connectionError(error, this.base);
      throw failure.withDetail(clean(failure.detail));
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * Without `nocache=1`, VictoriaMetrics moves a range to multiples of its step. Most backends ignore the parameter, but
   * Google's refuses it. So until a range query has succeeded, one that is refused is sent again without it.
   */
  private async negotiateNocache(url: URL, call: Call): Promise<IncomingMessage> {
    const { form } = call;
    if (this.takesNocache !== false) {
      const isKnown = this.takesNocache;
      call.form = `${form}&nocache=1`;
      const first = await this.negotiateMethod(url, call);
      if (first.statusCode === 200) this.takesNocache = true;
      if (isKnown || !REFUSES_PARAMETER.has(first.statusCode ?? 0)) return first;
      first.destroy();
      call.form = form;
    }
    const response = await this.negotiateMethod(url, call);
    if (response.statusCode === 200) this.takesNocache = false;
    return response;
  }

  /** Some proxies let only GET through. The method that worked is remembered, so only the first query is sent twice. */
  private async negotiateMethod(url: URL, call: Call): Promise<IncomingMessage> {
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

  /** `caFile` wins over the environment's authorities. Those take long to parse, so their context is made only once. */
  private tlsOptions({ tls }: Credentials): Credentials['tls'] & { secureContext?: SecureContext } {
    const { ca, cert, key } = tls;
    if (ca !== undefined || !tls.rejectUnauthorized) return tls;
    if (!this.tlsContext || this.tlsContext.cert !== cert || this.tlsContext.key !== key) {
      const authorities = authoritiesFromEnvironment();
      this.tlsContext = { cert, key, context: authorities && createSecureContext({ ca: authorities, cert, key }) };
    }
    return { ...tls, secureContext: this.tlsContext.context };
  }

  private request(method: string, url: URL, call: Call, isRetry = false): Promise<IncomingMessage> {
    const isSecure = url.protocol === 'https:';
    const isPost = method === 'POST';
    const { hostname, port } = urlToHttpOptions(url);
    const options = {
      ...(isSecure && this.tlsOptions(call.credentials)),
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
