// From a card's items to what its tiles say. Each tile comes from the same code and the same queries as its badge.
import type { Entry } from '../badges/entry.ts';
import { type EntryMember, queryBadge } from '../badges/entry-badge.ts';
import { memberName, sortedMembers } from '../badges/family.ts';
import { errorBadgeData } from '../badges/render.ts';
import type { Trend } from '../badges/sparkline.ts';
import { type BadgeData, noData, type OnMistake } from '../badges/value.ts';
import type { Icon } from '../drawing/icons.ts';
import { type AppError, toAppError } from '../lib/errors.ts';
import { sum } from '../lib/numbers.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { queryStatusBadge } from '../status/badge-paths.ts';
import type { Card, CardItem, StatusItem } from './config.ts';
import { MAX_TILES } from './schema.ts';

export interface Tile {
  data: BadgeData;
  icon?: Icon;
  trend?: Trend;
  /** Whether the colour follows the value, and so says something. A fixed colour is only decoration. */
  isGraded?: boolean;
  /** Why the tile has no value, and the path of its badge. That is for the operator, and is never drawn. */
  failure?: { item: string; error: AppError };
}

export interface CardContent {
  tiles: Tile[];
  /** How many members of families found no room. */
  omitted: number;
}

/** Gives what hears of an entry's mistakes. */
type MistakesOf = (entry: Entry) => OnMistake;

/** The tiles of one item. They are made only when it is known how many have room, since a family may be thousands. */
interface TileSource {
  count: number;
  take(count: number): Promise<Tile>[];
}

function single(tile: Tile): TileSource {
  return { count: 1, take: () => [Promise.resolve(tile)] };
}

function failedTile(label: string, item: string, thrown: unknown): Tile {
  const error = toAppError(thrown);
  return { data: errorBadgeData(label, error), failure: { item, error } };
}

function failedEntryTile({ entry, member }: EntryMember, thrown: unknown): Tile {
  // A title template may be there to keep a member's name out of the picture.
  const label = entry.title ?? (entry.memberTitle ? undefined : member) ?? entry.name;
  return { ...failedTile(label, memberName(entry.name, member), thrown), icon: entry.style.icon };
}

async function entryTile(which: EntryMember, queries: QueryContext, onMistake: OnMistake): Promise<Tile> {
  const { ranges, colorExpr } = which.entry.valueFormat;
  try {
    const { data, style, trend } = await queryBadge(which, queries, { withTrend: true, onMistake });
    return { data, icon: style.icon, trend, isGraded: ranges.length > 0 || colorExpr !== undefined };
  } catch (error) {
    return failedEntryTile(which, error);
  }
}

async function statusTile({ status, statusPath }: StatusItem, queries: QueryContext): Promise<Tile> {
  try {
    return { data: await queryStatusBadge(status, statusPath, queries), isGraded: true };
  } catch (error) {
    return failedTile('status', `status/${statusPath}`, error);
  }
}

async function familyTiles(entry: Entry, queries: QueryContext, onMistake: OnMistake): Promise<TileSource> {
  // Started now, or its wait would come on top of the wait for the members.
  if (entry.sparkline) void queries.tryQuery(entry.sparkline);
  try {
    const { samples } = await queries.query(entry.query);
    const members = sortedMembers(samples, entry.each as string);
    if (members.length === 0) return single({ data: noData(entry.title ?? entry.name), icon: entry.style.icon });
    return {
      count: members.length,
      take: (count) => members.slice(0, count).map((member) => entryTile({ entry, member }, queries, onMistake)),
    };
  } catch (error) {
    return single(failedEntryTile({ entry }, error));
  }
}

async function sourceOf(item: CardItem, queries: QueryContext, mistakesOf: MistakesOf): Promise<TileSource> {
  if ('status' in item) return single(await statusTile(item, queries));
  const { entry, member } = item;
  if (entry.each !== undefined && member === undefined) return familyTiles(entry, queries, mistakesOf(entry));
  return single(await entryTile(item, queries, mistakesOf(entry)));
}

/** Deals the tiles out one at a time, so that a family that has grown pushes no other item off the card. */
function shareTiles(wanted: number[]): number[] {
  const shares = wanted.map(() => 0);
  let left = Math.min(MAX_TILES, sum(wanted));
  for (let round = 1; left > 0; round++) {
    for (const [index, count] of wanted.entries()) {
      if (left === 0 || count < round) continue;
      shares[index] = round;
      left--;
    }
  }
  return shares;
}

/** Asks for all items at once, so the card waits no longer than its slowest badge. It never throws for a tile. */
export async function queryCard({ items }: Card, queries: QueryContext, mistakesOf: MistakesOf): Promise<CardContent> {
  const sources = await Promise.all(items.map((item) => sourceOf(item, queries, mistakesOf)));
  const wanted = sources.map(({ count }) => count);
  const shares = shareTiles(wanted);
  const tiles = await Promise.all(sources.flatMap((source, index) => source.take(shares[index] as number)));
  if (tiles.some(({ failure }) => failure)) queries.markIncomplete();
  return { tiles, omitted: sum(wanted) - tiles.length };
}
