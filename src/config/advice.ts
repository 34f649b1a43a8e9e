// What is worth saying about a config that is valid, because it may not do what its author expects.
import { type Auth, accessTo } from '../auth/access.ts';
import type { Card } from '../cards/items.ts';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { itemsOf } from '../config-fields/fields.ts';
import { HEALTH_PORTS } from './environment.ts';
import type { RawConfig } from './schema.ts';
import { SECRET_SECTIONS, type Tree, type TreeMap } from './yaml-tree.ts';

const VARIABLE = /(?<!\$)\$\{([A-Z_][A-Z\d_]*)(:-[^}]{0,200})?\}/;

/** Only the sections that hold secrets take variables, since `$` means something else in a query or a template. */
export function warnOfVariables(tree: Tree, diagnostics: Diagnostics, path: Path = []): void {
  const [top] = path;
  if (SECRET_SECTIONS.includes(String(top)) || String(top).startsWith('x-')) return;
  if (typeof tree === 'object') {
    for (const [key, value] of Object.entries(tree)) {
      warnOfVariables(value, diagnostics, [...path, Array.isArray(tree) ? Number(key) : key]);
    }
    return;
  }
  const match = VARIABLE.exec(tree ?? '');
  // In `label_replace`, it can be a named group of the regular expression.
  if (!match || tree?.includes(`<${match[1]}>`)) return;
  diagnostics.warn(
    { path, offset: match.index },
    `$\{${match[1]}} stays as it is written here; variables are replaced only under prometheus and auth`,
  );
}

/** Flux's `${NAME}`, Kubernetes's `$(NAME)`, and those of Helm's templates that no badge's template can be taken for. */
const CLUSTER_PLACEHOLDER =
  /\$\{[A-Za-z_]\w*(:?[-=][^}]*)?\}|\$\([A-Z_]+\)|\{\{.*(\.(Release|Values|Chart)\b|\b(include|tpl) )/;

/** The diagnostics, with one note in place of all that are about a value which only the cluster can complete. */
export function excusePlaceholders(tree: Tree, { all }: Diagnostics): Diagnostics['all'] {
  const noted = new Set<string>();
  return all.flatMap((diagnostic) => {
    const { path, atKey } = diagnostic.place;
    const value = path.reduce<Tree>((parent, key) => (parent as TreeMap | undefined)?.[key], tree);
    if (atKey || typeof value !== 'string' || !CLUSTER_PLACEHOLDER.test(value)) return [diagnostic];
    if (noted.has(path.join())) return [];
    noted.add(path.join());
    const message = 'this value has a variable or a template for the cluster to fill in, so it is not checked';
    return [{ severity: 'note', place: { path }, message }];
  });
}

/** PUBLIC_URL's path is removed from each request. If the proxy has done that already, the route's own prefix goes. */
export function warnOfPublicUrl({ status }: RawConfig, publicUrl: URL | undefined, diagnostics: Diagnostics): void {
  const last = publicUrl?.pathname.split('/').findLast(Boolean) ?? '';
  if (!['badges', 'graphs', 'cards', ...(status ? ['status'] : [])].includes(last)) return;
  diagnostics.warn(
    last === 'status' ? ['status'] : [],
    `PUBLIC_URL ends in /${last}, which is also a route, so a proxy that strips that prefix gets wrong answers; have it pass the whole path (nginx: proxy_pass with no path; Caddy: handle, not handle_path), or choose another prefix`,
  );
}

/** `metrics` keeps the defaults of the kromgo that had it, which surprises whoever adds it to a file with `badges`. */
export function noteMixedLists(raw: RawConfig, cards: Card[], diagnostics: Diagnostics): void {
  if (!raw.metrics || !raw.badges) return;
  const { classic, current } = HEALTH_PORTS;
  diagnostics.add(
    'note',
    ['metrics'],
    `with a metrics list, the health port moves from ${current} to ${classic} at the next start, unless HEALTH_PORT is set; to keep it, put these entries under badges`,
  );
  if ((raw.hideAll ?? raw.defaults.badge.gallery?.hidden ?? raw.defaults.hidden) !== undefined) return;
  for (const [{ id, name = id, hidden, gallery }, path] of itemsOf(raw.metrics, ['metrics'])) {
    if ((hidden ?? gallery?.hidden) !== undefined) continue;
    const keptOut = cards.filter(({ hiddenNames }) => hiddenNames.includes(name ?? '')).map((card) => card.name);
    const andCards = keptOut.length > 0 ? `, and so keeps the card ${keptOut.join(' and ')} out of it too` : '';
    const message = `an entry under metrics is hidden from the gallery${andCards}; put it under badges, or add "hidden: false"`;
    diagnostics.add('note', path, message);
  }
}

/** A card is an image, and so stays open where only the pages need the password. */
export function noteOpenCards(auth: Auth, cards: Card[], diagnostics: Diagnostics): void {
  if (accessTo({ kind: 'page' }, auth) === 'open' || accessTo({ kind: 'image' }, auth) !== 'open') return;
  for (const { reveals, path } of cards.flatMap(({ items }) => items)) {
    if (reveals)
      diagnostics.add('note', path, `auth protects the pages, but this card is open, and publishes ${reveals}`);
  }
}
