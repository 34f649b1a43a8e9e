// Writes the recipes that were found as a commented config.
import { Document, isCollection, isMap, stringify, visit } from 'yaml';
import { MAIN_CARD_ID } from '../cards/schema.ts';
import type { TreeMap } from '../config/yaml-tree.ts';
import type { Connection } from './connection.ts';
import { namesIn } from './existing.ts';
import { graphsOf, planCard } from './pictures.ts';
import { entryOf, type Found } from './recipe.ts';
import type { StatusPage } from './status-page.ts';

/** For editors. It stands beside the config, so that its path holds in a container, in Git and without a network. */
export const SCHEMA_FILE = 'promshield.schema.json';

const FLOW_ITEMS = ['colors', 'services'];

/** One of the config's lists. Each item is YAML for a list of that item alone, with its comment. */
interface ListSection {
  key: string;
  about?: string;
  items: { name: string; text: string }[];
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

function listSections(found: readonly Found[], status?: StatusPage): ListSection[] {
  if (found.length === 0) return [];
  const card = planCard(found, status?.isPublished ?? false);
  return [
    { key: 'badges', items: found.map((one) => ({ name: one.recipe.name, text: entryText(one) })) },
    {
      key: 'graphs',
      about: "A graph publishes its query's history, at /graphs/ID.",
      items: graphsOf(found, card).map((graph) => ({ name: String(graph.id), text: yamlOf([graph]) })),
    },
    {
      key: 'cards',
      about: `The most telling badges as one image, at /cards/${MAIN_CARD_ID}. Any other badge can be an item too.`,
      items: [{ name: MAIN_CARD_ID, text: yamlOf([{ id: MAIN_CARD_ID, title: 'Home lab', ...card, theme: 'auto' }]) }],
    },
  ];
}

function itemsText({ items }: ListSection): string {
  return items.map(({ text }) => prefixLines('  ', text)).join('\n');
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
export function lackingText(existing: TreeMap, found: readonly Found[], status?: StatusPage): string {
  const texts = listSections(found, status).flatMap((section) => {
    const taken = namesIn(existing[section.key], section.key === 'badges' ? existing.metrics : undefined);
    const lacking = { ...section, items: section.items.filter(({ name }) => !taken.includes(name)) };
    if (lacking.items.length === 0) return [];
    if (!Object.hasOwn(existing, section.key)) return [sectionText(lacking)];
    return [comment(`Add these to the list under "${section.key}:".`) + itemsText(lacking)];
  });
  if (status && !Object.hasOwn(existing, 'status')) texts.push(statusText(status));
  return texts.join('\n');
}

export function configText(connection: Connection, found: readonly Found[], status?: StatusPage): string {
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
  return [heading, note + prometheus, lackingText({}, found, status)].join('\n');
}
