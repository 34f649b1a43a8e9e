// Says what is wrong with the way to Prometheus, and how to put it right.
import { AppError, type ErrorCode, messageOf } from '../lib/errors.ts';

/** A failure that any query would have met: Prometheus is away, or its address or credentials are wrong. */
export class BackendError extends AppError {
  /** The status of the reply, where there was one. */
  replyStatus?: number;

  override get isTransient(): boolean {
    return super.isTransient || (this.replyStatus ?? 0) >= 500;
  }
}

/** What is known of a reply that is not the API's. */
export interface ForeignReply {
  status: number;
  isHtml: boolean;
  /** The `error` of a JSON body. */
  error?: string;
}

const UNTRUSTED =
  'its certificate is not trusted; name its authority in prometheus.tls.caFile, or set insecureSkipVerify';
const NOT_TLS = 'the port does not speak TLS; start the URL with http://';
const UNKNOWN_HOST =
  'the host name is unknown; check its spelling, and in Kubernetes add the namespace (NAME.NAMESPACE)';
const NO_ROUTE = 'the host cannot be reached; check the address, and any firewall or network policy';

/** By Node's error code, which an AggregateError takes from its first error. */
const CONNECTION_CAUSES: [code: RegExp, cause: string][] = [
  [/^ECONNREFUSED$/, 'the connection was refused; check the port, and that Prometheus is running'],
  [/^(ENOTFOUND|EAI_)/, UNKNOWN_HOST],
  [/^(EHOSTUNREACH|ENETUNREACH|ETIMEDOUT)$/, NO_ROUTE],
  [/SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)|CERT_UNTRUSTED/, UNTRUSTED],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/, 'its certificate is out of date; renew it, or check the clock'],
  [/ALTNAME_INVALID/, 'its certificate is for another name; put that name in the URL'],
  [
    /CERTIFICATE_REQUIRED|BAD_CERTIFICATE|UNKNOWN_CA/,
    'it wants a client certificate; set prometheus.tls.certFile and keyFile',
  ],
  [/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/, NOT_TLS],
];

/** Pages and API paths that people copy from their browser along with the address. */
const COPIED_PATH = /\/(api\/v1(\/[a-z_]*)?|graph|query|targets|alerts|metrics|vmui)$/;

export const LOGIN_ADVICE =
  "if that is Grafana or a login page, use Prometheus's own address, or set prometheus.basicAuth or bearerToken";

/** The URL without its credentials and parameters. */
export function addressOf({ origin, pathname }: URL): string {
  return origin + pathname.replace(/\/+$/, '');
}

export function backendError(code: ErrorCode, base: URL, cause: string): BackendError {
  return new BackendError(code, `Prometheus at ${addressOf(base)}: ${cause}`);
}

function connectionCause(error: unknown, base: URL): string {
  const { code = '' } = error as NodeJS.ErrnoException;
  if (code === 'EPROTO' && /wrong version number|packet length too long/i.test(messageOf(error))) return NOT_TLS;
  const cause = CONNECTION_CAUSES.find(([pattern]) => pattern.test(code))?.[1];
  if (cause === undefined) return messageOf(error);
  const isLocal = code === 'ECONNREFUSED' && /^(localhost|127\..*|\[::1\])$/.test(base.hostname);
  return `${cause}${isLocal ? '. In a container, localhost is the container itself' : ''} (${code})`;
}

export function connectionError(error: unknown, base: URL): BackendError {
  return backendError('unavailable', base, connectionCause(error, base));
}

function pathAdvice(base: URL): string {
  const copied = COPIED_PATH.exec(base.pathname.replace(/\/+$/, ''))?.[0];
  if (copied) return `remove ${copied} from the end of the URL`;
  return 'check the path: it may need a prefix, such as /prometheus for Mimir or /select/0/prometheus for a VictoriaMetrics cluster';
}

function replyCause({ status, isHtml }: ForeignReply, base: URL): string {
  if (status === 401 || status === 403)
    return 'it refuses these credentials, or wants some; set prometheus.basicAuth or bearerToken';
  if (status === 429 || status >= 500) return 'it is down or overloaded, or a proxy in front cannot reach it';
  if (isHtml && !COPIED_PATH.test(addressOf(base))) {
    return `it answers with an HTML page; ${LOGIN_ADVICE}${status === 404 ? `; else ${pathAdvice(base)}` : ''}`;
  }
  const mayWantTls = status === 400 && base.protocol === 'http:' ? '; or the port may want https://' : '';
  return `there is no Prometheus API here; ${pathAdvice(base)}${mayWantTls}`;
}

/** For a reply from a proxy, another program or a wrong path. Its body is not repeated, as it may echo credentials. */
export function replyError(reply: ForeignReply, base: URL): BackendError {
  const { status, error } = reply;
  const cause = `HTTP ${status}: ${replyCause(reply, base)}${error === undefined ? '' : ` (${error})`}`;
  const isAway = status === 429 || status === 502 || status === 503;
  const code = isAway ? 'unavailable' : 'query_error';
  const failure = backendError(status === 504 ? 'timeout' : code, base, cause);
  failure.replyStatus = status;
  return failure;
}
