// Finds what a card's items name, among all that is published.

import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { didYouMean } from '../lib/suggest.ts';
import { percentDecoded } from '../lib/url.ts';
import type { CardItem } from '../publishing/badges.ts';
import type { Published } from '../publishing/published.ts';
import type { CardConfig } from './config.ts';
import { TABLE_SIZE } from './schema.ts';

export type Item = CardItem & { written: string; path: Path };

export interface Card extends CardConfig {
  items: Item[];
  /** False also where `layout` asks for a table that its items cannot make. */
  isTable: boolean;
  /** The index of the item that orders its rows. */
  sortedBy?: number;
  /** The names of what is on it and hidden. The gallery shows nothing hidden, so any of them keeps the card out. */
  hiddenNames: string[];
  /** Seconds that browsers and proxies may keep it: the least among its items. */
  maxAge: number;
}

type ByName = ReadonlyMap<string, Published>;

interface Found {
  owner: Published;
  item: CardItem;
}

const UNKNOWN_HINT = '; write the name of an entry, or status/health if the config has a status section';

/** An accent may be one character with its letter or a second one, and nobody can see which. */
function findNamed(name: string, byName: ByName): Published | undefined {
  return byName.get(name) ?? byName.get(name.normalize('NFC')) ?? byName.get(name.normalize('NFD'));
}

/** Reads a URL under /badges. A name that itself holds a slash or the like wins. A text says why it cannot be shown. */
function readUrl(url: string, byName: ByName): Found | string | undefined {
  const whole = findNamed(url, byName);
  const beginnings = [...url.split('/', 1), ...url.split('?', 1)];
  const segment = beginnings.find((one) => findNamed(percentDecoded(one), byName)) ?? url;
  const owner = whole ?? findNamed(percentDecoded(segment), byName);
  const item = owner?.cardItem?.(whole ? '' : url.slice(segment.length));
  return typeof item === 'object' ? owner && { owner, item } : item;
}

/** An item may also be the badge's whole path, as in `/badges/cpu.svg`. What is really named so wins. */
function findItem(written: string, byName: ByName): Found | string {
  const short = written.replace(/^\/?(badges\/)?/, '');
  const readings = [written, short, short.replace(/\.(svg|png)(?=\?|$)/, '')].map((url) => readUrl(url, byName));
  const found = readings.find((reading) => typeof reading === 'object');
  if (found) return found;
  const refusal = readings.find((reading) => typeof reading === 'string');
  if (refusal) return `item ${JSON.stringify(written)} cannot be shown: ${refusal}`;
  const name = short.split('/')[0] as string;
  return `unknown item ${JSON.stringify(written)}${didYouMean(name, byName.keys(), UNKNOWN_HINT)}`;
}

function makesTable(items: Item[], diagnostics?: Diagnostics): boolean {
  if (items.length === 1 && items[0]?.table) return true;
  const misfits = items.filter(({ column }) => !column);
  for (const { written, path, table } of misfits) {
    const cause = table
      ? 'is a table by itself, and needs a card of its own'
      : 'is no whole family, as an entry with each is';
    diagnostics?.warn(path, `this card is drawn as tiles, because item ${JSON.stringify(written)} ${cause}`);
  }
  const extra = items[TABLE_SIZE.columns];
  if (extra && misfits.length === 0) {
    diagnostics?.warn(
      extra.path,
      `a table holds ${TABLE_SIZE.columns} columns, so the items from here on are left out`,
    );
  }
  return misfits.length === 0;
}

function findSortItem({ sort, path }: CardConfig, items: Item[], diagnostics?: Diagnostics): number | undefined {
  const columns = items.slice(0, TABLE_SIZE.columns).flatMap(({ column, written }) => (column ? written : []));
  if (sort === undefined) return undefined;
  if (columns.includes(sort)) return columns.indexOf(sort);
  const cause =
    columns.length > 0 ? `it is none of the items${didYouMean(sort, columns)}` : 'this card is no table of families';
  diagnostics?.warn([...path, 'sort'], `sort is ignored, because ${cause}`);
  return undefined;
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
      if (typeof outcome !== 'string') return [{ ...outcome, written, path }];
      diagnostics?.error(path, outcome);
      return [];
    });
    const items = found.map(({ item, written, path }) => ({ ...item, written, path }));
    const isTable = card.layout === 'table' && makesTable(items, diagnostics);
    return {
      ...card,
      items,
      isTable,
      sortedBy: findSortItem(card, isTable ? items : [], diagnostics),
      hiddenNames: [...new Set(found.filter(({ owner }) => !owner.isListed).map(({ owner }) => owner.name))],
      maxAge: Math.min(...found.map(({ item }) => item.maxAge)),
    };
  });
}
