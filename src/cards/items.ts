// Finds what a card's items name, among all that is published.
import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { didYouMean } from '../lib/suggest.ts';
import { percentDecoded } from '../lib/url.ts';
import type { Published } from '../publishing/published.ts';
import type { CardItem } from '../publishing/tiles.ts';
import type { CardConfig } from './config.ts';

export interface Card extends CardConfig {
  items: (CardItem & { written: string })[];
  /** The names of what is on it and hidden. The gallery shows nothing hidden, so any of them keeps the card out. */
  hiddenNames: string[];
  /** Seconds that browsers and proxies may keep it: the least among its items. */
  maxAge: number;
}

type ByName = ReadonlyMap<string, Published>;

const UNKNOWN_HINT = '; write the name of an entry, or status/health if the config has a status section';

/** An accent may be one character with its letter or a second one, and nobody can see which. */
function findNamed(name: string, byName: ByName): Published | undefined {
  return byName.get(name) ?? byName.get(name.normalize('NFC')) ?? byName.get(name.normalize('NFD'));
}

/** An item is read as a URL under /badges is. A name that itself holds a slash or the like wins. */
function findItem(written: string, byName: ByName): { owner: Published; item: CardItem } | string {
  const whole = findNamed(written, byName);
  const beginnings = [...written.split('/', 1), ...written.split('?', 1)];
  const segment = beginnings.find((one) => findNamed(percentDecoded(one), byName)) ?? written;
  const owner = whole ?? findNamed(percentDecoded(segment), byName);
  const item = owner?.cardItem?.(whole ? '' : written.slice(segment.length));
  if (typeof item === 'string') return `item ${JSON.stringify(written)} cannot be shown: ${item}`;
  if (owner && item) return { owner, item };
  const name = written.replace(/^\/?(badges\/)?/, '').split('/')[0] as string;
  return `unknown item ${JSON.stringify(written)}${didYouMean(name, byName.keys(), UNKNOWN_HINT)}`;
}

/** The cards with their items. An item that names nothing is reported and left out. */
export function resolveCards(
  cards: ReadonlyMap<string, CardConfig>,
  published: () => Published[],
  diagnostics?: Diagnostics,
): Card[] {
  if (cards.size === 0) return [];
  const byName = new Map(published().flatMap((one) => (one.cardItem ? [[one.name, one]] : [])));
  return [...cards.values()].map((card) => {
    const found = card.writtenItems.flatMap(([written, path]) => {
      const outcome = findItem(written, byName);
      if (typeof outcome !== 'string') return [{ ...outcome, written }];
      diagnostics?.error(path, outcome);
      return [];
    });
    return {
      ...card,
      items: found.map(({ item, written }) => ({ ...item, written })),
      hiddenNames: [...new Set(found.filter(({ owner }) => !owner.isListed).map(({ owner }) => owner.name))],
      maxAge: Math.min(...found.map(({ item }) => item.maxAge)),
    };
  });
}
