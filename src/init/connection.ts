// Which Prometheus `init` asks, with which credentials, and what the new file says about it.
import { loadConfig } from '../config/load.ts';
import { isTreeMap, type Tree } from '../config/yaml-tree.ts';
import { OperatorError } from '../lib/errors.ts';
import { isUrl } from '../lib/url.ts';
import type { Backend } from '../prometheus/backend.ts';
import { addressOf, isQuoted } from '../prometheus/backend-error.ts';

const EXAMPLE_URL = 'http://localhost:9090';

export interface Connection {
  backend: Backend;
  /** The new file's `prometheus` key. What comes from the old file stays as it was written, `${NAME}` included. */
  section: Tree;
  /** Whether the URL has a user, a password or a query string that the section leaves out. */
  omitsSecrets: boolean;
  /** Why the old file's section is not used. */
  warning?: string;
}

export interface Sources {
  /** The value of --prometheus. */
  flag?: string;
  /** The value of PROMETHEUS_URL. */
  variable?: string;
  file: string;
  /** The old file's `prometheus` key. */
  written: Tree;
}

function connectionTo(backend: Backend, written: Tree): Connection {
  const url = new URL(backend.url);
  return {
    backend,
    section: isTreeMap(written) ? Object.assign({ url: '' }, written, { url: addressOf(url) }) : addressOf(url),
    omitsSecrets: Boolean(url.username || url.password || url.search),
  };
}

/** Loads the section by itself, so that a mistake elsewhere in the file does not matter. */
async function loadSection({ file, written }: Sources, prometheusUrl?: string): Promise<Backend | string> {
  const bytes = Buffer.from(JSON.stringify({ prometheus: written }));
  const { config, diagnostics } = await loadConfig(bytes, {
    file,
    variables: process.env,
    prometheusUrl,
    willConnect: true,
  });
  const errors = diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  return config?.backend ?? `the prometheus section of ${file} cannot be used: ${errors.join('; ')}`;
}

/** A URL may hold a password, so no message repeats it. */
export async function findConnection(sources: Sources): Promise<Connection> {
  const { flag, variable, file, written } = sources;
  if (flag && !isUrl(flag)) {
    if (isQuoted(flag)) throw new OperatorError('--prometheus has quotes as part of its value; remove them');
    throw new OperatorError(`--prometheus must be a URL with http:// or https://, such as ${EXAMPLE_URL}`);
  }
  const url = flag || variable;
  if (written === undefined) {
    if (url) return connectionTo({ url }, undefined);
    throw new OperatorError(`Prometheus is not named: add --prometheus ${EXAMPLE_URL}, or set PROMETHEUS_URL`);
  }

  const own = await loadSection(sources);
  if (typeof own !== 'string' && (!url || url === own.url))
    return { backend: own, section: written, omitsSecrets: false };
  if (!url) throw new OperatorError(own as string);

  // The file's credentials are for the server that `serve` would ask, and must not go to another.
  const usual = variable ?? (typeof own === 'string' ? url : own.url);
  if (new URL(usual).origin !== new URL(url).origin) {
    const warning = `the prometheus section of ${file} is for another server, so it is not used`;
    return { ...connectionTo({ url }, undefined), warning: isTreeMap(written) ? warning : undefined };
  }
  const backend = await loadSection(sources, url);
  return typeof backend === 'string'
    ? { ...connectionTo({ url }, undefined), warning: backend }
    : connectionTo(backend, written);
}
