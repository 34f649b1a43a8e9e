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

const UNTRUSTED =
  'its certificate is not trusted; name its authority in prometheus.tls.caFile or a readable SSL_CERT_FILE, or set insecureSkipVerify';
const NOT_TLS = 'the port does not speak TLS; start the URL with http://';
const UNKNOWN_HOST =
  'the host name is unknown; check its spelling, and in Kubernetes add the namespace (NAME.NAMESPACE)';
const NO_ROUTE = 'the host cannot be reached; check the address, and any firewall or network policy';

/** The likely cause for each of Node's error codes. An AggregateError has the code of its first error. */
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

export const LOGIN_ADVICE =
  "if that is Grafana or a login page, use Prometheus's own address, or set prometheus.basicAuth or bearerToken";

/** The URL's path without the slashes at its end. The lookbehind keeps the search linear. */
export function basePathOf({ pathname }: URL): string {
  return pathname.replace(/(?<!\/)\/+$/, '');
}

/** The URL without its credentials and parameters. */
export function addressOf(url: URL): string {
  return url.origin + basePathOf(url);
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

export function malformed(what: string): AppError {
  return new AppError('query_error', `the reply is not what the Prometheus API sends: ${what}`);
}

/** Docker's --env-file, and a list under Compose's `environment`, keep a value's quotes as part of it. */
export function isQuoted(text: string): boolean {
  return /^["'“‘]|["'”’]$/.test(text.trim());
}
