// An entry on a card. Each tile comes from the same code and the same queries as its badge.
import { percentDecoded } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import { type CardItem, failedTile, singleTile, type Tile, type TileSource } from '../publishing/badges.ts';
import type { Entry, FamilyLabels } from './config.ts';
import { type EntryMember, queryBadge } from './entry-badge.ts';
import { memberName, sortedMembers } from './family.ts';
import { noData, type OnMistake } from './value.ts';
import { publishes } from './visibility.ts';

function failedEntryTile({ entry, member }: EntryMember, thrown: unknown): Tile {
  // A title template may be there to keep a member's name out of the picture.
  const label = entry.title ?? (entry.memberTitle ? undefined : member) ?? entry.name;
  return { ...failedTile(label, memberName(entry.name, member), thrown), icon: entry.style.icon };
}

async function entryTile(which: EntryMember, queries: QueryContext, onMistake: OnMistake): Promise<Tile> {
  const { ranges, colorExpr } = which.entry.valueFormat;
  try {
    const { data, style, trend } = await queryBadge(which, queries, { withTrend: true, onMistake });
    const result = publishes(which.entry.visibility, 'details') ? data.result : undefined;
    return {
      data: { ...data, result },
      icon: style.icon,
      trend,
      isGraded: ranges.length > 0 || colorExpr !== undefined,
    };
  } catch (error) {
    return failedEntryTile(which, error);
  }
}

async function familyTiles(entry: Entry, queries: QueryContext, onMistake: OnMistake): Promise<TileSource> {
  // Started now, or its wait would come on top of the wait for the members.
  if (entry.sparkline) void queries.tryQuery(entry.sparkline);
  try {
    const { samples } = await queries.query(entry.query);
    const members = sortedMembers(samples, entry.each as FamilyLabels);
    if (members.length === 0) return singleTile({ data: noData(entry.title ?? entry.name), icon: entry.style.icon });
    const tileOf = async (member: string): Promise<Tile> => ({
      ...(await entryTile({ entry, member }, queries, onMistake)),
      member,
    });
    return { count: members.length, take: (count) => members.slice(0, count).map(tileOf) };
  } catch (error) {
    return singleTile(failedEntryTile({ entry }, error));
  }
}

function ownText({ entry, member }: EntryMember): string {
  const { name, title, each, valueFormat } = entry;
  const overrides = valueFormat.ranges.map(({ valueOverride }) => valueOverride);
  const heading = title ?? (each === undefined ? name : member);
  return [
    heading,
    valueFormat.unit?.format(1),
    valueFormat.prefix,
    valueFormat.suffix,
    valueFormat.noData,
    ...overrides,
  ].join(' ');
}

/** The member in `/atlas` or `?member=atlas`. In the first form a slash may be written as it is. */
function memberIn(rest: string): string | undefined {
  return (rest.startsWith('?') ? new URLSearchParams(rest).get('member') : percentDecoded(rest.slice(1))) || undefined;
}

/** As `Published.cardItem`. A family without a member stands for all its members. */
export function entryCardItem(entry: Entry, rest: string): CardItem | string {
  const { name, each, visibility, maxAge } = entry;
  const which = { entry, member: memberIn(rest) };
  if (which.member !== undefined && each === undefined) {
    return `"${name}" has no each, and so no members; write "${name}"`;
  }
  if (!publishes(visibility, 'badge')) return 'it is not served as a badge; add badge to its formats';
  return {
    maxAge,
    ownText: ownText(which),
    async query(queries, onTileMistake) {
      const onMistake: OnMistake = (detail) => onTileMistake(name, detail);
      if (each !== undefined && which.member === undefined) return familyTiles(entry, queries, onMistake);
      return singleTile(await entryTile(which, queries, onMistake));
    },
  };
}
