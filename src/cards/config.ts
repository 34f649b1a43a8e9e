import type { Entry } from '../badges/entry.ts';
import type { EntryMember } from '../badges/entry-badge.ts';
import { publishes } from '../badges/publication.ts';
import { byName } from '../config-fields/by-name.ts';
import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { itemsOf } from '../config-fields/fields.ts';
import type { ThemeName } from '../drawing/themes.ts';
import { didYouMean } from '../lib/suggest.ts';
import { percentDecoded } from '../lib/url.ts';
import { isStatusBadgePath } from '../status/badge-paths.ts';
import type { StatusConfig } from '../status/config.ts';
import { MAX_TILES, type RawCard } from './schema.ts';

const STATUS_PREFIX = 'status/';

/** A status badge, by its path under /status. */
export interface StatusItem {
  status: StatusConfig;
  statusPath: string;
}

/** A family without a `member` stands for all its members. */
export type CardItem = EntryMember | StatusItem;

export interface Card {
  name: string;
  /** Where in the config it is written. */
  path: Path;
  title?: string;
  items: CardItem[];
  columns?: number;
  theme: ThemeName;
  /** The gallery shows nothing that is hidden, so it lists a card only if it may list everything on it. */
  isListed: boolean;
  /** Seconds that browsers and proxies may keep it: the least among its badges. */
  maxAge: number;
}

interface CardContext {
  entries: ReadonlyMap<string, Entry>;
  status?: StatusConfig;
  maxAge: number;
  /** `defaults.hidden`, which is all that can hide a status badge. */
  isHiddenByDefault: boolean;
  diagnostics: Diagnostics;
}

/** An accent may be one character with its letter or a second one, and nobody can see which. */
function findEntry(name: string, entries: CardContext['entries']): Entry | undefined {
  return entries.get(name) ?? entries.get(name.normalize('NFC')) ?? entries.get(name.normalize('NFD'));
}

function findEntryMember(written: string, entries: CardContext['entries']): EntryMember | undefined {
  const whole = findEntry(written, entries);
  if (whole) return { entry: whole };
  const [name = '', ...rest] = written.split('/');
  const entry = findEntry(percentDecoded(name), entries);
  return entry && { entry, member: percentDecoded(rest.join('/')) || undefined };
}

/** Gives the item, or what is wrong with it. */
function parseItem(written: string, { entries, status }: CardContext): CardItem | string {
  const quoted = JSON.stringify(written);
  const which = findEntryMember(written, entries);
  if (which) {
    const { name, each, publication } = which.entry;
    if (which.member !== undefined && each === undefined) {
      return `unknown item ${quoted}: "${name}" has no each, and so no members; write "${name}"`;
    }
    return publishes(publication, 'badge')
      ? which
      : `item ${quoted} is not served as a badge; add badge to its formats`;
  }
  if (!written.startsWith(STATUS_PREFIX)) {
    const name = written.replace(/^\/?(badges\/)?/, '').split('/')[0] as string;
    return `unknown item ${quoted}${didYouMean(name, entries.keys(), '; write the name of an entry, or status/health')}`;
  }
  if (!status) return `item ${quoted} is a status badge, and the config has no status block`;
  const statusPath = written.slice(STATUS_PREFIX.length);
  if (isStatusBadgePath(status, statusPath)) return { status, statusPath };
  return `unknown item ${quoted}; status badges are like status/health, status/ID/health and status/ID/uptime/7d`;
}

function compileItems(written: RawCard['items'], path: Path, context: CardContext): CardItem[] {
  const { diagnostics } = context;
  diagnostics.requireKey(written, path, '[cpu, memory]');
  const listed = itemsOf(written, path);
  if (written && listed.length === 0 && !diagnostics.hasError([...path, 0])) {
    diagnostics.error(path, 'items is empty; name at least one entry');
  }
  if (listed.length > MAX_TILES) {
    diagnostics.error(path, `items has ${listed.length}, and a card holds ${MAX_TILES} tiles; split it into two cards`);
  }
  const items: CardItem[] = [];
  for (const [text, itemPath] of listed) {
    const item = parseItem(text.trim(), context);
    if (typeof item === 'string') diagnostics.error(itemPath, item);
    else items.push(item);
  }
  return items;
}

function compileCard({ id, title, columns, theme, ...raw }: RawCard, path: Path, context: CardContext): Card {
  context.diagnostics.requireKey(id, [...path, 'id'], 'overview');
  const items = compileItems(raw.items, [...path, 'items'], context);
  return {
    name: id ?? '',
    path,
    title,
    items,
    columns,
    theme,
    isListed: items.every((item) => ('entry' in item ? item.entry.publication.isListed : !context.isHiddenByDefault)),
    maxAge: items.reduce((least, item) => Math.min(least, ('entry' in item ? item.entry : context).maxAge), Infinity),
  };
}

export function compileCards(raw: (RawCard | undefined)[] | undefined, context: CardContext): Map<string, Card> {
  const cards = itemsOf(raw, ['cards']).map(([card, path]) => compileCard(card, path, context));
  return byName(cards, context.diagnostics);
}
