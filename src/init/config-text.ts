// Writes the recipes that were found as a commented config.
import { Document, isCollection, isMap, stringify, visit } from 'yaml';
import type { TreeMap } from '../config/yaml-tree.ts';
import type { Connection } from './connection.ts';
import { namesIn } from './existing.ts';
import { type Findings, planPictures } from './plan.ts';
import { entryOf, type Found } from './recipe.ts';
import type { StatusPage } from './status-page.ts';

/** For editors. It stands beside the config, so that its path holds in a container, in Git and without a network. */
export const SCHEMA_FILE = 'promshield.schema.json';

const HOW_TO_PUBLISH =
  'A table of machines publishes their names and models. To turn it on, uncomment this and its card, or run init with --machines.';

const FLOW_ITEMS = ['colors', 'services'];

/** One of the config's lists. Each item is YAML for a list of that item alone, with its comment. */
interface ListSection {
  key: string;
  about?: string;
  /** An item that is not published is written as a comment. */
  items: { name: string; text: string; isPublished: boolean }[];
}

/** Block style, but with a colour range or a service set on one line, unless it has `names`. */
function yamlOf(value: unknown): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value: list }) {
      if (!isCollection(list) || !FLOW_ITEMS.includes(String(key))) return;
      for (const item of list.items) if (isMap(item)) item.flow = !item.has('names');
    },
  });
  return document.toString({ lineWidth: 0, blockQuote: 'literal' });
}

function prefixLines(prefix: string, text: string): string {
  return text.replace(/(^|\n)(?=[^\n])/g, `$1${prefix}`);
}

function comment(...lines: string[]): string {
  return prefixLines('# ', `${lines.join('\n')}\n`);
}

function entryText(found: Found): string {
  const { recipe, variant, counted } = found;
  const entry = entryOf(found);
  const lines = [`${recipe.about} From ${variant.source}.`];
  if (counted) lines.push(`Counts ${counted}.`);
  if (entry.each) lines.push(`A badge for each host name, at /badges/${recipe.name}/HOST.`);
  return comment(...lines) + yamlOf([entry]);
}

function listSections(findings: Findings): ListSection[] {
  const { found, machines } = findings;
  const { cards, graphs } = planPictures(findings);
  const entry = (one: Found, isPublished = true): ListSection['items'][number] => ({
    name: one.recipe.name,
    text: entryText(one),
    isPublished,
  });
  return [
    {
      key: 'badges',
      items: [...found.map((one) => entry(one)), ...machines.columns.map((one) => entry(one, machines.isPublished))],
    },
    {
      key: 'graphs',
      about: "A graph publishes its query's history, at /graphs/ID.",
      items: graphs.map((graph) => ({ name: String(graph.id), text: yamlOf([graph]), isPublished: true })),
    },
    {
      key: 'cards',
      about: 'A card is at /cards/ID.',
      items: cards.map(({ keys, about, isPublished }) => ({
        name: keys.id,
        text: comment(about) + yamlOf([keys]),
        isPublished,
      })),
    },
  ];
}

function itemsText({ key, items }: ListSection): string {
  const firstComment = items.find(({ isPublished }) => !isPublished);
  const texts = items.map((item) => {
    const introduction = item === firstComment && key === 'badges' ? comment(HOW_TO_PUBLISH) : '';
    return prefixLines('  ', introduction + (item.isPublished ? item.text : prefixLines('# ', item.text)));
  });
  return texts.join('\n');
}

function sectionText(section: ListSection): string {
  return `${section.about ? comment(section.about) : ''}${section.key}:\n${itemsText(section)}`;
}

function statusText({ probers, days, isPublished }: StatusPage): string {
  const services = probers.map(({ source, match, nameLabel, names }) => ({ source, match, nameLabel, names }));
  const section = yamlOf({ status: { days, services } });
  const about = comment(
    'A status page, at /status. It publishes the name of everything that is probed; narrow match to show less.',
    'You can raise days as far as Prometheus keeps its data.',
  );
  return isPublished ? about + section : about + comment('To turn it on, uncomment these lines:', section.trimEnd());
}

/** What `existing` lacks: whole sections, and items for the lists that it has. Empty where it lacks nothing. */
export function lackingText(existing: TreeMap, findings: Findings): string {
  const { status } = findings;
  const texts = listSections(findings).flatMap((section) => {
    const taken = namesIn(existing[section.key], section.key === 'badges' ? existing.metrics : undefined);
    const lacking = { ...section, items: section.items.filter(({ name }) => !taken.includes(name)) };
    if (!lacking.items.some(({ isPublished }) => isPublished)) return [];
    if (!Object.hasOwn(existing, section.key)) return [sectionText(lacking)];
    return [comment(`Add these to the list under "${section.key}:".`) + itemsText(lacking)];
  });
  if (status && !Object.hasOwn(existing, 'status')) texts.push(statusText(status));
  return texts.join('\n');
}

/** `auth` is the section that the old file had, as YAML. */
export function configText(connection: Connection, findings: Findings, auth?: string): string {
  const heading = comment(
    `yaml-language-server: $schema=./${SCHEMA_FILE}`,
    'Written by "promshield init", and yours to edit. A running server picks up each change.',
    'Only what is named here is published, and "publicLabels: []" keeps the labels of a result private.',
    '"promshield check --live" shows what goes out.',
  );
  const note = connection.omitsSecrets
    ? comment('The credentials are left out. Put the whole URL in PROMETHEUS_URL, which wins over this one.')
    : comment('PROMETHEUS_URL wins over this address.');
  // The old file's values were read as text, and this schema writes them back without adding quotes.
  const prometheus = stringify({ prometheus: connection.section }, { schema: 'failsafe', lineWidth: 0 });
  return [heading, note + prometheus, ...(auth ? [auth] : []), lackingText({}, findings)].join('\n');
}
