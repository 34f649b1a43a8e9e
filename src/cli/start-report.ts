// What the log says at the start, so that a first run needs no manual.

import { isIPv6 } from 'node:net';
import { type Format, publishes } from '../badges/visibility.ts';
import type { Config } from '../config/compile.ts';
import type { Settings } from '../config/environment.ts';
import type { ProcessDependencies } from '../dependencies.ts';
import { publishedBy } from '../features.ts';
import { selectListings } from '../gallery/catalogue.ts';
import { SECOND } from '../lib/duration.ts';
import { toAppError } from '../lib/errors.ts';
import { plural } from '../lib/text.ts';
import { pathSegment } from '../lib/url.ts';
import type { Backend } from '../prometheus/backend.ts';
import { PrometheusClient } from '../prometheus/client.ts';
import { Transport } from '../prometheus/transport.ts';
import type { Logger } from '../server/telemetry/logger.ts';

const FIRST_QUERY = 'time()';
/** A firewall that drops packets gives no error, so the first query does not wait out the whole QUERY_TIMEOUT. */
const FIRST_QUERY_TIMEOUT = 5 * SECOND;

function localUrl({ server: { host }, tls }: Settings, port: number): string {
  const name = host === undefined || host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  return `${tls ? 'https' : 'http'}://${isIPv6(name) ? `[${name}]` : name}:${port}/`;
}

function hiddenHint({ entries, gallery }: Config): string | undefined {
  const hidden = [...entries.values()].filter(({ visibility }) => !visibility.isListed);
  if (hidden.length === 0 || !gallery.enabled) return undefined;
  const count = `${plural(hidden.length, 'entry is', 'entries are')} hidden from the gallery, and still served`;
  // hideAll has no say over the entries under `badges`.
  const forAll = hidden.some(({ path }) => path[0] === 'metrics')
    ? ', or "hideAll: false" at the top for those without that key'
    : '';
  return `${count}; to list them, write "hidden: false" on each${forAll}`;
}

/** The gallery, or where that is blank, something that has more to show. */
function firstPath(config: Config): string {
  const { status, cards, entries, graphs } = config;
  if (selectListings(config, publishedBy(config)).length > 0) return '';
  const entryNames = (format: Format): string[] =>
    [...entries.values()]
      .filter(({ each, visibility }) => !each && publishes(visibility, format))
      .map(({ name }) => pathSegment(name));
  const paths = [
    status && 'status',
    ...[...cards.keys()].map((name) => `cards/${pathSegment(name)}`),
    ...entryNames('badge').map((name) => `badges/${name}`),
    ...[...graphs.keys()].map((name) => `graphs/${pathSegment(name)}`),
    ...entryNames('shields').map((name) => `badges/${name}?format=shields`),
  ];
  return paths.find(Boolean) ?? '';
}

export function logHints(config: Config, settings: Settings, port: number, logger: Logger): void {
  const hint = hiddenHint(config);
  if (hint) logger.info(hint);
  if (settings.log.format === 'text') logger.info(`open ${localUrl(settings, port)}${firstPath(config)}`);
}

/** Asks one query, past the cache and the metrics, and warns if it fails. It never throws. */
export async function reportUnreachable(backend: Backend, { settings, queryLog }: ProcessDependencies): Promise<void> {
  try {
    const transport = new Transport(backend, Math.min(settings.queryTimeout, FIRST_QUERY_TIMEOUT));
    await new PrometheusClient(transport, () => {}).instant(FIRST_QUERY);
  } catch (error) {
    queryLog.failure(FIRST_QUERY, toAppError(error));
  }
}
