import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { dictionary, flag, type Raw, section, text } from '../lib/fields.ts';
import { isReadable } from '../lib/files.ts';
import { isUrl } from '../lib/url.ts';
import type { Backend } from './backend.ts';

export type Variables = Readonly<Record<string, string | undefined>>;

/** What loading a config needs to know besides the file's content. */
export interface LoadContext {
  file: string;
  variables: Variables;
  prometheusUrl?: string;
  /** False for a check that may run far from the deployment's variables and secrets, whose absence is then a warning. */
  willConnect: boolean;
}

const ROOT = ['prometheus'];

const url = text('The base URL of the Prometheus API. PROMETHEUS_URL wins over it.');

const block = section('The Prometheus API, and how to be let in.', {
  url,
  headers: dictionary('Headers for every query, such as X-Scope-OrgID for Mimir.'),
  params: dictionary('URL parameters for every query, such as partial_response for Thanos.'),
  basicAuth: section('HTTP basic authentication.', {
    username: text('The user.'),
    password: text('The password.'),
    passwordFile: text('A file with the password, read for each query.'),
  }),
  bearerToken: text('A bearer token.'),
  bearerTokenFile: text('A file with a bearer token, read for each query.'),
  tls: section('For an https URL.', {
    caFile: text('A PEM file with the certificate authority to trust.'),
    certFile: text('A PEM file with the client certificate.'),
    keyFile: text("A PEM file with the client certificate's key."),
    insecureSkipVerify: flag('Accept any server certificate.').prefault(false),
  }),
});

export const prometheusSchema = z
  .union([url, block])
  .meta({ description: `A URL, or a block. $\{NAME} is replaced from the environment.` })
  .optional();

function checkChoices(
  { basicAuth, bearerToken, bearerTokenFile, tls, headers }: Backend,
  diagnostics: Diagnostics,
): void {
  const clash = (first: unknown, second: unknown, path: Path, other: string): void => {
    if (first && second)
      diagnostics.error([...ROOT, ...path], `${path.at(-1)} and ${other} exclude each other; remove one`);
  };
  clash(bearerToken, bearerTokenFile, ['bearerToken'], 'bearerTokenFile');
  clash(basicAuth?.password, basicAuth?.passwordFile, ['basicAuth', 'password'], 'passwordFile');
  clash(basicAuth, bearerToken ?? bearerTokenFile, ['basicAuth'], 'a bearer token');
  if (!tls?.certFile !== !tls?.keyFile)
    diagnostics.error([...ROOT, 'tls'], 'certFile and keyFile must be set together');
  for (const [name, value] of Object.entries(headers ?? {})) {
    if (/^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~\x80-\xff]*$/.test(value)) continue;
    diagnostics.error(
      [...ROOT, 'headers', name],
      'this is no valid HTTP header: its name or value holds a space, line break or symbol that HTTP forbids',
    );
  }
}

export function compileBackend(
  raw: Raw<typeof prometheusSchema> | undefined,
  { file, variables, prometheusUrl, willConnect }: LoadContext,
  diagnostics: Diagnostics,
): Backend | undefined {
  const severity = willConnect ? 'error' : 'warning';

  function expand(text: string, path: Path): string {
    const expanded = text.replace(/\$(\$?)\{([A-Za-z_]\w*)\}/g, (whole, isEscaped: string, name: string) => {
      if (isEscaped) return whole.slice(1);
      if (!variables[name]) diagnostics.add(severity, path, `the environment variable ${name} is not set`);
      return variables[name]?.replace(/[\r\n]+$/, '') || whole;
    });
    if (!String(path.at(-1)).endsWith('File') || path.includes('headers') || path.includes('params')) return expanded;
    const location = resolve(dirname(file), expanded);
    if (!isReadable(location)) diagnostics.add(severity, path, `cannot read ${path.at(-1)} ${location}`);
    return location;
  }

  function expandAll<Value>(value: Value, path: Path): Value {
    if (typeof value === 'string') return expand(value.replace(/\n+$/, ''), path) as Value;
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, expandAll(item, [...path, key])]),
    ) as Value;
  }

  const { url: rawUrl, ...rest }: Raw<typeof block> = typeof raw === 'string' ? { url: raw } : (raw ?? {});
  const urlPath = typeof raw === 'string' ? ROOT : [...ROOT, 'url'];
  const url = prometheusUrl ?? expandAll(rawUrl, urlPath);
  const backend = { ...expandAll(rest, ROOT), url: url ?? '' };
  checkChoices(backend, diagnostics);
  if (url === undefined) {
    if (willConnect)
      diagnostics.error(
        ROOT,
        'Prometheus is not named: set PROMETHEUS_URL, or add "prometheus: http://prometheus:9090"',
      );
    return undefined;
  }
  if (isUrl(url)) return backend;
  // An unset variable has been reported, and a Helm placeholder is filled in before the file is used.
  if (!url.includes('${'))
    diagnostics.add(
      url.includes('{{') ? severity : 'error',
      urlPath,
      'the Prometheus URL must look like http://prometheus:9090',
    );
  return undefined;
}
