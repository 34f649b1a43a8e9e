import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { readSettings, type Settings } from '../config/environment.ts';
import type { TreeMap } from '../config/yaml-tree.ts';
import { configText, lackingText, SCHEMA_FILE } from '../init/config-text.ts';
import { type Connection, findConnection } from '../init/connection.ts';
import { discover, discoverMachines } from '../init/discover.ts';
import { type Existing, readExisting } from '../init/existing.ts';
import { labOf } from '../init/lab.ts';
import { type Findings, planPictures } from '../init/plan.ts';
import { progressLine, readmeLines, shellWord } from '../init/report.ts';
import { findStatusPage, type StatusPage } from '../init/status-page.ts';
import { defaultTarget, isFoundByDefault, isInImage, isStream, requireNoFolder, writeTarget } from '../init/target.ts';
import { AppError, messageOf, OperatorError } from '../lib/errors.ts';
import { plural, printable, shorten } from '../lib/text.ts';
import { addressOf } from '../prometheus/backend-error.ts';
import { type OnWarning, PrometheusClient } from '../prometheus/client.ts';
import { Transport } from '../prometheus/transport.ts';
import type { Invocation } from './arguments.ts';
import { schemaText } from './schema.ts';

const NOTHING_FOUND = `Prometheus answers, but has no recent data that a recipe can use, so nothing was written
see its Status > Targets page: it may scrape nothing yet, or have started under a minute ago
for CPU, memory and disks, run node_exporter and add this to prometheus.yml, then run init again:
  scrape_configs:
    - job_name: node
      static_configs: [{ targets: ["localhost:9100"] }]`;
const NOTHING_KNOWN = `Prometheus has series, but none that a recipe knows, so nothing was written
docs/recipes.md lists the exporters that init knows, and docs/values.md shows how to publish any other query`;
const ONLY_PROBES = 'Prometheus has only probes, so nothing was written; --status makes a status page of them';

interface Discovery extends Findings {
  connection: Connection;
  /** Whether Prometheus has any series. It is asked only if nothing was found. */
  hasSeries: boolean;
}

function say(...lines: string[]): void {
  for (const line of lines) console.log(printable(line));
}

/** A reply that lacks some series could pass a guest off as a physical machine, and the wrong total would last. */
const refusePartial: OnWarning = (_, warning, isPartial) => {
  if (isPartial) throw new AppError('unavailable', `${warning}; run init again when all of the storage answers`);
};

async function tryRecipes(
  invocation: Invocation,
  file: string,
  existing: TreeMap,
  settings: Settings,
): Promise<Discovery> {
  const urls = { flag: invocation.prometheus, variable: settings.prometheusUrl };
  const connection = await findConnection({ ...urls, file, written: existing.prometheus });
  if (connection.warning) say(`Warning: ${connection.warning}`);
  say(`Trying recipes on ${addressOf(new URL(connection.backend.url))}`);
  const transport = new Transport(connection.backend, settings.queryTimeout);
  try {
    const lab = labOf(new PrometheusClient(transport, refusePartial));
    const found = await discover(lab, (...outcome) => say(progressLine(...outcome)));
    // This also asks about last month, and a store that is away can then cost no more than some days of the page.
    const status = await findStatusPage(new PrometheusClient(transport, () => {}), invocation.status ?? false);
    const machines = { columns: await discoverMachines(lab), isPublished: invocation.machines ?? false };
    // A Prometheus that refuses to count all its series has many.
    const hasSeries = found.length > 0 || (await lab.has('{__name__=~".+"}').catch(() => true));
    return { connection, found, machines, status, hasSeries };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    throw new OperatorError(`${printable(error.detail)}\nnothing was written`);
  }
}

/** Prints what the file lacks, and then fails, because nothing was written. */
async function offerAdditions(file: string, existing: TreeMap, discovery: Promise<Discovery>): Promise<never> {
  const leftAlone = `${file} exists, and is left alone; overwrite it with --force, or name another with --config`;
  const findings = await discovery.catch((error) => {
    throw error instanceof OperatorError
      ? new OperatorError(`${leftAlone}\nto list what it lacks: ${error.message}`)
      : error;
  });
  const text = lackingText(existing, findings);
  if (text) say('', `# ${file} lacks the following. Paste what you want into it.`, '', ...text.split('\n'));
  else say('', `${file} has everything that init would write.`);
  throw new OperatorError(leftAlone);
}

/** The config is what matters, so a failure here is only reported. */
function writeSchema(configFile: string): string {
  const file = join(dirname(configFile), SCHEMA_FILE);
  try {
    writeTarget(file, `${schemaText()}\n`, true);
    return `Wrote ${file}, from which editors complete the keys.`;
  } catch (error) {
    return `Editors will not complete the keys: ${messageOf(error)}`;
  }
}

function describeStatus(page: StatusPage | undefined, isWanted: boolean): string[] {
  if (!page) return isWanted ? ['No status page: it needs blackbox_exporter, Gatus or Uptime Kuma.'] : [];
  const names = page.probers.map(({ name }) => name).join(' and ');
  return isWanted
    ? [`The status page publishes the name of each target of ${names}.`]
    : [`Found ${names}. A status page publishes names, so it is only a comment in the file; --status turns it on.`];
}

function describeMachines({ columns, isPublished }: Findings['machines']): string[] {
  if (columns.length === 0)
    return isPublished ? ['No table of machines: it needs node_exporter or prometheus-pve-exporter.'] : [];
  const names = new Set(columns.flatMap(({ previews }) => previews.map(({ member }) => member)));
  const count = plural(names.size, 'machine');
  return isPublished
    ? [`The table of machines publishes the names of ${count}: ${shorten([...names].join(', '), 300)}.`]
    : [`Found ${count}. A table of them publishes names, so it is only a comment in the file; --machines turns it on.`];
}

function describeReplaced({ sections, auth }: Existing): string[] {
  const replaced = Object.keys(sections).filter((key) => key !== 'prometheus' && key !== 'auth');
  return [
    ...(auth ? ["The old file's auth section is kept."] : []),
    ...(replaced.length > 0 ? [`These sections of the old file are replaced or gone: ${replaced.join(', ')}.`] : []),
  ];
}

/** How this program was started. Under npm it is not on the user's PATH, and npx would look for the name on npm. */
function programName(): string {
  const script = process.argv[1] ?? '';
  if (basename(script) === 'promshield' && !process.env.npm_command) return 'promshield';
  const path = relative('', script);
  return `node ${shellWord(path.startsWith('..') ? script : path)}`;
}

function nextCommand({ backend: { url }, omitsSecrets }: Connection, file: string, settings: Settings): string {
  const wholeUrl = `PROMETHEUS_URL='THE URL WITH ITS CREDENTIALS'`;
  const serve = isFoundByDefault(file, settings.configPath) ? 'serve' : `serve --config ${shellWord(file)}`;
  if (isInImage()) {
    const variable = omitsSecrets ? ` -e ${wholeUrl}` : '';
    return `docker run -p 8080:8080${variable} -v "$PWD/config:${dirname(resolve(file))}:ro" promshield ${serve}`;
  }
  if (omitsSecrets && url !== settings.prometheusUrl) return `${wholeUrl} ${programName()} ${serve}`;
  // The variable would win over the address in the file.
  const isOverridden = settings.prometheusUrl !== undefined && settings.prometheusUrl !== url;
  return `${isOverridden ? 'PROMETHEUS_URL= ' : ''}${programName()} ${serve}`;
}

export async function init(invocation: Invocation): Promise<number> {
  const { config, force = false } = invocation;
  const settings = readSettings(process.env);
  const file = config || settings.configPath || defaultTarget(isInImage());
  requireNoFolder(file);
  const existing = readExisting(file);
  const isTaken = existsSync(file) && !force;

  const discovery = tryRecipes(invocation, file, existing.sections, settings);
  if (isTaken) return offerAdditions(file, existing.sections, discovery);
  const findings = await discovery;
  const { connection, found, machines, status, hasSeries } = findings;
  const entryCount = found.length + (machines.isPublished ? machines.columns.length : 0);
  if (entryCount === 0 && !status?.isPublished) {
    throw new OperatorError(status ? ONLY_PROBES : hasSeries ? NOTHING_KNOWN : NOTHING_FOUND);
  }
  writeTarget(file, configText(connection, findings, existing.auth), force);

  const { cards, graphs } = planPictures(findings);
  const cardCount = cards.filter(({ isPublished }) => isPublished).length;
  const sizes = [plural(entryCount, 'entry', 'entries'), plural(graphs.length, 'graph')];
  say('', `Wrote ${file}: ${sizes.join(', ')} and ${cardCount === 1 ? 'a card' : `${cardCount} cards`}.`);
  if (!isStream(file)) say(writeSchema(file));
  say(
    ...describeReplaced(existing),
    ...describeMachines(machines),
    ...describeStatus(status, invocation.status ?? false),
  );
  if (connection.omitsSecrets)
    say('The credentials in the URL are not in the file; promshield takes them from PROMETHEUS_URL.');
  const local = `http://localhost:${settings.server.port}/`;
  say('', `Next, run this and open ${local}`, '', `  ${nextCommand(connection, file, settings)}`);
  const base = settings.publicUrl?.href.replace(/\/*$/, '/');
  say('', base ? 'For a README:' : `For a README, with your public address in place of ${local}`);
  say(...readmeLines(findings, base ?? local));
  return 0;
}
