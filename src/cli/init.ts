import { dirname, resolve } from 'node:path';
import { readSettings, type Settings } from '../config/environment.ts';
import { configText, hasSecrets, type StatusPage } from '../init/config-text.ts';
import { type Discovery, discover } from '../init/discover.ts';
import { graphsOf } from '../init/recipe.ts';
import { progressLine, readmeLines, shellWord } from '../init/report.ts';
import { defaultTarget, isFoundByDefault, isInImage, requireVacant, writeTarget } from '../init/target.ts';
import { AppError, OperatorError } from '../lib/errors.ts';
import { plural, printable } from '../lib/text.ts';
import { isUrl } from '../lib/url.ts';
import { addressOf } from '../prometheus/backend-error.ts';
import { PrometheusClient } from '../prometheus/client.ts';
import { Transport } from '../prometheus/transport.ts';
import type { Invocation } from './arguments.ts';

const EXAMPLE_URL = 'http://localhost:9090';
const NOTHING_FOUND = `Prometheus answers, but has no recent data that a recipe can use, so nothing was written
see its Status > Targets page: it may scrape nothing yet, or have started under a minute ago
for CPU, memory and disks, run node_exporter and add this to prometheus.yml, then run init again:
  scrape_configs:
    - job_name: node
      static_configs: [{ targets: ["localhost:9100"] }]`;

function say(...lines: string[]): void {
  for (const line of lines) console.log(printable(line));
}

/** The URL may hold a password, so no message repeats it. */
function requireUrl(url: string | undefined): string {
  if (!url) throw new OperatorError(`Prometheus is not named: add --prometheus ${EXAMPLE_URL}, or set PROMETHEUS_URL`);
  if (!isUrl(url))
    throw new OperatorError(`--prometheus must be a URL with http:// or https://, such as ${EXAMPLE_URL}`);
  return url;
}

async function tryRecipes(url: string, { queryTimeout }: Settings): Promise<Discovery> {
  say(`Trying recipes on ${addressOf(new URL(url))}`);
  const client = new PrometheusClient(new Transport({ url }, queryTimeout), () => {});
  try {
    return await discover(client, (...outcome) => say(progressLine(...outcome)));
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    throw new OperatorError(`${printable(error.detail)}\nnothing was written`);
  }
}

function describeStatus({ probers }: Discovery, isWanted: boolean): string[] {
  const names = probers.map(({ name }) => name).join(' and ');
  if (probers.length === 0)
    return isWanted ? ['No status page: it needs blackbox_exporter, Gatus or Uptime Kuma.'] : [];
  return isWanted
    ? [`The status page publishes the name of each target of ${names}.`]
    : [`Found ${names}. A status page publishes names, so it is only a comment in the file; --status turns it on.`];
}

function nextCommand(url: string, file: string, settings: Settings): string {
  const needsVariable = hasSecrets(url) && url !== settings.prometheusUrl;
  const wholeUrl = `PROMETHEUS_URL='THE URL WITH ITS CREDENTIALS'`;
  const serve = isFoundByDefault(file, settings.configPath) ? 'serve' : `serve --config ${shellWord(file)}`;
  if (isInImage()) {
    const variable = hasSecrets(url) ? ` -e ${wholeUrl}` : '';
    return `docker run -p 8080:8080${variable} -v "$PWD/config:${dirname(resolve(file))}:ro" promshield ${serve}`;
  }
  const program = process.env.npm_command ? 'npx promshield' : 'promshield';
  if (needsVariable) return `${wholeUrl} ${program} ${serve}`;
  // The variable would win over the address in the file.
  const isOverridden = settings.prometheusUrl !== undefined && settings.prometheusUrl !== url;
  return `${isOverridden ? 'PROMETHEUS_URL= ' : ''}${program} ${serve}`;
}

export async function init({ prometheus, config, status = false, force = false }: Invocation): Promise<number> {
  const settings = readSettings(process.env);
  const url = requireUrl(prometheus || settings.prometheusUrl);
  const file = config || settings.configPath || defaultTarget(isInImage());
  requireVacant(file, force);

  const discovery = await tryRecipes(url, settings);
  const { found, probers, statusDays } = discovery;
  const hasStatus = status && probers.length > 0;
  if (found.length === 0 && !hasStatus) {
    const onlyProbes = 'Prometheus has only probes, so nothing was written; --status makes a status page of them';
    throw new OperatorError(probers.length > 0 ? onlyProbes : NOTHING_FOUND);
  }
  const page: StatusPage | undefined =
    probers.length > 0 ? { probers, days: statusDays, isPublished: status } : undefined;
  writeTarget(file, configText(url, found, page), force);

  const sizes = [plural(found.length, 'entry', 'entries'), plural(graphsOf(found).length, 'graph')];
  say('', `Wrote ${file}: ${sizes.join(', ')}${found.length > 0 ? ' and a card' : ''}.`);
  say(...describeStatus(discovery, status));
  if (hasSecrets(url))
    say('The credentials in the URL are not in the file; promshield takes them from PROMETHEUS_URL.');
  const local = `http://localhost:${settings.server.port}/`;
  say('', `Next, run this and open ${local}`, '', `  ${nextCommand(url, file, settings)}`);
  const base = settings.publicUrl?.href.replace(/\/*$/, '/');
  say('', base ? 'For a README:' : `For a README, with your public address in place of ${local}`);
  say(...readmeLines(found, hasStatus, base ?? local));
  return 0;
}
