import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isUrl, type Variables } from '../config/environment.ts';
import type { RawBackend, RawConfig } from '../config/schema.ts';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import type { Backend } from './backend.ts';

export interface LoadContext {
  file: string;
  variables: Variables;
  prometheusUrl?: string;
  /** False for a check that may run far from the deployment's variables and secrets, whose absence is then a warning. */
  willConnect: boolean;
}

const ROOT = ['prometheus'];

function isReadable(file: string): boolean {
  try {
    readFileSync(file);
    return true;
  } catch {
    return false;
  }
}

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

export function buildBackend(
  written: RawConfig['prometheus'],
  surroundings: LoadContext,
  diagnostics: Diagnostics,
): Backend | undefined {
  const { file, variables, prometheusUrl, willConnect } = surroundings;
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

  const { url: writtenUrl, ...rest }: RawBackend = typeof written === 'string' ? { url: written } : (written ?? {});
  const urlPath = typeof written === 'string' ? ROOT : [...ROOT, 'url'];
  const url = prometheusUrl ?? expandAll(writtenUrl, urlPath);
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
