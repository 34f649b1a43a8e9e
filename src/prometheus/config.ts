import * as z from 'zod';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { dictionary, flag, type Raw, section, text } from '../config-fields/fields.ts';
import { interpolate, type LoadContext, locateFile, severityOfAbsence } from '../config-fields/interpolate.ts';
import { isUrl } from '../lib/url.ts';
import type { Backend } from './backend.ts';
import { isQuoted } from './backend-error.ts';

const ROOT = ['prometheus'];
const FILE_KEY = /^prometheus\.(bearerToken|basicAuth\.password|tls\.\w+)File$/;

const url = text(
  'The base URL of the Prometheus API, without /api/v1. It may have a path and user:password@. PROMETHEUS_URL replaces it.',
);

const backendSection = section('The Prometheus API, and how to be let in.', {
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
    caFile: text(
      'A PEM file with the certificate authority to trust. No other authority is then trusted, not even those of SSL_CERT_FILE.',
    ),
    certFile: text('A PEM file with the client certificate.'),
    keyFile: text("A PEM file with the client certificate's key."),
    insecureSkipVerify: flag('Accept any server certificate.').prefault(false),
  }),
});

export const prometheusSchema = z
  .union([url, backendSection])
  .meta({
    description: `A URL, or a section with these keys. In its values, $\{NAME} is replaced from the environment, $\{NAME:-default} falls back where the variable is unset or empty, and $$\{NAME} stays as $\{NAME}.`,
  })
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

function checkUrl(url: string, path: Path, context: LoadContext, diagnostics: Diagnostics): void {
  if (diagnostics.hasError(path)) return;
  // A Helm or shell placeholder may be filled in before the file is used.
  const severity = /[${]\{/.test(url) ? severityOfAbsence(context) : 'error';
  const isReported = diagnostics.all.some(({ place }) => place.path.join() === path.join());
  if (severity === 'warning' && isReported) return;
  const advice = isQuoted(url)
    ? 'has quotes as part of its value; remove them'
    : 'must look like http://prometheus:9090';
  diagnostics.add(severity, path, `the Prometheus URL ${advice}`);
}

/** Gives undefined if there is no usable URL, which is an error for a command that will connect. */
export function compileBackend(
  raw: Raw<typeof prometheusSchema> | undefined,
  context: LoadContext,
  diagnostics: Diagnostics,
): Backend | undefined {
  function expand<Value>(value: Value, path: Path): Value {
    if (typeof value === 'object' && value !== null) {
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, expand(item, [...path, key])]),
      ) as Value;
    }
    if (typeof value !== 'string') return value;
    const text = interpolate(value, path, context, diagnostics);
    return (FILE_KEY.test(path.join('.')) ? locateFile(text, path, context, diagnostics) : text) as Value;
  }

  const { url: rawUrl, ...rest }: Raw<typeof backendSection> = typeof raw === 'string' ? { url: raw } : (raw ?? {});
  const urlPath = typeof raw === 'string' ? ROOT : [...ROOT, 'url'];
  const url = context.prometheusUrl ?? expand(rawUrl, urlPath);
  const backend = { ...expand(rest, ROOT), url: url ?? '' };
  checkChoices(backend, diagnostics);
  if (url !== undefined && isUrl(url)) return backend;
  if (url !== undefined) checkUrl(url, urlPath, context, diagnostics);
  else if (context.willConnect) {
    diagnostics.error(ROOT, 'Prometheus is not named: set PROMETHEUS_URL, or add "prometheus: http://prometheus:9090"');
  }
  return undefined;
}
