import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import type { Raw } from '../config-fields/fields.ts';
import { interpolate, type LoadContext, locateFile, severityOfAbsence } from '../config-fields/interpolate.ts';
import { isUrl } from '../lib/url.ts';
import type { Backend } from './backend.ts';
import { isQuoted } from './backend-error.ts';
import type { backendSection, prometheusSchema } from './schema.ts';

const ROOT = ['prometheus'];
const FILE_KEY = /^prometheus\.(bearerToken|basicAuth\.password|tls\.\w+)File$/;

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
