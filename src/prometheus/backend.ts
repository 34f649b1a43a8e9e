import { fileErrorCause, readSecretFile } from '../lib/files.ts';
import { percentDecoded } from '../lib/url.ts';
import { BackendError } from './backend-error.ts';

/** Where the Prometheus API is, and how to be let in. */
export interface Backend {
  url: string;
  headers?: Record<string, string>;
  params?: Record<string, string>;
  basicAuth?: { username?: string; password?: string; passwordFile?: string };
  bearerToken?: string;
  bearerTokenFile?: string;
  tls?: { caFile?: string; certFile?: string; keyFile?: string; insecureSkipVerify?: boolean };
}

export interface Credentials {
  headers: Record<string, string>;
  tls: { ca?: string; cert?: string; key?: string; rejectUnauthorized: boolean };
  /** Every form in which a credential could come back in an error message. */
  secrets: string[];
}

function contentOf(file: string | undefined): string | undefined {
  try {
    return file === undefined ? undefined : readSecretFile(file).trim();
  } catch (error) {
    throw new BackendError(
      'unavailable',
      `cannot read a file that the prometheus section names: ${fileErrorCause(error)}`,
    );
  }
}

/** Reads the files anew each time: they are tiny, and rotation then needs no watcher. */
export function currentCredentials({ headers = {}, basicAuth, tls, ...backend }: Backend, url: URL): Credentials {
  const token = contentOf(backend.bearerTokenFile) ?? backend.bearerToken;
  const username = basicAuth?.username ?? percentDecoded(url.username);
  const password = contentOf(basicAuth?.passwordFile) ?? basicAuth?.password ?? percentDecoded(url.password);
  const basic = username || password ? Buffer.from(`${username}:${password}`).toString('base64') : undefined;
  const authorization = token ? `Bearer ${token}` : basic && `Basic ${basic}`;
  const others = [...Object.values(headers), ...Object.values(backend.params ?? {}), ...url.searchParams.values()];
  // Short header and parameter values are switches such as "false", and hiding those would garble the log.
  const longWords = others.flatMap((value) => value.split(' ')).filter((word) => word.length > 6);
  return {
    headers: { ...(authorization && { authorization }), ...headers },
    tls: {
      ca: contentOf(tls?.caFile),
      cert: contentOf(tls?.certFile),
      key: contentOf(tls?.keyFile),
      rejectUnauthorized: !tls?.insecureSkipVerify,
    },
    secrets: [token, basic, password, ...longWords].filter((secret): secret is string => Boolean(secret)),
  };
}

export function redact(text: string, secrets: readonly string[]): string {
  return secrets.reduce(
    (rest, secret) => rest.replaceAll(secret, '***').replaceAll(encodeURIComponent(secret), '***'),
    text,
  );
}
