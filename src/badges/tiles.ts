// An entry on a card. Each tile comes from the same code and the same queries as its badge.
import { clamp } from '../lib/numbers.ts';
import { percentDecoded } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import {
  type CardItem,
  type ColumnSource,
  failedTile,
  type Members,
  singleTile,
  type Tile,
  type TileSource,
} from '../publishing/badges.ts';
import { matchRange } from './color-ranges.ts';
import type { Entry, FamilyLabels } from './config.ts';
import { type EntryMember, queryBadge } from './entry-badge.ts';
import { memberName, membersOf, memberText, sortedMembers } from './family.ts';
import { noData, type OnMistake, type ValueFormat } from './value.ts';
import { publishes } from './visibility.ts';

function failedEntryTile({ entry, member }: EntryMember, thrown: unknown): Tile {
  // A title template may be there to keep a member's name out of the picture.
  const label = entry.title ?? (entry.memberTitle ? undefined : member) ?? entry.name;
  return { ...failedTile(label, memberName(entry.name, member), thrown), icon: entry.style.icon };
}

/** The entry's number, unless something else stands in its place in the text. A bar must tell no more than the text. */
function shownNumber({ label, ranges }: ValueFormat, value = Number.NaN): number {
  return label !== undefined || matchRange(ranges, value)?.valueOverride !== undefined ? Number.NaN : value;
}

function shareOf(format: ValueFormat, value: number | undefined): number | undefined {
  const { unit, template, valueExpr } = format;
  const share = template || valueExpr ? Number.NaN : shownNumber(format, value) / (unit?.whole ?? Number.NaN);
  return Number.isNaN(share) ? undefined : clamp(share, 0, 1);
}

async function entryTile(which: EntryMember, queries: QueryContext, onMistake: OnMistake): Promise<Tile> {
  const { valueFormat, visibility } = which.entry;
  try {
    const { data, style, trend } = await queryBadge(which, queries, { withTrend: true, onMistake });
    return {
      data: { ...data, result: publishes(visibility, 'details') ? data.result : undefined },
      icon: style.icon,
      trend,
      share: shareOf(valueFormat, data.result),
      isGraded: valueFormat.ranges.length > 0 || valueFormat.colorExpr !== undefined,
    };
  } catch (error) {
    return failedEntryTile(which, error);
  }
}

async function queryMembers(entry: Entry, queries: QueryContext, onMistake: OnMistake): Promise<Members> {
  // Started now, or its wait would come on top of the wait for the members.
  const pastQuery = entry.sparkline && queries.tryQuery(entry.sparkline);
  const { samples } = await queries.query(entry.query);
  await pastQuery;
  const members = membersOf(samples, entry.each as FamilyLabels);
  return {
    names: sortedMembers(samples, entry.each as FamilyLabels),
    has: (name) => members.has(name),
    find(name) {
      const [sample] = members.get(name) ?? [];
      const isNumber = entry.valueFormat.label === undefined;
      return sample && { text: memberText(entry, sample) as string, value: isNumber ? sample.value : Number.NaN };
    },
    tileOf: async (member) => ({ ...(await entryTile({ entry, member }, queries, onMistake)), member }),
  };
}

async function familyTiles(entry: Entry, queries: QueryContext, onMistake: OnMistake): Promise<TileSource> {
  try {
    const { names, tileOf } = await queryMembers(entry, queries, onMistake);
    if (names.length === 0) return singleTile({ data: noData(entry.title ?? entry.name), icon: entry.style.icon });
    return { count: names.length, take: (count) => names.slice(0, count).map(tileOf) };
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
  const isFamily = each !== undefined && which.member === undefined;
  const column: ColumnSource = {
    heading: entry.title ?? name,
    query: (queries, onMistake) => queryMembers(entry, queries, (detail) => onMistake(name, detail)),
  };
  return {
    maxAge,
    ownText: ownText(which),
    column: isFamily ? column : undefined,
    async query(queries, onTileMistake) {
      const onMistake: OnMistake = (detail) => onTileMistake(name, detail);
      return isFamily ? familyTiles(entry, queries, onMistake) : singleTile(await entryTile(which, queries, onMistake));
    },
  };
}
