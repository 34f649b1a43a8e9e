// Writes chosen recipes as a commented config.
import { Document, isCollection, visit } from 'yaml';
import { addressOf } from '../prometheus/backend-error.ts';
import type { Prober } from './catalogue.ts';
import { type Choice, entryOf, graphsOf } from './recipe.ts';

export const CARD_ID = 'overview';

export interface StatusPage {
  probers: readonly Prober[];
  days: number;
  /** Otherwise the block is written as a comment. */
  isPublished: boolean;
}

const FLOW_ITEMS = ['colors', 'services'];

/** Block style, but with a colour range or a service on one line. */
function yamlOf(value: unknown): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value: list }) {
      if (!isCollection(list)) return;
      if (!FLOW_ITEMS.includes(String(key))) return;
      for (const item of list.items) if (isCollection(item)) item.flow = true;
    },
  });
  return document.toString({ lineWidth: 0, blockQuote: 'literal' });
}

function prefixLines(prefix: string, text: string): string {
  return text.replace(/^(?=.)/gm, prefix);
}

function comment(...lines: string[]): string {
  return prefixLines('# ', `${lines.join('\n')}\n`);
}

function entriesSection(choices: readonly Choice[]): string {
  const items = choices.map((choice) => {
    const { recipe, variant } = choice;
    const entry = entryOf(choice);
    const members = entry.each ? [`A badge for each host name, at /badges/${recipe.name}/HOST.`] : [];
    return prefixLines('  ', comment(`${recipe.about} From ${variant.source}.`, ...members) + yamlOf([entry]));
  });
  return `badges:\n${items.join('\n')}`;
}

function cardSection(choices: readonly Choice[], hasStatus: boolean): string {
  const names = choices.map(({ recipe }) => recipe.name);
  const shown = choices.filter(({ recipe }) => !names.includes(recipe.repeats ?? ''));
  // A family comes last, so that a large one cannot push the others off the card.
  const singles = shown.filter((choice) => !entryOf(choice).each).map(({ recipe }) => recipe.name);
  const families = shown.filter((choice) => entryOf(choice).each).map(({ recipe }) => recipe.name);
  const items = [...singles, ...(hasStatus ? ['status/health'] : []), ...families];
  const card = { id: CARD_ID, title: 'Home lab', items, theme: 'auto' };
  return comment(`The badges as one image, at /cards/${CARD_ID}.`) + yamlOf({ cards: [card] });
}

function statusSection({ probers, days, isPublished }: StatusPage): string {
  const services = probers.map(({ source, match }) => ({ source, match }));
  const block = yamlOf({ status: { days, services } });
  const about = comment(
    'A status page, at /status. It publishes the name of everything that is probed; narrow match to show less.',
    'days is what the history fills now. Raise it as far as your retention.',
  );
  return isPublished ? about + block : about + comment('To turn it on, uncomment these lines:', block.trimEnd());
}

/** Everything but the address of Prometheus. */
export function sectionsText(choices: readonly Choice[], status?: StatusPage): string {
  const graphs = graphsOf(choices);
  const sections = [
    choices.length > 0 && entriesSection(choices),
    graphs.length > 0 && comment("A graph publishes its query's history, at /graphs/ID.") + yamlOf({ graphs }),
    choices.length > 0 && cardSection(choices, status?.isPublished ?? false),
    status && statusSection(status),
  ];
  return sections.filter(Boolean).join('\n');
}

/** A user, a password or a query string, any of which may be a secret. */
export function hasSecrets(url: string): boolean {
  const { username, password, search } = new URL(url);
  return Boolean(username || password || search);
}

export function configText(url: string, choices: readonly Choice[], status?: StatusPage): string {
  const heading = comment(
    'Written by "promshield init", and yours to edit. A running server picks up each change.',
    'Only what is named here is published, and "publicLabels: []" keeps the labels of a result private.',
    '"promshield check --live" shows what goes out.',
  );
  const note = hasSecrets(url)
    ? comment('The credentials are left out. Put the whole URL in PROMETHEUS_URL, which wins over this one.')
    : comment('PROMETHEUS_URL wins over this.');
  return [heading, note + yamlOf({ prometheus: addressOf(new URL(url)) }), sectionsText(choices, status)].join('\n');
}
